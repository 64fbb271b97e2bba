package org.triscan.tv.vbi;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.triscan.tv.raster.Raster;

/**
 * Reads widescreen signalling (WSS, ETSI EN 300 294) from the first half of line 23 of a 625-line
 * frame.
 */
public final class Widescreen {
  /** What the first three bits say, in their order. */
  public enum Shape {
    FULL_4_3,
    LETTERBOX_14_9,
    LETTERBOX_14_9_TOP,
    LETTERBOX_16_9,
    LETTERBOX_16_9_TOP,
    LETTERBOX_WIDER,
    FULL_14_9,
    ANAMORPHIC_16_9
  }

  private static final double START_MICROSECONDS = 11;
  private static final double ELEMENT_MICROSECONDS = 0.2;
  private static final double SLACK_MICROSECONDS = 1;

  /** The run-in and the start code. */
  private static final String PREAMBLE =
      "11111000111000111000111000111" + "000111100011110000011111";

  /** It swings by 0.71 of white. */
  private static final double LEAST_SWING = 0.25;

  private Widescreen() {}

  /**
   * The shape that a held line signals, if it has the preamble, and four clear bits of odd parity.
   */
  public static Optional<Shape> slice(Raster raster, float[] line) {
    double element = raster.samples(ELEMENT_MICROSECONDS);
    double due = Raster.MARGIN + raster.samples(START_MICROSECONDS);
    double start =
        DoubleStream.iterate(
                due - raster.samples(SLACK_MICROSECONDS),
                at -> at < due + raster.samples(SLACK_MICROSECONDS),
                at -> at + 1)
            .boxed()
            .max(Comparator.comparingDouble(at -> swing(line, at, element, PREAMBLE)))
            .orElseThrow();
    double swing = swing(line, start, element, PREAMBLE);
    int bits = 0;
    for (int k = 0; k < 4; k++) {
      double one = swing(line, start + (PREAMBLE.length() + 6 * k) * element, element, "111000");
      if (swing < LEAST_SWING || Math.abs(one) < swing / 2) {
        return Optional.empty();
      }
      bits |= one > 0 ? 1 << k : 0;
    }
    return Integer.bitCount(bits) % 2 == 1
        ? Optional.of(Shape.values()[bits & 7])
        : Optional.empty();
  }

  /** The mean of a pattern's ones over that of its zeros. */
  private static double swing(float[] line, double start, double element, String pattern) {
    double[] sums = new double[2];
    int[] counts = new int[2];
    for (int k = 0; k < pattern.length(); k++) {
      sums[pattern.charAt(k) - '0'] += line[(int) Math.round(start + (k + 0.5) * element)];
      counts[pattern.charAt(k) - '0']++;
    }
    return sums[1] / counts[1] - sums[0] / counts[0];
  }
}
