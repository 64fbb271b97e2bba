package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;

class FftTest {
  private static Complex sample(Block block, int i) {
    return i < 0 || i >= block.length()
        ? Complex.ZERO
        : new Complex(block.re()[i], block.complex() ? block.im()[i] : 0);
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "2, 2", "2.1, 4", "1024, 1024", "1025, 2048"})
  void sizesArePowersOfTwo(double count, int size) {
    assertThat(Fft.sizeFor(count)).isEqualTo(size);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTransformIsTheDefiningSum(boolean complex) {
    Block x = Waves.noise(11, complex, 1);
    Block wanted = Block.allocate(16, true);
    for (int k = 0; k < 16; k++) {
      Complex sum = Complex.ZERO;
      for (int n = 0; n < 11; n++) {
        sum =
            sum.plus(
                sample(x, n)
                    .times(
                        new Complex(
                            Math.cos(Math.PI * k * n / 8), -Math.sin(Math.PI * k * n / 8))));
      }
      sum.store(wanted, k);
    }
    assertThat(Waves.worst(Fft.of(x, 16), wanted, 0)).isLessThan(1e-5);
    assertThat(Fft.inverseOf(wanted).re())
        .containsExactly(Arrays.copyOf(x.re(), 16), within(1e-5f));
  }

  @Test
  void theRealTransformLeavesOutHalfTheRate() {
    float[] x = {4, 1, 2, -1};
    Fft.forwardReal(x);
    assertThat(x).containsExactly(6, 0, 2, -2);
    Fft.inverseReal(x);
    assertThat(x).containsExactly(2.5f, 2.5f, 0.5f, 0.5f);
  }

  @Test
  void correlationIsTheSlidingSum() {
    Block signal = Waves.noise(30, true, 2);
    Block pattern = Waves.noise(9, true, 3);
    Block wanted = Block.allocate(30, true);
    for (int i = 0; i < 30; i++) {
      Complex sum = Complex.ZERO;
      for (int k = 0; k < 9; k++) {
        sum = sum.plus(sample(signal, i + k).times(sample(pattern, k).conjugate()));
      }
      sum.store(wanted, i);
    }
    assertThat(Waves.worst(Fft.correlate(signal, pattern), wanted, 0)).isLessThan(1e-4);
  }

  @Test
  void autocorrelationDoesNotWrapAround() {
    assertThat(Fft.autocorrelation(new float[] {1, 2, 4, 3}))
        .containsExactly(new float[] {30, 22, 10, 3}, within(1e-4f));
  }
}
