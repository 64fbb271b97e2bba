package org.triscan.dsp.math;

/**
 * Angles in turns. {@link Math}'s versions may differ in the last bit between JDKs and {@link
 * StrictMath}'s are slow, so these polynomials give the same bytes everywhere, at speed.
 */
public final class Trig {
  public static final double TAU = 2 * Math.PI;

  private Trig() {}

  /** The sine of an angle in turns, within 10⁻⁹. */
  public static double sin(double turns) {
    double t = wrap(turns);
    double x = TAU * Math.copySign(0.25 - Math.abs(0.25 - Math.abs(t)), t);
    double s = x * x;
    double tail = 1 / 362880.0 + s * (-1 / 39916800.0 + s * (1 / 6227020800.0));
    return x * (1 + s * (-1 / 6.0 + s * (1 / 120.0 + s * (-1 / 5040.0 + s * tail))));
  }

  public static double cos(double turns) {
    return sin(turns + 0.25);
  }

  /** The same angle within ±½ turn. */
  public static double wrap(double turns) {
    return turns - Math.rint(turns);
  }

  /** The angle of x + jy in turns, within 10⁻⁸; 0 at the origin. */
  public static double angle(double x, double y) {
    double ax = Math.abs(x);
    double ay = Math.abs(y);
    // Measured from the diagonal, every quadrant is ±45°; halving that makes the series short.
    double a = ay - ax;
    double b = ay + ax;
    if (b == 0) {
      return 0;
    }
    double t = a / (b + Math.sqrt(a * a + b * b));
    double s = t * t;
    double tail = 1 / 9.0 + s * (-1 / 11.0 + s * (1 / 13.0 - s * (1 / 17.3)));
    double turns =
        0.125
            + t * (1 + s * (-1 / 3.0 + s * (1 / 5.0 + s * (-1 / 7.0 + s * tail)))) * (1 / Math.PI);
    return Math.copySign(0.25 + Math.copySign(0.25 - turns, -x), y);
  }

  /**
   * {@link #angle} of many points, within 10⁻⁷. On the negative x axis it gives 0, midway between
   * ±½.
   */
  public static void angles(float[] x, float[] y, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      float ax = Math.abs(x[i]);
      float ay = Math.abs(y[i]);
      out[i] = (ay - ax) / (ay + ax + Float.MIN_VALUE);
    }
    for (int i = 0; i < count; i++) {
      float slope = out[i];
      out[i] = slope / (1 + (float) Math.sqrt(1 + slope * slope));
    }
    for (int i = 0; i < count; i++) {
      float t = out[i];
      float s = t * t;
      out[i] =
          t
              * (1
                  + s
                      * (-1 / 3f
                          + s * (1 / 5f + s * (-1 / 7f + s * (1 / 9.03f - s * (1 / 13.5f))))));
    }
    for (int i = 0; i < count; i++) {
      float fromAxis = out[i] * (float) (1 / Math.PI) - 0.125f;
      out[i] =
          (0.25f + fromAxis * (x[i] / (Math.abs(x[i]) + Float.MIN_VALUE)))
              * (y[i] / (Math.abs(y[i]) + Float.MIN_VALUE));
    }
  }

  public static double sinc(double x) {
    return Math.abs(x) < 1e-9 ? 1 : sin(x / 2) / (Math.PI * x);
  }
}
