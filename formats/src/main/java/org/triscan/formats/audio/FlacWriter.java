package org.triscan.formats.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.triscan.formats.Pcm;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/**
 * Makes FLAC, with the fixed predictors of RFC 9639. Noise-like signals gain little from better
 * ones.
 */
public final class FlacWriter {
  /** The header has twenty bits for it. */
  public static final int MOST_RATE_HZ = (1 << 20) - 1;

  private static final int BLOCK = 4096;
  private static final int MOST_ORDER = 4;

  private final Pcm pcm;
  private final int bits;
  private final int[][] waiting;
  private final ByteArrayOutputStream frames = new ByteArrayOutputStream();
  private ByteBuffer out = ByteBuffer.allocate(0);
  private long cache;
  private int held;
  private int count;
  private long number;

  /** For 8, 16 or 24 bits. */
  public FlacWriter(Pcm pcm) {
    TriscanException.require(
        pcm.rateHz() <= MOST_RATE_HZ,
        "FLAC cannot state a rate above " + Text.hertz(MOST_RATE_HZ) + "; use wav");
    this.pcm = pcm;
    bits = 8 * pcm.type().bytes();
    waiting = new int[pcm.channels()][BLOCK];
  }

  /** The start of a file; 0 samples stands for an unknown number. */
  public byte[] header(long samples) {
    return ByteBuffer.allocate(42)
        .put("fLaC".getBytes(US_ASCII))
        .putInt(0x8000_0022)
        .putShort((short) BLOCK)
        .putShort((short) BLOCK)
        .position(18)
        .putLong(
            Math.round(pcm.rateHz()) << 44
                | (pcm.channels() - 1L) << 41
                | (bits - 1L) << 36
                | (samples >> 36 == 0 ? samples : 0))
        .array();
  }

  /** Takes little-endian signed samples, and gives the frames that they complete. */
  public byte[] add(byte[] samples, int length) {
    frames.reset();
    for (int at = 0; at < length; ) {
      for (int[] channel : waiting) {
        int value = 0;
        for (int k = 0; k < bits; k += 8) {
          value |= (samples[at++] & 0xFF) << k;
        }
        channel[count] = value << (32 - bits) >> (32 - bits);
      }
      if (++count == BLOCK) {
        frame();
      }
    }
    return frames.toByteArray();
  }

  public byte[] finish() {
    frames.reset();
    if (count > 0) {
      frame();
    }
    return frames.toByteArray();
  }

  private void frame() {
    out = ByteBuffer.allocate(32 + waiting.length * 4 * BLOCK);
    // A block size of 16 bits follows, and the rate is the header's.
    put(0xFFF870, 24);
    put(waiting.length - 1, 4);
    put(bits == 8 ? 2 : bits == 16 ? 8 : 12, 4);
    putNumber(number++);
    put(count - 1, 16);
    put(FlacBits.crc(8, out.array(), 0, out.position()), 8);
    for (int[] channel : waiting) {
      subframe(channel);
    }
    put(0, (8 - held) % 8);
    put(FlacBits.crc(16, out.array(), 0, out.position()), 16);
    frames.write(out.array(), 0, out.position());
    count = 0;
  }

  /** As UTF-8 codes a character. */
  private void putNumber(long value) {
    int more = value < 0x80 ? 0 : (62 - Long.numberOfLeadingZeros(value)) / 5;
    put((more == 0 ? 0 : 0xFF80 >> more) | value >> (6 * more), 8);
    for (int k = more - 1; k >= 0; k--) {
      put(0x80 | (value >> (6 * k) & 0x3F), 8);
    }
  }

  private void subframe(int[] samples) {
    int[] changes = Arrays.copyOf(samples, count);
    int[] best = changes;
    int bestOrder = -1;
    int bestParameter = 0;
    long least = (long) bits * count;
    for (int order = 0; order <= MOST_ORDER && order < count; order++) {
      int[] folded =
          Arrays.stream(changes, order, count).map(value -> value << 1 ^ value >> 31).toArray();
      int parameter =
          63
              - Long.numberOfLeadingZeros(
                  Arrays.stream(folded).asLongStream().sum() / folded.length + 1);
      long size =
          11L
              + (long) order * bits
              + Arrays.stream(folded)
                  .mapToLong(value -> (value >> parameter) + 1L + parameter)
                  .sum();
      if (size < least) {
        least = size;
        best = folded;
        bestOrder = order;
        bestParameter = parameter;
      }
      for (int i = count - 1; i > order; i--) {
        changes[i] -= changes[i - 1];
      }
    }
    put((bestOrder < 0 ? 1 : 8 + bestOrder) << 1, 8);
    for (int i = 0; i < (bestOrder < 0 ? count : bestOrder); i++) {
      put(samples[i], bits);
    }
    if (bestOrder >= 0) {
      residual(best, bestParameter);
    }
  }

  private void residual(int[] folded, int parameter) {
    // One partition, with a parameter of five bits.
    put(1 << 9 | parameter, 11);
    for (int value : folded) {
      for (int zeros = value >> parameter; zeros > 0; zeros -= 32) {
        put(0, Math.min(32, zeros));
      }
      put(1, 1);
      put(value, parameter);
    }
  }

  private void put(long value, int width) {
    cache = cache << width | (value & ((1L << width) - 1));
    for (held += width; held >= 8; held -= 8) {
      out.put((byte) (cache >> (held - 8)));
    }
  }
}
