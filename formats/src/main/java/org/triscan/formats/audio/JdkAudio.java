package org.triscan.formats.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.signal.TriscanException;

/** AU and AIFF, by the JDK. */
public final class JdkAudio {
  /**
   * A writer to a pipe that does not know the length states 2 GiB or so, in frames of up to eight
   * bytes.
   */
  private static final long PLACEHOLDER_FRAMES = 0x7E00_0000 / 8;

  private JdkAudio() {}

  public static Recording read(Input input) {
    try {
      // The JDK reads compressed and little-endian AIFF-C as if it were plain.
      String head = new String(input.peek(Content.SIGNATURE_BYTES), ISO_8859_1);
      if (head.startsWith("AIFC", 8) && !head.contains("NONE")) {
        throw new Ffmpeg.Needed("a compressed AIFF-C file");
      }
      AudioInputStream stated = AudioSystem.getAudioInputStream(input.stream());
      AudioFormat format = stated.getFormat();
      // A writer to a pipe cannot go back to fill in the length.
      AudioInputStream audio =
          stated.getFrameLength() == 0
              ? new AudioInputStream(input.stream(), format, AudioSystem.NOT_SPECIFIED)
              : stated;
      if (format.getEncoding().equals(AudioFormat.Encoding.PCM_FLOAT)) {
        return pcm(
            input, audio, format.getSampleSizeInBits() == 64 ? SampleType.F64 : SampleType.F32);
      }
      if (!format.getEncoding().equals(AudioFormat.Encoding.PCM_SIGNED)) {
        return pcm(
            input,
            AudioSystem.getAudioInputStream(
                new AudioFormat(format.getSampleRate(), 16, format.getChannels(), true, false),
                audio),
            SampleType.S16);
      }
      return pcm(
          input,
          audio,
          List.of(SampleType.S8, SampleType.S16, SampleType.S24, SampleType.S32)
              .get((format.getSampleSizeInBits() - 1) / 8));
    } catch (IOException
        | UnsupportedAudioFileException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw TriscanException.file("is a damaged or cut AU or AIFF file; copy it again", e);
    }
  }

  private static Recording pcm(Input input, AudioInputStream audio, SampleType type) {
    AudioFormat format = audio.getFormat();
    Pcm pcm =
        new Pcm(
            type,
            format.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            format.getChannels(),
            format.getSampleRate());
    long stated = input.path().isPresent() ? audio.getFrameLength() : 0;
    return Recording.of(
        Parts.ofLength(
            pcm.read(audio, Long.MAX_VALUE), stated < PLACEHOLDER_FRAMES ? stated : 0, input),
        type);
  }
}
