package org.triscan.tv.receive.track;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Tape;
import org.triscan.tv.raster.Raster;

/**
 * Finds the line rate, the polarity and the first sync in a short stretch of video, with no
 * knowledge of its levels.
 */
public final class RasterFinder {

  private static final double RATE_TOLERANCE = 0.03;

  /** The tracker has learnt the syncs' depth after so many lines. */
  private static final int SETTLING_LINES = 64;

  /** A quality that leaves no doubt. */
  public static final double GOOD = 1.7;

  /**
   * A raster as found.
   *
   * @param nominal the standard raster that is nearest
   * @param raster that raster, or its form without interlace
   * @param polarity what to multiply the video by so that syncs go down
   * @param seconds the start of a line
   * @param depth the sync's, in the video's own units
   * @param quality about 2 for a whole frame with every sync in place
   */
  public record Found(
      Raster nominal,
      Raster raster,
      int polarity,
      double seconds,
      double lineSeconds,
      double depth,
      double quality) {
    public Found withPolarity(int sign) {
      return new Found(nominal, raster, sign, seconds, lineSeconds, depth, quality);
    }

    /** The same, for a reader that starts this much earlier. */
    public Found earlier(double leadSeconds) {
      double start = seconds + leadSeconds;
      return new Found(
          nominal,
          raster,
          polarity,
          start - lineSeconds * Math.floor((start + 1e-6) / lineSeconds),
          lineSeconds,
          depth,
          quality);
    }
  }

  private RasterFinder() {}

  public static Optional<Found> find(Block video, double rateHz, List<Raster> rasters) {
    return find(video, rateHz, rasters, List.of(1, -1));
  }

  public static Optional<Found> find(
      Block video, double rateHz, List<Raster> rasters, List<Integer> polarities) {
    int step = LineRhythm.step(rateHz);
    float[] coarse = LineRhythm.coarse(video, rateHz, LineRhythm.FOLD_SECONDS);
    OptionalDouble period = LineRhythm.period(coarse, rateHz / step);
    if (period.isEmpty()) {
      return Optional.empty();
    }
    double lineHz = rateHz / step / period.getAsDouble();
    Map<Integer, Raster> near = new LinkedHashMap<>();
    rasters.stream()
        .sorted(Comparator.comparingDouble(raster -> Math.abs(raster.lineHz() - lineHz)))
        .filter(raster -> Math.abs(lineHz / raster.lineHz() - 1) < RATE_TOLERANCE)
        .forEach(raster -> near.putIfAbsent(raster.lines(), raster));
    Optional<Found> best = Optional.empty();
    for (Raster raster : near.values()) {
      // With a wrong sample rate the line rate can be nearer to another standard's, and only the
      // vertical syncs tell. Slanting stripes pull the measured period aside, so the nominal one is
      // tried too.

      double toBeat = best.map(found -> found.quality() + 0.2).orElse(0.0);
      Optional<Found> found =
          toBeat > GOOD
              ? Optional.empty()
              : polarities.stream()
                  .flatMap(
                      polarity ->
                          DoubleStream.of(period.getAsDouble(), rateHz / step / raster.lineHz())
                              .mapToObj(
                                  each ->
                                      follow(
                                          video, rateHz, coarse, each, raster, rasters, polarity))
                              .flatMap(Optional::stream)
                              .limit(1))
                  .max(Comparator.comparingDouble(Found::quality));
      best = found.isPresent() && found.get().quality() > toBeat ? found : best;
    }
    return best;
  }

  private static Optional<Found> follow(
      Block video,
      double rateHz,
      float[] coarse,
      double period,
      Raster raster,
      List<Raster> rasters,
      int polarity) {
    int step = LineRhythm.step(rateHz);
    double microsecond = rateHz / step / 1e6;
    int porch = (int) Math.max(1, Math.round(0.8 * microsecond));
    int width = (int) Math.round(raster.timing().syncEnd() / raster.samples(1) * microsecond);
    int backPorch = (int) (3 * microsecond);
    float[] mean = new float[2 * (int) period];
    int lines = (int) (coarse.length / period) - 2;
    for (int line = 0; line < lines; line++) {
      Floats.addScaled(
          mean,
          Block.real(coarse).slice((int) Math.round(line * period), mean.length).re(),
          (float) polarity / lines,
          mean.length);
    }
    double[] sums = Floats.prefixSums(mean, mean.length);
    double lowest = Stats.quantile(Stats.widen(mean), 0.02);
    float[] scores = new float[porch + (int) period + 1];
    // A sync is the lowest part of the line, which a dark bar between bright ones is not.
    for (int at = porch; at < scores.length; at++) {
      scores[at] =
          (float)
              (SyncTracker.depthAt(sums, at, porch, width, backPorch, 1)
                  - ((sums[at + width] - sums[at]) / width - lowest));
    }
    int at = Floats.argMax(scores, porch, scores.length);
    double depth = SyncTracker.depthAt(sums, at, porch, width, backPorch, 1);
    if (!(scores[at] > 0)) {
      return Optional.empty();
    }
    SyncTracker tracker =
        new SyncTracker(
            new Tape(SampleSource.of(rateHz, video)),
            raster,
            polarity,
            at * step - 0.5,
            period * step,
            depth);
    List<SyncTracker.Line> tracked = new ArrayList<>(tracker.next(SETTLING_LINES));
    // The fold is smeared by any error in the period, so the tracker's own depth and start are
    // handed on.
    double settledDepth = tracker.depth();
    tracked.addAll(tracker.next(Integer.MAX_VALUE));
    List<SyncTracker.Line> early = tracked.subList(0, Math.min(lines, tracked.size()));
    double found = early.stream().filter(SyncTracker.Line::found).count() / (double) lines;
    double lineSeconds =
        new Smoother(
                    IntStream.range(0, early.size()).asDoubleStream().toArray(),
                    Stats.values(early, SyncTracker.Line::start),
                    Stats.values(early, line -> line.found() ? 1 : 0))
                .slope()
            / rateHz;
    if (found <= 0.6) {
      return Optional.empty();
    }
    double[] starts =
        IntStream.range(0, early.size())
            .filter(k -> early.get(k).found())
            .limit(SETTLING_LINES / 2)
            .mapToDouble(k -> early.get(k).start() / rateHz - k * lineSeconds)
            .toArray();
    OptionalInt progressive =
        raster.fields() == 2 ? VerticalSync.progressiveLines(tracked) : OptionalInt.empty();
    Raster nominal =
        progressive.isEmpty()
            ? raster
            : Collections.min(
                rasters,
                Comparator.comparingDouble(
                    candidate ->
                        candidate.fields() == 2
                            ? Math.abs(candidate.lines() / 2.0 - progressive.getAsInt())
                            : Double.MAX_VALUE));
    Raster actual =
        progressive.isEmpty()
            ? raster
            : nominal.progressive(progressive.getAsInt(), 1 / lineSeconds);
    double porchesApart =
        Math.abs(
                (sums[at] - sums[at - porch]) / porch
                    - (sums[at + width + backPorch] - sums[at + width]) / backPorch)
            / depth;
    // Under the wrong polarity the true syncs stand out as picture, and the picture as far below
    // the supposed blanking, where it also passes for broad pulses.
    // What follows the first frame may be another station.
    List<SyncTracker.Line> frame = tracked.subList(0, Math.min(tracked.size(), actual.lines()));
    double belowBlanking =
        IntStream.range(1, SyncTracker.SLOTS)
                .mapToLong(slot -> frame.stream().filter(line -> line.depths()[slot] > 0.5).count())
                .max()
                .orElse(0)
            / (double) frame.size();
    double quality =
        found
            + new VerticalSync(actual).best(frame).match() * Math.max(0, 1 - 2 * belowBlanking)
            - Math.min(0.5, porchesApart / 2)
            - 2 * belowBlanking;
    return quality > 0.3
        ? Optional.of(
            new Found(
                    nominal,
                    actual,
                    polarity,
                    Stats.median(starts),
                    lineSeconds,
                    settledDepth,
                    quality)
                .earlier(0))
        : Optional.empty();
  }
}
