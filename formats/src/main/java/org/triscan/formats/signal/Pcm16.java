package org.triscan.formats.signal;

import java.nio.ByteBuffer;
import org.triscan.dsp.Block;

/** The quick way to and from 16-bit samples in one or two channels. */
public final class Pcm16 {
  /**
   * Floats near this are 2⁻¹⁵ apart, so adding it rounds a sample and leaves it in the last 16
   * bits. That is several times quicker than a conversion.
   */
  private static final float OFFSET = 384;

  private static final int ZERO_BITS = Float.floatToRawIntBits(OFFSET);
  private static final int LOWEST_BITS = Float.floatToRawIntBits(OFFSET - 1);

  private short[] singles = new short[0];
  private int[] pairs = new int[0];

  /**
   * Puts the block at the start of a little-endian buffer, and returns whether all of it fitted the
   * type.
   */
  public boolean pack(Block block, boolean complex, ByteBuffer out) {
    int count = block.length();
    int excess;
    if (complex) {
      pairs = pairs.length < count ? new int[count] : pairs;
      excess = round(block.re(), block.im(), count, pairs);
      out.asIntBuffer().put(pairs, 0, count);
    } else {
      singles = singles.length < count ? new short[count] : singles;
      excess = round(block.re(), count, singles);
      out.asShortBuffer().put(singles, 0, count);
    }
    return excess == 0;
  }

  /** Fills a block from the start of a buffer. */
  public void unpack(ByteBuffer in, Block block) {
    int channels = block.complex() ? 2 : 1;
    int count = channels * block.length();
    singles = singles.length < count ? new short[count] : singles;
    in.duplicate().order(in.order()).clear().asShortBuffer().get(singles, 0, count);
    if (block.complex()) {
      widen(singles, block.length(), block.re(), block.im());
    } else {
      widen(singles, count, block.re());
    }
  }

  private static void widen(short[] in, int count, float[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = Float.intBitsToFloat(ZERO_BITS + in[i]) - OFFSET;
    }
  }

  private static void widen(short[] in, int count, float[] re, float[] im) {
    for (int i = 0; i < count; i++) {
      re[i] = Float.intBitsToFloat(ZERO_BITS + in[2 * i]) - OFFSET;
      im[i] = Float.intBitsToFloat(ZERO_BITS + in[2 * i + 1]) - OFFSET;
    }
  }

  private static int round(float[] in, int count, short[] out) {
    int seen = 0;
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToRawIntBits(in[i] + OFFSET);
      seen |= bits - LOWEST_BITS;
      out[i] = (short) bits;
    }
    return seen >>> 16;
  }

  private static int round(float[] re, float[] im, int count, int[] out) {
    int seen = 0;
    for (int i = 0; i < count; i++) {
      int low = Float.floatToRawIntBits(re[i] + OFFSET);
      int high = Float.floatToRawIntBits(im[i] + OFFSET);
      seen |= (low - LOWEST_BITS) | (high - LOWEST_BITS);
      out[i] = (low & 0xFFFF) | high << 16;
    }
    return seen >>> 16;
  }
}
