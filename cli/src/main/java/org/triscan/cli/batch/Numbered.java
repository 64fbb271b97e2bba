package org.triscan.cli.batch;

import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.cli.options.Values;

/**
 * A file name for each of several pictures: by a pattern such as out-%03d.png, or as out.png,
 * out-2.png and so on.
 *
 * @param taken tells the names that belong to other inputs of a batch
 */
public record Numbered(String name, boolean mayBePattern, Predicate<String> taken) {
  public Numbered(String name, boolean mayBePattern) {
    this(name, mayBePattern, other -> false);
  }

  private static final Pattern NUMBER = Pattern.compile("%(?:0?(\\d{1,2}))?d(?=[^/]*$)");

  public boolean isPattern() {
    return mayBePattern && NUMBER.matcher(name).find();
  }

  /** The name of picture {@code number}, counted from 1. */
  public String get(int number) {
    Matcher found = NUMBER.matcher(name);
    if (mayBePattern && found.find()) {
      String digits = Integer.toString(number);
      int width = found.group(1) == null ? 0 : Integer.parseInt(found.group(1));
      return name.substring(0, found.start())
          + "0".repeat(Math.max(0, width - digits.length()))
          + digits
          + name.substring(found.end());
    }
    int end = Values.extension(name).isEmpty() ? name.length() : name.lastIndexOf('.');
    String sibling = name.substring(0, end) + "-" + number;
    while (taken.test(sibling + name.substring(end))) {
      sibling += "_";
    }
    return number == 1 ? name : sibling + name.substring(end);
  }
}
