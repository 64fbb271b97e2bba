package org.triscan.wefax;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * The lines before a chart that show its edge: two tones, of which one is a pulse.
 *
 * @param end where the picture's first line starts, in samples
 * @param period as measured on {@code count} lines in a row
 * @param sign 1 if the pulse is the higher tone, −1 if the lower, and 0 if each has half a line
 */
record Phasing(double end, double period, int count, int sign, double lowHz, double highHz) {
  private static final int POINTS = Ruling.POINTS;
  static final int LEAST_LINES = 6;

  /**
   * With no start tone before them, lines that go on for longer are a blank chart's, with its
   * margin.
   */
  private static final double LONGEST_SECONDS = 65;

  /** How far a part of a line may lie from its tone, as a share of the two tones' distance. */
  private static final double MISFIT = 0.2;

  /** A pulse in a line's mean, in points. */
  private record Pulse(double middle, int width, double insideHz, double outsideHz) {
    static Pulse best(float[] line, int width) {
      float[] twice = Arrays.copyOf(line, 2 * POINTS);
      System.arraycopy(line, 0, twice, POINTS, POINTS);
      double[] sums = Floats.prefixSums(twice, twice.length);
      IntToDoubleFunction height =
          at -> (sums[at + width] - sums[at]) / width - sums[POINTS] / POINTS;
      int best =
          IntStream.range(0, POINTS)
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      at ->
                          2 * width == POINTS
                              ? height.applyAsDouble(at)
                              : Math.abs(height.applyAsDouble(at))))
              .orElseThrow();
      double inside = Floats.mean(twice, best + 6, best + width - 6);
      double outside = Floats.mean(twice, best + width + 6, best + POINTS - 6);
      // The area under each flank places it to a small part of a point.
      IntToDoubleFunction area =
          at ->
              IntStream.range(at - 6, at + 6)
                  .mapToDouble(x -> (line[Math.floorMod(x, POINTS)] - outside) / (inside - outside))
                  .sum();
      return new Pulse(
          best + (width + area.applyAsDouble(best + width) - area.applyAsDouble(best)) / 2,
          width,
          inside,
          outside);
    }

    /** Whether a line may be such a one that was spoilt, and is not the chart's own. */
    boolean hasMeanOf(float[] line) {
      return Math.abs(
              Floats.mean(line, 0, POINTS) - outsideHz - (insideHz - outsideHz) * width / POINTS)
          < Math.abs(insideHz - outsideHz) / 2;
    }

    boolean isIn(float[] line) {
      float[] off = new float[POINTS];
      for (int x = 0; x < POINTS; x++) {
        off[x] =
            (float)
                (line[x]
                    - (Math.abs(Math.IEEEremainder(x + 0.5 - middle, POINTS)) < width / 2.0
                        ? insideHz
                        : outsideHz));
      }
      float[] smooth = Floats.boxMean(off, POINTS / 50);
      double apartHz = Math.abs(insideHz - outsideHz);
      // A chart's margin is like a pulse, but its lines have strokes that stand out from the noise.
      float[] fine = Floats.boxMean(off, 1);
      double[] strokes =
          IntStream.range(0, POINTS)
              .filter(
                  x ->
                      Math.abs(Math.abs(Math.IEEEremainder(x + 0.5 - middle, POINTS)) - width / 2.0)
                          > 8)
              .mapToDouble(x -> Math.abs(fine[x]))
              .toArray();
      return apartHz > FaxMode.NARROW_SHIFT_HZ
          && Stats.quantile(strokes, 0.996) < 0.08 * apartHz + 5 * Stats.median(strokes)
          && IntStream.range(POINTS / 50, POINTS - POINTS / 50)
              .allMatch(x -> Math.abs(smooth[x]) < MISFIT * apartHz)
          && Math.abs(
                  Floats.mean(off, 0, POINTS / 50) + Floats.mean(off, POINTS - POINTS / 50, POINTS))
              < 2 * MISFIT * apartHz;
    }
  }

  /**
   * Where lost samples break the lines, the last run gives the edge and the longest the period.
   * After a start tone they end when they are due to, since a chart's top rows may look just the
   * same.
   */
  static Optional<Phasing> in(Video video, Extent extent, Opening opening) {
    double roughPeriod = opening.lineSeconds() * video.rateHz;
    double limit =
        extent.start().isEmpty()
            ? extent.to()
            : Math.min(
                extent.to(),
                extent.from()
                    + FaxMode.PHASING_SECONDS * opening.linesPerMinute() / 60 * roughPeriod);
    Optional<Phasing> all = at(video, extent.from() + 0.1 * video.rateHz, limit, roughPeriod);
    for (Optional<Phasing> next = all; next.isPresent(); ) {
      Phasing known = all.orElseThrow();
      next =
          at(video, known.end + known.period, limit, known.period)
              .filter(later -> later.sign == known.sign);
      all =
          next.map(
                  later ->
                      later.count > known.count
                          ? later
                          : new Phasing(
                              later.end,
                              known.period,
                              known.count,
                              known.sign,
                              known.lowHz,
                              known.highHz))
              .or(() -> Optional.of(known));
    }
    return all;
  }

  /** The run of such lines that begins about one sample, and goes no further than another. */
  static Optional<Phasing> at(Video video, double from, double limit, double roughPeriod) {
    Ruling head = new Ruling(video, from, roughPeriod, LEAST_LINES);
    head.straighten(LEAST_LINES);
    float[] mean = head.mean(0, LEAST_LINES);
    return Stream.of(FaxMode.PULSE, 0.5)
        .map(share -> Pulse.best(mean, (int) (share * POINTS)))
        .filter(pulse -> pulse.isIn(mean))
        .findFirst()
        .flatMap(pulse -> follow(video, limit, head, pulse));
  }

  private static Optional<Phasing> follow(Video video, double limit, Ruling head, Pulse seen) {
    boolean halves = 2 * seen.width() == POINTS;
    double edge = halves ? POINTS / 4.0 : 0;
    double start =
        head.start(0) + Math.IEEEremainder(seen.middle() - edge, POINTS) / POINTS * head.period;
    Pulse pulse = new Pulse(edge, seen.width(), seen.insideHz(), seen.outsideHz());
    Ruling lines = new Ruling(video, start, head.period, LEAST_LINES);
    // Each doubling of the lines makes the period good enough for the next.
    for (int known = 0;
        lines.count > known && lines.count * lines.period < LONGEST_SECONDS * video.rateHz; ) {
      known = lines.count;
      Ruling more =
          new Ruling(
              video,
              lines.start(0),
              lines.period,
              (int) Math.min(2 * known, (limit - start) / lines.period + 0.5));
      int count = Math.min(known, more.count);
      for (int y = count;
          y < more.count
              && y < count + LEAST_LINES
              && (!more.came(y) || pulse.hasMeanOf(more.line(y, POINTS)));
          y++) {
        count = pulse.isIn(more.line(y, POINTS)) ? y + 1 : count;
      }
      if (count < LEAST_LINES) {
        return Optional.empty();
      }
      // Half a line on, both flanks of the pulse lie within a line.
      Ruling centred =
          new Ruling(
              video,
              lines.start(0) + (halves ? 0.75 : 0.5) * lines.period,
              lines.period,
              count - 1);
      centred.straighten(count);
      centred.straighten(count);
      double middle = Pulse.best(centred.mean(0, count), pulse.width()).middle();
      lines =
          new Ruling(
              video,
              centred.start(0)
                  + (Math.IEEEremainder(middle - POINTS / 2.0, POINTS) / POINTS
                          - (halves ? 0.75 : 0.5))
                      * centred.period,
              centred.period,
              count);
    }
    return Optional.of(
            new Phasing(
                lines.start(lines.count - 1) + lines.period,
                lines.period,
                lines.count,
                halves ? 0 : (int) Math.signum(pulse.insideHz() - pulse.outsideHz()),
                Math.min(pulse.insideHz(), pulse.outsideHz()),
                Math.max(pulse.insideHz(), pulse.outsideHz())))
        .filter(found -> found.count * found.period < LONGEST_SECONDS * video.rateHz);
  }
}
