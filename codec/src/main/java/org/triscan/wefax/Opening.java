package org.triscan.wefax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.receive.Candidate;
import org.triscan.receive.Choice;
import org.triscan.receive.Evidence;
import org.triscan.receive.Fitted;
import org.triscan.receive.Selector;

/**
 * What shows a chart in a few seconds of signal: each line is like the one before, at one of the
 * speeds and at no other.
 *
 * @param lineSeconds as measured
 * @param lowHz the lowest tone that lasts a few milliseconds, and {@code highHz} the highest
 */
record Opening(int linesPerMinute, double lineSeconds, double lowHz, double highHz) {
  private static final double CLOCK_TOLERANCE = 0.008;
  private static final double COARSE_HZ = 1500;

  /** A teleprinter at 100 baud sends no more in the longest line. */
  private static final int MOST_CHARACTERS = 15;

  /** A line has about so many independent edges' worth of samples. */
  private static final double FREEDOM = 100;

  /**
   * The most that one pair of lines can say for a chart, and against. A tune's few steps agree by
   * chance.
   */
  private static final double FOR_NATS = 4;

  private static final double AGAINST_NATS = 12;

  /** Black and white lie no further apart, with noise; the syncs of SSTV do. */
  private static final double WIDEST_HZ = 1020;

  /**
   * Whether its tones lie no further apart than black and white do. Otherwise the lowest may be
   * SSTV's sync.
   */
  boolean isWithinShift() {
    return highHz - lowHz < 2.25 * FaxMode.SHIFT_HZ;
  }

  static Optional<Opening> in(Video video, Selector selector) {
    int step = (int) (video.rateHz / COARSE_HZ);
    int count = (int) video.position(video.cells.size()) / step;
    float[] coarse = video.line(1, (double) count * step, count);
    float[] edges = Video.edges(coarse, 2);
    // A start or stop tone is like itself at every speed.
    for (int i = 0; i < count; i++) {
      edges[i] =
          video.cellAt((double) i * step).came() && video.cellAt((double) i * step).keyedHz() == 0
              ? Floats.clamp(edges[i], -200, 200)
              : 0;
    }
    float[] slow = Floats.boxMean(coarse, 3);
    double[] tones =
        IntStream.range(0, count)
            .filter(i -> video.cellAt((double) i * step).noise() < 0.5)
            .mapToDouble(i -> slow[i])
            .toArray();
    if (Block.real(edges).meanPower() < Stats.square(Video.LEAST_EDGES_HZ)) {
      return Optional.empty();
    }
    float[] alike = Fft.autocorrelation(edges);
    List<Candidate<Opening>> candidates = new ArrayList<>();
    for (int speed : FaxMode.SPEEDS) {
      double due = 60.0 / speed * video.rateHz / step;
      int from = (int) (due * (1 - CLOCK_TOLERANCE));
      int lag =
          count < 4 * due
              ? from
              : Floats.argMax(alike, from, (int) (due * (1 + CLOCK_TOLERANCE)) + 2);
      if (lag > from
          && alike[lag] > 0.1 * alike[0]
          && alike[lag] > 1.02 * strongestBetweenLines(alike, due)) {
        Opening opening =
            new Opening(
                speed,
                (lag + Stats.vertex(alike[lag - 1], alike[lag], alike[lag + 1]))
                    * step
                    / video.rateHz,
                Stats.quantile(tones, 0.005),
                Stats.quantile(tones, 0.995));
        candidates.add(
            new Candidate<>(
                "weather fax",
                speed + " lines a minute",
                () ->
                    Optional.of(
                            new Fitted<>(
                                opening,
                                new Evidence(
                                    nats(edges, lag, withinLines(alike, lag))
                                        * 120
                                        / Math.min(120, speed),
                                    0,
                                    0),
                                false))
                        .filter(fit -> opening.highHz - opening.lowHz < WIDEST_HZ)));
      }
    }
    return candidates.isEmpty()
        ? Optional.empty()
        : selector.select(candidates, List.of()).map(Choice::model);
  }

  /**
   * The most that the signal resembles itself at a lag that is no whole number of lines. Another
   * system's longer line may hold several scans, each much like the last.
   */
  private static double strongestBetweenLines(float[] alike, double line) {
    return IntStream.range(0, 2)
        .mapToDouble(
            k -> alike[Floats.argMax(alike, (int) ((k + 0.04) * line), (int) ((k + 0.96) * line))])
        .max()
        .orElseThrow();
  }

  /**
   * The likeness that a pattern which repeats several times a line gives to any two lines. A
   * teleprinter's start and stop bits are one.
   */
  private static double withinLines(float[] alike, int line) {
    return IntStream.rangeClosed(2, MOST_CHARACTERS)
        .map(parts -> line / parts)
        .mapToDouble(lag -> Math.max(alike[lag], alike[lag + 1]) / alike[0])
        .reduce(0, Math::max);
  }

  /** Counts only the likeness of neighbouring lines beyond what is explained otherwise. */
  private static double nats(float[] edges, int lag, double explained) {
    double nats = 0;
    for (int at = 0; at + 2 * lag <= edges.length; at += lag) {
      double r =
          Video.likeness(
              Arrays.copyOfRange(edges, at, at + lag),
              Arrays.copyOfRange(edges, at + lag, at + 2 * lag));
      double beyond = r - Floats.clamp(r, 0, explained);
      nats += Floats.clamp(FREEDOM / 2 * beyond * Math.abs(beyond), -AGAINST_NATS, FOR_NATS);
    }
    return nats;
  }
}
