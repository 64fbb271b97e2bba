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
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.InflaterInputStream;

/**
 * What a picture file says of itself that ImageIO does not act on.
 *
 * @param orientation the EXIF value, 1 to 8
 * @param profile a PNG's embedded colour profile
 */
record PictureTags(int orientation, Optional<ICC_Profile> profile) {
  private static final int MAX_PROFILE_BYTES = 8 << 20;

  static PictureTags of(byte[] bytes) {
    if (bytes[1] != 'P') {
      return new PictureTags(Exif.orientation(bytes), Optional.empty());
    }
    // The EXIF library is slow to load, and few PNGs need it.
    return new PictureTags(
        pngChunk(bytes, "eXIf").map(Exif::orientation).orElse(1),
        pngChunk(bytes, "iCCP").flatMap(PictureTags::profile));
  }

  private static Optional<byte[]> pngChunk(byte[] bytes, String type) {
    for (int at = 8; at + 12 <= bytes.length; ) {
      int length = ByteBuffer.wrap(bytes).getInt(at);
      if (length < 0 || length > bytes.length - at - 12) {
        break;
      }
      if (new String(bytes, at + 4, 4, StandardCharsets.ISO_8859_1).equals(type)) {
        return Optional.of(Arrays.copyOfRange(bytes, at + 8, at + 8 + length));
      }
      at += length + 12;
    }
    return Optional.empty();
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
    static int orientation(byte[] bytes) {
      try {
        ExifIFD0Directory tags =
            ImageMetadataReader.readMetadata(new ByteArrayInputStream(bytes), bytes.length)
                .getFirstDirectoryOfType(ExifIFD0Directory.class);
        Integer value = tags == null ? null : tags.getInteger(ExifIFD0Directory.TAG_ORIENTATION);
        return value == null ? 1 : value;
      } catch (IOException | ImageProcessingException | RuntimeException unusable) {
        return 1;
      }
    }
  }
}
