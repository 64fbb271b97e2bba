package org.triscan.cli.options;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.formats.Pcm;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** Option values as users type them. */
public final class Values {
  private static final Pattern QUANTITY =
      Pattern.compile(
          "([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d{1,2})?) ?([kmg]?)(?:hz|sps|s/s)?");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,9})[x×](\\d{1,9})");

  public record Size(int width, int height) {}

  private Values() {}

  /**
   * An option's value, as the type of its field. A constant is typed as {@link Text#name} writes
   * it, in any letter case.
   */
  public static Object read(Class<?> type, String option, String text) {
    if (type.isEnum()) {
      return Text.choose(
          option + " value",
          text,
          List.<Object>of(type.getEnumConstants()),
          value -> Text.name((Enum<?>) value));
    }
    return type == Size.class ? size(text) : quantity(text);
  }

  /** A number, with k, M or G after it if wanted. */
  static double quantity(String text) {
    Matcher found = QUANTITY.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!found.matches()) {
      throw TriscanException.usage("'" + text + "' is not a number such as 48000, 48k or 13.5M");
    }
    int exponent = found.group(2).isEmpty() ? 0 : 3 + 3 * "kmg".indexOf(found.group(2));
    return new java.math.BigDecimal(found.group(1)).scaleByPowerOfTen(exponent).doubleValue();
  }

  /**
   * Numbers between commas or colons. Those left off the end take the defaults, which fill the last
   * places.
   */
  public static double[] numbers(String option, String text, int count, double... defaults) {
    String[] parts = text.split("[,:]", -1);
    if (parts.length > count || parts.length < count - defaults.length) {
      throw TriscanException.usage(
          option
              + " takes "
              + (defaults.length > 0 ? "up to " : "")
              + count
              + " numbers with commas between, not '"
              + text
              + "'");
    }
    double[] out = new double[count];
    Arrays.setAll(
        out, i -> i < parts.length ? quantity(parts[i]) : defaults[i - count + defaults.length]);
    return out;
  }

  static Size size(String text) {
    Matcher found = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    if (!found.matches()) {
      throw TriscanException.usage("'" + text + "' is not a size such as 720x480");
    }
    return new Size(Integer.parseInt(found.group(1)), Integer.parseInt(found.group(2)));
  }

  public static double within(String option, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw TriscanException.usage(
          option
              + " must be "
              + Text.number(least, 3)
              + " to "
              + Text.number(most, 3)
              + ", not "
              + Text.number(value, 3));
    }
    return value;
  }

  public static double rate(String option, double rateHz) {
    return within(option, rateHz, Pcm.MIN_RATE_HZ, Pcm.MAX_RATE_HZ);
  }

  /** A header with KEY=VALUE settings applied; an empty value clears its field. */
  public static Header withFields(Header header, List<String> settings) {
    Header out = header;
    for (String setting : settings) {
      int equals = setting.indexOf('=');
      if (equals < 1) {
        throw TriscanException.usage(
            "'" + setting + "' is not KEY=VALUE; try title=\"Harbour at dusk\"");
      }
      Field field = Field.named(setting.substring(0, equals));
      if (!field.isText()) {
        throw TriscanException.usage(
            field.label()
                + " follows from the signal and cannot be set; see 'triscan encode --help' for its option");
      }
      out = out.with(field, setting.substring(equals + 1));
    }
    return out;
  }

  /** A file name's extension in lower case, or nothing. */
  public static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot > Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\'))
        ? name.substring(dot + 1).toLowerCase(Locale.ROOT)
        : "";
  }
}
