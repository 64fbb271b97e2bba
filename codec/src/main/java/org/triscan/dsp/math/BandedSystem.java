package org.triscan.dsp.math;

/** Symmetric, positive definite equations in which each unknown meets only its near neighbours. */
public final class BandedSystem {
  private final int reach;
  private final double[][] lower;
  private final double[] right;

  public BandedSystem(int unknowns, int reach) {
    this.reach = reach;
    lower = new double[unknowns][reach + 1];
    right = new double[unknowns];
  }

  /** Adds to an element. Those above the diagonal follow from the others, and are ignored. */
  public void add(int row, int column, double value) {
    if (column <= row) {
      lower[row][row - column] += value;
    }
  }

  public void addRight(int row, double value) {
    right[row] += value;
  }

  /** The solution, by Cholesky's method, which uses the equations up. */
  public double[] solve() {
    for (int row = 0; row < right.length; row++) {
      int first = Math.max(0, row - reach);
      double[] own = lower[row];
      for (int column = first; column <= row; column++) {
        double[] other = lower[column];
        double sum = own[row - column];
        for (int k = first; k < column; k++) {
          sum -= own[row - k] * other[column - k];
        }
        own[row - column] =
            column < row ? sum / other[0] : Math.sqrt(Math.max(sum, 1e-14 * own[0] + 1e-200));
      }
      for (int k = first; k < row; k++) {
        right[row] -= own[row - k] * right[k];
      }
      right[row] /= own[0];
    }
    for (int row = right.length - 1; row >= 0; row--) {
      right[row] /= lower[row][0];
      for (int k = Math.max(0, row - reach); k < row; k++) {
        right[k] -= lower[row][row - k] * right[row];
      }
    }
    return right;
  }
}
