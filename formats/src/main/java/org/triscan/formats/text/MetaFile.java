package org.triscan.formats.text;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.formats.Input;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/**
 * Header fields from a text file: a JSON object as {@code header --json} prints it, or KEY=VALUE
 * lines.
 */
public final class MetaFile {
  /** The key under which {@code header --json} lists dropouts. */
  public static final String DROPOUTS = "Dropouts";

  /** Likewise whether a signal had a header. */
  public static final String DATA_HEADER = "DataHeader";

  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern COMMENTED = Pattern.compile("(\"[^\"]*\"|'[^']*'|.*?\\S)\\s+[#;].*");

  private MetaFile() {}

  /**
   * The text fields. Those that describe a signal are passed over, since they follow from the one
   * being made.
   */
  public static Header read(Input input) {
    String text = TextFile.decode(input.readAll(MAX_BYTES));
    if (text.isBlank()) {
      throw TriscanException.file("is empty; write KEY=VALUE lines or a JSON object in it");
    }
    boolean json =
        text.lines()
            .map(MetaFile::trim)
            .filter(line -> !line.isEmpty())
            .findFirst()
            .orElse("")
            .matches("(\\{|\\[|//|/\\*).*");
    return new Header(json ? fromJson(text) : fromLines(text, input)).text();
  }

  private static Map<Field, String> fromJson(String text) {
    Map<Field, String> fields = new EnumMap<>(Field.class);
    Json.parseObject(text)
        .forEach(
            (key, value) -> {
              if (DATA_HEADER.equalsIgnoreCase(key.toString())) {
                return;
              }
              if (value instanceof String string) {
                put(fields, key.toString(), string, "");
              } else if (!DROPOUTS.equalsIgnoreCase(key.toString())
                  && !(value instanceof Optional)) {
                throw TriscanException.file("the value of \"" + key + "\" must be text");
              }
            });
    return fields;
  }

  private static Map<Field, String> fromLines(String text, Input input) {
    Map<Field, String> fields = new EnumMap<>(Field.class);
    List<String> lines = text.lines().map(MetaFile::trim).toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isEmpty() || line.startsWith("#") || line.startsWith(";")) {
        continue;
      }
      int equals = line.indexOf('=');
      if (equals < 1) {
        throw TriscanException.file(
            "line " + (i + 1) + " is not KEY=VALUE; start a comment with #");
      }
      String value = trim(line.substring(equals + 1));
      boolean quoted = value.matches("\"[^\"]*\"|'[^']*'");
      Matcher commented = COMMENTED.matcher(value);
      if (!quoted && commented.matches()) {
        // A title may well hold a #, so only where it cannot be meant is it taken for a comment.
        quoted = commented.group(1).matches("\"[^\"]*\"|'[^']*'");
        if (quoted || Text.key(line.substring(0, equals)).endsWith("callsign")) {
          value = commented.group(1);
        } else {
          input.warn(
              "line "
                  + (i + 1)
                  + ": what follows the # or ; is part of the value; put a comment on a line of its own, or quote the value");
        }
      }
      put(
          fields,
          trim(line.substring(0, equals)).replaceFirst("^export\\s+", ""),
          quoted ? value.substring(1, value.length() - 1) : value,
          "line " + (i + 1) + ": ");
    }
    return fields;
  }

  private static void put(Map<Field, String> fields, String key, String value, String where) {
    try {
      Field field = Field.named(key);
      String earlier = fields.put(field, value);
      if (earlier != null && !earlier.equals(value)) {
        throw TriscanException.usage(field.label() + " is given twice; keep one");
      }
    } catch (TriscanException e) {
      throw TriscanException.file(where + e.getMessage(), e);
    }
  }

  /** Also takes the no-break and zero-width spaces that pasted text brings. */
  private static String trim(String text) {
    IntPredicate blank =
        c -> Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF;
    int from = 0;
    int to = text.length();
    while (from < to && blank.test(text.charAt(from))) {
      from++;
    }
    while (to > from && blank.test(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }
}
