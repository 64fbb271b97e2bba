package org.triscan.cli.analyze;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.messages.Reports;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.formats.Recording;
import org.triscan.formats.text.Json;
import org.triscan.measure.Analysis;
import org.triscan.measure.Multiburst;
import org.triscan.measure.Survey;
import org.triscan.signal.Measurements;
import org.triscan.signal.PathProfile;
import org.triscan.signal.Reading;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.tv.TvMode;

/**
 * An analysis as text and as JSON. Its times are the file's own, of which the analysis began at
 * {@code fromSeconds}.
 */
record AnalysisReport(String name, Analysis analysis, Recording recording, double fromSeconds) {
  /** A scanning receiver may be retuned thousands of times. */
  private static final int MOST_CAPTURES = 10;

  /** Moving video is a picture for every frame, and nobody reads them all. */
  private static final int MOST_PICTURES_LISTED = 20;

  Map<String, Object> json() {
    Survey survey = analysis.survey();
    List<Map<String, Object>> pictures =
        analysis.pictures().stream()
            .map(
                found -> {
                  Map<String, Object> picture =
                      Reports.picture(found.later(fromSeconds), recording);
                  picture.put("measurements", json(found.measured().readings()));
                  picture.put(
                      "rays",
                      rays(found).stream()
                          .map(
                              ray ->
                                  Json.object(
                                      "delaySeconds",
                                      Json.rounded(ray.delaySeconds(), 9),
                                      "db",
                                      Json.rounded(ray.levelDb(), 1),
                                      "spreadHz",
                                      Json.rounded(ray.spreadHz(), 2)))
                          .toList());
                  return picture;
                })
            .toList();
    Map<String, Object> all =
        Json.object(
            "input",
            name,
            "mode",
            analysis.first().map(found -> found.mode().name()),
            "sampleRate",
            Json.rounded(survey.format().rateHz(), 3),
            "seconds",
            Json.rounded(survey.seconds(), 6),
            "complex",
            survey.format().complex(),
            "signal",
            analysis.kind(),
            "sideband",
            analysis.first().flatMap(found -> sideband(found)),
            "centreHz",
            Json.rounded(recording.centreHz().orElse(Double.NaN), 0),
            "peak",
            Json.rounded(survey.peak(), 6),
            "rms",
            Json.rounded(survey.rms(), 6),
            "dcOffset",
            Json.rounded(survey.offset(), 6),
            "clippedSamples",
            survey.clipped(),
            "bandwidth",
            Json.object(
                "lowHz",
                Json.rounded(survey.occupied().lowHz(), 0),
                "highHz",
                Json.rounded(survey.occupied().highHz(), 0)),
            "tones",
            survey.tones().stream()
                .map(
                    tone ->
                        Json.object(
                            "hz", Json.rounded(tone.hz(), 1), "db", Json.rounded(tone.db(), 1)))
                .toList(),
            "gaps",
            survey.gaps().stream()
                .map(
                    gap ->
                        Json.object(
                            "startSeconds",
                            Json.rounded(fromSeconds + gap.startSeconds(), 6),
                            "seconds",
                            Json.rounded(gap.seconds(), 6)))
                .toList(),
            "measurements",
            json(analysis.readings()),
            "pictures",
            pictures);
    multiburst()
        .ifPresent(
            found -> {
              Map<String, Object> response =
                  Json.object(
                      found.coloured() ? "chromaResolutionLines" : "resolutionLines",
                      Json.rounded(found.resolutionLines(), 0),
                      "lumaResponse",
                      points(found.luma()),
                      found.coloured() ? "chromaResponse" : "crossColour",
                      points(found.chroma()));
              all.putAll(response);
              pictures.get(0).putAll(response);
            });
    return all;
  }

  private Optional<Multiburst> multiburst() {
    return analysis.first().flatMap(found -> Multiburst.in(found.picture()));
  }

  private List<?> points(List<Multiburst.Point> points) {
    return points.stream()
        .map(
            point ->
                Json.object(
                    "lines",
                    Json.rounded(point.lines(), 0),
                    "hz",
                    Json.rounded(hertz(point), 0),
                    "db",
                    Json.rounded(point.db(), 1)))
        .toList();
  }

  /** A grating's frequency, in television. */
  private double hertz(Multiburst.Point point) {
    return analysis.first().orElseThrow().mode() instanceof TvMode tv
        ? point.lines()
            / 2
            * tv.raster().rateHz()
            / (tv.raster().width() * tv.raster().pixelSamples())
        : Double.NaN;
  }

  private void response(Multiburst found, List<String> lines) {
    lines.add(
        line(
            found.coloured() ? "colour resolution" : "resolution",
            Text.number(found.resolutionLines(), 0)
                + " lines across the picture"
                + (found.resolutionLines() == found.chroma().get(found.chroma().size() - 1).lines()
                    ? ", or more"
                    : "")));
    for (int k = 0; k < found.chroma().size(); k++) {
      Multiburst.Point point = found.chroma().get(k);
      lines.add(
          line(
              "  "
                  + Text.number(point.lines(), 0)
                  + " lines"
                  + (Double.isNaN(hertz(point))
                      ? ""
                      : ", " + Text.hertz(1e4 * Math.rint(hertz(point) / 1e4))),
              (found.coloured()
                      ? "chroma "
                      : "luma " + Text.number(found.luma().get(k).db(), 1) + " dB, false colour ")
                  + Text.number(point.db(), 1)
                  + " dB"));
    }
  }

  /**
   * Video is its first frame and a summary. Of the others, only those that differ from the first
   * are named.
   */
  private void video(List<String> lines) {
    List<Reception> all = analysis.pictures();
    Function<Reception, List<String>> faults =
        found ->
            Stream.concat(
                    found.codedWarnings().stream().map(warning -> Text.name(warning.code())),
                    found.measured().readings().stream()
                        .filter(reading -> !reading.withinSpec())
                        .map(Reading::name))
                .toList();
    double[] snrs = Stats.values(all, found -> found.measured().snrDb());
    lines.add(
        "video: "
            + all.size()
            + " pictures to "
            + Text.number(fromSeconds + all.get(all.size() - 1).measured().endSeconds(), 3)
            + " s, SNR "
            + Text.number(Stats.quantile(snrs, 0), 1)
            + " to "
            + Text.number(Stats.quantile(snrs, 1), 1)
            + " dB, "
            + all.stream().mapToInt(found -> found.dropouts().size()).sum()
            + " dropout(s)");
    int[] odd =
        IntStream.range(1, all.size())
            .filter(
                k ->
                    !all.get(k).dropouts().isEmpty()
                        || !all.get(k).mode().name().equals(all.get(k - 1).mode().name())
                        || !faults.apply(all.get(0)).containsAll(faults.apply(all.get(k))))
            .toArray();
    IntStream.of(odd)
        .limit(MOST_PICTURES_LISTED)
        .forEach(
            k -> {
              Reception found = all.get(k).later(fromSeconds);
              lines.add(
                  line(
                      "picture "
                          + (k + 1)
                          + ", "
                          + Text.number(found.measured().startSeconds(), 3)
                          + " s",
                      String.join(
                          ", ",
                          Stream.concat(
                                  Stream.of(found.mode().name()), faults.apply(found).stream())
                              .toList())));
              found.dropouts().stream()
                  .limit(MOST_PICTURES_LISTED)
                  .forEach(drop -> lines.add(line("", Reports.describe(found, drop))));
            });
    if (odd.length > MOST_PICTURES_LISTED) {
      lines.add(
          "and " + (odd.length - MOST_PICTURES_LISTED) + " more odd pictures, which --json lists");
    }
  }

  private static List<?> json(List<Reading> readings) {
    return readings.stream()
        .map(
            reading ->
                Json.object(
                    "name",
                    reading.name(),
                    "unit",
                    reading.unit(),
                    "measured",
                    Json.rounded(reading.measured(), 6),
                    "nominal",
                    Json.rounded(reading.nominal(), 6),
                    "least",
                    Json.rounded(reading.least(), 6),
                    "most",
                    Json.rounded(reading.most(), 6),
                    "withinSpec",
                    reading.withinSpec()))
        .toList();
  }

  List<String> text() {
    Survey survey = analysis.survey();
    List<String> lines = new ArrayList<>();
    lines.add(
        Messages.printable(name)
            + ": "
            + analysis
                .first()
                .map(found -> found.mode().description())
                .orElse(survey.peak() == 0 ? "silence" : "no known mode")
            + "; "
            + analysis.kind()
            + analysis
                .first()
                .flatMap(found -> sideband(found))
                .map(name -> ", " + name + ",")
                .orElse("")
            + " at "
            + Text.hertz(survey.format().rateHz())
            + ", "
            + Text.number(survey.seconds(), 3)
            + " s");
    recording
        .facts()
        .at(fromSeconds)
        .timeAt(fromSeconds)
        .ifPresent(time -> lines.add(line("recorded", time.toString())));
    recording
        .facts()
        .at(fromSeconds)
        .centreHz()
        .ifPresent(hz -> lines.add(line("tuned to", Text.hertz(hz))));
    recording.facts().captures().stream()
        .filter(capture -> capture.fromSeconds() > fromSeconds)
        .limit(MOST_CAPTURES)
        .forEach(
            capture ->
                capture
                    .centreHz()
                    .ifPresent(
                        hz ->
                            lines.add(
                                line(
                                    "from " + Text.number(capture.fromSeconds(), 2) + " s",
                                    "tuned to " + Text.hertz(hz)))));
    if (survey.peak() > 0) {
      lines.add(
          line(
              "peak, RMS, DC",
              decibels(survey.peak())
                  + ", "
                  + decibels(survey.rms())
                  + ", "
                  + Text.number(survey.offset(), 4)
                  + " of full scale"));
      lines.add(
          line(
              "99 % of the power",
              Text.hertz(survey.occupied().lowHz())
                  + " to "
                  + Text.hertz(survey.occupied().highHz())));
    }
    if (analysis.first().isEmpty() && survey.peak() > 0) {
      lines.add(
          line(
              "steady tones",
              survey.tones().isEmpty()
                  ? "none, as in noise or speech"
                  : survey.tones().stream()
                      .map(
                          tone ->
                              Text.hertz(tone.hz()) + " (" + Text.number(tone.db(), 0) + " dBFS)")
                      .collect(Collectors.joining(", "))));
    }
    survey.gaps().stream()
        .limit(MOST_PICTURES_LISTED)
        .forEach(
            gap ->
                lines.add(
                    line(
                        "silent",
                        Text.number(gap.seconds(), 3)
                            + " s from "
                            + Text.number(fromSeconds + gap.startSeconds(), 3)
                            + " s")));
    analysis.readings().forEach(reading -> lines.add(text(reading)));
    boolean video =
        analysis.pictures().size() > 1
            && analysis.pictures().stream().allMatch(found -> found.mode().isVideo());
    for (int i = 0;
        i < Math.min(analysis.pictures().size(), video ? 1 : MOST_PICTURES_LISTED);
        i++) {
      picture(i + 1, analysis.pictures().get(i).later(fromSeconds), lines);
      if (i == 0) {
        multiburst().ifPresent(found -> response(found, lines));
      }
    }
    if (video) {
      video(lines);
    } else if (analysis.pictures().size() > MOST_PICTURES_LISTED) {
      lines.add(
          "and "
              + (analysis.pictures().size() - MOST_PICTURES_LISTED)
              + " more pictures, which --json lists");
    }
    return lines;
  }

  private static void picture(int number, Reception found, List<String> lines) {
    Measurements measured = found.measured();
    lines.add(
        "picture "
            + number
            + ": "
            + found.mode().name()
            + ", "
            + found.picture().width()
            + "x"
            + found.picture().height()
            + ", "
            + Text.number(measured.startSeconds(), 3)
            + " to "
            + Text.number(measured.endSeconds(), 3)
            + " s"
            + (found.complete() ? "" : ", in part"));
    lines.add(line("carrier", Text.hertz(measured.carrierHz())));
    lines.add(line("clock error", Text.number(measured.clockErrorPpm(), 1) + " ppm"));
    lines.add(line("SNR", Text.number(measured.snrDb(), 1) + " dB"));
    rays(found)
        .forEach(
            ray ->
                lines.add(
                    line(
                        "ray",
                        Text.number(1000 * ray.delaySeconds(), 3)
                            + " ms, "
                            + Text.number(ray.levelDb(), 1)
                            + " dB, spread "
                            + Text.number(ray.spreadHz(), 2)
                            + " Hz")));
    measured.readings().forEach(reading -> lines.add(text(reading)));
    found.extras().forEach(extra -> lines.add(line("also", extra)));
    found
        .header()
        .text()
        .fields()
        .forEach((field, value) -> lines.add(line(field.label(), Messages.printable(value))));
    lines.add(
        line(
            "dropouts",
            found.dropouts().isEmpty() ? "none" : String.valueOf(found.dropouts().size())));
    found.dropouts().stream()
        .limit(MOST_PICTURES_LISTED)
        .forEach(drop -> lines.add(line("", Reports.describe(found, drop))));
    found.warnings().forEach(warning -> lines.add(line("note", warning)));
  }

  /** FM has none. */
  private Optional<String> sideband(Reception found) {
    if (found.mode() instanceof FastFax format) {
      return Optional.of(format.sideband().name());
    }
    boolean amplitude = found.mode().isVideo() && analysis.survey().format().complex();
    return analysis
        .mask()
        .filter(band -> amplitude)
        .map(
            band ->
                band.lowHz() + band.highHz() > 2 * found.measured().carrierHz()
                    ? "VSB, upper sideband"
                    : "VSB, lower sideband");
  }

  private static List<PathProfile.Ray> rays(Reception found) {
    return found.details().path().map(PathProfile::rays).orElse(List.of());
  }

  private static String text(Reading reading) {
    DoubleFunction<String> shown =
        value ->
            reading.unit().equals("Hz")
                ? Text.hertz(value)
                : (Text.number(value, reading.unit().equals("dB") ? 1 : 3) + " " + reading.unit())
                    .strip();
    String spec =
        Double.isInfinite(reading.least())
            ? "at most " + shown.apply(reading.most())
            : shown.apply(reading.nominal())
                + " ± "
                + shown.apply(reading.most() - reading.nominal());
    return line(
        reading.name(),
        String.format(
            "%-16s spec %-28s %s",
            shown.apply(reading.measured()), spec, reading.withinSpec() ? "ok" : "OUT"));
  }

  private static String line(String label, String value) {
    return String.format("  %-29s %s", label, value);
  }

  private static String decibels(double amplitude) {
    return Text.number(Stats.db(amplitude * amplitude), 1) + " dBFS";
  }
}
