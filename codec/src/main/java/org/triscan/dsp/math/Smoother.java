package org.triscan.dsp.math;

import java.util.Arrays;

/**
 * Follows a noisy series of measurements, such as sync times or carrier phases, by fitting a line
 * around each. It picks the width of the fit that best predicts each point from the others, so that
 * noise is averaged out and real movement is kept, with no loop bandwidth to tune.
 */
public final class Smoother {
  private final double[] x;
  private final double[] y;
  private final double[] weights;
  private final double[][] sums;

  /** Points at increasing x. One of weight 0 is not used, but still gets a fitted value. */
  public Smoother(double[] x, double[] y, double[] weights) {
    this.x = x;
    this.y = y;
    this.weights = weights;
    sums = new double[x.length + 1][5];
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < 5; k++) {
        sums[i + 1][k] = sums[i][k] + term(i, k);
      }
    }
  }

  public Smoother(double[] x, double[] y) {
    this(x, y, ones(x.length));
  }

  private static double[] ones(int count) {
    double[] out = new double[count];
    Arrays.fill(out, 1);
    return out;
  }

  /**
   * The fit at the best reach. Where even the nearest neighbours predict best, the points are kept
   * as they are.
   */
  public double[] best() {
    return best(0);
  }

  public double[] best(int leastReach) {
    int chosen = 0;
    double least = Double.MAX_VALUE;
    for (int reach = Math.max(1, leastReach); reach < 2 * x.length; reach *= 2) {
      double error = 0;
      for (int i = 0; i < x.length; i++) {
        if (weights[i] > 0) {
          error += weights[i] * Math.abs(y[i] - fit(i, reach, true));
        }
      }
      // A wider fit wins a near tie: the difference is then chance, and the wider one holds less
      // noise.
      if (error < least * 1.02) {
        chosen = reach;
      }
      least = Math.min(least, error);
    }
    return over(Math.max(leastReach, chosen == 1 ? 0 : chosen));
  }

  /** The fit over ±reach points. */
  public double[] over(int reach) {
    double[] out = new double[x.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = reach == 0 && weights[i] > 0 ? y[i] : fit(i, Math.max(1, reach), false);
    }
    return out;
  }

  /** The slope of one line through all the points. */
  public double slope() {
    double[] s = sums[x.length];
    double spread = s[0] * s[3] - s[1] * s[1];
    return spread > 0 ? (s[0] * s[4] - s[1] * s[2]) / spread : 0;
  }

  private double fit(int i, int reach, boolean without) {
    int from = Floats.clamp(i - reach, 0, Math.max(0, x.length - 2 * reach - 1));
    int to = Math.min(x.length, from + 2 * reach + 1);
    double w = total(0, from, to, i, without);
    if (w < 1e-9 * sums[x.length][0] || w <= 0) {
      return to - from < x.length ? fit(i, 2 * reach, without) : y[i];
    }
    double meanX = total(1, from, to, i, without) / w;
    double meanY = total(2, from, to, i, without) / w;
    double spread = total(3, from, to, i, without) / w - meanX * meanX;
    double together = total(4, from, to, i, without) / w - meanX * meanY;
    double span = x[to - 1] - x[from];
    double slope = spread > 1e-2 * span * span ? together / spread : 0;
    return y[0] + meanY + slope * (x[i] - x[0] - meanX);
  }

  private double total(int k, int from, int to, int i, boolean without) {
    return sums[to][k] - sums[from][k] - (without ? term(i, k) : 0);
  }

  private double term(int i, int k) {
    double dx = x[i] - x[0];
    double dy = y[i] - y[0];
    return weights[i]
        * switch (k) {
          case 0 -> 1;
          case 1 -> dx;
          case 2 -> dy;
          case 3 -> dx * dx;
          default -> dx * dy;
        };
  }
}
