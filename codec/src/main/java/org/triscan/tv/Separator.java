package org.triscan.tv;

import org.triscan.dsp.Internal;

/** The ways to part luma from chroma. The line and diagonal combs are for PAL and NTSC. */
public enum Separator {
  /** The frame comb where nothing moves, and {@link #SPATIAL} where something does. */
  ADAPTIVE,
  /** The frame comb everywhere: exact for a still, with ghosts in motion. */
  FRAME,
  /** The best that one frame allows. */
  SPATIAL,
  NOTCH,
  ONE_LINE,
  THREE_LINE,
  /** The PAL-FWVGA paper's diagonal comb within a field, smoothed over three samples. */
  DIAGONAL,
  /** The same over five samples. */
  DIAGONAL_5,
  /** The diagonal comb across the frame's rows. */
  DIAGONAL_FRAME,
  DIAGONAL_FRAME_5,
  /**
   * The quickest: for PAL and NTSC a mild line comb that works straight into pixels, and for the
   * others {@link #NOTCH}.
   */
  FAST,
  /**
   * PAL without a delay line: the notch, and each line's colour as it comes. An error of phase then
   * shows as Hanover bars.
   */
  SIMPLE;

  @Internal
  public boolean usesOtherFrames() {
    return this == ADAPTIVE || this == FRAME;
  }

  @Internal
  public boolean staysInField() {
    return this == ONE_LINE
        || this == THREE_LINE
        || this == DIAGONAL
        || this == DIAGONAL_5
        || this == SIMPLE;
  }

  @Internal
  public boolean isDiagonal() {
    return compareTo(DIAGONAL) >= 0 && compareTo(DIAGONAL_FRAME_5) <= 0;
  }

  /** Whether a mode has this separator. */
  @Internal
  public boolean suits(TvMode mode) {
    return isDiagonal()
        ? mode.has(TvMode.Feature.DIAGONAL_COMB)
        : !staysInField() || mode.color().hasLineComb();
  }
}
