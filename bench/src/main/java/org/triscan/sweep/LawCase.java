package org.triscan.sweep;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.triscan.picture.Picture;
import org.triscan.signal.Text;

/**
 * One drawn test of the laws that every decode obeys, which need no known answer. Each case checks
 * that a clean signal gives its pictures with no repair and no warning, and then one other law.
 */
final class LawCase {
  /** Two decodes of one signal agree this well, or else lie equally near the picture sent. */
  private static final double ALIKE_DB = 36;

  private static final double EQUALLY_NEAR_DB = 1.5;

  /** A broken law. */
  private static final class Breach extends RuntimeException {
    private static final long serialVersionUID = 1;

    Breach(String what) {
      super(what);
    }
  }

  /** A transmission's recording, and the pictures that it gives by itself. */
  private record Alone(Sent sent, List<Path> sources, byte[] recording, Decoded decoded) {}

  /** A transmission's place in a longer recording. */
  private record Placed(Alone alone, double startSeconds) {}

  private final Draw draw;
  private final Medium medium;
  private final Path folder;
  private final List<String> steps = new ArrayList<>();

  LawCase(Draw draw, Medium medium, Path folder) {
    this.draw = draw;
    this.medium = medium;
    this.folder = folder;
  }

  /** Takes a transmission, and one that may be joined to it. */
  Trial run(Sent first, Sent second) throws IOException {
    try {
      Alone alone = alone(first, "a");
      switch (draw.from(0, 5)) {
        case 0 ->
            agree(
                "with -m",
                List.of(new Placed(alone, 0)),
                decode("a", " -m " + first.variant().mode(), "forced", OptionalInt.empty()));
        case 1 ->
            agree(
                "from a pipe",
                List.of(new Placed(alone, 0)),
                decode("a", "", "piped", OptionalInt.of((int) draw.spread(100, 1e5))));
        case 2, 3 -> join("amid noise or silence", List.of(alone));
        default -> join("joined", List.of(alone, alone(second, "b")));
      }
      return trial(first, Trial.Outcome.RIGHT, "");
    } catch (Breach breach) {
      return trial(first, Trial.Outcome.WRONG, String.valueOf(breach.getMessage()));
    }
  }

  private Trial trial(Sent sent, Trial.Outcome outcome, String said) {
    return new Trial(sent.variant().mode(), String.join("\n  ", steps), outcome, 0, said);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new Breach(otherwise);
    }
  }

  private Alone alone(Sent sent, String name) throws IOException {
    List<Path> sources = sent.writePictures(draw, folder, name);
    steps.add(
        Command.line(sent.command(medium, Path.of(""), name)) + "  # " + Text.name(sent.subject()));
    Command encoded =
        Command.run(sent.command(medium, folder, name), InputStream.nullInputStream());
    require(encoded.status() == 0, "not sent: " + encoded.err().strip());
    Decoded decoded = decode(name, "", name + "-alone", OptionalInt.empty());
    require(
        decoded.pictures().size() == sent.frames(),
        decoded.pictures().size() + " pictures of " + sent.frames() + " " + decoded.said());
    require(decoded.said().isEmpty(), "a clean signal got " + decoded.said());
    for (int k = 0; k < sent.frames(); k++) {
      Decoded.Found found = decoded.pictures().get(k);
      Case variant = sent.variant();
      require(
          found
              .identity()
              .startsWith(
                  variant.mode() + " " + variant.width() + " " + variant.height() + " true"),
          "it came back as " + found.identity());
      require(
          !found.value("extras").contains("cancelled") && found.value("repairs").length() <= 2,
          "a clean signal was repaired: " + found.value("extras") + found.value("repairs"));
      // No system carries the colour of stripes a row high, or as fine as its subcarrier.
      UnaryOperator<Picture> carried =
          sent.subject() == Subject.STRIPES
              ? picture -> Trial.grey(picture, variant)
              : picture -> picture;
      double db =
          Trial.psnrDb(
              carried.apply(Trial.asSent(variant, sources.get(k))),
              carried.apply(found.picture()),
              8);
      require(
          db > Trial.RECOGNIZABLE_DB,
          "picture "
              + (k + 1)
              + " is not the one sent: "
              + Text.number(db, 1)
              + " dB at an eighth of its size");
    }
    return new Alone(sent, sources, Files.readAllBytes(folder.resolve(name + ".raw")), decoded);
  }

  private Decoded decode(String recording, String options, String name, OptionalInt piped)
      throws IOException {
    steps.add(
        "triscan decode --json"
            + options
            + medium.reading()
            + (piped.isPresent() ? " - <" : " ")
            + recording
            + ".raw -o "
            + name
            + "-%d.bmp");
    return Decoded.of(
        folder.resolve(recording + ".raw"), options + medium.reading(), name + "-%d.bmp", piped);
  }

  /** Puts the transmissions end to end, with noise, silence or nothing around each. */
  private void join(String law, List<Alone> parts) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    List<Placed> placed = new ArrayList<>();
    double seconds = 0;
    for (Alone part : parts) {
      byte[] before = filler(part, parts.size() == 1 || draw.chance(0.6));
      placed.add(new Placed(part, seconds + medium.seconds(before)));
      seconds += medium.seconds(before) + medium.seconds(part.recording());
      all.writeBytes(before);
      all.writeBytes(part.recording());
    }
    all.writeBytes(filler(parts.get(0), draw.chance(0.7)));
    Files.write(folder.resolve("all.raw"), all.toByteArray());
    agree(law, placed, decode("all", "", "all", OptionalInt.empty()));
  }

  private byte[] filler(Alone beside, boolean any) {
    double seconds =
        !any
            ? 0
            : medium.rateHz() > 1e6
                ? draw.spread(1e-4, 0.3)
                : draw.spread(
                    0.01, beside.recording().length < 4e6 && medium.rateHz() < 5e4 ? 300 : 20);
    double deviation = draw.chance(0.4) ? 0 : draw.spread(1e-3, 0.2);
    steps.add(
        "# " + Text.number(seconds, 5) + " s of noise of deviation " + Text.number(deviation, 4));
    return medium.noise(seconds, deviation, draw.random());
  }

  private void agree(String law, List<Placed> expected, Decoded got) {
    int count = expected.stream().mapToInt(part -> part.alone().sent().frames()).sum();
    require(
        got.pictures().size() == count,
        law + ": " + got.pictures().size() + " pictures of " + count + " " + got.said());
    require(
        got.said().stream().allMatch(line -> line.contains("the standard changes")),
        law + ": " + got.said());
    Iterator<Decoded.Found> each = got.pictures().iterator();
    for (Placed part : expected) {
      for (int k = 0; k < part.alone().sent().frames(); k++) {
        agree(law + ", picture " + (k + 1), part, k, each.next());
      }
    }
  }

  private void agree(String law, Placed part, int frame, Decoded.Found got) {
    Alone alone = part.alone();
    Decoded.Found own = alone.decoded().pictures().get(frame);
    require(
        got.identity().equals(own.identity()),
        law + ": " + got.identity() + ", and alone " + own.identity());
    double late = got.startSeconds() - part.startSeconds() - own.startSeconds();
    require(
        Math.abs(late) < (medium.rateHz() > 1e6 ? 1e-4 : 0.25),
        law + ": it starts " + Text.number(late, 4) + " s late");
    Picture source = Trial.asSent(alone.sent().variant(), alone.sources().get(frame));
    Picture picture = got.picture();
    Picture ownPicture = own.picture();
    double lossDb = ownPicture.psnrDb(source) - picture.psnrDb(source);
    require(
        picture.psnrDb(ownPicture) > ALIKE_DB || Math.abs(lossDb) < EQUALLY_NEAR_DB,
        law + ": " + Text.number(lossDb, 1) + " dB worse than alone");
  }
}
