package org.triscan.tv;

import java.util.Optional;
import java.util.function.Consumer;
import org.triscan.dsp.Block;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.sound.DataCollector;
import org.triscan.tv.sound.Timed;

/**
 * How to receive television.
 *
 * @param linear whether SÉCAM-7MHz was sent with linear deviation
 * @param everyFrame whether to give each frame, where otherwise a run of equal frames is one
 *     picture
 * @param sound takes the sound at 48 kHz, with left and right as I and Q where it is stereo
 * @param secondSound takes MTS's second programme
 * @param data takes the data channel when the signal ends; it is called only if there was one
 * @param timed takes the data channel's sound and captions as they come; captions come many times
 */
public record TvOptions(
    Separator separator,
    PmDetector detector,
    boolean linear,
    boolean everyFrame,
    Motion motion,
    Optional<Consumer<Block>> sound,
    Optional<Consumer<Block>> secondSound,
    Optional<Consumer<DataCollector>> data,
    Consumer<Timed> timed) {
  public TvOptions(
      Separator separator,
      PmDetector detector,
      boolean linear,
      boolean everyFrame,
      Motion motion,
      Optional<Consumer<Block>> sound,
      Optional<Consumer<Block>> secondSound,
      Optional<Consumer<DataCollector>> data) {
    this(separator, detector, linear, everyFrame, motion, sound, secondSound, data, piece -> {});
  }

  public static final TvOptions DEFAULT =
      new TvOptions(
          Separator.ADAPTIVE,
          PmDetector.PLL,
          false,
          false,
          Motion.AUTO,
          Optional.empty(),
          Optional.empty(),
          Optional.empty());

  /** Whether a frame's fields show one instant, or each its own. */
  public enum Motion {
    AUTO,
    FRAMES,
    FIELDS,
    /**
     * For a file that can hold interlaced video: as {@link #FRAMES} where a frame has two fields,
     * and else as {@link #AUTO}.
     */
    WOVEN
  }
}
