package org.triscan.sweep;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.triscan.Modes;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;

/**
 * A case as it came out.
 *
 * @param db the PSNR at half size, which judges the path and not the mode's own sharpness
 * @param said the first thing that is amiss
 * @param reproduction a shell command that does it again
 */
record Trial(String mode, String reproduction, Outcome outcome, double db, String said) {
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
  static final double RECOGNIZABLE_DB = 17;

  Trial(Case tried, Path picture, Outcome outcome, double db, String said) {
    this(
        tried.mode(),
        tried.commands(picture, Path.of("")).stream()
            .map(Command::line)
            .collect(Collectors.joining(" && ")),
        outcome,
        db,
        said);
  }

  static Trial run(Case tried, Path picture, Path folder) {
    Command last = new Command(0, "", "");
    for (List<String> command : tried.commands(picture, folder)) {
      last = Command.run(command, InputStream.nullInputStream());
      if (last.status() != 0) {
        return new Trial(tried, picture, Outcome.NO_PICTURE, 0, last.err().strip());
      }
    }
    List<String> reports = last.out().lines().toList();
    String warned = last.err().lines().findFirst().orElse("");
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

  static Picture asSent(Case tried, Path file) {
    Picture picture = Fit.STRETCH.apply(PictureReader.read(file), tried.width(), tried.height());
    return tried.options().contains("--bw") || tried.mode().matches("(bw|wefax).*")
        ? grey(picture, tried)
        : picture;
  }

  static Picture grey(Picture picture, Case tried) {
    float[][] luma = picture.planes(Modes.named(tried.mode()).matrix()).get(0);
    return new Picture(luma, luma, luma);
  }

  static double psnrDb(Picture sent, Rows got, int shrink) {
    int width = Math.max(1, sent.width() / shrink);
    int height = Math.max(1, sent.height() / shrink);
    return Fit.STRETCH.apply(sent, width, height).psnrDb(Fit.STRETCH.apply(got, width, height));
  }
}
