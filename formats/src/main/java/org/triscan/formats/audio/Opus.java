package org.triscan.formats.audio;

import io.github.jaredmdobson.concentus.OpusException;
import io.github.jaredmdobson.concentus.OpusMSDecoder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.triscan.signal.TriscanException;

/** Opus packets, by Concentus. */
public final class Opus {
  public static final int RATE_HZ = 48_000;

  /** A packet lasts 120 ms at most. */
  private static final int LONGEST_PACKET = 5760;

  private static final int MAPPING_AT = 21;

  /** 5.1. */
  public static final int MOST_CHANNELS = 6;

  /** The samples by which the encoder holds sound back. */
  private static final int DELAY = 312;

  /**
   * What RFC 7845's identification header says.
   *
   * @param skipped how many samples at the start are the codec's delay
   * @param gain in 1/256 dB
   */
  public record Layout(
      int channels, int skipped, int gain, int streams, int coupled, short[] mapping) {
    /**
     * The data channel's streams for WAV's channels: the front pair and any back pair are coupled.
     */
    public static Layout forWav(int channels) {
      short[][] mappings = {
        {0}, {0, 1}, {0, 1, 2}, {0, 1, 2, 3}, {0, 1, 4, 2, 3}, {0, 1, 4, 5, 2, 3}
      };
      int coupled = Math.min(2, channels / 2);
      return new Layout(channels, DELAY, 0, channels - coupled, coupled, mappings[channels - 1]);
    }

    public static Layout read(byte[] head) {
      ByteBuffer in =
          ByteBuffer.wrap(Arrays.copyOf(head, MAPPING_AT + 255)).order(ByteOrder.LITTLE_ENDIAN);
      int channels = in.get(9) & 0xFF;
      boolean plain = in.get(18) == 0;
      short[] mapping = new short[channels];
      for (int k = 0; k < channels; k++) {
        mapping[k] = (short) (plain ? k : in.get(MAPPING_AT + k) & 0xFF);
      }
      return new Layout(
          channels,
          in.getChar(10),
          in.getShort(16),
          plain ? 1 : in.get(19) & 0xFF,
          plain ? channels - 1 : in.get(20) & 0xFF,
          mapping);
    }
  }

  /** Decodes one stream's packets, in order. */
  public static final class Receiver {
    private final OpusMSDecoder decoder;
    private final int channels;
    private final short[] samples;

    public Receiver(Layout layout) {
      channels = layout.channels();
      samples = new short[LONGEST_PACKET * channels];
      try {
        decoder =
            OpusMSDecoder.create(
                RATE_HZ, channels, layout.streams(), layout.coupled(), layout.mapping());
        decoder.setGain(layout.gain());
      } catch (OpusException | IllegalArgumentException e) {
        throw TriscanException.file("has a damaged Opus header", e);
      }
    }

    /** The packet's samples, interleaved. */
    public short[] decode(byte[] packet) {
      int count =
          decoder.decodeMultistream(packet, 0, packet.length, samples, 0, LONGEST_PACKET, 0);
      if (count < 0) {
        throw TriscanException.file("has a damaged Opus packet");
      }
      return Arrays.copyOf(samples, count * channels);
    }
  }

  private Opus() {}
}
