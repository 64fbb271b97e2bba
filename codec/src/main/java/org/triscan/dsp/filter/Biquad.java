package org.triscan.dsp.filter;

import org.triscan.dsp.math.Trig;

/**
 * A recursive filter of first or second order, made from an analog one. It holds its state, so each
 * signal needs its own.
 */
public final class Biquad {
  private final double b0, b1, b2, a1, a2;
  private double first;
  private double second;

  private Biquad(double b0, double b1, double b2, double a0, double a1, double a2) {
    this.b0 = b0 / a0;
    this.b1 = b1 / a0;
    this.b2 = b2 / a0;
    this.a1 = a1 / a0;
    this.a2 = a2 / a0;
  }

  /** (n0 + n1·jf) / (1 + jf/poleHz), by the bilinear transform. */
  public static Biquad firstOrder(double n0, double n1, double poleHz, double rateHz) {
    double k = rateHz / Math.PI;
    return new Biquad(n0 + n1 * k, n0 - n1 * k, 0, 1 + k / poleHz, 1 - k / poleHz, 0);
  }

  /** (1 + jf/zeroHz) / (1 + jf/poleHz): an emphasis, or with the two swapped its exact inverse. */
  public static Biquad shelf(double zeroHz, double poleHz, double rateHz) {
    return firstOrder(1, 1 / zeroHz, poleHz, rateHz);
  }

  /** (n0 + n1·s + n2·s²) / (d0 + d1·s + d2·s²) with s = jf/centreHz, exact at that frequency. */
  public static Biquad secondOrder(double[] n, double[] d, double centreHz, double rateHz) {
    double k = Trig.cos(centreHz / rateHz / 2) / Trig.sin(centreHz / rateHz / 2);
    return new Biquad(
        n[0] + n[1] * k + n[2] * k * k,
        2 * (n[0] - n[2] * k * k),
        n[0] - n[1] * k + n[2] * k * k,
        d[0] + d[1] * k + d[2] * k * k,
        2 * (d[0] - d[2] * k * k),
        d[0] - d[1] * k + d[2] * k * k);
  }

  public double next(double x) {
    // The tiny constant keeps a decaying state out of the slow denormal range. The brackets keep
    // the chain from one sample to the next short.
    double y = (b0 * x + 1e-30) + first;
    first = (b1 * x + second) - a1 * y;
    second = b2 * x - a2 * y;
    return y;
  }

  /** Filters part of an array in place. */
  public void apply(float[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      x[i] = (float) next(x[i]);
    }
  }

  public Biquad reset() {
    first = 0;
    second = 0;
    return this;
  }
}
