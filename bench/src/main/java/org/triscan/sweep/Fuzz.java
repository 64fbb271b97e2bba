package org.triscan.sweep;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.audio.FlacReader;
import org.triscan.formats.audio.Mp3Reader;
import org.triscan.formats.audio.OggReader;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.signal.ScopeCsv;
import org.triscan.formats.signal.SigMf;
import org.triscan.formats.signal.Wav;
import org.triscan.formats.text.Captions;
import org.triscan.formats.text.MetaFile;
import org.triscan.formats.video.Y4mReader;
import org.triscan.modem.Packet;
import org.triscan.picture.Picture;
import org.triscan.signal.TriscanException;

/** Jazzer's target. A parser may give a result or a {@link TriscanException}, and nothing else. */
public final class Fuzz {
  private static final String PARSER = System.getProperty("parser", "wav");

  /** Compression lets a small file hold hours. */
  private static final int MOST_BLOCKS = 40;

  private Fuzz() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    try (Input input =
        Input.of(
            new ByteArrayInputStream(PARSER.equals("ffx") ? withChecksums(bytes) : bytes), "")) {
      switch (PARSER) {
        case "wav" -> drain(Wav.read(input));
        case "flac" -> drain(FlacReader.read(input));
        case "ogg" -> drain(OggReader.read(input));
        case "mp3" -> drain(Mp3Reader.read(input));
        case "sigmf" -> drain(SigMf.readArchive(input, OptionalDouble.empty()));
        case "csv" -> drain(ScopeCsv.read(input));
        case "ffx" -> Ffx.read(input);
        case "y4m" -> new Y4mReader(input).next().ifPresent(Picture::copyOf);
        case "captions" -> Captions.write(Captions.read(input), true);
        default -> MetaFile.read(input);
      }
    } catch (TriscanException | IOException | Ffmpeg.Needed refused) {
      // That is the right answer to most inputs.
    }
  }

  private static void drain(Recording recording) {
    for (int blocks = 0; blocks < MOST_BLOCKS; blocks++) {
      if (recording.samples().next().length() == 0) {
        return;
      }
    }
  }

  /** Otherwise no change would get past them. */
  private static byte[] withChecksums(byte[] file) {
    ByteBuffer out = ByteBuffer.wrap(file.clone());
    for (int at = 8;
        at + 12 <= file.length && out.getInt(at) >= 0 && out.getInt(at) <= file.length - at - 12;
        at += 12 + out.getInt(at)) {
      out.putInt(
          at + 8 + out.getInt(at),
          Packet.crc(Arrays.copyOfRange(file, at + 4, at + 8 + out.getInt(at))));
    }
    return out.array();
  }
}
