package org.triscan.formats.picture;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.exif.ExifIFD0Directory;
import java.awt.color.ICC_Profile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.zip.InflaterInputStream;

/**
 * What a picture file says of itself that ImageIO does not act on.
 *
 * @param orientation the EXIF value, 1 to 8
 * @param profile a PNG's embedded colour profile
 * @param gamma what a PNG without a profile says that it raised light to, unless that is as sRGB
 *     does
 * @param clearGrey the level, from 0 to 1, that is transparent in a grey PNG
 * @param premultiplied whether a TIFF file's colours already lie over black
 */
record PictureTags(
    int orientation,
    Optional<ICC_Profile> profile,
    OptionalDouble gamma,
    OptionalDouble clearGrey,
    boolean premultiplied) {
  private static final int MAX_PROFILE_BYTES = 8 << 20;
  private static final int PNG_COLOR_TYPE_AT = 25;

  static PictureTags of(byte[] bytes) {
    if (bytes[1] != 'P') {
      return Exif.tags(bytes);
    }
    // The EXIF library is slow to load, and few PNGs need it.
    return new PictureTags(
        pngChunk(bytes, "eXIf").map(exif -> Exif.tags(exif).orientation()).orElse(1),
        pngChunk(bytes, "iCCP").flatMap(PictureTags::profile),
        gamma(bytes),
        clearGrey(bytes),
        false);
  }

  private static OptionalDouble gamma(byte[] png) {
    double gamma =
        pngChunk(png, "gAMA")
            .filter(chunk -> chunk.length == 4)
            .map(chunk -> ByteBuffer.wrap(chunk).getInt() / 1e5)
            .orElse(0.0);
    boolean overruled = pngChunk(png, "sRGB").isPresent() || pngChunk(png, "iCCP").isPresent();
    return overruled || gamma < 0.1 || gamma > 10 || Math.abs(gamma * 2.2 - 1) < 0.05
        ? OptionalDouble.empty()
        : OptionalDouble.of(gamma);
  }

  private static OptionalDouble clearGrey(byte[] png) {
    return pngChunk(png, "tRNS")
        .filter(chunk -> chunk.length == 2 && png[PNG_COLOR_TYPE_AT] == 0)
        .stream()
        .mapToDouble(
            chunk -> ByteBuffer.wrap(chunk).getChar() / ((1 << png[PNG_COLOR_TYPE_AT - 1]) - 1.0))
        .findFirst();
  }

  private static Optional<byte[]> pngChunk(byte[] bytes, String type) {
    return pngChunks(bytes, type).stream().findFirst();
  }

  static List<byte[]> pngChunks(byte[] bytes, String type) {
    List<byte[]> found = new ArrayList<>();
    for (int at = 8; at + 12 <= bytes.length; ) {
      int length = ByteBuffer.wrap(bytes).getInt(at);
      if (length < 0 || length > bytes.length - at - 12) {
        break;
      }
      if (new String(bytes, at + 4, 4, StandardCharsets.ISO_8859_1).equals(type)) {
        found.add(Arrays.copyOfRange(bytes, at + 8, at + 8 + length));
      }
      at += length + 12;
    }
    return found;
  }

  private static Optional<ICC_Profile> profile(byte[] chunk) {
    int start = new String(chunk, StandardCharsets.ISO_8859_1).indexOf(0) + 2;
    try (InputStream in =
        new InflaterInputStream(new ByteArrayInputStream(chunk, start, chunk.length - start))) {
      return Optional.of(ICC_Profile.getInstance(in.readNBytes(MAX_PROFILE_BYTES)));
    } catch (IOException | IllegalArgumentException unusable) {
      return Optional.empty();
    }
  }

  private static final class Exif {
    private static final int EXTRA_SAMPLES = 338;

    static PictureTags tags(byte[] bytes) {
      ExifIFD0Directory tags;
      try {
        tags =
            ImageMetadataReader.readMetadata(new ByteArrayInputStream(bytes), bytes.length)
                .getFirstDirectoryOfType(ExifIFD0Directory.class);
      } catch (IOException | ImageProcessingException | RuntimeException unusable) {
        tags = null;
      }
      return new PictureTags(
          tags == null
              ? 1
              : Objects.requireNonNullElse(tags.getInteger(ExifIFD0Directory.TAG_ORIENTATION), 1),
          Optional.empty(),
          OptionalDouble.empty(),
          OptionalDouble.empty(),
          tags != null && Objects.equals(tags.getInteger(EXTRA_SAMPLES), 1));
    }
  }
}
