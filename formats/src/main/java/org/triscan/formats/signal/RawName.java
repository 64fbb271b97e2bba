package org.triscan.formats.signal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.formats.SignalType;

/** What the name of a raw sample file says of it, as SDR programs write such names. */
public record RawName(
    Optional<SignalType> type, boolean complex, OptionalDouble rateHz, OptionalDouble centreHz) {
  private static final Pattern GQRX = Pattern.compile("gqrx_\\d{8}_\\d{6}_(\\d+)_(\\d+)_fc.*");
  private static final Pattern RATE =
      Pattern.compile("(?:^|[_ -])(\\d+(?:\\.\\d+)?)(?:([km]?)sps|(k))(?=[_ .-])");
  private static final Pattern CENTRE =
      Pattern.compile("[_ -](\\d+(?:\\.\\d+)?)(?:([kmg]?)hz|(m))(?=[_ .-])");
  private static final Pattern SATDUMP = Pattern.compile(".*_\\d+sps_\\d+hz.*");

  /** Extensions that say no more than "samples". */
  private static final List<String> VAGUE = List.of("iq", "raw", "bin", "dat");

  public static RawName of(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT);
    Matcher gqrx = GQRX.matcher(name);
    if (gqrx.matches()) {
      return new RawName(
          Optional.of(SignalType.CF32),
          true,
          OptionalDouble.of(Double.parseDouble(gqrx.group(2))),
          OptionalDouble.of(Double.parseDouble(gqrx.group(1))));
    }
    // The extension comes first, and then any other word, as in capture_cf32.iq.
    List<String> words = new ArrayList<>(List.of(name.split("[_ .-]", -1)));
    Collections.reverse(words);
    boolean vague = VAGUE.contains(words.get(0));
    Optional<SignalType> type =
        words.stream()
            .limit(vague ? words.size() : 1)
            .flatMap(word -> SignalType.named(word).stream())
            .filter(SignalType::isRaw)
            .findFirst();
    boolean complex =
        type.filter(SignalType::isComplexOnly).isPresent()
            || words.get(0).equals("iq")
            || SATDUMP.matcher(name).matches();
    return new RawName(type, complex, quantity(RATE, name), quantity(CENTRE, name));
  }

  private static OptionalDouble quantity(Pattern pattern, String name) {
    Matcher found = pattern.matcher(name);
    if (!found.find()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        Double.parseDouble(found.group(1))
            * switch (found.group(2) != null ? found.group(2) : found.group(3)) {
              case "k" -> 1e3;
              case "m" -> 1e6;
              case "g" -> 1e9;
              default -> 1;
            });
  }
}
