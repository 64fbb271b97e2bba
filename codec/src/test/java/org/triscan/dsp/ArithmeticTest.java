package org.triscan.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Waves;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;

/**
 * Complex numbers, and the loops over arrays and blocks, on values small enough to check by eye.
 */
class ArithmeticTest {
  private static Block pair() {
    return Block.iq(new float[] {1, 3}, new float[] {2, -4});
  }

  @Test
  void complexNumbers() {
    Complex a = new Complex(3, 4);
    Complex b = new Complex(2, -2);
    assertThat(List.of(a.plus(b), a.minus(b), a.times(b), a.over(b), a.over(Complex.ZERO)))
        .containsExactly(
            new Complex(5, 2),
            new Complex(1, 6),
            new Complex(14, 2),
            new Complex(-0.25, 1.75),
            Complex.ZERO);
    assertThat(a.abs()).isEqualTo(5);
    assertThat(b.turns()).isCloseTo(-0.125, within(1e-8));
    assertThat(Complex.correlation(pair(), 1, pair(), 0, 1)).isEqualTo(new Complex(-5, -10));
    assertThat(Complex.correlation(pair(), 0, pair(), 0, 2)).isEqualTo(new Complex(30, 0));
  }

  @Test
  void blocks() {
    Block z = pair();
    assertThat(Blocks.powers(z)).containsExactly(5, 25);
    assertThat(z.meanPower()).isEqualTo(15);
    assertThat(Block.real(z.re()).meanPower()).isEqualTo(5);
    assertThat(Blocks.mean(z)).isEqualTo(new Complex(2, -1));
    assertThat(Complex.at(Blocks.product(z, z, false), 1)).isEqualTo(new Complex(-7, -24));
    assertThat(Complex.at(Blocks.product(z, z, true), 1)).isEqualTo(new Complex(25, 0));
    Blocks.subtract(z, new Complex(2, -1));
    z.conjugate();
    assertThat(z.re()).containsExactly(-1, 1);
    assertThat(z.im()).containsExactly(-3, 3);
  }

  @Test
  void aSliceIsZeroOutsideItsBlock() {
    Block out = Waves.noise(4, true, 1);
    Blocks.slice(pair(), -1, out);
    assertThat(out.re()).containsExactly(0, 1, 3, 0);
    assertThat(out.im()).containsExactly(0, 2, -4, 0);
    assertThat(pair().slice(5, 2).re()).containsExactly(0, 0);
  }

  @Test
  void smoothingIsUnderATriangle() {
    float[] click = Waves.floats(9, i -> i == 4 ? 9 : 0);
    assertThat(Blocks.smoothed(Block.iq(click, click), 1).im())
        .containsExactly(0, 0, 1, 2, 3, 2, 1, 0, 0);
  }

  @Test
  void loopsStopAtTheirCount() {
    float[] a = {2, 3, 5};
    float[] x = {1, 4, 7};
    Floats.affine(x, 2, 1, 2);
    assertThat(x).containsExactly(3, 9, 7);
    Floats.addProduct(x, a, a, 2);
    assertThat(x).containsExactly(7, 18, 7);
    Floats.mix(x, 2, a, -3, x, 2);
    assertThat(x).containsExactly(8, 27, 7);
    Floats.multiply(x, a, x, 2);
    assertThat(x).containsExactly(16, 81, 7);
    assertThat(Floats.prefixSums(a, 3)).containsExactly(0, 2, 5, 10);
    assertThat(Floats.mean(a, 1, 3)).isEqualTo(4);
    assertThat(Floats.argMax(new float[] {9, 1, 5, 5, 8}, 1, 4)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"2.5, 2, 2.5", "3.5, 4, 3", "-7.6, -8, -1", "4000000.25, 4000000, 3"})
  void roundingIsToEvenAndClampsHold(float value, int rounded, float clamped) {
    assertThat(Floats.round(value)).isEqualTo(rounded);
    assertThat(Floats.clamp(value, -1f, 3f)).isEqualTo(clamped);
    assertThat(Floats.clamp((double) value, -1, 3)).isEqualTo(clamped);
  }

  @Test
  void anglesOfManyPointsAgreeWithTheJdk() {
    Block points = Waves.noise(500, true, 4);
    float[] got = new float[500];
    Trig.angles(points.re(), points.im(), got, 500);
    assertThat(got)
        .containsExactly(
            Waves.floats(500, i -> Math.atan2(points.im()[i], points.re()[i]) / 2 / Math.PI),
            within(1.5e-7f));
    assertThat(Trig.angle(0, 0)).isZero();
    assertThat(Trig.sinc(0.5)).isCloseTo(2 / Math.PI, within(1e-9));
  }
}
