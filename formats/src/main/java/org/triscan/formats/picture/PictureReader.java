package org.triscan.formats.picture;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.triscan.dsp.Internal;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.io.SizeLimit;
import org.triscan.picture.Rows;
import org.triscan.signal.Header;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** Reads a picture of any kind, upright and in sRGB. */
public final class PictureReader {
  private static final int MAX_BYTES = 800 << 20;
  private static final int HEAD_BYTES = 1 << 20;

  private PictureReader() {}

  public static Rows read(Path path) {
    try (Input input = Input.of(path)) {
      return read(input);
    }
  }

  public static Rows read(Input input) {
    return switch (input.content()) {
      case FFX -> Ffx.read(input).pixels();
      case PICTURE -> described(input).picture();
      case EMPTY -> throw TriscanException.file("is empty; give a picture");
      case Y4M ->
          throw TriscanException.file("is video, which only the television modes send")
              .with(Remedy.TELEVISION_MODE);
      case UNKNOWN ->
          throw TriscanException.file(
              "is not a picture that triscan reads; use PNG, JPEG, WebP, TIFF, BMP, GIF or .ffx");
      default -> throw TriscanException.file("is a signal, not a picture").with(Remedy.DECODE);
    };
  }

  /** A picture with its file, whose text is looked for only if it is asked for. */
  public record Described(Rows picture, byte[] file) {
    /** A PNG's text, by keyword. */
    @Internal
    public Map<String, String> texts() {
      return PictureText.texts(file);
    }

    /** The fields that the file gives. Where it was taken is left out unless that is wanted. */
    public Header header(boolean withPlace) {
      return PictureText.read(file, withPlace);
    }
  }

  /** For an input that is a {@link Content#PICTURE}. */
  public static Described described(Input input) {
    checkClaim(input);
    byte[] file = input.readAll(MAX_BYTES);
    return new Described(decode(file), file);
  }

  /** Checks the size from the start of the file. A TIFF file may state it anywhere. */
  private static void checkClaim(Input input) {
    ByteBuffer head = ByteBuffer.wrap(input.peek(HEAD_BYTES));
    if (head.get(1) == 'P' && head.limit() >= 24) {
      SizeLimit.check(
          Integer.toUnsignedLong(head.getInt(16)), Integer.toUnsignedLong(head.getInt(20)));
    } else if (head.limit() == HEAD_BYTES) {
      Optional<Path> file =
          input
              .path()
              .filter(
                  path ->
                      path.getFileSystem().equals(FileSystems.getDefault())
                          && FileNames.isPlain(path));
      try (ImageInputStream stream =
          file.isPresent()
              ? new FileImageInputStream(file.get().toFile())
              : new ByteArrayImageInputStream(head.array())) {
        open(stream).dispose();
      } catch (TriscanException e) {
        throw e;
      } catch (IOException | RuntimeException unknown) {
        // Reading it whole will tell.
      }
    }
  }

  private static ImageReader open(ImageInputStream stream) throws IOException {
    Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
    if (!readers.hasNext()) {
      throw new IOException("no reader knows it");
    }
    ImageReader reader = readers.next();
    reader.setInput(stream, true, true);
    SizeLimit.check(reader.getWidth(0), reader.getHeight(0));
    return reader;
  }

  private static Rows decode(byte[] bytes) {
    try (ImageInputStream stream = new ByteArrayImageInputStream(bytes)) {
      ImageReader reader = open(stream);
      try {
        // The JPEG reader only warns of a missing end, and fills it with grey.
        reader.addIIOReadWarningListener(
            (source, warning) -> {
              if (warning.matches("(?is).*(truncated|premature).*")) {
                throw new IllegalStateException("it is cut short");
              }
            });
        BufferedImage image = reader.read(0);
        PictureTags tags = PictureTags.of(bytes);
        return PixelShape.asStated(
            Upright.of(new ImageRows(image, tags), tags.orientation()), bytes, tags.orientation());
      } finally {
        reader.dispose();
      }
    } catch (TriscanException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      if (e.getCause() instanceof OutOfMemoryError exhausted) {
        throw exhausted;
      }
      throw TriscanException.file(
          "is a damaged or cut picture ("
              + Objects.requireNonNullElse(e.getMessage(), "it ends early")
              + "); copy or export it again",
          e);
    }
  }
}
