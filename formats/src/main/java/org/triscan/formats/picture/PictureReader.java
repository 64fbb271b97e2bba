package org.triscan.formats.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.triscan.formats.Input;
import org.triscan.formats.ffx.Ffx;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;

/** Reads a picture of any kind, upright and in sRGB. */
public final class PictureReader {
  private static final int MAX_BYTES = 800 << 20;

  private PictureReader() {}

  public static Rows read(Path path) {
    try (Input input = Input.of(path)) {
      return read(input);
    }
  }

  public static Rows read(Input input) {
    return switch (input.content()) {
      case FFX -> Ffx.read(input).pixels();
      case PICTURE -> decode(input.readAll(MAX_BYTES));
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

  /** Refuses a claimed size before any memory is taken for it. */
  public static void checkSize(long width, long height) {
    if (width < 1
        || height < 1
        || width > Picture.MAX_SIDE
        || height > Picture.MAX_SIDE
        || width * height > Picture.MAX_PIXELS) {
      throw TriscanException.file(
          "claims a size of "
              + width
              + "x"
              + height
              + "; the limits are "
              + Picture.MAX_SIDE
              + " a side and "
              + Picture.MAX_PIXELS
              + " pixels");
    }
  }

  private static Rows decode(byte[] bytes) {
    if (bytes[1] == 'P' && bytes.length >= 24) {
      checkSize(
          Integer.toUnsignedLong(ByteBuffer.wrap(bytes).getInt(16)),
          Integer.toUnsignedLong(ByteBuffer.wrap(bytes).getInt(20)));
    }
    try (ImageInputStream stream =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(stream);
      if (!readers.hasNext()) {
        throw new IOException("no reader knows it");
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(stream, true, true);
        checkSize(reader.getWidth(0), reader.getHeight(0));
        // The JPEG reader only warns of a missing end, and fills it with grey.
        reader.addIIOReadWarningListener(
            (source, warning) -> {
              if (warning.matches("(?is).*(truncated|premature).*")) {
                throw new IllegalStateException("it is cut short");
              }
            });
        BufferedImage image = reader.read(0);
        PictureTags tags = PictureTags.of(bytes);
        return Upright.of(new ImageRows(image, tags.profile()), tags.orientation());
      } finally {
        reader.dispose();
      }
    } catch (TriscanException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw TriscanException.file(
          "is a damaged or cut picture ("
              + Objects.requireNonNullElse(e.getMessage(), "it ends early")
              + "); copy or export it again",
          e);
    }
  }
}
