package org.triscan.radio;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * The strongest signal of a given width in an IQ recording.
 *
 * @param centreHz its centre of power
 * @param share its part of all the power that stands above the noise
 */
public record StrongestBand(double centreHz, double share) {
  /**
   * Nothing, if no band stands out. A band above 0 Hz counts {@code favour} times, for a recording
   * that holds a mirror image.
   */
  public static Optional<StrongestBand> in(
      Block piece, double rateHz, double widthHz, double favour) {
    int size = Fft.sizeFor(Math.max(64, 24 * rateHz / widthHz));
    Block part = piece.slice(0, Math.min(piece.length(), 256 * size));
    // A receiver's own DC offset is no signal.
    Blocks.subtract(part, Blocks.mean(part));
    Spectrum spectrum = Spectrum.of(part, rateHz, size);
    float floor =
        (float) Stats.quantile(Stats.widen(spectrum.power()), rateHz > 3 * widthHz ? 0.4 : 0.1);
    float[] excess = new float[size];
    for (int bin = 0; bin < size; bin++) {
      excess[bin] = Math.max(0, spectrum.power()[bin] - 1.4f * floor);
    }
    int width = (int) Math.min(size, widthHz / spectrum.binHz());
    double[] sums = Floats.prefixSums(excess, size);
    IntToDoubleFunction strength =
        from -> (sums[from + width] - sums[from]) * (2 * from + width > size ? favour : 1);
    int best = 0;
    for (int from = 1; from + width <= size; from++) {
      best = strength.applyAsDouble(from) > strength.applyAsDouble(best) ? from : best;
    }
    double power = sums[best + width] - sums[best];
    double moment = 0;
    for (int bin = best; bin < best + width; bin++) {
      moment += excess[bin] * spectrum.hz(bin);
    }
    return power > 0.25 * floor * width && power > 1e-14
        ? Optional.of(new StrongestBand(moment / power, power / sums[size]))
        : Optional.empty();
  }
}
