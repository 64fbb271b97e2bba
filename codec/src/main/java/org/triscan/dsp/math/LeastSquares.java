package org.triscan.dsp.math;

/** Collects equations in a few unknowns and finds the values that fit them best. */
public final class LeastSquares {
  private final int size;
  private final double[][] normal;

  public LeastSquares(int unknowns) {
    size = unknowns;
    normal = new double[size][size + 1];
  }

  /** Adds the equation Σ factors[k]·unknown[k] = target. */
  public void add(double target, double... factors) {
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        normal[row][column] += factors[row] * factors[column];
      }
      normal[row][size] += factors[row] * target;
    }
  }

  /** The best values; an unknown that the equations do not settle is 0. */
  public double[] solve() {
    double[][] m = new double[size][];
    for (int row = 0; row < size; row++) {
      m[row] = normal[row].clone();
    }
    boolean[] settled = new boolean[size];
    for (int pivot = 0; pivot < size; pivot++) {
      settled[pivot] = m[pivot][pivot] > 1e-10 * normal[pivot][pivot];
      for (int row = 0; settled[pivot] && row < size; row++) {
        double factor = row == pivot ? 0 : m[row][pivot] / m[pivot][pivot];
        for (int column = pivot; column <= size; column++) {
          m[row][column] -= factor * m[pivot][column];
        }
      }
    }
    double[] values = new double[size];
    for (int row = 0; row < size; row++) {
      values[row] = settled[row] ? m[row][size] / m[row][row] : 0;
    }
    return values;
  }
}
