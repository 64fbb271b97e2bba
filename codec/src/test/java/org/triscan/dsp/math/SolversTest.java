package org.triscan.dsp.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.Waves;

/** The three solvers of linear equations, on equations made from a planted answer. */
class SolversTest {
  private static final double[] ANSWER = {1, -2, 3, 0.5, -1, 4};

  private static double element(int row, int column) {
    int apart = Math.abs(row - column);
    return apart == 0 ? 6 + row : apart == 1 ? -2 : apart == 2 ? 0.7 : 0;
  }

  private static float[] times(float[] x) {
    return Waves.floats(
        6, row -> IntStream.range(0, 6).mapToDouble(k -> element(row, k) * x[k]).sum());
  }

  @Test
  void aBandedSystemIsSolved() {
    BandedSystem system = new BandedSystem(6, 2);
    for (int row = 0; row < 6; row++) {
      for (int k = Math.max(0, row - 2); k < Math.min(6, row + 3); k++) {
        system.add(row, k, element(row, k));
        system.addRight(row, element(row, k) * ANSWER[k]);
      }
    }
    assertThat(system.solve()).containsExactly(ANSWER, within(1e-12));
  }

  @Test
  void conjugateGradientsNeedOneStepForEachUnknown() {
    float[] answer = Waves.floats(6, k -> ANSWER[k]);
    assertThat(ConjugateGradient.solve(SolversTest::times, float[]::clone, times(answer), 6, 0))
        .containsExactly(answer, within(1e-4f));
  }

  @Test
  void conjugateGradientsStopAtTheirLimitOrTheirGoal() {
    int[] steps = {0};
    UnaryOperator<float[]> counted =
        x -> {
          steps[0]++;
          return times(x);
        };
    float[] right = {100, 0, 0, 0, 0, 0};
    // The first step is steepest descent, and leaves (2² + 0.7²) / 6² of the energy.
    assertThat(ConjugateGradient.solve(counted, float[]::clone, right, 1, 0)[0])
        .isCloseTo(100 / 6f, within(1e-4f));
    ConjugateGradient.solve(counted, float[]::clone, right, 50, 0.13);
    assertThat(steps[0]).isEqualTo(2);
  }

  @Test
  void leastSquaresGivesTheRegressionLineAndZeroForWhatIsUnsettled() {
    LeastSquares fit = new LeastSquares(3);
    double[] y = {6, 5, 7, 10};
    for (int x = 1; x <= 4; x++) {
      fit.add(y[x - 1], 1, x, 2 * x);
    }
    assertThat(fit.solve()).containsExactly(new double[] {3.5, 1.4, 0}, within(1e-9));
  }
}
