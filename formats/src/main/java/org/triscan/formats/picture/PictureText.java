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
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.InflaterInputStream;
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

  private static final Pattern TIME =
      Pattern.compile("([1-9]\\d{3})[:-](\\d\\d)[:-](\\d\\d)(?:[ T](\\d\\d:\\d\\d:\\d\\d))?.*");

  /** PNG's own keywords whose fields have other names. A later one outweighs an earlier. */
  private static final List<Map.Entry<String, Field>> USUAL_KEYWORDS =
      List.of(
          Map.entry("Comment", Field.DESCRIPTION),
          Map.entry("Author", Field.OWNER),
          Map.entry("Copyright", Field.OWNER));

  private static final int LONGEST_TEXT = 1 << 16;

  private PictureText() {}

  static List<Chunk> chunks(Header header, String mode, Map<String, String> notes) {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put(MODE, mode);
    texts.putAll(notes);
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
    Map<String, String> texts = texts(file);
    header = header.with(created(texts.getOrDefault("Creation Time", "")));
    for (Map.Entry<String, Field> usual : USUAL_KEYWORDS) {
      header =
          texts.containsKey(usual.getKey())
              ? header.with(usual.getValue(), texts.get(usual.getKey()))
              : header;
    }
    for (Field field : Field.values()) {
      header =
          texts.containsKey(field.label()) && (field.isText() || texts.containsKey(MODE))
              ? header.with(field, texts.get(field.label()))
              : header;
    }
    return header;
  }

  /** A PNG's text, by keyword. */
  static Map<String, String> texts(byte[] file) {
    Map<String, String> texts = new HashMap<>();
    for (String type : file[1] == 'P' ? List.of("tEXt", "zTXt", "iTXt") : List.<String>of()) {
      PictureTags.pngChunks(file, type).forEach(chunk -> text(type, chunk, texts));
    }
    return texts;
  }

  /** Files a chunk's text under its keyword. Only iTXt is UTF-8; it and zTXt may be compressed. */
  private static void text(String type, byte[] chunk, Map<String, String> texts) {
    Matcher head =
        Pattern.compile(
                "(?s)([^\\x00]+)\\x00"
                    + (type.equals("iTXt")
                        ? "(.).[^\\x00]*\\x00[^\\x00]*\\x00"
                        : type.equals("zTXt") ? "." : ""))
            .matcher(new String(chunk, StandardCharsets.ISO_8859_1));
    if (head.lookingAt()) {
      InputStream stored = new ByteArrayInputStream(chunk, head.end(), chunk.length - head.end());
      try (InputStream in =
          type.equals("zTXt") || (type.equals("iTXt") && !head.group(2).equals("\0"))
              ? new InflaterInputStream(stored)
              : stored) {
        texts.put(
            head.group(1),
            new String(
                    in.readNBytes(LONGEST_TEXT),
                    type.equals("iTXt") ? UTF_8 : StandardCharsets.ISO_8859_1)
                .replace('\0', ' '));
      } catch (IOException damaged) {
        // A picture is still good without its text.
      }
    }
  }

  /** PNG advises the form of a mail's date, and most programs write ISO 8601's or EXIF's. */
  private static Header created(String text) {
    String iso = text.strip();
    try {
      iso =
          LocalDateTime.parse(iso, DateTimeFormatter.RFC_1123_DATE_TIME)
              .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    } catch (DateTimeException otherForm) {
      // It is tried as it is.
    }
    Matcher time = TIME.matcher(iso);
    return !time.matches()
        ? Header.EMPTY
        : Header.EMPTY
            .with(Field.IMAGE_DATE, time.group(1) + "-" + time.group(2) + "-" + time.group(3))
            .with(Field.IMAGE_TIME, Objects.requireNonNullElse(time.group(4), ""));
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
    header =
        header.with(
            created(
                tag(all, ExifDirectoryBase.TAG_DATETIME_ORIGINAL)
                    + tag(all, ExifDirectoryBase.TAG_DATETIME)));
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
