package org.triscan.cli.analyze;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.triscan.cli.messages.Messages;
import org.triscan.formats.text.Json;
import org.triscan.measure.Difference;
import org.triscan.signal.Text;
import org.triscan.signal.Timeline;

/**
 * The outcome of {@code --against}.
 *
 * @param where the first place that differs, as JSON
 * @param words the same for people
 */
record Verdict(
    boolean passes,
    Difference difference,
    Map<String, Object> where,
    String words,
    Map<String, Object> more,
    String remarks) {
  private Verdict(boolean passes, Difference difference, Map<String, Object> where, String words) {
    this(passes, difference, where, words, Map.of(), "");
  }

  static Verdict failed(String why) {
    return new Verdict(
        false,
        new Difference(Optional.of(why), OptionalLong.empty(), Double.NaN, Double.NaN),
        Map.of(),
        "");
  }

  /** With a least PSNR, that decides; otherwise any one difference past the tolerance fails. */
  private static boolean passes(Difference difference, OptionalDouble leastPsnrDb) {
    return difference.mismatch().isEmpty()
        && (leastPsnrDb.isPresent()
            ? difference.psnrDb() >= leastPsnrDb.getAsDouble()
            : difference.first().isEmpty());
  }

  static Verdict ofPictures(Difference difference, int width, OptionalDouble leastPsnrDb) {
    long at = difference.first().orElse(-1);
    return new Verdict(
        passes(difference, leastPsnrDb),
        difference,
        at < 0 ? Map.of() : Json.object("row", at / width, "column", at % width),
        at < 0 ? "" : "row " + at / width + ", column " + at % width);
  }

  static Verdict ofSignals(
      Difference difference,
      double rateHz,
      DoubleFunction<Optional<Timeline.Place>> places,
      OptionalDouble leastPsnrDb) {
    Map<String, Object> where = new LinkedHashMap<>();
    List<String> words = new ArrayList<>();
    difference
        .first()
        .ifPresent(
            sample -> {
              places
                  .apply(sample / rateHz)
                  .ifPresent(
                      place -> {
                        List<String> names = List.of("frame", "field", "line", "row");
                        int[] numbers = {place.frame(), place.field(), place.line(), place.row()};
                        IntStream.range(0, numbers.length)
                            .filter(k -> numbers[k] >= 0)
                            .forEach(
                                k -> {
                                  where.put(names.get(k), numbers[k]);
                                  words.add(names.get(k) + " " + numbers[k]);
                                });
                        where.put("part", place.part());
                        words.add(place.part());
                      });
              where.putAll(
                  Json.object("sample", sample, "seconds", Json.rounded(sample / rateHz, 9)));
              words.add(Text.number(sample / rateHz, 6) + " s (sample " + sample + ")");
            });
    return new Verdict(
        passes(difference, leastPsnrDb), difference, where, String.join(", ", words));
  }

  /** With one more thing to say, under a JSON key. */
  Verdict noting(String key, Object value, String remark) {
    Map<String, Object> all = new LinkedHashMap<>(more);
    all.put(key, value);
    return new Verdict(passes, difference, where, words, all, remarks + "; " + remark);
  }

  Map<String, Object> json() {
    Map<String, Object> all =
        Json.object(
            "passes",
            passes,
            "mismatch",
            difference.mismatch(),
            "largestDifference",
            Json.rounded(difference.largest(), 6),
            "psnrDb",
            Json.rounded(difference.psnrDb(), 2),
            "first",
            Optional.of(where).filter(place -> !place.isEmpty()));
    all.putAll(more);
    return all;
  }

  String text(String input, String reference) {
    String size =
        difference.largest() > 0
            ? "; largest difference "
                + Text.number(difference.largest(), 6)
                + " of full scale, PSNR "
                + Text.number(difference.psnrDb(), 1)
                + " dB"
            : "";
    return Messages.printable(
        (passes
                ? input + " matches " + reference + size
                : input
                    + " differs from "
                    + reference
                    + (words.isEmpty() ? "" : ", first at " + words)
                    + difference.mismatch().map(why -> "; " + why).orElse("")
                    + size)
            + remarks);
  }
}
