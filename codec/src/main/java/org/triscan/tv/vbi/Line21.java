package org.triscan.tv.vbi;

import java.util.Comparator;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Slope;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.tv.raster.Raster;

/**
 * The waveform of CEA-608: two bytes on line 21 of a 525-line frame, at 32 bits a line, after a
 * clock run-in and a start bit.
 */
public final class Line21 {
  /** Counted from 0, as the raster does. */
  public static final int LINE = 20;

  /** Two bytes that say nothing, with their parity. */
  public static final int PADDING = 0x8080;

  private static final double BITS_PER_LINE = 32;

  /** From the sync to the half-amplitude point of the start bit's rise. */
  private static final double START_MICROSECONDS = 27.382;

  /** In bits from there. Two zeros lie between the run-in's last fall and the start bit. */
  private static final double RUN_IN_FROM = -8.75;

  private static final double RUN_IN_TO = -1.75;
  private static final double HIGH = 0.5;

  /** Senders and tapes put it this far from its place. */
  private static final double SLACK_MICROSECONDS = 3;

  private Line21() {}

  public static boolean isIn(Raster raster) {
    return raster.lines() == 525;
  }

  /** Adds two bytes, the first in the high half, to a held line. */
  public static void draw(Raster raster, int pair, float[] line) {
    double bit = raster.lineSamples() / BITS_PER_LINE;
    for (int i = Raster.MARGIN; i < Raster.MARGIN + raster.lineSamples(); i++) {
      double at = (i - Raster.MARGIN - raster.samples(START_MICROSECONDS)) / bit;
      double level =
          at > RUN_IN_FROM && at < RUN_IN_TO ? 0.5 - 0.5 * Trig.cos(at - RUN_IN_FROM) : 0;
      for (int k = 0; k <= 16; k++) {
        boolean one = k == 0 || (pair >> ((k + 7) & 15) & 1) == 1;
        level +=
            one ? new Slope(k + 0.12, k - 0.12).at(at) * new Slope(k + 0.88, k + 1.12).at(at) : 0;
      }
      line[i] += (float) (HIGH * level);
    }
  }

  /**
   * The two bytes of a held line, with their parity bits, if it has the run-in and the start bit.
   */
  public static OptionalInt slice(Raster raster, float[] line) {
    double bit = raster.lineSamples() / BITS_PER_LINE;
    float[] smooth = Floats.boxMean(line, (int) (bit / 5));
    double due = Raster.MARGIN + raster.samples(START_MICROSECONDS);
    double start =
        DoubleStream.iterate(
                due - raster.samples(SLACK_MICROSECONDS),
                at -> at < due + raster.samples(SLACK_MICROSECONDS),
                at -> at + 1)
            .boxed()
            .max(Comparator.comparingDouble(at -> swing(smooth, at, bit)))
            .orElseThrow();
    if (swing(smooth, start, bit) < HIGH / 4) {
      return OptionalInt.empty();
    }
    double middle =
        Floats.mean(
            line, (int) (start + (RUN_IN_FROM + 1) * bit), (int) (start + (RUN_IN_TO - 1) * bit));
    int pair = 0;
    for (int k = 1; k <= 16; k++) {
      int from = (int) (start + (k + 0.2) * bit);
      pair |= Floats.mean(line, from, from + (int) (0.6 * bit)) > middle ? 1 << ((k + 7) & 15) : 0;
    }
    return OptionalInt.of(pair);
  }

  /** The lesser of the run-in's swing and the start bit's rise, if that bit begins at a sample. */
  private static double swing(float[] smooth, double start, double bit) {
    DoubleUnaryOperator at = bits -> smooth[(int) Math.round(start + bits * bit)];
    double runIn =
        IntStream.rangeClosed(1, 6)
            .mapToDouble(
                k -> at.applyAsDouble(RUN_IN_FROM + k + 0.5) - at.applyAsDouble(RUN_IN_FROM + k))
            .average()
            .orElseThrow();
    return Math.min(
        runIn, at.applyAsDouble(0.5) - Math.max(at.applyAsDouble(-0.5), at.applyAsDouble(-1.25)));
  }
}
