package org.triscan.dsp.kernel;

import java.util.Arrays;
import org.triscan.dsp.math.Floats;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  /** From this many outputs on, copying pays for itself. */
  private static final int LONG_RUN = 128;

  private static final int PIECE = 1024;

  /** How many products are added in one pass over the sums. */
  private static final int TERMS = 4;

  private static final ThreadLocal<float[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new float[TERMS + 2][PIECE]);

  @Override
  public void fir(float[] x, int from, float[] taps, float[] out, int at, int count) {
    filter(x, from, new float[][] {taps}, new float[][] {out}, at, count);
  }

  @Override
  public void firPair(
      float[] x,
      int from,
      float[] tapsA,
      float[] tapsB,
      float[] outA,
      float[] outB,
      int at,
      int count) {
    filter(x, from, new float[][] {tapsA, tapsB}, new float[][] {outA, outB}, at, count);
  }

  private static void filter(
      float[] x, int from, float[][] taps, float[][] out, int at, int count) {
    int done = 0;
    while (count - done >= LONG_RUN) {
      int run = Math.min(PIECE, count - done);
      byCopies(x, from + done, taps, out, at + done, run);
      done += run;
    }
    for (int f = 0; f < taps.length; f++) {
      directly(x, from + done, taps[f], out[f], at + done, count - done);
    }
  }

  private static void directly(float[] x, int from, float[] taps, float[] out, int at, int count) {
    int i = 0;
    for (; i + 8 <= count; i += 8) {
      eight(x, from + i, taps, out, at + i);
    }
    for (; i < count; i++) {
      float sum = 0;
      for (int k = 0; k < taps.length; k++) {
        sum += taps[k] * x[from + i + k];
      }
      out[at + i] = sum;
    }
  }

  @Override
  public void banded(
      float[][] x, int rows, int[] starts, float[] weights, int span, float[][] out, int at) {
    for (int row = 0; row < rows; row++) {
      banded(x[row], starts, weights, span, out[row], at);
    }
  }

  @Override
  public void combine(float[][] rows, int first, float[] weights, float[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < weights.length; k += TERMS) {
      addTerms(rows, first + k, weights, k, out, out.length);
    }
  }

  /**
   * The JIT vectorizes a loop only if its arrays share one index, so the input is copied into line
   * for each tap.
   */
  private static void byCopies(
      float[] x, int from, float[][] taps, float[][] out, int at, int count) {
    float[][] scratch = SCRATCH.get();
    for (int f = 0; f < taps.length; f++) {
      Arrays.fill(scratch[TERMS + f], 0, count, 0);
    }
    for (int k = 0; k < taps[0].length; k += TERMS) {
      for (int j = 0; j < Math.min(TERMS, taps[0].length - k); j++) {
        System.arraycopy(x, from + k + j, scratch[j], 0, count);
      }
      for (int f = 0; f < taps.length; f++) {
        addTerms(scratch, 0, taps[f], k, scratch[TERMS + f], count);
      }
    }
    for (int f = 0; f < taps.length; f++) {
      System.arraycopy(scratch[TERMS + f], 0, out[f], at, count);
    }
  }

  /** Adds up to {@link #TERMS} rows from {@code row} on, with the weights from {@code k} on. */
  private static void addTerms(
      float[][] rows, int row, float[] weights, int k, float[] sum, int count) {
    if (k + TERMS > weights.length) {
      for (int j = 0; k + j < weights.length; j++) {
        Floats.addScaled(sum, rows[row + j], weights[k + j], count);
      }
      return;
    }
    float[] a = rows[row], b = rows[row + 1], c = rows[row + 2], d = rows[row + 3];
    float wa = weights[k], wb = weights[k + 1], wc = weights[k + 2], wd = weights[k + 3];
    for (int i = 0; i < count; i++) {
      sum[i] = sum[i] + a[i] * wa + b[i] * wb + c[i] * wc + d[i] * wd;
    }
  }

  /** Eight sums at once keep the adders busy, and share each load. */
  private static void eight(float[] x, int from, float[] taps, float[] out, int at) {
    float s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
    for (int k = 0; k < taps.length; k++) {
      float tap = taps[k];
      int p = from + k;
      s0 += tap * x[p];
      s1 += tap * x[p + 1];
      s2 += tap * x[p + 2];
      s3 += tap * x[p + 3];
      s4 += tap * x[p + 4];
      s5 += tap * x[p + 5];
      s6 += tap * x[p + 6];
      s7 += tap * x[p + 7];
    }
    out[at] = s0;
    out[at + 1] = s1;
    out[at + 2] = s2;
    out[at + 3] = s3;
    out[at + 4] = s4;
    out[at + 5] = s5;
    out[at + 6] = s6;
    out[at + 7] = s7;
  }

  @Override
  public void banded(float[] x, int[] starts, float[] weights, int span, float[] out, int at) {
    for (int i = 0; i < starts.length * GROUP; i += 4) {
      four(x, starts[i / GROUP], weights, i / GROUP * span * GROUP + i % GROUP, span, out, at + i);
    }
  }

  @Override
  public void strided(float[] x, int stride, float[] weights, float[] out, int groups) {
    for (int i = 0; i < groups * GROUP; i += 4) {
      four(x, i / GROUP * stride, weights, i % GROUP, weights.length / GROUP, out, i);
    }
  }

  /** Four sums over the same inputs, whose weights lie side by side in each group. */
  private static void four(
      float[] x, int from, float[] weights, int first, int span, float[] out, int at) {
    float s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (int k = 0, w = first; k < span; k++, w += GROUP) {
      float value = x[from + k];
      s0 += weights[w] * value;
      s1 += weights[w + 1] * value;
      s2 += weights[w + 2] * value;
      s3 += weights[w + 3] * value;
    }
    out[at] = s0;
    out[at + 1] = s1;
    out[at + 2] = s2;
    out[at + 3] = s3;
  }
}
