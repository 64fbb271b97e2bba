package org.triscan.cli.decode;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.triscan.Modes;
import org.triscan.formats.Recording;
import org.triscan.formats.signal.RawName;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;

/**
 * What the gallery says of a picture. A PNG keeps it as text, so that the gallery can be made
 * again.
 *
 * @param seconds where it starts in its recording
 */
record Entry(
    String mode,
    Optional<Instant> time,
    double seconds,
    double frequencyHz,
    double snrDb,
    double qualityDb,
    String warnings) {
  static Entry of(Reception found, Recording recording) {
    return new Entry(
        found.mode().name(),
        recording.time(found),
        found.measured().startSeconds(),
        recording.frequencyHz(found),
        found.measured().snrDb(),
        found.qualityDb(),
        found.codedWarnings().stream()
            .map(warning -> Text.name(warning.code()))
            .distinct()
            .collect(Collectors.joining(", ")));
  }

  /** Nothing, for a picture that triscan did not receive. */
  static Optional<Entry> read(Map<String, String> notes) {
    ToDoubleFunction<String> number =
        key ->
            notes.getOrDefault(key, "").matches("-?\\d{1,12}(\\.\\d+)?")
                ? Double.parseDouble(notes.getOrDefault(key, ""))
                : Double.NaN;
    return Optional.ofNullable(notes.get("Source"))
        .filter(name -> Modes.all().stream().anyMatch(mode -> mode.name().equals(name)))
        .map(
            mode ->
                new Entry(
                    mode,
                    RawName.of(notes.getOrDefault("Received", "")).start(),
                    Double.NaN,
                    number.applyAsDouble("Frequency"),
                    number.applyAsDouble("SNR"),
                    number.applyAsDouble("Quality"),
                    notes.getOrDefault("Warnings", "")));
  }

  Map<String, String> notes() {
    return new TreeMap<>(
        Map.of(
            "Received",
            time.map(Instant::toString).orElse(""),
            "Frequency",
            Text.number(frequencyHz, 0),
            "SNR",
            Text.number(snrDb, 0),
            "Quality",
            Text.number(qualityDb, 0),
            "Warnings",
            warnings));
  }
}
