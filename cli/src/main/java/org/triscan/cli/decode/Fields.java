package org.triscan.cli.decode;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.run.Environment;
import org.triscan.signal.Text;

/**
 * What a name or a command may say of a picture, as {@code {mode}} and the like. No value can leave
 * a folder or pass for an option.
 */
record Fields(Map<String, String> values) {
  private static final Pattern FIELD =
      Pattern.compile("\\{(date|time|frequency|mode|callsign|input|n)}");
  private static final Pattern ANY = Pattern.compile("\\{([a-z]*)}");
  private static final int LONGEST_CALL_SIGN = 32;

  static boolean areIn(@Nullable String text) {
    return text != null && FIELD.matcher(text).find();
  }

  static boolean askTheTime(@Nullable String text) {
    return text != null && (text.contains("{date}") || text.contains("{time}"));
  }

  static Fields of(
      String input,
      int number,
      Optional<Instant> time,
      double frequencyHz,
      String mode,
      String callSign) {
    String stem =
        input.equals(Environment.PIPE)
            ? "stdin"
            : input
                .replaceFirst("(?s).*[/\\\\]", "")
                .replaceFirst("(?<=.)\\.[^.]*$", "")
                .replaceFirst("^[-.]", "_");
    String call = callSign.strip().replaceAll("[^A-Za-z0-9]", "_");
    BiFunction<String, String, String> stamp =
        (pattern, none) ->
            time.map(
                    at ->
                        DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
                            .format(at.atOffset(ZoneOffset.UTC)))
                .orElse(none);
    return new Fields(
        Map.of(
            "date",
            stamp.apply("uuuu-MM-dd", "undated"),
            "time",
            stamp.apply("HHmmss", "000000"),
            "frequency",
            Text.number(frequencyHz, 0).replace("-", "minus"),
            "mode",
            mode,
            "callsign",
            call.isEmpty()
                ? "nocall"
                : call.substring(0, Math.min(call.length(), LONGEST_CALL_SIGN)),
            "input",
            stem,
            "n",
            Integer.toString(number)));
  }

  /** With {@code {}} standing for a file. */
  Fields naming(String file) {
    Map<String, String> more = new HashMap<>(values);
    more.put("", file.startsWith("-") ? "./" + file : file);
    return new Fields(more);
  }

  /** Other braces stay as they are, and so does whatever a value holds. */
  String fill(String text) {
    return ANY.matcher(text)
        .replaceAll(
            found -> Matcher.quoteReplacement(values.getOrDefault(found.group(1), found.group())));
  }
}
