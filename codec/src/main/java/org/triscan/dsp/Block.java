package org.triscan.dsp;

import java.util.Arrays;

/** A run of samples, with full scale at 1. A real block's {@code im} is empty. */
public record Block(float[] re, float[] im, int length) {
  private static final float[] NONE = new float[0];

  /** What a source gives once it has ended. */
  public static final Block END = new Block(NONE, NONE, 0);

  public static Block real(float[] samples) {
    return new Block(samples, NONE, samples.length);
  }

  public static Block iq(float[] re, float[] im) {
    return new Block(re, im, re.length);
  }

  public static Block allocate(int length, boolean complex) {
    return new Block(new float[length], complex ? new float[length] : NONE, length);
  }

  public boolean complex() {
    return im.length > 0;
  }

  /** The first samples, in the same arrays. */
  public Block first(int count) {
    return new Block(re, im, count);
  }

  /** A copy of some samples; those outside this block are zero. */
  public Block slice(int from, int count) {
    Block out = allocate(count, complex());
    sliceInto(from, out);
    return out;
  }

  /** As {@link #slice}, filling the caller's block. */
  public void sliceInto(int from, Block out) {
    int start = Math.max(0, from);
    int shared = Math.min(length, from + out.length) - start;
    if (shared < out.length) {
      Arrays.fill(out.re, 0);
      Arrays.fill(out.im, 0);
    }
    if (shared > 0) {
      copyTo(start, out, start - from, shared);
    }
  }

  public void copyTo(int from, Block target, int at, int count) {
    System.arraycopy(re, from, target.re, at, count);
    if (complex()) {
      System.arraycopy(im, from, target.im, at, count);
    }
  }

  public float power(int i) {
    return complex() ? re[i] * re[i] + im[i] * im[i] : re[i] * re[i];
  }

  public double meanPower() {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += power(i);
    }
    return sum / Math.max(1, length);
  }

  /** The mean of a complex block between two indices. */
  public Complex mean(int from, int to) {
    return new Complex(Floats.mean(re, from, to), Floats.mean(im, from, to));
  }

  public Complex mean() {
    return mean(0, length);
  }

  /** Takes a constant from each sample of a complex block, in place. */
  public void subtract(Complex offset) {
    Floats.affine(re, 1, (float) -offset.re(), length);
    Floats.affine(im, 1, (float) -offset.im(), length);
  }

  /** A complex block that fills its arrays, averaged under a triangle of ±2·reach samples. */
  public Block smoothed(int reach) {
    return iq(
        Floats.boxMean(Floats.boxMean(re, reach), reach),
        Floats.boxMean(Floats.boxMean(im, reach), reach));
  }

  /** Mirrors the spectrum, in place. */
  public void conjugate() {
    for (int i = 0; i < length; i++) {
      im[i] = -im[i];
    }
  }

  public void scale(float gain) {
    Floats.scale(re, gain, length);
    Floats.scale(im, gain, complex() ? length : 0);
  }
}
