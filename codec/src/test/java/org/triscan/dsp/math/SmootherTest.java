package org.triscan.dsp.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SmootherTest {
  private static double[] series(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  @Test
  void aLineIsKeptAndBridgesPointsWithoutWeight() {
    double[] x = series(30, i -> 5 + 2 * i);
    double[] line = series(30, i -> 7 - 0.5 * x[i]);
    Smoother smoother =
        new Smoother(
            x, series(30, i -> i == 12 ? 99 : line[i]), series(30, i -> i == 12 ? 0 : 1 + i % 3));
    assertThat(smoother.slope()).isCloseTo(-0.5, within(1e-9));
    for (int reach : new int[] {0, 1, 4, 40}) {
      assertThat(smoother.over(reach)).containsExactly(line, within(1e-9));
    }
  }

  @Test
  void aFitOverThreePointsIsTheirRegressionLine() {
    assertThat(new Smoother(series(5, i -> i), new double[] {0, 3, 0, 6, 12}).over(1))
        .containsExactly(new double[] {1, 1, 3, 6, 12}, within(1e-9));
    assertThat(new Smoother(new double[] {1}, new double[] {4}).slope()).isZero();
  }

  @Test
  void theReachFollowsTheNoise() {
    double[] x = series(300, i -> i);
    double[] wave = series(300, i -> Math.sin(i / 25.0));
    assertThat(new Smoother(x, wave).best()).containsExactly(wave);
    assertThat(new Smoother(x, wave).best(8)).containsExactly(new Smoother(x, wave).over(8));
    Random random = new Random(1);
    double[] fit = new Smoother(x, series(300, i -> wave[i] + 0.2 * random.nextGaussian())).best();
    assertThat(Math.sqrt(Stats.mean(series(300, i -> Stats.square(fit[i] - wave[i])))))
        .isLessThan(0.08);
  }

  @Test
  void stepsAreFoundWhereTheyWerePlantedUnlessTheyAreSmall() {
    double[] errors =
        series(
            90,
            i ->
                5
                    + (i >= 20 ? 2 : 0)
                    - (i >= 45 ? 3 : 0)
                    + (i >= 70 ? 0.4 : 0)
                    + (i == 33 ? 9 : 0));
    assertThat(Steps.bounds(errors, 0.5, 5)).containsExactly(0, 20, 45, 90);
    assertThat(Steps.bounds(series(90, i -> i % 2 + (i >= 40 ? 2 : 0)), 0.5, 6))
        .containsExactly(0, 90);
    assertThat(Steps.bounds(new double[0], 1, 3)).containsExactly(0, 0);
  }

  @Test
  void aSignChangeMustPayItsCost() {
    double[] values = {2, 2, 2, -1, 2, 2, -2, -2, -2, -2, 1};
    assertThat(Steps.signChanges(values, 2)).containsExactly(6);
    assertThat(Steps.signChanges(values, 0.4)).containsExactly(3, 4, 6, 10);
    assertThat(Steps.signChanges(values, 20)).isEmpty();
  }

  @Test
  void aStepLiesAtTheLargestMoveOfItsRamp() {
    for (int sign : new int[] {-1, 1}) {
      double[] errors = series(40, i -> sign * (i < 19 ? 7 : i == 19 ? 7.5 : i == 20 ? 9.6 : 10));
      assertThat(Steps.bounds(errors, 0.2, 5)).containsExactly(0, 20, 40);
    }
  }

  @Test
  void aStepMustStandOutOfTheJitter() {
    // With a jitter of 1 and nine values on each side, the least step is 4.
    assertThat(Steps.bounds(series(80, i -> i % 2 + (i >= 40 ? 5.5 : 0)), 0.1, 9))
        .containsExactly(0, 40, 80);
    assertThat(Steps.bounds(series(80, i -> i % 2 + (i >= 76 ? 4.2 : 0)), 0.1, 9))
        .containsExactly(0, 80);
  }

  @Test
  void aRunOfTheOtherSignMustOutweighTwoChanges() {
    assertThat(Steps.signChanges(new double[] {9, -3.9, 9}, 2)).isEmpty();
    assertThat(Steps.signChanges(new double[] {9, -4.1, 9}, 2)).containsExactly(1, 2);
  }

  @Test
  void pointsThatCrowdTogetherGiveNoSlope() {
    Smoother smoother =
        new Smoother(new double[] {0, 1, 100}, new double[] {0, 2, 0}, new double[] {1, 1, 0});
    assertThat(smoother.over(1)).containsExactly(new double[] {1, 1, 1}, within(1e-9));
  }

  @Test
  void theFitAtAnEndIsAsWideAsElsewhere() {
    assertThat(new Smoother(series(9, i -> i), series(9, i -> i == 4 ? 10 : 0)).over(2)[8])
        .isCloseTo(-2, within(1e-9));
  }
}
