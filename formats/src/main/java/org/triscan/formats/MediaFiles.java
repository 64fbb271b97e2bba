package org.triscan.formats;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Rows;
import org.triscan.signal.Reception;
import org.triscan.signal.TriscanException;

/** Whole files in one call each. A file that exists is never replaced. */
public final class MediaFiles {
  private MediaFiles() {}

  /** Sends a picture file, of any kind that triscan reads, to a 16-bit WAV file. */
  public static void encode(Encoder encoder, Path picture, Path wav) {
    SignalWriter.writeWav(encoder.encode(readPicture(picture)), wav);
  }

  /**
   * Every picture in a signal file. They are held in memory; for a long recording, read {@link
   * Decoder#decode}'s stream.
   */
  public static List<Reception> decode(Decoder decoder, Path signal) {
    try (Input input = Input.of(signal)) {
      List<Reception> found = decoder.decode(SignalReader.open(input).samples()).toList();
      input.requireWhole();
      return found;
    } catch (TriscanException e) {
      throw e.about(signal.toString());
    }
  }

  public static Rows readPicture(Path path) {
    try {
      return PictureReader.read(path);
    } catch (TriscanException e) {
      throw e.about(path.toString());
    }
  }

  /** Writes a picture as the kind of file that the name's extension says. */
  public static void writePicture(Reception received, Path path) {
    String name = path.toString();
    PictureType type =
        PictureType.named(name.substring(name.lastIndexOf('.') + 1))
            .orElseThrow(
                () ->
                    TriscanException.usage(
                        name + ": a picture is written as .png, .jpg, .tif, .bmp or .ffx"));
    try (Output output = Output.to(path, false)) {
      output.write(
          type.encode(
              received.picture(),
              received.header(),
              received.dropouts(),
              Optional.of(received.mode())));
      output.commit();
    }
  }
}
