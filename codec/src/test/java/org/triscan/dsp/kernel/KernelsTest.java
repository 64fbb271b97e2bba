package org.triscan.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.triscan.Waves;

/** Each kind of kernels against the sums that define them, to the bit. */
class KernelsTest {
  static Stream<Kernels> kinds() {
    return Stream.of(new ScalarKernels(), KernelChoice.vectors().orElseThrow(), Kernels.get());
  }

  private static float sum(int count, IntToDoubleFunction term) {
    float sum = 0;
    for (int k = 0; k < count; k++) {
      sum += (float) term.applyAsDouble(k);
    }
    return sum;
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void filters(Kernels kernels) {
    float[] a = Waves.noise(7, false, 1).re();
    float[] b = Waves.noise(7, false, 2).re();
    for (int count : new int[] {3, 16, 75, 1030, 1200}) {
      float[] x = Waves.noise(count + 8, false, 3).re();
      float[][] out = new float[3][count + 1];
      kernels.fir(x, 2, a, out[0], 1, count);
      kernels.firPair(x, 2, a, b, out[1], out[2], 1, count);
      assertThat(out[0])
          .isEqualTo(out[1])
          .isEqualTo(Waves.floats(count + 1, i -> i == 0 ? 0 : sum(7, k -> a[k] * x[1 + i + k])));
      assertThat(out[2])
          .isEqualTo(Waves.floats(count + 1, i -> i == 0 ? 0 : sum(7, k -> b[k] * x[1 + i + k])));
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void bandsAndCombinations(Kernels kernels) {
    float[][] rows = new float[11][];
    Arrays.setAll(rows, row -> Waves.noise(90, false, row + 1).re());
    int[] starts = {4, 0, 31, 85};
    float[] weights = Waves.noise(64 * 5, false, 20).re();
    float[][] out = new float[11][66];
    kernels.banded(rows, 10, starts, weights, 5, out, 2);
    kernels.banded(rows[10], starts, weights, 5, out[10], 2);
    for (int row = 0; row < 11; row++) {
      float[] x = rows[row];
      assertThat(Arrays.copyOfRange(out[row], 2, 66))
          .isEqualTo(
              Waves.floats(
                  64,
                  i ->
                      sum(
                          5,
                          k -> weights[16 * (i / 16 * 5 + k) + i % 16] * x[starts[i / 16] + k])));
    }
    for (int count : new int[] {3, 90}) {
      float[] combined = Waves.floats(count, i -> 1);
      kernels.combine(rows, 2, Arrays.copyOf(weights, 9), combined);
      assertThat(combined)
          .isEqualTo(Waves.floats(count, i -> sum(9, k -> weights[k] * rows[2 + k][i])));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "OpenJDK 64-Bit Server VM|mixed mode, sharing|true",
        "OpenJDK 64-Bit Server VM|mixed mode, emulated-client|false",
        "OpenJDK 64-Bit Server VM|interpreted mode|false",
        "Eclipse OpenJ9 VM|JRE 17 Linux amd64-64-Bit|false"
      })
  void vectorsAreUsedWhereverTheyWillBeCompiled(String name, String info, boolean used) {
    assertThat(KernelChoice.optimizes(name, info)).isEqualTo(used);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void stridedFilters(Kernels kernels) {
    float[] x = Waves.noise(60, false, 1).re();
    float[] weights = Waves.noise(16 * 9, false, 2).re();
    float[] out = new float[16 * 7];
    kernels.strided(x, 5, weights, out, 7);
    assertThat(out)
        .isEqualTo(
            Waves.floats(
                out.length, i -> sum(9, k -> weights[16 * k + i % 16] * x[i / 16 * 5 + k])));
  }
}
