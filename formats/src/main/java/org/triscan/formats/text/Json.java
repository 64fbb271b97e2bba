package org.triscan.formats.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.triscan.formats.io.Failures;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** JSON as maps, lists, strings, numbers and booleans. An empty Optional is null. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  private Json() {}

  /** An object with these keys and values, in this order. */
  public static Map<String, Object> object(Object... pairs) {
    Map<String, Object> out = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      out.put((String) pairs[i], pairs[i + 1]);
    }
    return out;
  }

  /** A measurement to so many decimals, or null if it is not a number. */
  public static Object rounded(double value, int decimals) {
    return Double.isFinite(value) ? new BigDecimal(Text.number(value, decimals)) : Optional.empty();
  }

  /** One line of JSON. */
  public static String write(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // JSON allows these control characters as they are, but a terminal would act on them.
    StringBuilder safe = new StringBuilder();
    text.toString()
        .chars()
        .forEach(
            c ->
                safe.append(
                    c >= 0x7F && c < 0xA0
                        ? "\\u00" + Integer.toHexString(c)
                        : String.valueOf((char) c)));
    return safe.toString();
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Optional<?> optional) {
      if (optional.isPresent()) {
        write(optional.get(), out);
      } else {
        out.writeNull();
      }
    } else if (value instanceof BigDecimal decimal) {
      out.writeNumber(decimal.toPlainString());
    } else {
      out.writeObject(value);
    }
  }

  /** The one object that a text holds. */
  public static Map<?, ?> parseObject(String text) {
    return parsing(
        () -> {
          try (JsonParser in = FACTORY.createParser(text)) {
            in.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
            if (in.nextToken() == JsonToken.START_OBJECT
                && read(in) instanceof Map<?, ?> object
                && in.nextToken() == null) {
              return object;
            }
            throw TriscanException.file("must hold one JSON object");
          }
        });
  }

  private static Object read(JsonParser in) throws IOException {
    if (in.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (in.nextToken() != JsonToken.END_OBJECT) {
        String key = in.currentName();
        in.nextToken();
        object.put(key, read(in));
      }
      return object;
    }
    if (in.currentToken() == JsonToken.START_ARRAY) {
      List<Object> list = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        list.add(read(in));
      }
      return list;
    }
    // Numbers and booleans stay as written, so that a header value such as 1.10 is not changed.
    return in.currentToken() == JsonToken.VALUE_NULL ? Optional.empty() : in.getText();
  }

  /** One member of the object that a stream holds, read without keeping the others. */
  public static Optional<Object> member(InputStream stream, String key) {
    return parsing(
        () -> {
          JsonParser in = FACTORY.createParser(stream);
          return seek(in, key) ? Optional.of(read(in)) : Optional.empty();
        });
  }

  /** The items of a member that is a list, one at a time, so that the list may be of any length. */
  public static Supplier<Optional<Object>> items(InputStream stream, String key) {
    JsonParser in = parsing(() -> FACTORY.createParser(stream));
    boolean[] more = {parsing(() -> seek(in, key) && in.currentToken() == JsonToken.START_ARRAY)};
    return () ->
        parsing(
            () -> {
              more[0] = more[0] && in.nextToken() != JsonToken.END_ARRAY;
              return more[0] ? Optional.of(read(in)) : Optional.empty();
            });
  }

  private static boolean seek(JsonParser in, String key) throws IOException {
    for (in.nextToken(); in.nextToken() == JsonToken.FIELD_NAME; in.skipChildren()) {
      String name = in.currentName();
      in.nextToken();
      if (name.equals(key)) {
        return true;
      }
    }
    return false;
  }

  /** An object's member that must be a number, if it has it. */
  public static OptionalDouble number(Map<?, ?> object, String key) {
    try {
      return object.get(key) instanceof String text
          ? OptionalDouble.of(Double.parseDouble(text))
          : OptionalDouble.empty();
    } catch (NumberFormatException e) {
      throw TriscanException.file("has a " + key + " that is not a number", e);
    }
  }

  private interface Parse<T> {
    T run() throws IOException;
  }

  private static <T> T parsing(Parse<T> work) {
    try {
      return work.run();
    } catch (JsonProcessingException e) {
      String where = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw TriscanException.file(
          "is not valid JSON"
              + where
              + ": "
              + String.valueOf(e.getOriginalMessage()).lines().findFirst().orElse(""),
          e);
    } catch (IOException e) {
      throw Failures.reading(e);
    }
  }
}
