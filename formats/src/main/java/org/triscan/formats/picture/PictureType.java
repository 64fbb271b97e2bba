package org.triscan.formats.picture;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.triscan.dsp.Internal;
import org.triscan.formats.ffx.Ffx;
import org.triscan.picture.Picture;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;

/** The kinds of picture file that can be written. */
public enum PictureType {
  PNG,
  JPEG,
  TIFF,
  BMP,
  FFX;

  public static Optional<PictureType> named(String name) {
    String usual =
        name.toUpperCase(Locale.ROOT).replaceFirst("^JPG$", "JPEG").replaceFirst("^TIF$", "TIFF");
    return Arrays.stream(values()).filter(type -> type.name().equals(usual)).findFirst();
  }

  /**
   * The file's bytes. Only .ffx keeps the dropouts, and only it and PNG the header. PNG names the
   * mode, and all but .ffx state its pixels' shape.
   */
  public byte[] encode(
      Picture picture, Header header, List<Dropout> dropouts, Optional<Mode> mode) {
    return encode(picture, header, dropouts, mode, Map.of());
  }

  /** The same, with more text for a PNG, by keyword. */
  @Internal
  public byte[] encode(
      Picture picture,
      Header header,
      List<Dropout> dropouts,
      Optional<Mode> mode,
      Map<String, String> notes) {
    double pixelAspect = mode.map(Mode::pixelAspect).orElse(1.0);
    if (this == FFX) {
      return new Ffx(picture, header, dropouts).toBytes();
    }
    return this == PNG
        ? Png.encode(
            picture,
            pixelAspect,
            PictureText.chunks(header, mode.map(Mode::name).orElse(""), notes))
        : encode(image(picture), pixelAspect);
  }

  public byte[] encode(Picture picture) {
    return encode(picture, Header.EMPTY, List.of(), Optional.empty());
  }

  /** The picture at 8 bits a colour. */
  public static BufferedImage image(Picture picture) {
    BufferedImage image =
        new BufferedImage(picture.width(), picture.height(), BufferedImage.TYPE_3BYTE_BGR);
    byte[] bytes = ((DataBufferByte) image.getRaster().getDataBuffer()).getData();
    for (int y = 0; y < picture.height(); y++) {
      for (int c = 0; c < 3; c++) {
        pack(picture.planes().get(c)[y], bytes, 3 * y * picture.width() + 2 - c);
      }
    }
    return image;
  }

  /** Puts a row's levels into every third byte. */
  static void pack(float[] row, byte[] bytes, int at) {
    for (int x = 0; x < row.length; x++) {
      bytes[at + 3 * x] = (byte) Picture.level(row[x]);
    }
  }

  /** The bytes of an image in any type but .ffx. */
  public byte[] encode(BufferedImage image) {
    return encode(image, 1);
  }

  private byte[] encode(BufferedImage image, double pixelAspect) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(Text.name(this)).next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    if (this == JPEG) {
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(0.95f);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(
          null,
          new IIOImage(
              image,
              null,
              this == TIFF && pixelAspect != 1
                  ? PixelShape.forTiff(writer, image, settings, pixelAspect)
                  : null),
          settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return pixelAspect == 1
        ? bytes.toByteArray()
        : PixelShape.patched(this, bytes.toByteArray(), pixelAspect);
  }
}
