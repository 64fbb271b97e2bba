package org.triscan.formats.signal;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import javazoom.jl.decoder.Bitstream;
import javazoom.jl.decoder.JavaLayerException;
import javazoom.jl.decoder.SampleBuffer;
import javazoom.spi.vorbis.sampled.convert.VorbisFormatConversionProvider;
import javazoom.spi.vorbis.sampled.file.VorbisAudioFileReader;
import org.jflac.FLACDecoder;
import org.jflac.frame.Frame;
import org.jflac.metadata.StreamInfo;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.signal.TriscanException;

/**
 * FLAC, MP3, Ogg Vorbis, AU and AIFF, by their libraries. Damage part of the way through ends the
 * recording there.
 */
public final class CompressedAudio {
  private static final int MOST_BAD_FRAMES = 50;

  private interface Frames {
    Block next() throws IOException, JavaLayerException;
  }

  private CompressedAudio() {}

  public static Recording flac(Input input) {
    try {
      FLACDecoder decoder = new FLACDecoder(input.stream());
      StreamInfo info = decoder.readStreamInfo();
      decoder.readMetadata(info);
      Pcm pcm =
          new Pcm(
              info.getBitsPerSample() > 16 ? SampleType.S24 : SampleType.S16,
              ByteOrder.LITTLE_ENDIAN,
              info.getChannels(),
              info.getSampleRate());
      float scale = 1f / (1L << (info.getBitsPerSample() - 1));
      return recording(
          pcm,
          () -> {
            Frame frame = decoder.readNextFrame();
            if (frame == null) {
              return Block.END;
            }
            Block block = Block.allocate(frame.header.blockSize, pcm.channels() > 1);
            for (int channel = 0; channel < Math.min(2, pcm.channels()); channel++) {
              int[] values = decoder.getChannelData()[channel].getOutput();
              float[] out = channel == 0 ? block.re() : block.im();
              for (int i = 0; i < out.length; i++) {
                out[i] = values[i] * scale;
              }
            }
            return block;
          });
    } catch (IOException | RuntimeException e) {
      throw damaged("FLAC", e);
    }
  }

  public static Recording mp3(Input input) {
    try {
      skipTag(input);
      if (input.content() == Content.FLAC) {
        return flac(input);
      }
      Bitstream bits = new Bitstream(input.stream());
      var first = bits.readFrame();
      if (first == null) {
        throw new Ffmpeg.Needed("no MP3 audio that triscan reads itself");
      }
      Pcm pcm =
          new Pcm(
              SampleType.S16,
              ByteOrder.LITTLE_ENDIAN,
              first.mode() == 3 ? 1 : 2,
              first.frequency());
      var decoder = new javazoom.jl.decoder.Decoder();
      return recording(
          pcm,
          () -> {
            for (int bad = 0; bad < MOST_BAD_FRAMES; bad++) {
              var header = bits.readFrame();
              if (header == null) {
                break;
              }
              try {
                Block block =
                    deinterleave((SampleBuffer) decoder.decodeFrame(header, bits), pcm.channels());
                if (block.length() > 0) {
                  return block;
                }
              } catch (JavaLayerException | IndexOutOfBoundsException skipped) {
                // A bad frame is a few milliseconds lost, which the receivers ride out.
              } finally {
                bits.closeFrame();
              }
            }
            return Block.END;
          });
    } catch (IOException | JavaLayerException | IndexOutOfBoundsException e) {
      throw damaged("MP3", e);
    }
  }

  /** The library would read a whole ID3 tag into memory, whatever size it claims. */
  private static void skipTag(Input input) throws IOException {
    for (byte[] head = input.peek(10);
        head.length == 10 && head[0] == 'I' && head[1] == 'D' && head[2] == '3';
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

  private static Block deinterleave(SampleBuffer buffer, int channels) {
    Block block = Block.allocate(buffer.getBufferLength() / channels, channels > 1);
    for (int i = 0; i < block.length(); i++) {
      block.re()[i] = buffer.getBuffer()[i * channels] / 32768f;
      if (channels > 1) {
        block.im()[i] = buffer.getBuffer()[2 * i + 1] / 32768f;
      }
    }
    return block;
  }

  public static Recording vorbis(Input input) {
    try {
      AudioInputStream coded = new VorbisAudioFileReader().getAudioInputStream(input.stream());
      AudioFormat wanted =
          new AudioFormat(
              coded.getFormat().getSampleRate(), 16, coded.getFormat().getChannels(), true, false);
      return pcm(
          new VorbisFormatConversionProvider().getAudioInputStream(wanted, coded), SampleType.S16);
    } catch (IOException | UnsupportedAudioFileException | RuntimeException e) {
      throw damaged("Ogg Vorbis", e);
    }
  }

  public static Recording auOrAiff(Input input) {
    try {
      // The JDK reads compressed and little-endian AIFF-C as if it were plain.
      String head = new String(input.peek(Content.SIGNATURE_BYTES), StandardCharsets.ISO_8859_1);
      if (head.startsWith("AIFC", 8) && !head.contains("NONE")) {
        throw new Ffmpeg.Needed("a compressed AIFF-C file");
      }
      AudioInputStream audio = AudioSystem.getAudioInputStream(input.stream());
      AudioFormat format = audio.getFormat();
      if (format.getEncoding().equals(AudioFormat.Encoding.PCM_FLOAT)) {
        return pcm(audio, format.getSampleSizeInBits() == 64 ? SampleType.F64 : SampleType.F32);
      }
      if (!format.getEncoding().equals(AudioFormat.Encoding.PCM_SIGNED)) {
        return pcm(
            AudioSystem.getAudioInputStream(
                new AudioFormat(format.getSampleRate(), 16, format.getChannels(), true, false),
                audio),
            SampleType.S16);
      }
      return pcm(
          audio,
          List.of(SampleType.S8, SampleType.S16, SampleType.S24, SampleType.S32)
              .get((format.getSampleSizeInBits() - 1) / 8));
    } catch (IOException
        | UnsupportedAudioFileException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw damaged("AU or AIFF", e);
    }
  }

  private static Recording pcm(AudioInputStream audio, SampleType type) {
    AudioFormat format = audio.getFormat();
    Pcm pcm =
        new Pcm(
            type,
            format.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            format.getChannels(),
            format.getSampleRate());
    return recording(pcm, pcm.read(audio, Long.MAX_VALUE)::next);
  }

  private static Recording recording(Pcm pcm, Frames frames) {
    boolean[] ended = {false};
    return Recording.of(
        SampleSource.of(
            new SignalFormat(pcm.rateHz(), pcm.channels() > 1),
            () -> {
              try {
                return ended[0] ? Block.END : frames.next();
              } catch (IOException | JavaLayerException | RuntimeException damage) {
                ended[0] = true;
                return Block.END;
              }
            }),
        pcm.type());
  }

  private static TriscanException damaged(String format, Exception e) {
    return e instanceof TriscanException known
        ? known
        : TriscanException.file(
            "is a damaged or cut " + format + " file; copy it again, or convert it with ffmpeg", e);
  }
}
