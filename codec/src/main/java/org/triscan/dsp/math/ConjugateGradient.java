package org.triscan.dsp.math;

import java.util.function.UnaryOperator;

/**
 * Solves large symmetric, positive definite equations that are known only by what they do to a
 * vector.
 */
public final class ConjugateGradient {
  private ConjugateGradient() {}

  /**
   * The x for which operator(x) = right, as nearly as some steps get.
   *
   * @param preconditioner roughly the operator's inverse
   * @param enough the share of the first error's energy at which to stop early
   */
  public static float[] solve(
      UnaryOperator<float[]> operator,
      UnaryOperator<float[]> preconditioner,
      float[] right,
      int steps,
      double enough) {
    float[] x = new float[right.length];
    float[] rest = right.clone();
    float[] direction = preconditioner.apply(rest);
    double energy = Floats.dot(rest, direction);
    double goal = enough * energy;
    for (int step = 0; step < steps && energy > goal; step++) {
      float[] image = operator.apply(direction);
      float length = (float) (energy / Floats.dot(direction, image));
      Floats.addScaled(x, direction, length, x.length);
      if (step + 1 < steps) {
        Floats.addScaled(rest, image, -length, x.length);
        float[] next = preconditioner.apply(rest);
        double left = Floats.dot(rest, next);
        Floats.mix(next, 1, direction, (float) (left / energy), direction, x.length);
        energy = left;
      }
    }
    return x;
  }
}
