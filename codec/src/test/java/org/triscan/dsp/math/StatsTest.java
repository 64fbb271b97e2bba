package org.triscan.dsp.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StatsTest {
  @Test
  void quantilesInterpolate() {
    double[] values = {40, 10, 20, 80};
    assertThat(
            DoubleStream.of(0, 0.25, 0.5, 1).map(share -> Stats.quantile(values, share)).toArray())
        .containsExactly(10, 17.5, 30, 80);
    assertThat(Stats.median(new double[0])).isZero();
    assertThat(Stats.median(List.of("a", "abc", "abcdefg"), String::length)).isEqualTo(3);
    assertThat(Stats.mean(values)).isEqualTo(37.5);
    assertThat(Stats.runningMedian(values, 1)).containsExactly(25, 20, 20, 50);
  }

  @Test
  void aVertexIsThatOfTheParabola() {
    assertThat(Stats.vertex(-Stats.square(1.3), -Stats.square(0.3), -Stats.square(0.7)))
        .isCloseTo(0.3, within(1e-12));
    assertThat(Stats.vertex(0, 3, 5)).isEqualTo(0.5);
    assertThat(Stats.vertex(1, 2, 3)).isZero();
  }

  @Test
  void decibelsAreOfPower() {
    assertThat(Stats.db(2)).isCloseTo(3.0103, within(1e-4));
    assertThat(Stats.db(0)).isEqualTo(-300);
    assertThat(Stats.powerRatio(-20)).isCloseTo(0.01, within(1e-12));
  }

  @Test
  void aCurveIsLevelBeyondItsEnds() {
    double[] y = {10, 30, 20};
    assertThat(
            DoubleStream.of(0, 1, 2, 3, 4, 7, 9)
                .map(new Curve(new double[] {1, 3, 7}, y)::at)
                .toArray())
        .containsExactly(10, 10, 20, 30, 27.5, 20, 20);
    assertThat(
            DoubleStream.of(-1, 0, 0.25, 1.5, 2, 5, Double.NaN)
                .map(at -> Curve.between(y, at))
                .toArray())
        .containsExactly(10, 10, 15, 25, 20, 20, 10);
  }
}
