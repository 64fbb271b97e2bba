package org.triscan.dsp;

import java.util.Arrays;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  /** From this many outputs on, copying pays for itself. */
  private static final int LONG_RUN = 160;

  private static final int PIECE = 2048;
  private static final ThreadLocal<float[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new float[2][PIECE]);

  @Override
  public void fir(float[] x, int from, float[] taps, float[] out, int at, int count) {
    int i = 0;
    while (count - i >= LONG_RUN) {
      int run = Math.min(PIECE, count - i);
      byCopies(x, from + i, taps, out, at + i, run);
      i += run;
    }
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
  public void firPair(
      float[] x,
      int from,
      float[] tapsA,
      float[] tapsB,
      float[] outA,
      float[] outB,
      int at,
      int count) {
    fir(x, from, tapsA, outA, at, count);
    fir(x, from, tapsB, outB, at, count);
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
    for (int k = 0; k < weights.length; k++) {
      Floats.addScaled(out, rows[first + k], weights[k], out.length);
    }
  }

  /**
   * The JIT vectorizes a loop only if its arrays share one index, so the input is copied into line
   * for each tap.
   */
  private static void byCopies(float[] x, int from, float[] taps, float[] out, int at, int count) {
    float[][] scratch = SCRATCH.get();
    Arrays.fill(scratch[0], 0, count, 0);
    for (int k = 0; k < taps.length; k++) {
      System.arraycopy(x, from + k, scratch[1], 0, count);
      Floats.addScaled(scratch[0], scratch[1], taps[k], count);
    }
    System.arraycopy(scratch[0], 0, out, at, count);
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
      int from = starts[i / GROUP];
      int w = i / GROUP * span * GROUP + i % GROUP;
      float s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      for (int k = 0; k < span; k++, w += GROUP) {
        float value = x[from + k];
        s0 += weights[w] * value;
        s1 += weights[w + 1] * value;
        s2 += weights[w + 2] * value;
        s3 += weights[w + 3] * value;
      }
      out[at + i] = s0;
      out[at + i + 1] = s1;
      out[at + i + 2] = s2;
      out[at + i + 3] = s3;
    }
  }
}
