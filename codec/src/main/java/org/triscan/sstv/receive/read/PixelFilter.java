package org.triscan.sstv.receive.read;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Scratch;
import org.triscan.sstv.SstvMode;

/**
 * Reads pixels out of demodulated frequency. Pixels are sent as steps, so each is a mean over its
 * own time, with the droop made good.
 */
final class PixelFilter {
  private static final double AUDIO_REACH_HZ = 2300;
  private static final double MOST_BOOST = 1.8;
  private static final Scratch NEAR = new Scratch();
  private static final Scratch SMOOTH = new Scratch();
  private static final Scratch ROW = new Scratch();

  private final double pixelHz;
  private final Slope band;
  private final Fir mean;
  private final Fir boost;
  private final Interpolator between = new Interpolator(0.36, 0.64);

  /**
   * With noise, nothing past half the pixel rate is let in, since it would fold onto the picture.
   */
  PixelFilter(double pixelHz, double rateHz, double noise) {
    this.pixelHz = pixelHz;
    double topHz = noise > 1e-7 ? Math.min(AUDIO_REACH_HZ, 0.5 * pixelHz) : AUDIO_REACH_HZ;
    band = new Slope(0.82 * topHz, 1.18 * topHz);
    // A step between two samples is already a mean over one sample's time.
    mean =
        Fir.of(
            hz -> band.lowPass(hz) * Trig.sinc(hz / pixelHz) / Trig.sinc(hz / rateHz),
            rateHz,
            Math.min(40, Fir.sendingReach(band, rateHz)));
    boost = Fir.of(this::boost, 1, 4);
  }

  private double boost(double cycles) {
    double response = 0;
    for (int image = -2; image <= 2; image++) {
      response +=
          band.lowPass((cycles + image) * pixelHz) * Stats.square(Trig.sinc(cycles + image));
    }
    return 1 / Math.max(response, 1 / MOST_BOOST);
  }

  /**
   * The noise in a pixel, by cycles a pixel, for a unit of noise density over signal power. It
   * rises as FM's does.
   */
  double noise(double cycles, DoubleUnaryOperator tiltAtHz) {
    double passed = 0;
    for (int image = -2; image <= 2; image++) {
      passed +=
          Stats.square(band.lowPass((cycles + image) * pixelHz))
              * tiltAtHz.applyAsDouble(Math.abs(cycles + image) * pixelHz);
    }
    return passed
        * pixelHz
        / 2
        * Stats.square(
            2 * Trig.sin(cycles / 2) * boost(cycles) * pixelHz / Trig.TAU / SstvMode.SPAN_HZ);
  }

  float[] read(float[] frequency, double first, double step, int pixels) {
    int padded = pixels + 2 * boost.reach();
    double start = first - boost.reach() * step;
    int from = (int) start - between.reach();
    int count = (int) (padded * step) + 2 * between.reach() + 2;
    float[] near = NEAR.floats(count + 2 * mean.reach());
    float[] smooth = SMOOTH.floats(count);
    float[] row = ROW.floats(padded);
    Blocks.slice(
        Block.real(frequency),
        from - mean.reach(),
        Block.real(near).first(count + 2 * mean.reach()));
    mean.apply(near, mean.reach(), smooth, 0, count);
    between.read(smooth, start - from, step, row, 0, padded);
    float[] out = new float[pixels];
    boost.apply(row, boost.reach(), out, 0, pixels);
    return out;
  }

  /** How many pixels at each end of a scan are mixed with what lies beyond it. */
  int blurredPixels() {
    return (int) (0.4 * pixelHz / band.zero() + 0.2);
  }
}
