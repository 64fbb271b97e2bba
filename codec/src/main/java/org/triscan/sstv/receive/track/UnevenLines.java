package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Times each line by itself, for a sender whose lines vary in length, as a microcontroller's do
 * while it fetches the next row.
 */
public final class UnevenLines {
  /** Half way from the sync to black. */
  private static final double EDGE_HZ = 1350;

  private static final double SMOOTHING_SECONDS = 2e-4;
  private static final double REACH_SECONDS = 0.004;

  /**
   * A scatter from line to line that shows in a picture, and the noise density, about 15 dB SNR,
   * below which an edge is known better than that.
   */
  private static final double VISIBLE_SECONDS = 1.5e-4;

  private static final double MAX_NOISE = 1e-5;

  private UnevenLines() {}

  /**
   * Each line placed by the end of its own sync, and stretched by the time from there to the start
   * of the next; nothing if the lines are even.
   *
   * @param trueStretch that of a sender whose clock is the recorder's
   */
  public static Optional<Timing> of(
      AudioSegment audio,
      SstvMode mode,
      Timing timing,
      List<SyncPath.Mark> marks,
      double trueStretch) {
    int count = marks.size();
    if (count < 8 || Stats.median(timing.noise()) > MAX_NOISE) {
      return Optional.empty();
    }
    double[][] edges =
        IntStream.range(0, count)
            .mapToObj(i -> edges(audio, mode, marks.get(i).seconds(), timing.offsetsHz()[i]))
            .toArray(double[][]::new);
    double[] periods =
        IntStream.range(1, count).mapToDouble(i -> edges[i][1] - edges[i - 1][1]).toArray();
    double[] scans =
        IntStream.range(1, count).mapToDouble(i -> edges[i][0] - edges[i - 1][1]).toArray();
    double[] syncs = Arrays.stream(edges).mapToDouble(ends -> ends[1] - ends[0]).toArray();
    // Noise moves every edge by itself, and a click within a sync passes for its edge. The sender's
    // pause lies either within the sync or before it, and leaves the other part even.
    if (Stats.median(syncs) < 0.8 * mode.syncSeconds()
        || scatter(periods)
            < Math.max(VISIBLE_SECONDS, 1.5 * Math.min(scatter(scans), scatter(syncs)))) {
      return Optional.empty();
    }
    double scanSeconds = mode.lineSeconds() - mode.syncSeconds();
    // A pause before the sync hides the scan's own length, so the likeliest is taken: that nearest
    // a true clock.
    double stretch =
        scatter(scans) < scatter(syncs)
            ? Stats.median(scans) / scanSeconds
            : Floats.clamp(
                trueStretch,
                Stats.quantile(scans, 0.02) / scanSeconds,
                Stats.quantile(scans, 0.98) / scanSeconds);
    double[] starts =
        IntStream.range(0, count)
            .mapToDouble(
                i ->
                    marks.get(i).score() > SyncPath.PRESENT
                        ? edges[i][1] - mode.start(mode.syncPart() + 1) * stretch
                        : timing.starts()[i])
            .toArray();
    return Optional.of(
        new Timing(
            timing.lines(),
            starts,
            stretch,
            timing.offsetsHz(),
            timing.toneScale(),
            timing.noise()));
  }

  private static double scatter(double[] values) {
    return Stats.quantile(values, 0.75) - Stats.quantile(values, 0.25);
  }

  /** When the pitch falls into a sync and when it rises out of it. */
  private static double[] edges(
      AudioSegment audio, SstvMode mode, double syncSeconds, double offsetHz) {
    double origin =
        audio.startSeconds()
            + Math.round(audio.position(syncSeconds - REACH_SECONDS)) / audio.rateHz();
    Block z =
        audio.tuned(
            origin,
            (int) ((mode.syncSeconds() + 2 * REACH_SECONDS) * audio.rateHz()),
            EDGE_HZ + offsetHz);
    float[] steps = new float[z.length()];
    Discriminator.addTurns(z, steps);
    float[] pitch = Floats.boxMean(steps, (int) Math.round(SMOOTHING_SECONDS * audio.rateHz()));
    return DoubleStream.of(-1, 1)
        .map(
            way -> {
              int at = pitch.length / 2;
              int step = (int) way;
              while (at > 1 && at < pitch.length - 2 && pitch[at + step] < 0) {
                at += step;
              }
              // Each element is the step that ends at its sample.
              return origin
                  + (at
                          - 0.5
                          + step
                              * Floats.clamp(
                                  pitch[at] / (pitch[at] - pitch[at + step] - 1e-9f), 0, 1))
                      / audio.rateHz();
            })
        .toArray();
  }
}
