package org.triscan.wefax;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Times a chart's lines, by its phasing, its own edges and its stop tone. */
record Tracker(Video video, Extent extent, Opening opening) {
  /** So many phasing lines give the slant better than any picture. */
  private static final int SURE_LINES = 24;

  /** The slant is first measured over so many lines, which few jumps break. */
  private static final int ROUGH_LINES = 32;

  private static final double TRUE_CLOCK_ODDS = 1.5;

  /** The least {@link #stopOnset} of lines that are in step with the stop tone, and its error. */
  private static final double IN_STEP = 0.6;

  private static final double ONSET_SLACK = 0.02;

  Ruling rule(Optional<Phasing> phasing, boolean followsJumps) {
    double roughPeriod = opening.lineSeconds() * video.rateHz;
    double start = phasing.map(Phasing::end).orElse(extent.from());
    double period = phasing.map(found -> found.period()).orElse(roughPeriod);
    boolean sure = phasing.filter(found -> found.count() >= SURE_LINES).isPresent();
    Ruling lines = ruled(start, period, sure);
    if (phasing.isEmpty()) {
      // Slanting strokes recur too, a little sooner or later than the lines. A true clock is
      // likelier.
      Ruling nominal = ruled(start, 60 * video.rateHz / opening.linesPerMinute(), false);
      lines =
          TRUE_CLOCK_ODDS * nominal.sharpness(ROUGH_LINES) > lines.sharpness(ROUGH_LINES)
              ? nominal
              : lines;
    }
    if (followsJumps) {
      Ruling followed = lines.copy();
      new Jumps(followed).follow();
      // Indented text moves sideways too. But a stop tone that still begins with a line shows that
      // no samples were lost.
      lines =
          stopOnset(lines) > Math.max(IN_STEP, stopOnset(followed) - ONSET_SLACK)
              ? lines
              : followed;
      if (sure) {
        stopLate(lines).ifPresent(new Jumps(lines)::place);
      }
    }
    for (int together = 128; !sure && together < 4 * lines.count; together *= 4) {
      lines.straighten(together);
    }
    if (phasing.isEmpty() && lines.count > 0) {
      lines.move(0, Math.IEEEremainder(lines.margin(), 1) * lines.period);
    }
    lines.endAt(stopEdge(lines).filter(edge -> onset(edge) > IN_STEP).orElse(extent.to()));
    return lines;
  }

  /** How well the stop tone begins with one of the lines, up to about 1. */
  private double stopOnset(Ruling lines) {
    return stopEdge(lines).map(this::onset).orElse(0.0);
  }

  /**
   * Of the two lines' starts around the stop tone's rough one, that at which it sets in more
   * sharply.
   */
  private Optional<Double> stopEdge(Ruling lines) {
    return extent
        .stop()
        .filter(unused -> lines.count > 0)
        .map(
            unused -> {
              double last = lines.start(lines.count - 1);
              double before = last + Math.floor((extent.to() - last) / lines.period) * lines.period;
              return onset(before) > onset(before + lines.period) ? before : before + lines.period;
            });
  }

  /**
   * How far from a line's start the stop tone sets in, in samples, if it does so sharply and not
   * with a line.
   */
  OptionalDouble stopLate(Ruling lines) {
    if (extent.stop().isEmpty() || lines.count == 0 || stopOnset(lines) > IN_STEP) {
      return OptionalDouble.empty();
    }
    int reach = (int) (1.5 * Video.CELL_SECONDS * video.rateHz);
    return IntStream.rangeClosed(-reach, reach)
        .mapToObj(late -> extent.to() + late)
        .max(Comparator.comparingDouble(this::onset))
        .stream()
        .filter(at -> onset(at) > (1 + IN_STEP) / 2)
        .mapToDouble(at -> Math.IEEEremainder(at - lines.start(lines.count - 1), lines.period))
        .findFirst();
  }

  private double onset(double position) {
    Video.Cell tone = extent.stop().orElseThrow();
    return video.onsetHz(position, tone.keyedHz()) * Math.PI / 4 / tone.shiftHz();
  }

  private Ruling ruled(double start, double period, boolean sure) {
    Ruling lines =
        new Ruling(video, start, period, (int) Math.rint((extent.to() - start) / period) + 1);
    for (int together = 8; !sure && together <= ROUGH_LINES; together *= 4) {
      lines.straighten(together);
    }
    return lines;
  }
}
