package org.triscan.tv.sound;

import java.util.List;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * The BTSC compander of FCC OET-60: fixed pre-emphasis, a variable pre-emphasis, and 2:1 wide-band
 * compression. Both detectors listen to the compressed signal, so the expander undoes the
 * compressor exactly. Levels are fractions of 100 % modulation. One instance either compresses or
 * expands one signal.
 */
final class Dbx {
  /**
   * The detectors' RMS levels at which the gain is 1 and the variable emphasis flat: 8.99 % at 300
   * Hz, 5.16 % at 8 kHz.
   */
  private static final double WIDE_BAND_REFERENCE = 0.06249;

  private static final double SPECTRAL_REFERENCE = 0.035655;
  private static final double WIDE_BAND_SECONDS = 0.0347;
  private static final double SPECTRAL_SECONDS = 0.0114;
  private static final double SPECTRAL_CORNER_HZ = 20_100;
  private static final double MOST_GAIN = 50;

  private final double rateHz;
  private final List<Biquad> emphasis;
  private final List<Biquad> deemphasis;
  private final List<Biquad> wideBandFilter;
  private final List<Biquad> spectralFilter;
  private double wideBandPower = Stats.square(WIDE_BAND_REFERENCE);
  private double spectralPower = Stats.square(SPECTRAL_REFERENCE);
  private double lastPlain;
  private double lastShaped;

  Dbx(double rateHz) {
    this.rateHz = rateHz;
    emphasis =
        List.of(Biquad.shelf(408, 5230, rateHz), Biquad.shelf(2190, Audio.EMPHASIS_END_HZ, rateHz));
    deemphasis =
        List.of(Biquad.shelf(5230, 408, rateHz), Biquad.shelf(Audio.EMPHASIS_END_HZ, 2190, rateHz));
    wideBandFilter =
        List.of(
            Biquad.firstOrder(0, 1 / 35.4, 35.4, rateHz), Biquad.firstOrder(1, 0, 2090, rateHz));
    spectralFilter =
        List.of(
            Biquad.secondOrder(
                new double[] {0, 0, Stats.square(7660 / 5860.0)},
                new double[] {1, 7660 / 7310.0, 1},
                7660,
                rateHz),
            Biquad.firstOrder(0, 1 / 5860.0, 3920, rateHz),
            Biquad.firstOrder(1, 0, 26_900, rateHz));
  }

  double compress(double x) {
    double plain = through(emphasis, x);
    double shaped =
        ((1 + zero()) * plain + (1 - zero()) * lastPlain - (1 - pole()) * lastShaped)
            / (1 + pole());
    double out = Floats.clamp(shaped * gain(), -1, 1);
    remember(plain, shaped, out);
    return out;
  }

  double expand(double y) {
    double shaped = y / gain();
    double plain =
        ((1 + pole()) * shaped + (1 - pole()) * lastShaped - (1 - zero()) * lastPlain)
            / (1 + zero());
    remember(plain, shaped, y);
    return through(deemphasis, plain);
  }

  private void remember(double plain, double shaped, double compressed) {
    lastPlain = plain;
    lastShaped = shaped;
    wideBandPower +=
        (Stats.square(through(wideBandFilter, compressed)) + 1e-30 - wideBandPower)
            / (WIDE_BAND_SECONDS * rateHz);
    spectralPower +=
        (Stats.square(through(spectralFilter, compressed)) + 1e-30 - spectralPower)
            / (SPECTRAL_SECONDS * rateHz);
  }

  private double gain() {
    return 1 / Math.max(Math.sqrt(wideBandPower) / WIDE_BAND_REFERENCE, 1 / MOST_GAIN);
  }

  /**
   * The variable emphasis is (1 + j·zero·f/F) / (1 + j·pole·f/F); these two also hold the bilinear
   * transform's scale.
   */
  private double zero() {
    return (control() + 51) / (control() + 1) * rateHz / (Math.PI * SPECTRAL_CORNER_HZ);
  }

  private double pole() {
    return (1 + 51 * control()) / (control() + 1) * rateHz / (Math.PI * SPECTRAL_CORNER_HZ);
  }

  private double control() {
    return Math.sqrt(spectralPower) / SPECTRAL_REFERENCE;
  }

  private static double through(List<Biquad> stages, double x) {
    double y = x;
    for (int i = 0; i < stages.size(); i++) {
      y = stages.get(i).next(y);
    }
    return y;
  }
}
