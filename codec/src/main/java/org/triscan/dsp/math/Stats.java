package org.triscan.dsp.math;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Robust statistics and decibels. */
public final class Stats {
  private Stats() {}

  /** The value that {@code fraction} of the values lie below; 0 if there are none. */
  public static double quantile(double[] values, double fraction) {
    if (values.length == 0) {
      return 0;
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double at = fraction * (sorted.length - 1);
    int low = (int) at;
    return sorted[low] + (at - low) * (sorted[Math.min(low + 1, sorted.length - 1)] - sorted[low]);
  }

  public static double median(double[] values) {
    return quantile(values, 0.5);
  }

  public static <T> double median(List<T> items, ToDoubleFunction<T> value) {
    return median(values(items, value));
  }

  public static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
    double[] out = new double[items.size()];
    for (int i = 0; i < out.length; i++) {
      out[i] = value.applyAsDouble(items.get(i));
    }
    return out;
  }

  /** The median of each value's neighbourhood of ±reach. */
  public static double[] runningMedian(double[] values, int reach) {
    double[] out = new double[values.length];
    for (int i = 0; i < out.length; i++) {
      out[i] =
          median(
              Arrays.copyOfRange(
                  values, Math.max(0, i - reach), Math.min(out.length, i + reach + 1)));
    }
    return out;
  }

  public static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / Math.max(1, values.length);
  }

  public static double[] widen(float[] values) {
    double[] out = new double[values.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = values[i];
    }
    return out;
  }

  /**
   * Where the parabola through three equally spaced values peaks, within ±½ step of the middle one.
   */
  public static double vertex(double before, double middle, double after) {
    double bend = before - 2 * middle + after;
    return bend < 0 ? Floats.clamp(0.5 * (before - after) / bend, -0.5, 0.5) : 0;
  }

  /** A power ratio in decibels, never below −300. */
  public static double db(double powerRatio) {
    return 10 * StrictMath.log10(Math.max(1e-30, powerRatio));
  }

  public static double powerRatio(double db) {
    return StrictMath.pow(10, db / 10);
  }

  public static double square(double x) {
    return x * x;
  }
}
