package org.triscan.cli.messages;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.triscan.formats.Recording;
import org.triscan.formats.text.Json;
import org.triscan.signal.Dropout;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.tv.TvMode;

/** Values as the JSON that scripts read. The keys are part of the stable interface. */
public final class Reports {
  private Reports() {}

  public static Map<String, Object> picture(Reception reception, Recording recording) {
    Measurements measured = reception.measured();
    Map<String, Object> all =
        Json.object(
            "mode",
            reception.mode().name(),
            "startSeconds",
            Json.rounded(measured.startSeconds(), 6),
            "endSeconds",
            Json.rounded(measured.endSeconds(), 6),
            "width",
            reception.picture().width(),
            "height",
            reception.picture().height(),
            "snrDb",
            Json.rounded(measured.snrDb(), 1),
            "clockErrorPpm",
            Json.rounded(measured.clockErrorPpm(), 2),
            "carrierHz",
            Json.rounded(measured.carrierHz(), 1),
            "frequencyHz",
            Json.rounded(recording.frequencyHz(reception), 0),
            "confidence",
            Json.rounded(reception.details().confidence(), 2),
            "qualityDb",
            Json.rounded(reception.qualityDb(), 1),
            "complete",
            reception.complete(),
            "dropouts",
            reception.dropouts().stream()
                .map(drop -> dropout(drop, line(reception, drop)))
                .toList(),
            "header",
            fields(reception.header().text(), false),
            "extras",
            reception.extras(),
            "repairs",
            reception.repairs().stream().sorted().map(Text::name).toList(),
            "warnings",
            reception.codedWarnings().stream()
                .map(
                    warning ->
                        Json.object("code", Text.name(warning.code()), "text", warning.text()))
                .toList());
    recording.time(reception).ifPresent(time -> all.put("time", time.toString()));
    return all;
  }

  /** The header's fields, with counts and frequencies as numbers. */
  public static Map<String, Object> fields(Header header, boolean withEmpty) {
    Map<String, Object> out = new LinkedHashMap<>();
    for (Field field : Field.values()) {
      String value = header.get(field);
      if (withEmpty || header.fields().containsKey(field)) {
        out.put(
            field.label(),
            !field.isText() && value.matches("\\d{1,9}(\\.\\d+)?")
                ? Json.rounded(Double.parseDouble(value), 3)
                : value);
      }
    }
    return out;
  }

  public static List<?> dropouts(List<Dropout> dropouts) {
    return dropouts.stream().map(drop -> dropout(drop, OptionalInt.empty())).toList();
  }

  private static Map<String, Object> dropout(Dropout drop, OptionalInt line) {
    Map<String, Object> out =
        Json.object(
            "field",
            drop.field(),
            "firstRow",
            drop.firstRow(),
            "lastRow",
            drop.lastRow(),
            "startSeconds",
            Json.rounded(drop.startSeconds(), 6),
            "seconds",
            Json.rounded(drop.seconds(), 6));
    line.ifPresent(number -> out.put("line", number));
    return out;
  }

  /**
   * The line of a television frame in which a dropout starts, counted from 1 as the standards do.
   */
  private static OptionalInt line(Reception reception, Dropout drop) {
    return reception.mode() instanceof TvMode tv
        ? OptionalInt.of(
            tv.raster().lineOf(drop.firstRow() * tv.raster().height() / tv.height()) + 1)
        : OptionalInt.empty();
  }

  public static String describe(Reception reception, Dropout drop) {
    return describe(drop, line(reception, drop));
  }

  public static String describe(Dropout drop) {
    return describe(drop, OptionalInt.empty());
  }

  private static String describe(Dropout drop, OptionalInt line) {
    int decimals = line.isPresent() ? 6 : 3;
    return "field "
        + drop.field()
        + line.stream().mapToObj(number -> ", line " + number).collect(Collectors.joining())
        + ", rows "
        + drop.firstRow()
        + " to "
        + drop.lastRow()
        + ", "
        + Text.number(drop.seconds(), decimals)
        + " s from "
        + Text.number(drop.startSeconds(), decimals)
        + " s";
  }
}
