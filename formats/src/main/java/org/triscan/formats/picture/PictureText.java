package org.triscan.formats.picture;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.Directory;
import com.drew.metadata.Metadata;
import com.drew.metadata.exif.ExifDirectoryBase;
import com.drew.metadata.exif.GpsDirectory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.formats.ffx.Chunk;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Text;

/**
 * Header fields in a picture file: as PNG text, which is written and read, and as EXIF, which is
 * read.
 */
final class PictureText {
  /** The keyword of the signal's mode, since Mode is a field. */
  private static final String MODE = "Source";

  /** After a keyword: no compression, and no language. */
  private static final String PLAIN = "\0\0\0\0\0";

  private static final Pattern EXIF_TIME =
      Pattern.compile("([1-9]\\d{3}):(\\d\\d):(\\d\\d) (\\d\\d:\\d\\d:\\d\\d).*");

  private PictureText() {}

  static List<Chunk> chunks(Header header, String mode) {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put(MODE, mode);
    header.fields().forEach((field, value) -> texts.put(field.label(), value));
    return texts.entrySet().stream()
        .filter(text -> !text.getValue().isEmpty())
        .map(
            text ->
                new Chunk(
                    "iTXt",
                    (text.getKey() + PLAIN + text.getValue().replace('\0', ' ')).getBytes(UTF_8)))
        .toList();
  }

  static Header read(byte[] file, boolean withPlace) {
    if (file[1] != 'P') {
      return exif(file, withPlace);
    }
    Header header =
        PictureTags.pngChunks(file, "eXIf").stream()
            .findFirst()
            .map(exif -> exif(exif, withPlace))
            .orElse(Header.EMPTY);
    for (byte[] chunk : PictureTags.pngChunks(file, "iTXt")) {
      String text = new String(chunk, UTF_8);
      for (Field field : Field.values()) {
        header =
            text.startsWith(field.label() + PLAIN)
                ? header.with(field, text.substring(field.label().length() + PLAIN.length()))
                : header;
      }
    }
    return header;
  }

  private static Header exif(byte[] bytes, boolean withPlace) {
    Metadata all;
    try {
      all = ImageMetadataReader.readMetadata(new ByteArrayInputStream(bytes), bytes.length);
    } catch (IOException | ImageProcessingException | RuntimeException unusable) {
      return Header.EMPTY;
    }
    Header header =
        Header.EMPTY
            .with(Field.DESCRIPTION, tag(all, ExifDirectoryBase.TAG_IMAGE_DESCRIPTION))
            .with(Field.OWNER, tag(all, ExifDirectoryBase.TAG_COPYRIGHT));
    Matcher time =
        EXIF_TIME.matcher(
            tag(all, ExifDirectoryBase.TAG_DATETIME_ORIGINAL)
                + tag(all, ExifDirectoryBase.TAG_DATETIME));
    if (time.matches()) {
      header =
          header
              .with(Field.IMAGE_DATE, time.group(1) + "-" + time.group(2) + "-" + time.group(3))
              .with(Field.IMAGE_TIME, time.group(4));
    }
    String place =
        all.getDirectoriesOfType(GpsDirectory.class).stream()
            .map(GpsDirectory::getGeoLocation)
            .filter(found -> withPlace && found != null)
            .findFirst()
            .map(
                found ->
                    Text.number(found.getLatitude(), 5)
                        + ", "
                        + Text.number(found.getLongitude(), 5))
            .orElse("");
    return header.with(Field.IMAGE_LOCATION, place);
  }

  private static String tag(Metadata all, int type) {
    for (Directory directory : all.getDirectoriesOfType(ExifDirectoryBase.class)) {
      String value = directory.getString(type, "UTF-8");
      if (value != null) {
        return value.replace('\0', ' ').strip();
      }
    }
    return "";
  }
}
