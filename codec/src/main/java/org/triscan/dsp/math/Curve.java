package org.triscan.dsp.math;

import java.util.Arrays;

/** Straight lines through points at increasing x, level beyond the first and the last. */
public record Curve(double[] x, double[] y) {
  public double at(double where) {
    int found = Arrays.binarySearch(x, where);
    int after = found >= 0 ? found : -found - 1;
    if (after == 0 || after == x.length) {
      return y[Math.min(after, x.length - 1)];
    }
    double along = (where - x[after - 1]) / (x[after] - x[after - 1]);
    return y[after - 1] + along * (y[after] - y[after - 1]);
  }

  /** Element {@code position} of an array, between its elements too, and level beyond its ends. */
  public static double between(double[] values, double position) {
    if (!(position > 0 && position < values.length - 1)) {
      return values[position > 0 ? values.length - 1 : 0];
    }
    int low = (int) position;
    return values[low] + (position - low) * (values[low + 1] - values[low]);
  }
}
