package org.triscan.formats;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.triscan.dsp.Internal;

/** How one number of a sample is stored. */
public enum SampleType {
  U8(1),
  S8(1),
  S16(2),
  U16(2),
  S24(3),
  S32(4),
  F32(4),
  F64(8),
  U32(4);

  /** The value of each unsigned byte. To look it up is much quicker than to convert it. */
  private static final float[] OF_BYTE = new float[256];

  static {
    for (int level = 0; level < OF_BYTE.length; level++) {
      OF_BYTE[level] = (level - 128) / 128f;
    }
  }

  private final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  @Internal
  public boolean isFloat() {
    return this == F32 || this == F64;
  }

  /**
   * Reads {@code count} numbers, {@code stride} bytes apart. One that is not a usable number
   * becomes silence.
   */
  void read(ByteBuffer in, int from, int stride, float[] out, int count) {
    if (bytes == 1) {
      readBytes(in.array(), from, stride, this == U8 ? 0 : 0x80, out, count);
      return;
    }
    for (int i = 0, at = from; i < count; i++, at += stride) {
      float value =
          switch (this) {
            case U8 -> ((in.get(at) & 0xFF) - 128) / 128f;
            case S8 -> in.get(at) / 128f;
            case S16 -> in.getShort(at) / 32768f;
            case U16 -> (in.getChar(at) - 32768) / 32768f;
            case S24 ->
                (in.order() == ByteOrder.LITTLE_ENDIAN
                        ? in.getChar(at) | in.get(at + 2) << 16
                        : in.getShort(at) << 8 | (in.get(at + 2) & 0xFF))
                    / 0x1p23f;
            case S32 -> in.getInt(at) / 0x1p31f;
            case F32 -> in.getFloat(at);
            case U32 -> (in.getInt(at) ^ Integer.MIN_VALUE) / 0x1p31f;
            case F64 -> (float) in.getDouble(at);
          };
      out[i] = Math.abs(value) < 1e10f ? value : 0;
    }
  }

  private static void readBytes(byte[] in, int from, int stride, int sign, float[] out, int count) {
    for (int i = 0, at = from; i < count; i++, at += stride) {
      out[i] = OF_BYTE[(in[at] ^ sign) & 0xFF];
    }
  }

  /** Writes little-endian numbers, rounded and clipped, and returns how many were clipped. */
  int write(float[] in, int count, ByteBuffer out, int from, int stride) {
    double scale = 1L << (8 * Math.min(bytes, 4) - 1);
    int clipped = 0;
    for (int i = 0, at = from; i < count; i++, at += stride) {
      long exact = (long) Math.rint(in[i] * scale);
      long value = Math.max((long) -scale, Math.min((long) scale - 1, exact));
      clipped += isFloat() || value == exact ? 0 : 1;
      switch (this) {
        case U8 -> out.put(at, (byte) (value + 128));
        case S8 -> out.put(at, (byte) value);
        case S16 -> out.putShort(at, (short) value);
        case U16 -> out.putShort(at, (short) (value + 32768));
        case S24 -> out.putShort(at, (short) value).put(at + 2, (byte) (value >> 16));
        case S32 -> out.putInt(at, (int) value);
        case F32 -> out.putFloat(at, in[i]);
        case U32 -> out.putInt(at, (int) value ^ Integer.MIN_VALUE);
        case F64 -> out.putDouble(at, in[i]);
      }
    }
    return clipped;
  }
}
