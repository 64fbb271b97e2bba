package org.triscan.dsp.filter;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Slope;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;

/** A filter of odd length without delay: output i lies where input i does. */
public record Fir(float[] taps) {
  /** The filter that has a real, even frequency response, cut to ±reach samples. */
  public static Fir of(DoubleUnaryOperator gainAtHz, double rateHz, int reach) {
    return design(gainAtHz, rateHz, reach, false);
  }

  /**
   * The imaginary part of the filter for a response that differs between the sidebands; {@link #of}
   * is its real part.
   */
  public static Fir quadratureOf(DoubleUnaryOperator gainAtHz, double rateHz, int reach) {
    return design(gainAtHz, rateHz, reach, true);
  }

  /** The low-pass filter with this edge, long enough to follow it within about 1 %. */
  public static Fir lowPass(Slope edge, double rateHz) {
    return of(edge::lowPass, rateHz, reachFor(edge, rateHz));
  }

  /**
   * A shorter filter for the many samples of television, within about 3 % at the foot of its
   * steepest edge.
   */
  public static Fir sending(DoubleUnaryOperator gainAtHz, Slope steepest, double rateHz) {
    return of(gainAtHz, rateHz, sendingReach(steepest, rateHz));
  }

  /** The reach of {@link #sending}, which lies at the impulse response's first zero. */
  public static int sendingReach(Slope edge, double rateHz) {
    return (int) Math.ceil(1.5 * rateHz / edge.width());
  }

  /** The reach at which a raised-cosine edge's impulse response passes through its second zero. */
  public static int reachFor(Slope edge, double rateHz) {
    return (int) Math.ceil(2.5 * rateHz / edge.width());
  }

  private static Fir design(
      DoubleUnaryOperator gainAtHz, double rateHz, int reach, boolean quadrature) {
    int points = 8 * reach + 32;
    double[] gains = new double[points];
    for (int p = 0; p < points; p++) {
      double hz = (p + 0.5) / points * rateHz / 2;
      gains[p] =
          (gainAtHz.applyAsDouble(hz) + (quadrature ? -1 : 1) * gainAtHz.applyAsDouble(-hz)) / 2;
    }
    Slope window = new Slope(0.5 * reach, reach + 1);
    float[] taps = new float[2 * reach + 1];
    double total = 0;
    for (int k = 0; k <= reach; k++) {
      double sum = 0;
      for (int p = 0; p < points; p++) {
        sum += gains[p] * Trig.sin(k * (p + 0.5) / points / 2 + (quadrature ? 0 : 0.25));
      }
      taps[reach - k] = (float) (sum / points * window.at(k));
      taps[reach + k] = quadrature ? -taps[reach - k] : taps[reach - k];
      total += (k == 0 ? 1 : 2) * taps[reach - k];
    }
    // Cutting the response short must not change levels.
    double level = gainAtHz.applyAsDouble(0);
    if (!quadrature && level > 0.5) {
      Floats.scale(taps, (float) (level / total), taps.length);
    }
    return new Fir(taps);
  }

  public Fir negated() {
    float[] opposite = taps.clone();
    Floats.scale(opposite, -1, opposite.length);
    return new Fir(opposite);
  }

  public int reach() {
    return taps.length / 2;
  }

  /**
   * Filters {@code count} samples from {@code from}; the input must hold {@link #reach} more on
   * each side.
   */
  public void apply(float[] x, int from, float[] out, int at, int count) {
    Kernels.get().fir(x, from - reach(), taps, out, at, count);
  }

  /** Filters a whole array, taking zeros beyond its ends. */
  public float[] apply(float[] x) {
    float[] padded = new float[x.length + 2 * reach()];
    System.arraycopy(x, 0, padded, reach(), x.length);
    float[] out = new float[x.length];
    apply(padded, reach(), out, 0, x.length);
    return out;
  }

  /** The gain of an even filter at a frequency in cycles a sample. */
  public double gain(double cycles) {
    double sum = 0;
    for (int k = 0; k < taps.length; k++) {
      sum += taps[k] * Trig.cos((k - reach()) * cycles);
    }
    return sum;
  }
}
