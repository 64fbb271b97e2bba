package org.triscan.formats.signal;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.formats.Input;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.text.Json;
import org.triscan.signal.TriscanException;

/**
 * The JSON file beside a .tbc file. Its list of fields is read as the samples are, since it grows
 * with the recording.
 *
 * @param levels black and white, as samples
 */
record TbcMetadata(
    TbcField field,
    Optional<Levels> levels,
    boolean widescreen,
    Supplier<Optional<Object>> fields) {
  record Levels(double black, double white) {}

  /** A dropout within a field, in samples from its start. */
  record Span(int from, int to) {}

  /** What is said of one field. */
  record Entry(Optional<Boolean> isFirst, List<Span> dropouts) {
    static final Entry UNKNOWN = new Entry(Optional.empty(), List.of());
  }

  static TbcMetadata read(Input owner, Path path) {
    String name = FileNames.last(path);
    try (Input input = Input.of(path)) {
      if (!(Json.member(input.stream(), "videoParameters").orElse("") instanceof Map<?, ?> video)) {
        throw TriscanException.file(
            "has no videoParameters; move it away to read the .tbc file without it");
      }
      TbcField field =
          new TbcField(
              (int) Json.number(video, "fieldWidth").orElse(0),
              (int) Json.number(video, "fieldHeight").orElse(0));
      if (field.width() < 400
          || field.width() > 4096
          || (field.height() != 263 && field.height() != 313)) {
        throw TriscanException.file(
            "states fields of "
                + field.width()
                + "x"
                + field.height()
                + ", and only those of 263 or 313 lines are read");
      }
      Levels levels =
          new Levels(
              Json.number(video, "black16bIre").orElse(Double.NaN) / 0x8000 - 1,
              Json.number(video, "white16bIre").orElse(Double.NaN) / 0x8000 - 1);
      Supplier<Optional<Object>> fields =
          Json.items(owner.owning(Input.of(path)).stream(), "fields");
      return new TbcMetadata(
          field,
          Optional.of(levels).filter(stated -> stated.white() > stated.black() + 0.1),
          "true".equals(video.get("isWidescreen")),
          () -> {
            try {
              return fields.get();
            } catch (TriscanException e) {
              throw e.about(name);
            }
          });
    } catch (TriscanException e) {
      throw e.about(name);
    }
  }

  /** The next field's. Its dropouts are three lists, in which lines count from 1. */
  Entry next() {
    if (!(fields.get().orElse("") instanceof Map<?, ?> entry)) {
      return Entry.UNKNOWN;
    }
    Map<?, ?> drops = entry.get("dropOuts") instanceof Map<?, ?> stated ? stated : Map.of();
    List<int[]> lists =
        Stream.of("fieldLine", "startx", "endx").map(key -> whole(drops.get(key))).toList();
    return new Entry(
        Optional.ofNullable(entry.get("isFirstField")).map("true"::equals),
        IntStream.range(0, lists.stream().mapToInt(list -> list.length).min().orElse(0))
            .filter(
                k ->
                    lists.get(0)[k] >= 1
                        && lists.get(0)[k] <= field.height()
                        && lists.get(1)[k] < Math.min(field.width(), lists.get(2)[k]))
            .mapToObj(
                k -> {
                  int line = (lists.get(0)[k] - 1) * field.width();
                  return new Span(
                      line + lists.get(1)[k], line + Math.min(field.width(), lists.get(2)[k]));
                })
            .sorted(Comparator.comparingInt(Span::from))
            .toList());
  }

  private static int[] whole(@Nullable Object list) {
    return list instanceof List<?> items
        ? items.stream()
            .map(String::valueOf)
            .mapToInt(
                text -> text.matches("\\d{1,6}(\\.\\d*)?") ? (int) Double.parseDouble(text) : 0)
            .toArray()
        : new int[0];
  }
}
