package org.triscan.dsp;

import org.triscan.dsp.math.Trig;

/**
 * A raised-cosine edge: 1 up to {@code full}, 0 from {@code zero}. It rises if {@code zero} is the
 * lower.
 */
public record Slope(double full, double zero) {
  /** How far along the edge the amplitude is 1/√2. */
  private static final double HALF_POWER = StrictMath.acos(Math.sqrt(2) - 1) / Math.PI;

  /** The edge that is 3 dB down at {@code corner}. */
  public static Slope corner(double corner, double zero) {
    return new Slope(zero - (zero - corner) / (1 - HALF_POWER), zero);
  }

  public double at(double x) {
    double along = (x - full) / (zero - full);
    return along <= 0 ? 1 : along >= 1 ? 0 : 0.5 + 0.5 * Trig.cos(along / 2);
  }

  /** The gain of the low-pass filter with this edge, at a frequency of either sign. */
  public double lowPass(double hz) {
    return at(Math.abs(hz));
  }

  /** The gain of a vestigial filter: 1 within ±full, 0 below −zero and 2 above +zero. */
  public double vestigial(double hz) {
    return hz < 0 ? at(-hz) : 2 - at(hz);
  }

  public double width() {
    return Math.abs(zero - full);
  }
}
