package org.triscan.tv.front;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.triscan.dsp.Fir;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Stats;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.sync.RawFrame;

/**
 * The stretches of a frame that were sent level: the tips of its syncs, and what lies between the
 * vertical pulses.
 *
 * @param smooth the video without colour
 */
public record FlatParts(float[] video, float[] smooth, double rateHz, List<int[]> spans) {
  /** Lines are only roughly placed yet, and edges ring. */
  private static final double MARGIN_MICROSECONDS = 0.75;

  /** How far from a stretch the signal is looked at. */
  static final double REACH_MICROSECONDS = 24;

  public static FlatParts of(RawFrame frame, Raster raster) {
    List<Raster.Pulse> pulses =
        raster.pulses().stream().sorted(Comparator.comparingDouble(Raster.Pulse::start)).toList();
    double scale = frame.rateHz() / raster.rateHz();
    double margin = MARGIN_MICROSECONDS * frame.rateHz() / 1e6;
    double reach = 2 * REACH_MICROSECONDS * frame.rateHz() / 1e6;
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
   * The square of the mean rise through the first microseconds of a stretch, which noise does not
   * add to.
   */
  public double slope() {

    int part = (int) (0.7e-6 * rateHz);
    return Stats.square(
        Stats.median(
            spans.stream().filter(span -> span[1] - span[0] > 3 * part).toList(),
            span ->
                Floats.mean(smooth, span[0], span[0] + part)
                    - Floats.mean(smooth, span[0] + 2 * part, span[0] + 3 * part)));
  }
}
