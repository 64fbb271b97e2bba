package org.triscan.dsp;

import org.triscan.dsp.math.Floats;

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
    Blocks.slice(this, from, out);
    return out;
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
