package org.triscan.sweep;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.triscan.signal.Text;

/**
 * The laws of a decode on a bad path: no repair makes a picture worse, damage beyond the noise gets
 * a warning, and no warning names a cause that was not there. The case is poor if {@code qualityDb}
 * is far from the truth.
 */
record VerdictCase(Case tried, Path picture, Path folder) {
  private static final double REPAIR_SLACK_DB = 1;
  private static final double WARNED_LOSS_DB = 6;
  private static final double QUALITY_SLACK_DB = 4;

  /** Above this a loss cannot be seen. */
  private static final double FLAWLESS_DB = 40;

  /** The options of {@code channel} that each warning may be owed to. */
  private static final Map<String, String> CAUSES =
      Map.of(
          "echoes",
          "echo|room|fading|tilt|passband|capture",
          "clipping",
          "clip",
          "gain",
          "pump",
          "interference",
          "whistle");

  /** The first picture of a decode, with its true PSNR. */
  private record Got(double db, Decoded.Found found) {}

  Trial run() throws IOException {
    List<List<String>> commands = tried.commands(picture, folder);
    commands.subList(0, 2).forEach(command -> Command.run(command, InputStream.nullInputStream()));
    Optional<Got> got = decode("air-", "");
    if (got.isEmpty()) {
      return trial(Trial.Outcome.NO_PICTURE, 0, "");
    }
    double db = got.get().db();
    String report = got.get().found().report();
    if (got.get().found().value("repairs").length() > 2) {
      double plainDb = decode("air-", " --repairs none").map(Got::db).orElse(0.0);
      if (db < Math.min(FLAWLESS_DB, plainDb - REPAIR_SLACK_DB)) {
        return trial(
            Trial.Outcome.WRONG,
            db,
            "without "
                + got.get().found().value("repairs")
                + " it is "
                + Text.number(plainDb, 1)
                + " dB");
      }
    }
    for (String code : new TreeSet<>(CAUSES.keySet())) {
      if (report.contains("\"code\":\"" + code + "\"")
          && !tried.path().matches(".*--(" + CAUSES.get(code) + ").*")) {
        return trial(Trial.Outcome.WRONG, db, "it blames " + code);
      }
    }
    if (!report.contains("\"code\"") && db < FLAWLESS_DB - WARNED_LOSS_DB) {
      Command.run(
          Command.words(
              "channel -y " + tried.path().replaceAll(".*(--snr \\S+).*", "$1"),
              folder.resolve(tried.file()),
              "-o",
              folder.resolve("noise-" + tried.file())),
          InputStream.nullInputStream());
      double noiseDb = decode("noise-", "").map(Got::db).orElse(0.0);
      if (db < noiseDb - WARNED_LOSS_DB) {
        return trial(
            Trial.Outcome.WRONG,
            db,
            "no warning, though noise alone gives " + Text.number(noiseDb, 1) + " dB");
      }
    }
    String stated = got.get().found().value("qualityDb");
    boolean near =
        db < 15
            || db > FLAWLESS_DB
            || (stated.matches("[-\\d.]+")
                && Math.abs(Double.parseDouble(stated) - db) <= QUALITY_SLACK_DB);
    return trial(
        near ? Trial.Outcome.RIGHT : Trial.Outcome.POOR,
        db,
        "qualityDb " + stated + " for " + Text.number(db, 1));
  }

  private Trial trial(Trial.Outcome outcome, double db, String said) {
    return new Trial(tried, picture, outcome, db, said);
  }

  private Optional<Got> decode(String prefix, String options) throws IOException {
    List<Decoded.Found> found =
        Decoded.of(folder.resolve(prefix + tried.file()), options, "got.bmp", OptionalInt.empty())
            .pictures();
    return found.stream()
        .findFirst()
        .map(
            first ->
                new Got(Trial.psnrDb(Trial.asSent(tried, picture), first.picture(), 1), first));
  }
}
