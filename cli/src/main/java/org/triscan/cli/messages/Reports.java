package org.triscan.cli.messages;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.triscan.formats.text.Json;
import org.triscan.signal.Dropout;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;

/** Values as the JSON that scripts read. The keys are part of the stable interface. */
public final class Reports {
  private Reports() {}

  public static Map<String, Object> picture(Reception reception) {
    Measurements measured = reception.measured();
    return Json.object(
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
        Json.rounded(reception.details().stationHz().orElse(measured.carrierHz()), 0),
        "confidence",
        Json.rounded(reception.details().confidence(), 2),
        "qualityDb",
        Json.rounded(reception.qualityDb(), 1),
        "complete",
        reception.complete(),
        "dropouts",
        dropouts(reception.dropouts()),
        "header",
        fields(reception.header().text(), false),
        "extras",
        reception.extras(),
        "repairs",
        reception.repairs().stream().sorted().map(Text::name).toList(),
        "warnings",
        reception.codedWarnings().stream()
            .map(warning -> Json.object("code", Text.name(warning.code()), "text", warning.text()))
            .toList());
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
    return dropouts.stream()
        .map(
            drop ->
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
                    Json.rounded(drop.seconds(), 6)))
        .toList();
  }

  public static String describe(Dropout drop) {
    return "field "
        + drop.field()
        + ", rows "
        + drop.firstRow()
        + " to "
        + drop.lastRow()
        + ", "
        + Text.number(drop.seconds(), 3)
        + " s from "
        + Text.number(drop.startSeconds(), 3)
        + " s";
  }
}
