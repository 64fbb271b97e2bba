package org.triscan.sweep;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.Modes;
import org.triscan.cli.Main;
import org.triscan.cli.run.Environment;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;

/**
 * A case as it came out.
 *
 * @param db the PSNR at half size, which judges the path and not the mode's own sharpness
 * @param said the first thing that is amiss
 */
record Trial(Case tried, Path picture, Outcome outcome, double db, String said) {
  /** From the worst. */
  enum Outcome {
    WRONG,
    NO_PICTURE,
    POOR,
    RIGHT
  }

  /**
   * Below this, even at an eighth of the size, a picture is not the one sent: its colours are
   * swapped, or its lines misplaced.
   */
  private static final double RECOGNIZABLE_DB = 17;

  static Trial run(Case tried, Path picture, Path folder) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Environment environment =
        new Environment(
            FileSystems.getDefault(), InputStream.nullInputStream(), out, err, Map.of(), false);
    for (List<String> command : tried.commands(picture, folder)) {
      err.reset();
      if (Main.run(
              Stream.concat(command.stream(), Stream.of("-j", "1")).toArray(String[]::new),
              environment)
          != 0) {
        return new Trial(
            tried, picture, Outcome.NO_PICTURE, 0, err.toString(StandardCharsets.UTF_8).strip());
      }
    }
    List<String> reports = out.toString(StandardCharsets.UTF_8).lines().toList();
    String warned = err.toString(StandardCharsets.UTF_8).lines().findFirst().orElse("");
    Rows got = PictureReader.read(folder.resolve("got.bmp"));
    if (reports.size() != 1
        || !reports.get(0).contains("\"mode\":\"" + tried.mode() + "\"")
        || got.width() != tried.width()
        || got.height() != tried.height()) {
      return new Trial(
          tried,
          picture,
          Outcome.WRONG,
          0,
          reports.size()
              + " picture(s), the first "
              + got.width()
              + "x"
              + got.height()
              + "; "
              + warned);
    }
    Picture sent = asSent(tried, picture);
    double db = psnrDb(sent, got, 2);
    Outcome outcome =
        psnrDb(sent, got, 8) < RECOGNIZABLE_DB
            ? Outcome.WRONG
            : db < tried.leastDb() || (tried.isClean() && !warned.isEmpty())
                ? Outcome.POOR
                : Outcome.RIGHT;
    return new Trial(tried, picture, outcome, db, warned);
  }

  private static Picture asSent(Case tried, Path file) {
    Picture picture = Fit.STRETCH.apply(PictureReader.read(file), tried.width(), tried.height());
    if (!tried.options().contains("--bw") && !tried.mode().startsWith("bw")) {
      return picture;
    }
    float[][] luma = picture.planes(Modes.named(tried.mode()).matrix()).get(0);
    return new Picture(luma, luma, luma);
  }

  private static double psnrDb(Picture sent, Rows got, int shrink) {
    int width = sent.width() / shrink;
    int height = sent.height() / shrink;
    return Fit.STRETCH.apply(sent, width, height).psnrDb(Fit.STRETCH.apply(got, width, height));
  }

  /** A shell command that does it again. */
  String reproduction() {
    return tried.commands(picture, Path.of("")).stream()
        .map(
            words ->
                words.stream().map(Trial::quoted).collect(Collectors.joining(" ", "triscan ", "")))
        .collect(Collectors.joining(" && "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w.,/=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
