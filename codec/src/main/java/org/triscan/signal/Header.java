package org.triscan.signal;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The fields that travel with a picture. A field that is not set is empty. */
public record Header(Map<Field, String> fields) {
  public static final Header EMPTY = new Header(Map.of());

  /** The most that the text fields may hold together, in bytes of UTF-8. */
  public static final int MAX_TEXT_BYTES = 4096;

  public Header {
    Map<Field, String> copy = new EnumMap<>(Field.class);
    copy.putAll(fields);
    copy.values().removeIf(String::isEmpty);
    copy.remove(Field.CHAR_SET);
    fields = Collections.unmodifiableMap(copy);
  }

  /** A field's value. CharSet follows from the text. */
  public String get(Field field) {
    if (field == Field.CHAR_SET) {
      return StandardCharsets.US_ASCII.newEncoder().canEncode(String.join("", fields.values()))
          ? "ASCII"
          : "UTF-8";
    }
    return fields.getOrDefault(field, "");
  }

  public Header with(Field field, String value) {
    Map<Field, String> copy = new HashMap<>(fields);
    copy.put(field, value);
    return new Header(copy);
  }

  public Header withSize(int width, int height) {
    return with(Field.WIDTH, Integer.toString(width)).with(Field.HEIGHT, Integer.toString(height));
  }

  /** This header with the fields that are set in another. */
  public Header with(Header other) {
    Map<Field, String> copy = new HashMap<>(fields);
    copy.putAll(other.fields);
    return new Header(copy);
  }

  /** Only the fields that users write. */
  public Header text() {
    Map<Field, String> copy = new HashMap<>(fields);
    copy.keySet().removeIf(field -> !field.isText());
    return new Header(copy);
  }

  /**
   * This header with one more line of History. If that passes the limit, the oldest lines but the
   * first give way to "…", so that a picture can be passed on any number of times.
   */
  public Header logged(String entry) {
    List<String> lines = new ArrayList<>(get(Field.HISTORY).lines().toList());
    lines.add(entry);
    while (lines.size() > 3
        && with(Field.HISTORY, String.join("\n", lines)).textBytes() > MAX_TEXT_BYTES) {
      lines.remove(1);
      lines.set(1, "...");
    }
    return with(Field.HISTORY, String.join("\n", lines));
  }

  public int textBytes() {
    return String.join("", text().fields.values()).getBytes(StandardCharsets.UTF_8).length;
  }

  /** This header, if its text is within the limit. */
  public Header checked() {
    if (textBytes() > MAX_TEXT_BYTES) {
      throw TriscanException.usage(
          "the header text is "
              + textBytes()
              + " bytes, past the limit of "
              + MAX_TEXT_BYTES
              + "; shorten it");
    }
    return this;
  }
}
