package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Trig;

/**
 * Rows of composite video, as held lines, with the subcarrier's state on each.
 *
 * @param step how many lines of the frame's rows lie from one of these to the next: 1 if the fields
 *     are woven
 */
public record Scan(float[][] rows, Key[] keys, int step) {
  /**
   * The subcarrier on one line.
   *
   * @param sign the V switch, or +1 on a line with the red difference and −1 on one with the blue
   * @param turns its phase at the line's start
   * @param gain its level over the nominal one
   */
  public record Key(int sign, double turns, double gain) {
    private static final double TOLERANCE_TURNS = 0.03;

    /**
     * Whether another line of the same picture would have this one's chroma, {@code apart} turns
     * out of phase.
     */
    public boolean matches(Key other, double apart) {
      return sign == other.sign
          && Math.abs(Trig.wrap(turns - other.turns - apart)) < TOLERANCE_TURNS;
    }
  }

  public Scan with(float[][] otherRows) {
    return new Scan(otherRows, keys, step);
  }

  /** Some of the rows, which are then no longer evenly spaced. */
  Scan only(IntPredicate wanted) {
    int[] kept = IntStream.range(0, rows.length).filter(wanted).toArray();
    return new Scan(
        Arrays.stream(kept).mapToObj(y -> rows[y]).toArray(float[][]::new),
        Arrays.stream(kept).mapToObj(y -> keys[y]).toArray(Key[]::new),
        step);
  }

  /** Every {@code every}th row from {@code first}, up to but without {@code end}. */
  public Scan part(int first, int end, int every) {
    int count = (end - first + every - 1) / every;
    Scan out = new Scan(new float[count][], new Key[count], every * step);
    for (int k = 0; k < count; k++) {
      out.rows[k] = rows[first + k * every];
      out.keys[k] = keys[first + k * every];
    }
    return out;
  }
}
