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
 */
public record FlatParts(float[] video, double rateHz, List<int[]> spans) {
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
    for (int k = 0; k + 1 < pulses.size(); k++) {
      Raster.Pulse pulse = pulses.get(k);
      int line = (int) (pulse.start() / raster.lineSamples() + 1e-6);
      double start =
          frame.starts()[line] + (pulse.start() - (double) line * raster.lineSamples()) * scale;
      double end = start + pulse.width() * scale;
      double next = start + (pulses.get(k + 1).start() - pulse.start()) * scale;
      if (frame.present()[line]
          && start > reach
          && next + reach < frame.samples().length
          && (frame.found()[line] || raster.startsInPulses(line))) {
        spans.add(new int[] {(int) (start + margin), (int) (end - margin)});
        if (raster.isInPulses(pulse.start() / raster.lineSamples())
            && raster.isInPulses(pulses.get(k + 1).start() / raster.lineSamples())) {
          spans.add(new int[] {(int) (end + margin), (int) (next - margin)});
        }
      }
    }
    return new FlatParts(
        frame.samples(),
        frame.rateHz(),
        spans.stream().filter(span -> span[1] > span[0] + 2).toList());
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
    float[] smooth = smooth();
    int part = (int) (0.7e-6 * rateHz);
    return Stats.square(
        Stats.median(
            spans.stream().filter(span -> span[1] - span[0] > 3 * part).toList(),
            span ->
                Floats.mean(smooth, span[0], span[0] + part)
                    - Floats.mean(smooth, span[0] + 2 * part, span[0] + 3 * part)));
  }

  /** Without colour. */
  float[] smooth() {
    return Fir.lowPass(new Slope(1e6, 2.8e6), rateHz).apply(video);
  }
}
