package org.triscan.fastfax.receive.read;

import org.triscan.dsp.Block;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.path.PathFit;
import org.triscan.fastfax.receive.path.Quality;
import org.triscan.picture.Picture;
import org.triscan.picture.Scans;

/**
 * The picture of a fitted path, with what was measured on the way.
 *
 * @param noiseGain the share of the channel's noise that the detector passes
 */
public record Readout(
    Picture picture, Scans scans, Quality quality, Bars bars, double noiseGain, boolean denoised) {
  /**
   * What noise of unit variance on Q adds to an RGB value: by luma, and by chroma after its
   * interpolation.
   */
  private static final double BY_LUMA = 1 / Stats.square(Layout.LUMA_GAIN);

  private static final double BY_CHROMA = 0.85 / Stats.square(Layout.CHROMA_GAIN);

  public static Readout of(PathFit fit, FastFaxOptions options, boolean denoise, Workers workers) {
    Detector detector = new Detector(fit.envelope(), options);
    Block detected = detector.detect();
    Quality quality =
        fit.equalized()
            .map(found -> found.quality(detector.noiseGain()))
            .orElseGet(() -> Quality.of(fit.envelope(), detected));
    Bars bars = Bars.measure(fit.format(), detected.im(), quality);
    Scans scans =
        new Assembler(fit.format(), detector, detected.im(), quality, denoise).scans(bars, workers);
    return new Readout(scans.develop(), scans, quality, bars, detector.noiseGain(), denoise);
  }

  /**
   * The variance that noise gave each row's RGB values before denoising; infinite where most of its
   * luma was lost.
   */
  public double[] rowNoise(FastFax format) {
    double[] out = new double[format.height()];
    for (int field = 1; field <= Layout.FIELDS; field++) {
      for (Schedule.Slot slot : new Schedule(format).slots(field)) {
        if (slot.row() >= 0 && slot.row() < out.length) {
          int from = slot.cycle() + format.geometry().syncGroup();
          int to = from + format.lumaCycles();
          // Noise as strong as the carrier also spoils the fit of the gain and the timing.
          double noise = Floats.mean(quality.noise(), from, to);
          int lost = 0;
          for (int cycle = from; cycle < to; cycle++) {
            lost += quality.lost()[cycle] ? 1 : 0;
          }
          out[slot.row()] =
              2 * lost > format.lumaCycles()
                  ? Double.POSITIVE_INFINITY
                  : noise * (1 + noise) * (BY_LUMA + (format.color() ? BY_CHROMA : 0));
        }
      }
    }
    return out;
  }
}
