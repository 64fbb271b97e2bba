package org.triscan.tv.receive.path;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.RawFrame;

/**
 * The stretches of a frame that were sent level: the tips of its syncs, and what lies between the
 * vertical pulses.
 *
 * @param smooth the video without colour
 * @param lineSamples a line's length
 */
public record FlatParts(
    float[] video, float[] smooth, double rateHz, double lineSamples, List<int[]> spans) {
  /** Lines are only roughly placed yet, and edges ring. */
  private static final double MARGIN_MICROSECONDS = 0.75;

  /** How far from a stretch the signal is looked at, and so the longest ghost. */
  static final double REACH_MICROSECONDS = 100;

  public static FlatParts of(RawFrame frame, Raster raster) {
    List<Raster.Pulse> pulses =
        raster.pulses().stream().sorted(Comparator.comparingDouble(Raster.Pulse::start)).toList();
    double scale = frame.rateHz() / raster.rateHz();
    double margin = MARGIN_MICROSECONDS * frame.rateHz() / 1e6;
    double reach = 1.2 * REACH_MICROSECONDS * frame.rateHz() / 1e6;
    List<int[]> spans = new ArrayList<>();
    float[] smooth = Fir.lowPass(new Slope(1e6, 2.8e6), frame.rateHz()).apply(frame.samples());
    int lastError = 0;
    for (int k = 0; k + 1 < pulses.size(); k++) {
      Raster.Pulse pulse = pulses.get(k);
      int line = (int) (pulse.start() / raster.lineSamples() + 1e-6);
      double start =
          frame.starts()[line] + (pulse.start() - (double) line * raster.lineSamples()) * scale;
      double end = start + pulse.width() * scale;
      double next = start + (pulses.get(k + 1).start() - pulse.start()) * scale;
      if (frame.present()[line]
          && start > reach
          && next + reach < frame.video().length()
          && (frame.found()[line] || raster.startsInPulses(line))) {
        int late = edgeError(smooth, start, end - start, frame.rateHz());
        // Noise moves one pulse, and an echo its neighbours too.
        boolean agrees = Math.abs(late - lastError) < margin / 3;
        lastError = late;
        if (!agrees) {
          continue;
        }
        spans.add(new int[] {(int) (start + late + margin), (int) (end + late - margin)});
        if (raster.isInPulses(pulse.start() / raster.lineSamples())
            && raster.isInPulses(pulses.get(k + 1).start() / raster.lineSamples())) {
          spans.add(new int[] {(int) (end + late + margin), (int) (next + late - margin)});
        }
      }
    }
    return new FlatParts(
        frame.samples(),
        smooth,
        frame.rateHz(),
        raster.lineSamples() * scale,
        spans.stream().filter(span -> span[1] > span[0] + 2).toList());
  }

  /**
   * How much later than thought a pulse lies. An echo pulls the sync separator aside, but the
   * direct signal's two edges are still the steepest.
   */
  private static int edgeError(float[] smooth, double start, double width, double rateHz) {
    int reach = (int) (2.2e-6 * rateHz);
    int apart = (int) Math.max(1, 0.25e-6 * rateHz);
    float[] steepness = new float[2 * reach + 1];
    for (int k = 0; k < steepness.length; k++) {
      int fall = (int) Math.round(start) - reach + k;
      int rise = (int) Math.round(start + width) - reach + k;
      steepness[k] =
          Math.min(
              smooth[fall - apart] - smooth[fall + apart],
              smooth[rise + apart] - smooth[rise - apart]);
    }
    return Floats.argMax(steepness, 0, steepness.length) - reach;
  }

  /**
   * A signal in the stretches, taken {@code delay} samples earlier, less each stretch's own mean.
   */
  float[] gather(float[] signal, double delay) {
    float[] out = new float[spans.stream().mapToInt(span -> span[1] - span[0]).sum()];
    int whole = (int) Math.ceil(delay);
    float u = (float) (whole - delay);
    int at = 0;
    for (int[] span : spans) {
      int first = at;
      for (int i = span[0] - whole; i < span[1] - whole; i++) {
        out[at++] = signal[i] + u * (signal[i + 1] - signal[i]);
      }
      float mean = (float) Floats.mean(out, first, at);
      for (int i = first; i < at; i++) {
        out[i] -= mean;
      }
    }
    return out;
  }

  /**
   * Only the long stretches among the vertical pulses, where no burst or picture is near enough to
   * echo.
   */
  FlatParts vertical() {
    return new FlatParts(
        video,
        smooth,
        rateHz,
        lineSamples,
        spans.stream().filter(span -> span[1] - span[0] > 8e-6 * rateHz).toList());
  }

  /** The power by which the stretches depart from level, apart from noise. */
  public double distortion() {
    return repeating() + vertical().ringing();
  }

  /**
   * Ghosts and tilt are alike from pulse to pulse: the covariance of each stretch with the next of
   * its kind.
   */
  private double repeating() {
    float[] level = gather(smooth, 0);
    return beyondChance(Math.abs(Floats.dot(level, following(level))), level);
  }

  /**
   * In place of each gathered stretch, the next but one: much the same signal, with other noise.
   */
  float[] following(float[] gathered) {
    float[] out = new float[gathered.length];
    for (int k = 0, at = 0; k + 2 < spans.size(); at += length(k++)) {
      System.arraycopy(
          gathered, at + length(k) + length(k + 1), out, at, Math.min(length(k), length(k + 2)));
    }
    return out;
  }

  /** Gathered stretches back in their places, with silence between. */
  float[] scatter(float[] gathered) {
    float[] out = new float[video.length];
    for (int k = 0, at = 0; k < spans.size(); at += length(k++)) {
      System.arraycopy(gathered, at, out, spans.get(k)[0], length(k));
    }
    return out;
  }

  /**
   * A tone is alike within a stretch: the autocorrelation's amplitude at lags that noise does not
   * reach.
   */
  private double ringing() {
    float[] level = gather(video, 0);
    int first = (int) (1.5e-6 * rateHz);
    double square =
        Stats.mean(
            IntStream.range(first, 2 * first)
                .mapToDouble(
                    lag ->
                        Stats.square(
                            Floats.dot(level, Block.real(level).slice(lag, level.length).re())))
                .toArray());
    return beyondChance(Math.sqrt(2 * square), level);
  }

  /** A sum of products as a power, less three standard errors of noise that is 3 MHz wide. */
  private double beyondChance(double sum, float[] level) {
    double chance = 3 * Floats.dot(level, level) / Math.sqrt(1 + 6e6 * level.length / rateHz);
    return Math.max(0, sum - chance) / Math.max(1, level.length);
  }

  private int length(int span) {
    return spans.get(span)[1] - spans.get(span)[0];
  }
}
