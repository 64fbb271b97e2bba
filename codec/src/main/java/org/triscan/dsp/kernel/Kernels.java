package org.triscan.dsp.kernel;

/**
 * The inner loops, behind one interface with a scalar and a vector implementation. Both add the
 * same products in the same order, without fused operations, so they give the same bits.
 */
public interface Kernels {
  /** How many outputs share one stretch of input in a {@code LineMap}. */
  int GROUP = 16;

  /** out[at + i] = Σ taps[k]·x[from + i + k]. */
  void fir(float[] x, int from, float[] taps, float[] out, int at, int count);

  /** Two filters of one length, which share each fetch of the input. */
  void firPair(
      float[] x,
      int from,
      float[] tapsA,
      float[] tapsB,
      float[] outA,
      float[] outB,
      int at,
      int count);

  /**
   * out[at + 16g + i] = Σ weights[16(g·span + k) + i]·x[starts[g] + k], for a multiple of four
   * groups.
   */
  void banded(float[] x, int[] starts, float[] weights, int span, float[] out, int at);

  /**
   * The same for the first {@code rows} rows. Weights outgrow the cache, so rows share each fetch
   * of them.
   */
  void banded(
      float[][] x, int rows, int[] starts, float[] weights, int span, float[][] out, int at);

  /**
   * out[i] = Σ weights[k]·rows[first + k][i], for all of {@code out}, which is none of the rows.
   */
  void combine(float[][] rows, int first, float[] weights, float[] out);

  /**
   * out[16g + i] = Σ weights[16k + i]·x[g·stride + k]: sixteen filters, each taken once in a
   * stride. There are at least four groups.
   */
  void strided(float[] x, int stride, float[] weights, float[] out, int groups);

  static Kernels get() {
    return KernelChoice.PROCESS;
  }

  /**
   * Switches to vectors, if the platform has them. Each loop's next use waits for its compilation,
   * so only long jobs ask.
   */
  static void preferVectors() {
    KernelChoice.PROCESS.preferVectors();
  }
}
