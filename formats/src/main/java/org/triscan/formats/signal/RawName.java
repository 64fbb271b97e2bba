package org.triscan.formats.signal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.triscan.formats.Capture;
import org.triscan.formats.SignalType;

/**
 * What the name of a recording says of it, as SDR programs write such names. A time without a zone
 * is taken as UTC.
 */
public record RawName(
    Optional<SignalType> type,
    boolean complex,
    OptionalDouble rateHz,
    OptionalDouble centreHz,
    Optional<Instant> start) {
  private static final Pattern GQRX =
      Pattern.compile("gqrx_\\d{8}_\\d{6}_(\\d+)(?:_(\\d+)_fc.*|\\..*)");

  /** KiwiSDR's recorder, in hertz, and its web page, in kilohertz. */
  private static final Pattern KIWI =
      Pattern.compile(".*\\dz_(?:(\\d{4,10})|(\\d{1,6}\\.\\d+))_.*");

  /** Universal Radio Hacker writes _ for the decimal point, and others write 2M4. */
  private static final Pattern DECIMAL =
      Pattern.compile(
          "(?<=\\d{8}_\\d{6}-.{0,20})(\\d+)_(\\d+)([kmg])(?=hz|sps)|(?<=[_ -]|^)(\\d+)([km])(\\d+)(?=[_ .-])");

  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?<=\\d),(?=\\d+ ?[kmg](?:hz|sps))");

  /**
   * A number of millions with no unit. The last is the rate of raw samples that state no other, if
   * it can be one.
   */
  private static final Pattern MILLIONS =
      Pattern.compile("(?:^|[_ -])(\\d+(?:\\.\\d+)?)m(?=[_ .-])");

  private static final double FASTEST_UNNAMED_HZ = 62e6;

  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(?<!\\d)(\\d{4})-?(\\d\\d)-?(\\d\\d)[t_ -](\\d\\d)[-_:.]?(\\d\\d)[-_:.]?(\\d\\d)(?!\\d)");

  /** ISO 8601's offset. A minus with no colon is more often a name's separator. */
  private static final Pattern ZONE =
      Pattern.compile(
          "t\\d\\d:?\\d\\d:?\\d\\d(?:\\.\\d+)?(\\+|-(?=\\d\\d:))([01]\\d):?([0-5]\\d)(?!\\d)");

  /** As SDR++ writes it; and as SDR Console does in its header. */
  private static final Pattern HOUR_FIRST =
      Pattern.compile("(?<!\\d)(\\d\\d)-(\\d\\d)-(\\d\\d)_(\\d\\d)-(\\d\\d)-(\\d{4})(?!\\d)");

  private static final Pattern DAY_FIRST =
      Pattern.compile("(?<!\\d)(\\d\\d)-(\\d\\d)-(\\d{4}) (\\d\\d):(\\d\\d):(\\d\\d)");
  private static final Pattern RATE =
      Pattern.compile("(?:^|[_ -])(\\d+(?:\\.\\d+)?)(?:([km]?)sps|(k))(?=[_ .-])");
  private static final Pattern CENTRE =
      Pattern.compile("(?:^|[_ -])(\\d+(?:\\.\\d+)?) ?(?:([kmg]?)hz|(m))(?=[_ .-])");
  private static final Pattern SATDUMP = Pattern.compile(".*_\\d+sps_\\d+hz.*");

  /** Extensions that say no more than "samples". */
  private static final List<String> VAGUE = List.of("iq", "raw", "bin", "dat");

  public static RawName of(String fileName) {
    String name =
        DECIMAL
            .matcher(DECIMAL_COMMA.matcher(fileName.toLowerCase(Locale.ROOT)).replaceAll("."))
            .replaceAll(found -> found.group(1) != null ? "$1.$2$3" : "$4.$6$5");
    Optional<Instant> start =
        time(YEAR_FIRST, name, 1, 2, 3, 4, 5, 6)
            .map(local -> local.minusSeconds(zoneSeconds(name)))
            .or(() -> time(HOUR_FIRST, name, 6, 5, 4, 1, 2, 3))
            .or(() -> time(DAY_FIRST, name, 3, 2, 1, 4, 5, 6));
    Matcher gqrx = GQRX.matcher(name);
    if (gqrx.matches()) {
      Optional<String> rate = Optional.ofNullable(gqrx.group(2));
      return new RawName(
          rate.map(unused -> SignalType.CF32),
          rate.isPresent(),
          rate.stream().mapToDouble(Double::parseDouble).findFirst(),
          OptionalDouble.of(Double.parseDouble(gqrx.group(1))),
          start);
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
    Optional<MatchResult> millions =
        MILLIONS
            .matcher(name)
            .results()
            .reduce((first, last) -> last)
            .filter(
                found ->
                    (type.isPresent() || vague)
                        && quantity(RATE, name).isEmpty()
                        && 1e6 * Double.parseDouble(found.group(1)) < FASTEST_UNNAMED_HZ);
    String rest =
        millions
            .map(found -> name.substring(0, found.start()) + name.substring(found.end()))
            .orElse(name);
    Matcher kiwi = KIWI.matcher(name);
    OptionalDouble centreHz =
        !kiwi.matches()
            ? quantity(CENTRE, rest)
            : OptionalDouble.of(
                kiwi.group(1) != null
                    ? Double.parseDouble(kiwi.group(1))
                    : 1e3 * Double.parseDouble(kiwi.group(2)));
    return new RawName(
        type,
        complex,
        millions
            .map(found -> OptionalDouble.of(1e6 * Double.parseDouble(found.group(1))))
            .orElse(quantity(RATE, name)),
        centreHz,
        start);
  }

  /** How far ahead of UTC a time in the name says that it is. */
  private static int zoneSeconds(String name) {
    Matcher zone = ZONE.matcher(name);
    return zone.find()
        ? (zone.group(1).startsWith("-") ? -60 : 60)
            * (60 * Integer.parseInt(zone.group(2)) + Integer.parseInt(zone.group(3)))
        : 0;
  }

  /** Takes the groups that hold the year, month, day, hour, minute and second. */
  private static Optional<Instant> time(Pattern pattern, String name, int... groups) {
    return pattern
        .matcher(name)
        .results()
        .findFirst()
        .flatMap(
            found ->
                Capture.time(
                    IntStream.of(groups)
                        .map(group -> Integer.parseInt(found.group(group)))
                        .toArray()));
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
