package org.triscan.formats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.audio.FlacReader;
import org.triscan.formats.audio.JdkAudio;
import org.triscan.formats.audio.Mp3Reader;
import org.triscan.formats.audio.OggReader;
import org.triscan.formats.io.Failures;
import org.triscan.formats.signal.Archive;
import org.triscan.formats.signal.CaptureRate;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.signal.RawName;
import org.triscan.formats.signal.ScopeCsv;
import org.triscan.formats.signal.SdrIq;
import org.triscan.formats.signal.SigMf;
import org.triscan.formats.signal.Tbc;
import org.triscan.formats.signal.Wav;
import org.triscan.signal.Marks;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** Opens a signal of any kind. */
public final class SignalReader {
  /** What the user says of raw samples. A rate also overrides a SigMF recording's. */
  public record Hints(Optional<SignalType> type, OptionalDouble rateHz) {
    public static final Hints NONE = new Hints(Optional.empty(), OptionalDouble.empty());
  }

  private static final int GUESS_BYTES = 1 << 16;

  private SignalReader() {}

  public static Recording open(Input input) {
    return open(input, Hints.NONE);
  }

  public static Recording open(Input input, Hints hints) {
    RawName name = RawName.of(input.name());
    Capture named = new Capture(0, name.centreHz(), name.start());
    try {
      return choose(input, hints).orElse(named);
    } catch (Ffmpeg.Needed needed) {
      return Ffmpeg.sound(input, Ffmpeg.missing(needed.what())).orElse(named);
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }

  /** ffmpeg may make something of a file that our reader refuses. If not, our reason stands. */
  private static Recording audio(Input input, Content content) {
    TriscanException refusal;
    try {
      return switch (content) {
        case WAV -> Wav.read(input);
        case FLAC -> CaptureRate.ofThousandth(FlacReader.read(input), input);
        case MP3 -> Mp3Reader.read(input);
        case VORBIS -> OggReader.read(input);
        default -> JdkAudio.read(input);
      };
    } catch (TriscanException e) {
      refusal = e;
    } catch (IOException e) {
      refusal = Failures.reading(e);
    }
    try {
      return Ffmpeg.sound(input, refusal);
    } catch (TriscanException alsoRefused) {
      throw refusal;
    }
  }

  private static Recording choose(Input input, Hints hints) throws IOException {
    RawName name = RawName.of(input.name());
    Content content = input.content();
    if (hints.type().filter(SignalType::isRaw).isPresent() && content != Content.EMPTY) {
      return raw(input, name, hints);
    }
    if (input.name().toLowerCase(Locale.ROOT).matches(".*\\.sigmf-(meta|data)")) {
      return SigMf.read(input, hints.rateHz());
    }
    if (content != Content.EMPTY && input.name().toLowerCase(Locale.ROOT).endsWith(".tbc")) {
      return Tbc.read(input);
    }
    if (content == Content.UNKNOWN && input.name().toLowerCase(Locale.ROOT).endsWith(".csv")) {
      return ScopeCsv.read(input);
    }
    if (SdrIq.isIn(input)
        || (content != Content.EMPTY && input.name().toLowerCase(Locale.ROOT).endsWith(".sdriq"))) {
      return SdrIq.read(input);
    }
    if (name.type().isEmpty() && Archive.isCompressed(input)) {
      return SigMf.readArchive(input, hints.rateHz());
    }
    // An MP3 frame's mark is so short that raw samples often start with it.
    boolean rawByName = name.type().isPresent() || hints.rateHz().isPresent();
    return switch (content == Content.MP3 && rawByName && input.peek(1)[0] != 'I'
        ? Content.UNKNOWN
        : content) {
      case EMPTY -> throw TriscanException.file("is empty; give a recording");
      case PICTURE, FFX, Y4M ->
          throw TriscanException.file("is a picture or video, not a signal").with(Remedy.ENCODE);
      case WAV, FLAC, MP3, VORBIS, AU_OR_AIFF -> audio(input, content);
      case SIGMF_META -> SigMf.read(input, hints.rateHz());
      case TAR -> SigMf.readArchive(input, hints.rateHz());
      case UNKNOWN ->
          rawByName
              ? raw(input, name, hints)
              : Ffmpeg.sound(
                  input, Ffmpeg.missing("not a signal format that triscan reads itself"));
    };
  }

  private static Recording raw(Input input, RawName name, Hints hints) {
    double rateHz =
        hints
            .rateHz()
            .orElseGet(
                () ->
                    name.rateHz()
                        .orElseThrow(
                            () ->
                                TriscanException.usage(
                                        "raw samples need their rate, and the name does not give it as capture_250k.cu8 would")
                                    .with(Remedy.STATE_RATE)));
    SignalType type = hints.type().filter(SignalType::isRaw).or(name::type).orElse(SignalType.S16);
    boolean complex =
        hints.type().isPresent()
            ? type.isComplexOnly()
            : name.complex()
                || (type == SignalType.S16
                    && (name.type().isEmpty() || rateHz > 2e6)
                    && looksInterleaved(input));
    Pcm pcm = Pcm.littleEndian(type.samples(), new SignalFormat(rateHz, complex));
    Recording recording =
        new Recording(
            pcm.read(input.stream(), Long.MAX_VALUE),
            type.samples(),
            OptionalDouble.empty(),
            new Facts(new ArrayList<>(), hints.rateHz().isEmpty(), false, false, new Marks()));
    return hints.rateHz().isPresent() ? recording : CaptureRate.ofRounded(recording, input);
  }

  /**
   * hacktv writes real and complex 16-bit samples under any name. In I and Q, a number is more like
   * the next but one.
   */
  private static boolean looksInterleaved(Input input) {
    ByteBuffer head = ByteBuffer.wrap(input.peek(GUESS_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    long toNext = 0;
    long toNextButOne = 0;
    for (int at = 0; at + 6 <= head.limit(); at += 2) {
      toNext += Math.abs(head.getShort(at + 2) - head.getShort(at));
      toNextButOne += Math.abs(head.getShort(at + 4) - head.getShort(at));
    }
    return toNext > 1.2 * toNextButOne;
  }
}
