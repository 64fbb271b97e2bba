package org.triscan.dsp;

import java.util.Arrays;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * What receivers do to a {@link Block}, apart from that class, whose members are stable for users.
 */
public final class Blocks {
  private Blocks() {}

  /** As {@link Block#slice}, filling the caller's block. */
  public static void slice(Block block, int from, Block out) {
    int start = Math.max(0, from);
    int shared = Math.min(block.length(), from + out.length()) - start;
    if (shared < out.length()) {
      Arrays.fill(out.re(), 0);
      Arrays.fill(out.im(), 0);
    }
    if (shared > 0) {
      block.copyTo(start, out, start - from, shared);
    }
  }

  /** The mean of a complex block between two indices. */
  public static Complex mean(Block z, int from, int to) {
    return new Complex(Floats.mean(z.re(), from, to), Floats.mean(z.im(), from, to));
  }

  public static Complex mean(Block z) {
    return mean(z, 0, z.length());
  }

  /** Takes a constant from each sample of a complex block, in place. */
  public static void subtract(Block z, Complex offset) {
    Floats.affine(z.re(), 1, (float) -offset.re(), z.length());
    Floats.affine(z.im(), 1, (float) -offset.im(), z.length());
  }

  /** A complex block that fills its arrays, averaged under a triangle of ±2·reach samples. */
  public static Block smoothed(Block z, int reach) {
    return Block.iq(
        Floats.boxMean(Floats.boxMean(z.re(), reach), reach),
        Floats.boxMean(Floats.boxMean(z.im(), reach), reach));
  }

  /** sum += a·b, or a·conj(b), for complex blocks. */
  public static void addProduct(Block sum, Block a, Block b, boolean conjugate) {
    float sign = conjugate ? -1 : 1;
    for (int i = 0; i < sum.length(); i++) {
      float s = sign * b.im()[i];
      sum.re()[i] += a.re()[i] * b.re()[i] - a.im()[i] * s;
      sum.im()[i] += a.re()[i] * s + a.im()[i] * b.re()[i];
    }
  }

  /** a·b, or a·conj(b), as a new block. */
  public static Block product(Block a, Block b, boolean conjugate) {
    Block out = Block.allocate(a.length(), true);
    addProduct(out, a, b, conjugate);
    return out;
  }

  /** sum += gain·z, for complex blocks. */
  public static void addScaled(Block sum, Block z, float gain) {
    Floats.addScaled(sum.re(), z.re(), gain, sum.length());
    Floats.addScaled(sum.im(), z.im(), gain, sum.complex() ? sum.length() : 0);
  }

  /** The power of each sample. */
  public static float[] powers(Block z) {
    float[] out = new float[z.length()];
    for (int i = 0; i < out.length; i++) {
      out[i] = z.power(i);
    }
    return out;
  }

  /**
   * The variance of the envelope's power over its squared mean: 0 for a complex tone, and 1 for
   * noise.
   */
  public static double ripple(Block z) {
    return Block.real(powers(z)).meanPower() / (Stats.square(z.meanPower()) + 1e-40) - 1;
  }
}
