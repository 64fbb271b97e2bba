package org.triscan.formats.audio;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Reads FLAC's bits, most significant first, and can go back to the start of the frame in hand. */
final class FlacBits {
  /** Eight channels of the longest block, stored verbatim, are under half of this. */
  private static final int LONGEST_FRAME = 1 << 23;

  private static final int[] CRC_8 = table(0x0700);
  private static final int[] CRC_16 = table(0x8005);

  private final InputStream in;
  private byte[] bytes = new byte[1 << 16];
  private int start;
  private int position;
  private int end;
  private long cache;
  private int held;

  /** The stream is not what RFC 9639 allows. */
  static final class Invalid extends IOException {
    private static final long serialVersionUID = 1;
  }

  FlacBits(InputStream in) {
    this.in = in;
  }

  static void require(boolean condition) throws Invalid {
    if (!condition) {
      throw new Invalid();
    }
  }

  private static int[] table(int polynomial) {
    return IntStream.range(0, 256)
        .map(
            value -> {
              int crc = value << 8;
              for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1 ^ (crc >= 0x8000 ? polynomial : 0)) & 0xFFFF;
              }
              return crc;
            })
        .toArray();
  }

  /** The checksum of 8 or 16 bits. */
  static int crc(int bits, byte[] data, int from, int to) {
    int[] table = bits == 8 ? CRC_8 : CRC_16;
    int crc = 0;
    for (int i = from; i < to; i++) {
      crc = (crc << 8 ^ table[(crc >> 8 ^ data[i]) & 0xFF]) & 0xFFFF;
    }
    return crc >> (16 - bits);
  }

  /** Reads a checksum of all since the mark. */
  void check(int bits) throws IOException {
    held = 0;
    require(crc(bits, bytes, start, position) == unsigned(bits));
  }

  void mark() {
    start = position;
    held = 0;
  }

  /** Goes to the byte after the marked one. */
  void retry() {
    position = Math.min(end, start + 1);
    held = 0;
  }

  boolean hasMore() throws IOException {
    if (position < end) {
      return true;
    }
    System.arraycopy(bytes, start, bytes, 0, end - start);
    position -= start;
    end -= start;
    start = 0;
    require(end < LONGEST_FRAME);
    bytes = end < bytes.length ? bytes : Arrays.copyOf(bytes, 2 * end);
    end += Math.max(0, in.read(bytes, end, bytes.length - end));
    return position < end;
  }

  private void load() throws IOException {
    require(position < end || hasMore());
    cache = cache << 8 | (bytes[position++] & 0xFF);
    held += 8;
  }

  /** Up to 56 bits. */
  long unsigned(int bits) throws IOException {
    while (held < bits) {
      load();
    }
    held -= bits;
    return cache >>> held & ((1L << bits) - 1);
  }

  int small(int bits) throws IOException {
    return (int) unsigned(bits);
  }

  long signed(int bits) throws IOException {
    return unsigned(bits) << (64 - bits) >> (64 - bits);
  }

  /** How many zeros come before the next one. */
  int unary() throws IOException {
    int zeros = 0;
    while ((cache & ((1L << held) - 1)) == 0) {
      zeros += held;
      held = 0;
      load();
    }
    int leading = Long.numberOfLeadingZeros(cache << (64 - held));
    held -= leading + 1;
    return zeros + leading;
  }
}
