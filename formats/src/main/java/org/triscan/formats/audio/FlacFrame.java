package org.triscan.formats.audio;

import java.io.IOException;
import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.formats.signal.Surround;

/**
 * One frame of FLAC, as RFC 9639 defines it.
 *
 * @param first the number of its first sample, or of the frame itself if {@code fixedSize}
 * @param rateHz 0 if it is the stream's
 */
record FlacFrame(Block samples, long first, boolean fixedSize, int rateHz, int channels) {
  private static final int[] RATES_HZ = {
    0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000
  };
  private static final int[] DEPTHS = {0, 8, 12, -1, 16, 20, 24, 32};
  private static final long[][] FIXED = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};
  private static final int LEFT_SIDE = 8;
  private static final int SIDE_RIGHT = 9;
  private static final int MID_SIDE = 10;

  /** Reads on from the frame's first byte, which has been read. */
  static FlacFrame read(FlacBits in, int streamBits) throws IOException {
    FlacBits.require(in.small(7) == 0b1111100);
    boolean fixedSize = in.small(1) == 0;
    int sizeCode = in.small(4);
    int rateCode = in.small(4);
    int layout = in.small(4);
    int depth = DEPTHS[in.small(3)];
    FlacBits.require(
        in.small(1) == 0 && sizeCode > 0 && depth >= 0 && layout <= MID_SIDE && rateCode < 15);
    int channels = layout < LEFT_SIDE ? layout + 1 : 2;
    long first = codedNumber(in);
    int size =
        switch (sizeCode) {
          case 1 -> 192;
          case 2, 3, 4, 5 -> 144 << sizeCode;
          case 6, 7 -> 1 + in.small(8 * (sizeCode - 5));
          default -> 1 << sizeCode;
        };
    int rateHz =
        switch (rateCode) {
          case 12 -> 1000 * in.small(8);
          case 13 -> in.small(16);
          case 14 -> 10 * in.small(16);
          default -> RATES_HZ[rateCode];
        };
    in.check(8);
    int bits = depth == 0 ? streamBits : depth;
    long[][] values = new long[channels][size];
    for (int channel = 0; channel < channels; channel++) {
      boolean side = layout >= LEFT_SIDE && channel == (layout == SIDE_RIGHT ? 0 : 1);
      subframe(in, bits + (side ? 1 : 0), values[channel]);
    }
    in.check(16);
    return new FlacFrame(
        block(values, layout, 1f / (1L << (bits - 1))), first, fixedSize, rateHz, channels);
  }

  private static long codedNumber(FlacBits in) throws IOException {
    int lead = in.small(8);
    int ones = Integer.numberOfLeadingZeros(~(lead << 24));
    long value = lead & (0x7F >> ones);
    for (int more = 1; more < ones; more++) {
      value = value << 6 | (in.small(8) & 0x3F);
    }
    return value;
  }

  private static void subframe(FlacBits in, int depth, long[] out) throws IOException {
    int kind = in.small(7);
    int wasted = in.small(1) == 0 ? 0 : in.unary() + 1;
    int bits = depth - wasted;
    int order = kind >= 32 ? kind - 31 : kind >= 8 ? kind - 8 : kind == 1 ? out.length : 1;
    FlacBits.require(
        bits > 0
            && order <= out.length
            && (kind < 2 || (kind >= 8 && kind <= 12) || (kind >= 32 && kind < 64)));
    for (int i = 0; i < order; i++) {
      out[i] = in.signed(bits);
    }
    if (kind == 0) {
      Arrays.fill(out, out[0]);
    } else if (kind > 1) {
      long[] weights = kind < 32 ? FIXED[order] : new long[order];
      int shift = kind < 32 ? 0 : readWeights(in, weights);
      residual(in, order, out);
      predict(weights, shift, out);
    }
    for (int i = 0; wasted > 0 && i < out.length; i++) {
      out[i] <<= wasted;
    }
  }

  /** Returns their shift. */
  private static int readWeights(FlacBits in, long[] weights) throws IOException {
    int precision = in.small(4) + 1;
    int shift = in.small(5);
    for (int k = 0; k < weights.length; k++) {
      weights[k] = in.signed(precision);
    }
    return shift;
  }

  private static void residual(FlacBits in, int order, long[] out) throws IOException {
    int parameterBits = 4 + in.small(2);
    int partitions = 1 << in.small(4);
    int size = out.length / partitions;
    FlacBits.require(parameterBits <= 5 && size * partitions == out.length && size >= order);
    for (int part = 0, i = order; part < partitions; part++) {
      int parameter = in.small(parameterBits);
      int rawBits = parameter == (1 << parameterBits) - 1 ? in.small(5) : -1;
      for (; i < (part + 1) * size; i++) {
        if (rawBits >= 0) {
          out[i] = in.signed(rawBits);
        } else {
          long folded = (long) in.unary() << parameter | in.unsigned(parameter);
          out[i] = folded >>> 1 ^ -(folded & 1);
        }
      }
    }
  }

  private static void predict(long[] weights, int shift, long[] values) {
    for (int i = weights.length; i < values.length; i++) {
      long sum = 0;
      for (int k = 0; k < weights.length; k++) {
        sum += weights[k] * values[i - 1 - k];
      }
      values[i] += sum >> shift;
    }
  }

  private static Block block(long[][] values, int layout, float scale) {
    for (int i = 0; layout >= LEFT_SIDE && i < values[0].length; i++) {
      long a = values[0][i];
      long b = values[1][i];
      values[0][i] =
          layout == SIDE_RIGHT ? a + b : layout == MID_SIDE ? (2 * a + (b & 1) + b) >> 1 : a;
      values[1][i] = layout == SIDE_RIGHT ? b : values[0][i] - b;
    }
    float[][] all = new float[values.length][values[0].length];
    for (int channel = 0; channel < all.length; channel++) {
      for (int i = 0; i < all[0].length; i++) {
        all[channel][i] = values[channel][i] * scale;
      }
    }
    return Surround.pair(all, 1);
  }
}
