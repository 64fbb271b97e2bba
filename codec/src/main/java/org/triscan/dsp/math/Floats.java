package org.triscan.dsp.math;

/**
 * Element-wise loops. Each is small and indexes all its arrays alike, which the JIT needs to
 * vectorize it.
 */
public final class Floats {
  private Floats() {}

  public static void scale(float[] x, float gain, int count) {
    for (int i = 0; i < count; i++) {
      x[i] *= gain;
    }
  }

  /** x = gain·x + bias. */
  public static void affine(float[] x, float gain, float bias, int count) {
    for (int i = 0; i < count; i++) {
      x[i] = x[i] * gain + bias;
    }
  }

  /** sum += gain·x. */
  public static void addScaled(float[] sum, float[] x, float gain, int count) {
    for (int i = 0; i < count; i++) {
      sum[i] += x[i] * gain;
    }
  }

  /** sum += a·b. */
  public static void addProduct(float[] sum, float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      sum[i] += a[i] * b[i];
    }
  }

  public static void multiply(float[] a, float[] b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** out = gainA·a + gainB·b. */
  public static void mix(float[] a, float gainA, float[] b, float gainB, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * gainA + b[i] * gainB;
    }
  }

  public static double mean(float[] x, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += x[i];
    }
    return sum / Math.max(1, to - from);
  }

  /** Running sums: element i is the sum of the first i values. */
  public static double[] prefixSums(float[] x, int count) {
    double[] sums = new double[count + 1];
    for (int i = 0; i < count; i++) {
      sums[i + 1] = sums[i] + x[i];
    }
    return sums;
  }

  /** The mean over ±reach elements, narrowed at the ends. */
  public static float[] boxMean(float[] x, int reach) {
    float[] out = new float[x.length];
    boxMean(x, reach, out);
    return out;
  }

  /** The same into another array of that length. */
  public static void boxMean(float[] x, int reach, float[] out) {
    // Two running sums and not one, so that rounding never makes a mean of powers negative.
    double leading = 0;
    double trailing = 0;
    int from = 0;
    int to = 0;
    for (; to < Math.min(reach, x.length); to++) {
      leading += x[to];
    }
    for (int i = 0; i < x.length; i++) {
      if (to < x.length) {
        leading += x[to++];
      }
      if (i > reach) {
        trailing += x[from++];
      }
      out[i] = (float) ((leading - trailing) / (to - from));
    }
  }

  public static int argMax(float[] x, int from, int to) {
    int best = from;
    for (int i = from + 1; i < to; i++) {
      if (x[i] > x[best]) {
        best = i;
      }
    }
    return best;
  }

  /**
   * The nearest integer to a value within ±2²², several times faster than a cast: the sum's low
   * bits are that integer.
   */
  public static int round(float value) {
    return Float.floatToRawIntBits(value + 0x1.8p23f) - 0x4B400000;
  }

  public static float clamp(float value, float low, float high) {
    return value < low ? low : value > high ? high : value;
  }

  public static double clamp(double value, double low, double high) {
    return Math.max(low, Math.min(high, value));
  }

  public static int clamp(int value, int low, int high) {
    return Math.max(low, Math.min(high, value));
  }

  public static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }
}
