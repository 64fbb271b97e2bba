package org.triscan.tv.receive.track;

import java.util.Map;
import java.util.stream.IntStream;

/**
 * A frame on its raster's own grid, with blanking at 0 and white at 1.
 *
 * @param rows each picture row's held line; silence where {@code valid} is false
 * @param start where line 0 starts, in samples of the recording's video
 * @param period the line period in those samples
 * @param white the level of white above blanking, in the video's own units
 * @param blanking the level of blanking, in those units and with the syncs going down
 * @param noise the variance of the noise, in units of white
 * @param syncWidth the line sync's measured width, in the raster's samples
 * @param blankLines the held lines just before each field's picture, by their number
 * @param broken whether some of it was lost
 * @param jitterSeconds how much a line's length usually differs from the next one's
 */
public record LockedFrame(
    float[][] rows,
    boolean[] valid,
    double start,
    double period,
    double white,
    double blanking,
    double noise,
    double syncWidth,
    Map<Integer, float[]> blankLines,
    boolean broken,
    double jitterSeconds) {
  /** Lines that jitter this much are a tape's. */
  public static final double TAPE_JITTER_SECONDS = 8e-9;

  public boolean isFromTape() {
    return jitterSeconds > TAPE_JITTER_SECONDS;
  }

  public int validRows() {
    return (int) IntStream.range(0, valid.length).filter(row -> valid[row]).count();
  }

  /** The same rows, as a broken frame that began at another sample. */
  public LockedFrame splicedAt(double otherStart) {
    return new LockedFrame(
        rows,
        valid,
        otherStart,
        period,
        white,
        blanking,
        noise,
        syncWidth,
        blankLines,
        true,
        jitterSeconds);
  }
}
