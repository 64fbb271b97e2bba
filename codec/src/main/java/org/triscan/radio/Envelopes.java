package org.triscan.radio;

import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.math.Floats;

/** How far a signal that was sent with a constant envelope is from having one. */
final class Envelopes {
  private Envelopes() {}

  static float[] sizes(Block z) {
    float[] sizes = Blocks.powers(z);
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = (float) Math.sqrt(sizes[i]) + 1e-12f;
    }
    return sizes;
  }

  /** The signal less its hard-limited self, at its mean level over ±reach samples. */
  static Block excess(Block z, int reach) {
    float[] sizes = sizes(z);
    float[] level = Floats.boxMean(sizes, reach);
    Block out = Block.allocate(z.length(), true);
    for (int i = 0; i < sizes.length; i++) {
      float share = 1 - level[i] / sizes[i];
      out.re()[i] = z.re()[i] * share;
      out.im()[i] = z.im()[i] * share;
    }
    return out;
  }

  /** The envelope over its mean, less 1. */
  static float[] ripple(Block z, int reach) {
    float[] sizes = sizes(z);
    float[] level = Floats.boxMean(sizes, reach);
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = sizes[i] / level[i] - 1;
    }
    return sizes;
  }
}
