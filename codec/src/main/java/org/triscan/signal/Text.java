package org.triscan.signal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Numbers and names as messages and headers show them, whatever the locale. */
public final class Text {
  private static final int MOST_LISTED = 32;

  private Text() {}

  /** A number with at most {@code decimals} decimals and no trailing zeros. */
  public static String number(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    return new BigDecimal(value)
        .setScale(decimals, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** A frequency in Hz, kHz or MHz. */
  public static String hertz(double hz) {
    double size = Math.abs(hz);
    return size >= 1e6
        ? number(hz / 1e6, 6) + " MHz"
        : size >= 1e3 ? number(hz / 1e3, 3) + " kHz" : number(hz, 1) + " Hz";
  }

  /** A constant's name as users type it: {@code FRAME_COMB} is {@code frame-comb}. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A name with only its letters and digits, in lower case, for matching. */
  public static String key(String name) {
    StringBuilder out = new StringBuilder();
    for (char c : name.toLowerCase(Locale.ROOT).toCharArray()) {
      if (Character.isLetterOrDigit(c)) {
        out.append(c == 'é' ? 'e' : c);
      }
    }
    return out.toString();
  }

  /**
   * The choice that has the given name, in any letter case; otherwise a usage error that suggests
   * one.
   */
  public static <T> T choose(
      String what, String given, List<T> choices, Function<T, String> nameOf) {
    List<String> names = new ArrayList<>();
    for (T choice : choices) {
      if (key(nameOf.apply(choice)).equals(key(given))) {
        return choice;
      }
      names.add(nameOf.apply(choice));
    }
    String hint =
        nearest(given, names)
            .map(name -> "did you mean '" + name + "'?")
            .orElse(
                names.size() > MOST_LISTED
                    ? "there are "
                        + names.size()
                        + ", such as "
                        + String.join(", ", names.subList(0, 3))
                    : "choose from " + String.join(", ", names));
    throw TriscanException.usage("unknown " + what + " '" + given + "'; " + hint);
  }

  /**
   * The name that was likely meant: one that a slip or two would give, or the first that starts so.
   */
  public static Optional<String> nearest(String given, List<String> names) {
    String typed = key(given);
    return names.stream()
        .min(Comparator.comparingInt(name -> distance(key(name), typed)))
        .filter(name -> distance(key(name), typed) <= (typed.length() + 1) / 3)
        .or(
            () ->
                names.stream()
                    .filter(name -> typed.length() >= 3 && key(name).startsWith(typed))
                    .findFirst());
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replace = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replace, 1 + Math.min(row[j], row[j + 1]));
      }
    }
    return row[b.length()];
  }
}
