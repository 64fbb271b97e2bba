package org.triscan.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.triscan.dsp.Block;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.io.Failures;
import org.triscan.formats.signal.Pcm16;
import org.triscan.formats.signal.Surround;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** Interleaved samples in a byte stream. Two or more channels are read as I and Q. */
public record Pcm(SampleType type, ByteOrder order, int channels, double rateHz) {
  public static final double MIN_RATE_HZ = 1000;
  public static final double MAX_RATE_HZ = 500e6;

  private static final int MAX_CHANNELS = 64;
  private static final int BLOCK_BYTES = 1 << 17;

  public Pcm {
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      throw TriscanException.file(
          "a sample rate of "
              + Text.hertz(rateHz)
              + " is outside the limits of "
              + Text.hertz(MIN_RATE_HZ)
              + " to "
              + Text.hertz(MAX_RATE_HZ));
    }
    if (channels < 1 || channels > MAX_CHANNELS) {
      throw TriscanException.file("claims " + channels + " channels; the limit is " + MAX_CHANNELS);
    }
  }

  public static Pcm littleEndian(SampleType type, SignalFormat format) {
    return new Pcm(type, ByteOrder.LITTLE_ENDIAN, format.complex() ? 2 : 1, format.rateHz());
  }

  @Internal
  public int frameBytes() {
    return channels * type.bytes();
  }

  /**
   * The samples in up to {@code limit} bytes. Each block is what one read gives, so a live pipe is
   * never kept waiting.
   */
  @Internal
  public SampleSource read(InputStream in, long limit) {
    ByteBuffer buffer = ByteBuffer.allocate(BLOCK_BYTES).order(order);
    Block block = Block.allocate(BLOCK_BYTES / frameBytes(), channels > 1);
    Pcm16 pcm16 = new Pcm16();
    long[] left = {limit};
    return SampleSource.of(
        new SignalFormat(rateHz, channels > 1),
        () -> {
          try {
            while (buffer.position() < frameBytes()) {
              int got =
                  left[0] == 0
                      ? -1
                      : in.read(
                          buffer.array(),
                          buffer.position(),
                          (int) Math.min(buffer.remaining(), left[0]));
              if (got < 0) {
                return Block.END;
              }
              left[0] -= got;
              buffer.position(buffer.position() + got);
            }
          } catch (IOException e) {
            throw Failures.reading(e);
          }
          int count = buffer.position() / frameBytes();
          unpack(buffer, pcm16, block.first(count));
          buffer.flip().position(count * frameBytes());
          buffer.compact();
          return block.first(count);
        });
  }

  private void unpack(ByteBuffer buffer, Pcm16 pcm16, Block block) {
    if (type == SampleType.S16 && channels <= 2) {
      pcm16.unpack(buffer, block);
      return;
    }
    if (channels > 2) {
      float[][] all = new float[channels][block.length()];
      for (int channel = 0; channel < channels; channel++) {
        type.read(buffer, channel * type.bytes(), frameBytes(), all[channel], block.length());
      }
      Surround.pair(all, 1).copyTo(0, block, 0, block.length());
      return;
    }
    type.read(buffer, 0, frameBytes(), block.re(), block.length());
    if (channels > 1) {
      type.read(buffer, type.bytes(), frameBytes(), block.im(), block.length());
    }
  }
}
