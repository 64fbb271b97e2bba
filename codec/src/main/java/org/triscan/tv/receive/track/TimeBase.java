package org.triscan.tv.receive.track;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Recycler;
import org.triscan.tv.raster.Raster;

/**
 * The time-base corrector and clamp. It times every sync to a fraction of a sample, fits the times
 * and levels over the whole frame, and reads each row afresh on the raster's grid. Threads may
 * share it.
 */
public final class TimeBase {

  /** Samples read before and after each line. */
  private static final int LEAD = 24;

  /** The lines before a field's picture that are kept, for SÉCAM's identification. */
  private static final int BLANK_LINES = 16;

  private final Raster raster;
  private final boolean rf;
  private final double perSample;
  private final double microsecond;
  private final Interpolator interpolator;
  private final Fir withoutChroma;
  private final SyncLevels levels;
  private final Hints hints;

  /**
   * What is known of a signal beyond its syncs.
   *
   * @param subcarrierHz that of a quadrature colour system
   * @param whiteGain how much higher white lies than the syncs' depth says
   */
  public record Hints(OptionalDouble subcarrierHz, double whiteGain) {
    public static final Hints NONE = new Hints(OptionalDouble.empty(), 1);
  }

  /** For video at this rate. In RF the carrier's own level is known too. */
  public TimeBase(Raster raster, double rateHz, boolean rf, Hints hints) {
    this.hints = hints;
    this.raster = raster;
    this.rf = rf;
    perSample = rateHz / raster.rateHz();
    microsecond = rateHz / 1e6;
    levels = new SyncLevels(raster, perSample, microsecond);
    withoutChroma = Fir.lowPass(new Slope(0.8e6, 2.2e6), raster.rateHz());
    double passHz = Math.min(raster.luma().zero(), 0.455 * rateHz);
    interpolator =
        new Interpolator(passHz / rateHz, (Math.min(rateHz, raster.rateHz()) - passHz) / rateHz);
  }

  public LockedFrame lock(RawFrame frame, Recycler recycler) {
    float[] x = frame.samples();
    int[] lines =
        IntStream.range(0, raster.lines())
            .filter(line -> frame.found()[line] && frame.present()[line])
            .toArray();
    lines =
        lines.length > 1
            ? lines
            : IntStream.range(0, raster.lines()).filter(line -> frame.found()[line]).toArray();
    if (!rf) {
      levels.undoCoupling(frame, lines);
    }
    double[] numbers = IntStream.range(0, raster.lines()).asDoubleStream().toArray();
    double[] weights = new double[raster.lines()];
    double[] blanking = new double[raster.lines()];
    double[] depth = new double[raster.lines()];
    double[] start = new double[raster.lines()];
    double[] width = new double[raster.lines()];
    double nominalWidth = raster.timing().syncEnd() * perSample;
    for (int line : lines) {
      weights[line] = 1;
      blanking[line] = levels.backPorch(x, frame.starts()[line]);
      depth[line] = blanking[line] - levels.tip(x, frame.starts()[line]);
    }
    double usualDepth = Math.max(1e-20, median(depth, lines));
    for (int line : lines) {
      start[line] =
          levels.edge(x, frame.starts()[line], blanking[line] - usualDepth / 2, -usualDepth);
      width[line] =
          levels.edge(
                  x,
                  frame.starts()[line] + nominalWidth,
                  blanking[line] - usualDepth / 2,
                  usualDepth)
              - start[line];
    }
    // Both edges together cancel errors of level, but the leading one is the reference if the width
    // is not standard.
    double usualWidth = median(width, lines);
    double reference =
        Math.abs(usualWidth - nominalWidth) > 0.05 * microsecond ? usualWidth : nominalWidth;
    double roughPeriod =
        (frame.starts()[lines[lines.length - 1]] - frame.starts()[lines[0]])
            / (lines[lines.length - 1] - lines[0]);
    for (int line = 0; line < start.length; line++) {
      start[line] =
          (weights[line] > 0 ? start[line] + (width[line] - reference) / 2 : frame.starts()[line])
              - line * roughPeriod;
    }
    Smoother timing = new Smoother(numbers, start, weights);
    double[] fitted = timing.best();
    keepJitter(fitted, start, width, lines);
    double period = roughPeriod + timing.slope();
    Arrays.setAll(fitted, line -> fitted[line] + line * roughPeriod);
    double[] clamp = new Smoother(numbers, blanking, weights).best();
    double[] white =
        whiteLevels(
            new Smoother(numbers, depth, weights).best(16), median(blanking, lines) / usualDepth);
    Reader reader = new Reader(x, fitted, clamp, white, period);
    Optional<ChromaTiming> chroma =
        hints.subcarrierHz().isPresent() && wanders(fitted, period, lines)
            ? Optional.of(
                new ChromaTiming(
                    raster, hints.subcarrierHz().getAsDouble(), x, frame.rateHz(), fitted, lines))
            : Optional.empty();
    boolean stretch =
        (chroma.filter(ChromaTiming::followsLines).isPresent() && isSmooth(fitted, period))
            || reader.linesStretch(frame.present());
    float[][] rows = recycler.plane(raster.height(), raster.heldSamples());
    boolean[] valid = new boolean[raster.height()];
    for (int row = 0; row < rows.length; row++) {
      valid[row] = frame.present()[raster.lineOf(row)];
      if (valid[row]) {
        reader.read(raster.lineOf(row), stretch, rows[row]);
      } else {
        Arrays.fill(rows[row], 0);
      }
      if (valid[row] && chroma.isPresent() && chroma.get().isSteady()) {
        chroma
            .get()
            .tie(
                rows[row],
                raster.lineOf(row),
                fitted[raster.lineOf(row)],
                reader.step(raster.lineOf(row), stretch));
      }
    }
    Map<Integer, float[]> blank = new TreeMap<>();
    for (int first : raster.firstLines()) {
      for (int line = Math.max(0, first - BLANK_LINES); line < first; line++) {
        if (frame.found()[line] && frame.present()[line]) {
          blank.put(line, reader.read(line, false));
        }
      }
    }
    int middle = lines[lines.length / 2];
    return new LockedFrame(
        rows,
        valid,
        frame.origin() + fitted[middle] - middle * period,
        period,
        white[middle],
        median(blanking, lines),
        noise(frame, reader, rows),
        usualWidth / period * raster.lineSamples(),
        blank,
        frame.doubtful() || isBroken(fitted, period, lines),
        jitter(fitted, lines) / frame.rateHz());
  }

  /** Whether the lines stray from an even pace by enough to turn a colour: 3 ns. */
  private boolean wanders(double[] starts, double period, int[] lines) {
    double[] late =
        Arrays.stream(lines).mapToDouble(line -> starts[line] - line * period).toArray();
    return Stats.quantile(late, 0.95) - Stats.quantile(late, 0.05) > 0.003 * microsecond;
  }

  /**
   * Wow changes a line's length little from one to the next, and jitter as much as it changes it at
   * all.
   */
  private static boolean isSmooth(double[] starts, double period) {
    double[] excess =
        IntStream.range(1, starts.length)
            .mapToDouble(line -> starts[line] - starts[line - 1] - period)
            .toArray();
    return Stats.median(
            IntStream.range(1, excess.length)
                .mapToDouble(k -> Math.abs(excess[k] - excess[k - 1]))
                .toArray())
        < Stats.median(Arrays.stream(excess).map(Math::abs).toArray());
  }

  /** Whether syncs went missing, or came far from their time, as when samples are lost. */
  private boolean isBroken(double[] starts, double period, int[] lines) {
    return IntStream.range(1, lines.length)
        .anyMatch(
            k ->
                raster.rowOf(lines[k - 1] + 1) >= 0
                    && raster.rowOf(lines[k - 1] + 3) >= 0
                    && (lines[k] - lines[k - 1] > 3
                        || Math.abs(
                                starts[lines[k]]
                                    - starts[lines[k - 1]]
                                    - (lines[k] - lines[k - 1]) * period)
                            > 3 * microsecond));
  }

  /**
   * Jitter that changes from line to line looks like noise to a fit. But it moves both edges of a
   * sync together, and noise does not, so the widths show how much of the scatter is real.
   */
  private static void keepJitter(double[] fitted, double[] measured, double[] widths, int[] lines) {
    double usualWidth = median(widths, lines);
    double noise =
        Stats.median(
                Arrays.stream(lines)
                    .mapToDouble(line -> Stats.square(widths[line] - usualWidth))
                    .toArray())
            / 4;
    double scatter =
        Stats.median(
            Arrays.stream(lines)
                .mapToDouble(line -> Stats.square(measured[line] - fitted[line]))
                .toArray());
    if (scatter > 4 * noise + 1e-4) {
      for (int line : lines) {
        fitted[line] += (measured[line] - fitted[line]) * (1 - noise / scatter);
      }
    }
  }

  /**
   * White follows from the sync's depth, except under positive modulation, where blanking is 30 %
   * of it and the sync is only "under 6 %".
   */
  private double[] whiteLevels(double[] depth, double blankingInDepths) {
    boolean positive =
        rf && raster.fields() < 3 && blankingInDepths > 0.95 && blankingInDepths < 1.35;
    return Arrays.stream(depth)
        .map(
            level ->
                hints.whiteGain()
                    * Math.max(1e-20, level)
                    * (positive ? blankingInDepths * 7 / 3 : 1 / raster.levels().sync()))
        .toArray();
  }

  /** Reads lines by the fitted times and levels. */
  private final class Reader {
    private final float[] x;
    private final double[] starts;
    private final double[] clamp;
    private final double[] white;
    private final double period;
    private final float[] ramp = new float[raster.heldSamples()];

    Reader(float[] x, double[] starts, double[] clamp, double[] white, double period) {
      this.x = x;
      this.starts = starts;
      this.clamp = clamp;
      this.white = white;
      this.period = period;
      for (int i = 0; i < ramp.length; i++) {
        ramp[i] = (float) ((i - Raster.MARGIN - raster.timing().burstEnd()) / raster.lineSamples());
      }
    }

    double step(int line, boolean stretch) {
      double own = starts[Math.min(line + 1, starts.length - 1)] - starts[line];
      return (stretch && Math.abs(own / period - 1) < 0.02 ? own : period) / raster.lineSamples();
    }

    float[] read(int line, boolean stretch) {
      return read(line, stretch, new float[raster.heldSamples()]);
    }

    float[] read(int line, boolean stretch, float[] row) {
      int after = Math.min(line + 1, starts.length - 1);
      double step = step(line, stretch);
      int count = raster.lineSamples() + 2 * LEAD;
      double first =
          Floats.clamp(
              starts[line] - LEAD * step,
              interpolator.reach(),
              x.length - interpolator.reach() - count * step - 1);
      interpolator.read(x, first, step, row, Raster.MARGIN - LEAD, count);
      Floats.affine(
          row, (float) (1 / white[line]), (float) (-clamp[line] / white[line]), row.length);
      Floats.addScaled(row, ramp, (float) ((clamp[line] - clamp[after]) / white[line]), row.length);
      Arrays.fill(row, 0, Raster.MARGIN - LEAD, 0);
      Arrays.fill(row, Raster.MARGIN - LEAD + count, row.length, 0);
      return row;
    }

    /**
     * Tape's speed changes stretch a line, but other jitter only moves it. Whichever lines up the
     * picture's right side wins.
     */
    boolean linesStretch(boolean[] present) {
      double jitter = 0;
      double[] mismatch = new double[2];
      for (int line = 1; line + 1 < starts.length; line++) {
        jitter += Math.abs(starts[line + 1] - starts[line] - period) / starts.length;
      }
      for (int row = 0;
          jitter > 0.002 * microsecond && row + raster.fields() < raster.height();
          row += 11) {
        int line = raster.lineOf(row);
        for (int way = 0; way < 2 && present[line] && present[line + 1]; way++) {
          float[] upper = withoutChroma.apply(read(line, way == 1));
          float[] lower = withoutChroma.apply(read(line + 1, way == 1));
          for (int i = upper.length / 2;
              i < Raster.MARGIN + raster.timing().activeEnd() + raster.samples(0.3);
              i++) {
            mismatch[way] += Stats.square(upper[i] - lower[i]);
          }
        }
      }
      return mismatch[1] < mismatch[0];
    }
  }

  /**
   * The sync tip is the same on every line, so what differs is noise. Blank lines show it best,
   * since no picture rings into theirs.
   */
  private double noise(RawFrame frame, Reader reader, float[][] rows) {
    IntPredicate pair =
        line ->
            frame.found()[line]
                && frame.present()[line]
                && frame.found()[line + 1]
                && frame.present()[line + 1];
    double[] blank =
        IntStream.range(1, raster.lines() - 1)
            .filter(pair)
            .filter(line -> raster.rowOf(line - 1) < 0 && raster.rowOf(line + 1) < 0)
            .mapToDouble(
                line -> tipDifference(reader.read(line, false), reader.read(line + 1, false)))
            .toArray();
    return Stats.median(
        blank.length >= 6
            ? blank
            : IntStream.range(0, rows.length - raster.fields())
                .filter(row -> pair.test(raster.lineOf(row)))
                .mapToDouble(row -> tipDifference(rows[row], rows[row + raster.fields()]))
                .toArray());
  }

  private double tipDifference(float[] a, float[] b) {
    int from = Raster.MARGIN + (int) raster.samples(0.6);
    int to = Raster.MARGIN + (int) (raster.timing().syncEnd() - raster.samples(0.6));
    return Stats.mean(
            IntStream.range(from, to).mapToDouble(i -> Stats.square(a[i] - b[i])).toArray())
        / 2;
  }

  private static double median(double[] values, int[] at) {
    return Stats.median(Arrays.stream(at).mapToDouble(index -> values[index]).toArray());
  }

  /**
   * The median second difference of the lines' starts, which a steady clock or slow wow leaves at
   * 0.
   */
  private static double jitter(double[] starts, int[] lines) {
    return Stats.median(
        Arrays.stream(lines)
            .filter(line -> line > 0 && line + 1 < starts.length)
            .mapToDouble(line -> Math.abs(starts[line + 1] - 2 * starts[line] + starts[line - 1]))
            .toArray());
  }
}
