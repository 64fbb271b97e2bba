package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;

class BiquadTest {
  private static final double RATE_HZ = 48_000;

  private static Complex response(Biquad filter, double hz) {
    Block x = Waves.tone(4800, false, hz / RATE_HZ);
    filter.apply(x.re(), 0, x.length());
    return Signals.tone(x, RATE_HZ, hz, 0.05, 0.1).times(2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {200, 2000, 12_000})
  void responsesAreTheAnalogOnesAtTheWarpedFrequency(double hz) {
    double warped = RATE_HZ / Math.PI * Math.tan(Math.PI * hz / RATE_HZ);
    Complex shelf = new Complex(1, warped / 500).over(new Complex(1, warped / 3000));
    assertThat(response(Biquad.shelf(500, 3000, RATE_HZ), hz).minus(shelf).abs()).isLessThan(1e-4);

    double s = Math.tan(Math.PI * hz / RATE_HZ) / Math.tan(Math.PI * 2000 / RATE_HZ);
    Complex second =
        new Complex(2 - 0.5 * s * s, 3 * s).over(new Complex(1.5 - 1.2 * s * s, 0.7 * s));
    Biquad filter =
        Biquad.secondOrder(new double[] {2, 3, 0.5}, new double[] {1.5, 0.7, 1.2}, 2000, RATE_HZ);
    assertThat(response(filter, hz).minus(second).abs()).isLessThan(1e-4);
  }

  @Test
  void aResetForgetsThePast() {
    Biquad filter =
        Biquad.secondOrder(new double[] {1, 0, 0}, new double[] {1, 1, 1}, 2000, RATE_HZ);
    double first = filter.next(1);
    assertThat(filter.next(1)).isGreaterThan(first);
    assertThat(filter.reset().next(1)).isEqualTo(first);
  }
}
