package org.triscan.formats;

import java.nio.file.CopyOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Rows;
import org.triscan.signal.Reception;
import org.triscan.signal.TriscanException;

/**
 * Whole files in one call each. A file that exists is replaced only if {@link
 * StandardCopyOption#REPLACE_EXISTING} is given.
 */
public final class MediaFiles {
  private MediaFiles() {}

  /** Sends a picture file, of any kind that triscan reads, to a 16-bit WAV file. */
  public static void encode(Encoder encoder, Path picture, Path wav) {
    SignalWriter.writeWav(encoder.encode(readPicture(picture)), wav);
  }

  /** The same, and may replace the file. */
  public static void encode(Encoder encoder, Path picture, Path wav, CopyOption option) {
    writeWav(encoder.encode(readPicture(picture)), wav, option);
  }

  /** Writes a signal as a 16-bit WAV file. */
  public static void writeWav(SampleSource signal, Path wav, CopyOption... options) {
    SignalWriter.writeWav(signal, wav, replaces(options));
  }

  private static boolean replaces(CopyOption... options) {
    return List.of(options).contains(StandardCopyOption.REPLACE_EXISTING);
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
    write(received, path, false);
  }

  /** The same, and may replace the file. */
  public static void writePicture(Reception received, Path path, CopyOption option) {
    write(received, path, replaces(option));
  }

  private static void write(Reception received, Path path, boolean replace) {
    String name = path.toString();
    PictureType type =
        PictureType.named(name.substring(name.lastIndexOf('.') + 1))
            .orElseThrow(
                () ->
                    TriscanException.usage(
                        name + ": a picture is written as .png, .jpg, .tif, .bmp or .ffx"));
    try (Output output = Output.to(path, replace)) {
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
