package org.triscan.cli.batch;

import java.util.Comparator;
import java.util.List;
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

  private static final Pattern SERIAL = Pattern.compile("(?s)(.*?)(?:-?(\\d{1,9}))?(\\.[^./]+)");
  private static final Pattern NUMBER = Pattern.compile("%(?:0?(\\d{1,2}))?d(?=[^/]*$)");

  /**
   * Names that a shell or a folder gave in the order of their letters, put in the order of their
   * numbers: out.png, out-2.png, out-10.png. Any other order is meant, and is kept.
   */
  public static List<String> inOrder(List<String> names) {
    List<Matcher> parts = names.stream().map(SERIAL::matcher).filter(Matcher::matches).toList();
    boolean oneSeries =
        parts.size() == names.size()
            && parts.stream().map(part -> part.group(1) + part.group(3)).distinct().count() == 1;
    boolean byLetters = names.equals(names.stream().sorted().toList());
    return !oneSeries || !byLetters
        ? names
        : parts.stream()
            .sorted(
                Comparator.comparingLong(
                    part -> part.group(2) == null ? 1 : Long.parseLong(part.group(2))))
            .map(Matcher::group)
            .toList();
  }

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
