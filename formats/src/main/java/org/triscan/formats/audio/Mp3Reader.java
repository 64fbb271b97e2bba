package org.triscan.formats.audio;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javazoom.jl.decoder.Bitstream;
import javazoom.jl.decoder.Decoder;
import javazoom.jl.decoder.JavaLayerException;
import javazoom.jl.decoder.SampleBuffer;
import org.triscan.dsp.Block;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;

/**
 * Reads MPEG layer III by JLayer. The frames are found here, since the library passes over all that
 * differ from the first.
 */
public final class Mp3Reader {
  private static final int[] RATES_HZ = {44_100, 48_000, 32_000};
  private static final int[] KILOBITS = {
    0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0
  };
  private static final int[] LOW_RATE_KILOBITS = {
    0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0
  };

  /** More than a trailing tag or a cut frame would leave. */
  private static final int MOST_STRAY_BYTES = 4096;

  /**
   * After the side information and Xing's table of 120 bytes come the encoder's name and, 21 bytes
   * on, its delay in 12 bits.
   */
  private static final Pattern LAME_TAG =
      Pattern.compile("(?s).{13,38}?(?:Xing|Info).{116}(?:LAME|Lavf|Lavc).{17}(..)");

  /** Its flags, of which the last says that the number of frames follows. */
  private static final Pattern XING_TAG =
      Pattern.compile("(?s).{13,38}?(?:Xing|Info).{3}(.)(.{4})");

  private static final int DECODER_DELAY = 529;

  private static final float LIBRARY_FULL_SCALE = 32_700;

  /** A frame's header; {@code bytes} is 0 if it is none. */
  private record FrameHead(int rateHz, int channels, int bytes) {
    static FrameHead at(byte[] data, int at) {
      int word = at + 4 <= data.length ? ByteBuffer.wrap(data).getInt(at) : 0;
      int version = word >> 19 & 3;
      int rate = word >> 10 & 3;
      int kilobits = (version == 3 ? KILOBITS : LOW_RATE_KILOBITS)[word >> 12 & 15];
      if ((word & 0xFFE6_0000) != 0xFFE2_0000 || version == 1 || rate == 3 || kilobits == 0) {
        return new FrameHead(0, 0, 0);
      }
      int rateHz = RATES_HZ[rate] >> (version == 3 ? 0 : version == 2 ? 1 : 2);
      return new FrameHead(
          rateHz,
          (word >> 6 & 3) == 3 ? 1 : 2,
          (version == 3 ? 144_000 : 72_000) * kilobits / rateHz + (word >> 9 & 1));
    }

    int samples() {
      return rateHz >= RATES_HZ[2] ? 1152 : 576;
    }

    boolean isLike(FrameHead other) {
      return rateHz == other.rateHz && channels == other.channels;
    }
  }

  private final Input input;
  private long stray;

  private Mp3Reader(Input input) {
    this.input = input;
  }

  public static Recording read(Input input) throws IOException {
    skipTags(input);
    return input.content() == Content.FLAC
        ? FlacReader.read(input)
        : Parts.joined(input, new Mp3Reader(input)::stream);
  }

  private static void skipTags(Input input) throws IOException {
    for (byte[] head = input.peek(10);
        head.length == 10
            && head[0] == 'I'
            && head[1] == 'D'
            && head[2] == '3'
            && head[3] < 5
            && head[3] > 1;
        head = input.peek(10)) {
      input.stream()
          .skipNBytes(
              10L
                  + ((head[6] & 127) << 21
                      | (head[7] & 127) << 14
                      | (head[8] & 127) << 7
                      | (head[9] & 127)));
    }
  }

  /** Goes to the next frame. One that is not like the last must have its like after it. */
  private Optional<FrameHead> seek(FrameHead last, long mostStray) throws IOException {
    for (long passed = 0; passed < mostStray; passed++) {
      skipTags(input);
      byte[] word = input.peek(4);
      FrameHead head = FrameHead.at(word, 0);
      if (word.length < 4) {
        break;
      }
      if (head.bytes() > 0
          && ((passed == 0 && head.isLike(last))
              || head.isLike(FrameHead.at(input.peek(head.bytes() + 4), head.bytes())))) {
        return Optional.of(head);
      }
      input.stream().skipNBytes(1);
      if (++stray == MOST_STRAY_BYTES && last.bytes() > 0) {
        input.warn("has stretches that are not MP3 frames, which are left out");
      }
    }
    return Optional.empty();
  }

  private Optional<Recording> stream() throws IOException {
    return seek(new FrameHead(0, 0, 0), 16 * MOST_STRAY_BYTES)
        .map(
            first -> {
              byte[] tag = input.peek(first.bytes());
              int[] early = {earlySamples(tag, first)};
              long stated = statedFrames(tag) * first.samples() - early[0];
              Bitstream bits = new Bitstream(frames(first));
              Decoder decoder = new Decoder();
              Recording part =
                  Parts.part(
                      new Pcm(
                          SampleType.S16,
                          ByteOrder.LITTLE_ENDIAN,
                          first.channels(),
                          first.rateHz()),
                      () -> {
                        Block block = decode(bits, decoder, first);
                        for (;
                            block.length() > 0 && early[0] >= block.length();
                            block = decode(bits, decoder, first)) {
                          early[0] -= block.length();
                        }
                        Block rest =
                            early[0] == 0 || block.length() == 0
                                ? block
                                : block.slice(early[0], block.length() - early[0]);
                        early[0] = 0;
                        return rest;
                      });
              return part.with(Parts.ofLength(part.samples(), stated, input));
            });
  }

  /** The number of frames that Xing's tag states, or 0. */
  private static long statedFrames(byte[] frame) {
    Matcher tag = XING_TAG.matcher(new String(frame, StandardCharsets.ISO_8859_1));
    return tag.lookingAt() && (tag.group(1).charAt(0) & 1) != 0
        ? ByteBuffer.wrap(frame).getInt(tag.start(2))
        : 0;
  }

  /**
   * How many samples come before the sound, if a first frame is LAME's tag: its own, the encoder's
   * delay that it states, and the decoder's.
   */
  private static int earlySamples(byte[] frame, FrameHead kind) {
    Matcher tag = LAME_TAG.matcher(new String(frame, StandardCharsets.ISO_8859_1));
    return tag.lookingAt()
        ? kind.samples()
            + (tag.group(1).charAt(0) << 4 | tag.group(1).charAt(1) >> 4)
            + DECODER_DELAY
        : 0;
  }

  /** The frames that are like the first, and nothing between them. */
  private InputStream frames(FrameHead kind) {
    return new InputStream() {
      private int left;

      @Override
      public int read() throws IOException {
        byte[] one = readNBytes(1);
        return one.length == 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] buffer, int at, int count) throws IOException {
        try {
          left =
              left > 0
                  ? left
                  : seek(kind, Long.MAX_VALUE).filter(kind::isLike).map(FrameHead::bytes).orElse(0);
        } catch (EOFException cutTag) {
          return -1;
        }
        int got = left == 0 ? -1 : input.stream().read(buffer, at, Math.min(count, left));
        left -= Math.max(0, got);
        return got;
      }
    };
  }

  /** A frame that cannot be decoded, such as the first after a cut, is silence of its length. */
  private static Block decode(Bitstream bits, Decoder decoder, FrameHead kind) throws IOException {
    int count = kind.samples();
    try {
      var header = bits.readFrame();
      if (header == null) {
        return Block.END;
      }
      try {
        SampleBuffer samples = (SampleBuffer) decoder.decodeFrame(header, bits);
        Block block =
            Parts.deinterleaved(
                Arrays.copyOf(
                    Arrays.copyOf(samples.getBuffer(), samples.getBufferLength()),
                    count * kind.channels()),
                count,
                kind.channels(),
                1);
        block.scale(32_768 / LIBRARY_FULL_SCALE);
        return block;
      } catch (JavaLayerException | RuntimeException damage) {
        return Block.allocate(count, kind.channels() > 1);
      } finally {
        bits.closeFrame();
      }
    } catch (JavaLayerException | IndexOutOfBoundsException e) {
      throw new IOException("an MP3 frame is damaged", e);
    }
  }
}
