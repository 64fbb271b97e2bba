package org.triscan.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.triscan.Signals;
import org.triscan.dsp.Block;

class SameBitsTest {
  @Property(seed = "2", tries = 60)
  void vectorKernelsGiveTheScalarBits(
      @ForAll @IntRange(min = 1, max = 700) int count,
      @ForAll @IntRange(min = 1, max = 70) int length) {
    Kernels vectors = KernelChoice.vectors().orElseThrow();
    float[] x = Signals.noisy(Block.allocate(count + length + 3, false), 1, count).re();
    float[] taps = Signals.noisy(Block.allocate(length, false), 1, length).re();
    float[][] out = new float[2][count + 64];
    vectors.fir(x, 3, taps, out[0], 1, count);
    new ScalarKernels().fir(x, 3, taps, out[1], 1, count);
    assertThat(out[0]).containsExactly(out[1]);
    float[] others = Signals.noisy(Block.allocate(length, false), 1, 7).re();
    float[][] pair = new float[4][count + 64];
    vectors.firPair(x, 3, others, taps, pair[0], pair[1], 1, count);
    new ScalarKernels().firPair(x, 3, others, taps, pair[2], pair[3], 1, count);
    assertThat(pair[0]).containsExactly(pair[2]);
    assertThat(pair[1]).containsExactly(out[0]).containsExactly(pair[3]);
    float[] weights = Signals.noisy(Block.allocate(64 * length, false), 1, 5).re();
    vectors.banded(x, new int[] {0, 1, 2, count}, weights, length, out[0], 0);
    new ScalarKernels().banded(x, new int[] {0, 1, 2, count}, weights, length, out[1], 0);
    assertThat(out[0]).containsExactly(out[1]);
    float[][] rows = new float[1 + length % 19][];
    Arrays.setAll(rows, row -> Signals.noisy(Block.allocate(x.length, false), 1, row).re());
    float[][][] mapped = new float[2][rows.length][64];
    vectors.banded(rows, rows.length, new int[] {0, 1, 2, count}, weights, length, mapped[0], 0);
    new ScalarKernels()
        .banded(rows, rows.length, new int[] {0, 1, 2, count}, weights, length, mapped[1], 0);
    assertThat(mapped[0]).isDeepEqualTo(mapped[1]);
    float[][] sums = new float[2][count];
    vectors.combine(rows, 0, Arrays.copyOf(weights, rows.length), sums[0]);
    new ScalarKernels().combine(rows, 0, Arrays.copyOf(weights, rows.length), sums[1]);
    assertThat(sums[0]).containsExactly(sums[1]);
  }
}
