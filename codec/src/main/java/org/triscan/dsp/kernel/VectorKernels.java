package org.triscan.dsp.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, at the machine's own width. Loaded by name; see {@link
 * KernelChoice}.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > GROUP
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private final ScalarKernels scalar = new ScalarKernels();

  VectorKernels() {
    if (LANES < 4) {
      throw new UnsupportedOperationException("this processor has no vector instructions");
    }
  }

  @Override
  public void fir(float[] x, int from, float[] taps, float[] out, int at, int count) {
    int run = 4 * LANES;
    if (count < run) {
      scalar.fir(x, from, taps, out, at, count);
      return;
    }
    for (int i = 0; i < count; i += run) {
      // The last run overlaps the one before it, which is cheaper than a scalar tail.
      int start = Math.min(i, count - run);
      firRun(x, from + start, taps, out, at + start);
    }
  }

  private static void firRun(float[] x, int from, float[] taps, float[] out, int at) {
    FloatVector s0 = FloatVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    for (int k = 0; k < taps.length; k++) {
      FloatVector tap = spread(taps[k]);
      s0 = s0.add(load(x, from + k).mul(tap));
      s1 = s1.add(load(x, from + k + LANES).mul(tap));
      s2 = s2.add(load(x, from + k + 2 * LANES).mul(tap));
      s3 = s3.add(load(x, from + k + 3 * LANES).mul(tap));
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + LANES);
    s2.intoArray(out, at + 2 * LANES);
    s3.intoArray(out, at + 3 * LANES);
  }

  @Override
  public void banded(float[] x, int[] starts, float[] weights, int span, float[] out, int at) {
    for (int group = 0; group < starts.length; group += 2) {
      for (int lane = 0; lane < GROUP; lane += LANES) {
        bandedPair(
            x,
            starts[group],
            starts[group + 1],
            weights,
            group * span * GROUP + lane,
            span,
            out,
            at + group * GROUP + lane);
      }
    }
  }

  private static void bandedPair(
      float[] x, int first, int second, float[] weights, int w, int span, float[] out, int at) {
    FloatVector s0 = FloatVector.zero(SPECIES), s1 = s0;
    for (int k = 0; k < span; k++) {
      s0 = s0.add(load(weights, w + k * GROUP).mul(spread(x[first + k])));
      s1 = s1.add(load(weights, w + (span + k) * GROUP).mul(spread(x[second + k])));
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + GROUP);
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
    int run = 4 * LANES;
    if (count < run) {
      scalar.firPair(x, from, tapsA, tapsB, outA, outB, at, count);
      return;
    }
    for (int i = 0; i < count; i += run) {
      int start = Math.min(i, count - run);
      firPairRun(x, from + start, tapsA, tapsB, outA, outB, at + start);
    }
  }

  private static void firPairRun(
      float[] x, int from, float[] tapsA, float[] tapsB, float[] outA, float[] outB, int at) {
    FloatVector a0 = FloatVector.zero(SPECIES), a1 = a0, a2 = a0, a3 = a0;
    FloatVector b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (int k = 0; k < tapsA.length; k++) {
      FloatVector a = spread(tapsA[k]), b = spread(tapsB[k]);
      FloatVector x0 = load(x, from + k), x1 = load(x, from + k + LANES);
      FloatVector x2 = load(x, from + k + 2 * LANES), x3 = load(x, from + k + 3 * LANES);
      a0 = a0.add(x0.mul(a));
      a1 = a1.add(x1.mul(a));
      a2 = a2.add(x2.mul(a));
      a3 = a3.add(x3.mul(a));
      b0 = b0.add(x0.mul(b));
      b1 = b1.add(x1.mul(b));
      b2 = b2.add(x2.mul(b));
      b3 = b3.add(x3.mul(b));
    }
    a0.intoArray(outA, at);
    a1.intoArray(outA, at + LANES);
    a2.intoArray(outA, at + 2 * LANES);
    a3.intoArray(outA, at + 3 * LANES);
    b0.intoArray(outB, at);
    b1.intoArray(outB, at + LANES);
    b2.intoArray(outB, at + 2 * LANES);
    b3.intoArray(outB, at + 3 * LANES);
  }

  @Override
  public void banded(
      float[][] x, int rows, int[] starts, float[] weights, int span, float[][] out, int at) {
    // The last row stands in for any that are missing from the last eight.
    float[][] inputs = new float[(rows + 7) / 8 * 8][];
    float[][] outputs = new float[inputs.length][];
    for (int row = 0; row < inputs.length; row++) {
      inputs[row] = x[Math.min(row, rows - 1)];
      outputs[row] = out[Math.min(row, rows - 1)];
    }
    // Eight vectors of sums fill the registers. Spreading a sample costs more than fetching
    // weights, so
    // where a group takes two vectors, they share each sample.
    int wide = Math.min(GROUP, 2 * LANES);
    for (int i = 0; i < starts.length * GROUP; i += wide) {
      int from = starts[i / GROUP];
      int w = i / GROUP * span * GROUP + i % GROUP;
      for (int row = 0; row < rows; row += 8 * LANES / wide) {
        if (wide == LANES) {
          bandedEight(inputs, row, from, weights, w, span, outputs, at + i);
        } else {
          bandedFour(inputs, row, from, weights, w, span, outputs, at + i);
        }
      }
    }
  }

  private static void bandedFour(
      float[][] x, int row, int from, float[] weights, int w, int span, float[][] out, int at) {
    float[] x0 = x[row], x1 = x[row + 1], x2 = x[row + 2], x3 = x[row + 3];
    FloatVector a0 = FloatVector.zero(SPECIES), a1 = a0, a2 = a0, a3 = a0;
    FloatVector b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (int k = 0; k < span; k++) {
      FloatVector a = load(weights, w + k * GROUP), b = load(weights, w + k * GROUP + LANES);
      FloatVector sample = spread(x0[from + k]);
      a0 = a0.add(a.mul(sample));
      b0 = b0.add(b.mul(sample));
      sample = spread(x1[from + k]);
      a1 = a1.add(a.mul(sample));
      b1 = b1.add(b.mul(sample));
      sample = spread(x2[from + k]);
      a2 = a2.add(a.mul(sample));
      b2 = b2.add(b.mul(sample));
      sample = spread(x3[from + k]);
      a3 = a3.add(a.mul(sample));
      b3 = b3.add(b.mul(sample));
    }
    a0.intoArray(out[row], at);
    a1.intoArray(out[row + 1], at);
    a2.intoArray(out[row + 2], at);
    a3.intoArray(out[row + 3], at);
    b0.intoArray(out[row], at + LANES);
    b1.intoArray(out[row + 1], at + LANES);
    b2.intoArray(out[row + 2], at + LANES);
    b3.intoArray(out[row + 3], at + LANES);
  }

  private static void bandedEight(
      float[][] x, int row, int from, float[] weights, int w, int span, float[][] out, int at) {
    float[] x0 = x[row], x1 = x[row + 1], x2 = x[row + 2], x3 = x[row + 3];
    float[] x4 = x[row + 4], x5 = x[row + 5], x6 = x[row + 6], x7 = x[row + 7];
    FloatVector s0 = FloatVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    FloatVector s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (int k = 0; k < span; k++) {
      FloatVector weight = load(weights, w + k * GROUP);
      s0 = s0.add(weight.mul(spread(x0[from + k])));
      s1 = s1.add(weight.mul(spread(x1[from + k])));
      s2 = s2.add(weight.mul(spread(x2[from + k])));
      s3 = s3.add(weight.mul(spread(x3[from + k])));
      s4 = s4.add(weight.mul(spread(x4[from + k])));
      s5 = s5.add(weight.mul(spread(x5[from + k])));
      s6 = s6.add(weight.mul(spread(x6[from + k])));
      s7 = s7.add(weight.mul(spread(x7[from + k])));
    }
    s0.intoArray(out[row], at);
    s1.intoArray(out[row + 1], at);
    s2.intoArray(out[row + 2], at);
    s3.intoArray(out[row + 3], at);
    s4.intoArray(out[row + 4], at);
    s5.intoArray(out[row + 5], at);
    s6.intoArray(out[row + 6], at);
    s7.intoArray(out[row + 7], at);
  }

  @Override
  public void combine(float[][] rows, int first, float[] weights, float[] out) {
    int run = 4 * LANES;
    if (out.length < run) {
      scalar.combine(rows, first, weights, out);
      return;
    }
    for (int i = 0; i < out.length; i += run) {
      combineRun(rows, first, weights, out, Math.min(i, out.length - run));
    }
  }

  private static void combineRun(float[][] rows, int first, float[] weights, float[] out, int at) {
    FloatVector s0 = FloatVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    for (int k = 0; k < weights.length; k++) {
      float[] row = rows[first + k];
      FloatVector weight = spread(weights[k]);
      s0 = s0.add(load(row, at).mul(weight));
      s1 = s1.add(load(row, at + LANES).mul(weight));
      s2 = s2.add(load(row, at + 2 * LANES).mul(weight));
      s3 = s3.add(load(row, at + 3 * LANES).mul(weight));
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + LANES);
    s2.intoArray(out, at + 2 * LANES);
    s3.intoArray(out, at + 3 * LANES);
  }

  @Override
  public void strided(float[] x, int stride, float[] weights, float[] out, int groups) {
    for (int next = 0; next < groups; next += 4) {
      int group = Math.min(next, groups - 4);
      for (int lane = 0; lane < GROUP; lane += LANES) {
        stridedFour(x, group * stride, stride, weights, lane, out, group * GROUP + lane);
      }
    }
  }

  private static void stridedFour(
      float[] x, int from, int stride, float[] weights, int lane, float[] out, int at) {
    FloatVector s0 = FloatVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    for (int k = 0; k < weights.length / GROUP; k++) {
      FloatVector weight = load(weights, lane + k * GROUP);
      s0 = s0.add(weight.mul(spread(x[from + k])));
      s1 = s1.add(weight.mul(spread(x[from + stride + k])));
      s2 = s2.add(weight.mul(spread(x[from + 2 * stride + k])));
      s3 = s3.add(weight.mul(spread(x[from + 3 * stride + k])));
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + GROUP);
    s2.intoArray(out, at + 2 * GROUP);
    s3.intoArray(out, at + 3 * GROUP);
  }

  private static FloatVector spread(float value) {
    return FloatVector.broadcast(SPECIES, value);
  }

  private static FloatVector load(float[] x, int at) {
    return FloatVector.fromArray(SPECIES, x, at);
  }
}
