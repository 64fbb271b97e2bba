package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.math.Stats;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Picture;

/** What some tests need from outside the project. Without it they are skipped, and say why. */
final class Outside {
  static final Path ROOT = Path.of(System.getProperty("triscan.root", "..")).toAbsolutePath();

  private Outside() {}

  static Path shared(String name) {
    Path file = ROOT.resolve("../shared").resolve(name).normalize();
    assumeTrue(Files.exists(file), "needs ../shared/" + name);
    return file;
  }

  static void needs(String... programs) {
    for (String program : programs) {
      assumeTrue(
          Arrays.stream(System.getenv("PATH").split(":", -1))
              .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
          "needs " + program + " on the PATH");
    }
  }

  /** Runs a shell script in a folder, expects success, and gives all that it printed. */
  static String sh(Path folder, String script, Object... args) {
    try {
      List<String> command = new ArrayList<>(List.of("bash", "-ec", script, "sh"));
      Arrays.stream(args).forEach(arg -> command.add(arg.toString()));
      Process process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      process.getOutputStream().close();
      String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as("%s%n%s", script, printed).isZero();
      return printed;
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  static Picture picture(Path file) {
    return Picture.copyOf(PictureReader.read(file));
  }

  static double psnrDb(Path a, Path b) {
    return picture(a).psnrDb(picture(b));
  }

  /** Decodes a signal, and gives its picture's PSNR against the photo. */
  static double decodedDb(Path signal, Path photo, String options) {
    return Picture.copyOf(
            PictureReader.read(
                Input.of(
                    new ByteArrayInputStream(
                        Run.ok("decode", signal, options, "-f png -o -").out()),
                    "")))
        .psnrDb(picture(photo));
  }

  static Block samples(Path file) {
    try (Input input = Input.of(file)) {
      return SignalReader.open(input).samples().readAll();
    }
  }

  /**
   * How far the difference lies below a stretch of the reference, at the best delay (to 0.05
   * sample), gain and phase.
   */
  static double matchDb(Block reference, Block ours) {
    Block match = Fft.correlate(ours, reference);
    int at =
        IntStream.range(0, ours.length())
            .boxed()
            .max(Comparator.comparingDouble(match::power))
            .orElseThrow();
    Interpolator between = new Interpolator(0.46, 0.54);
    Block near = ours.slice(at - 64, reference.length() + 128);
    double best = 0;
    for (double delay = -0.5; delay < 0.51; delay += 0.05) {
      Block shifted = between.read(near, 64 + delay, 1, reference.length());
      best =
          Math.max(
              best,
              Complex.correlation(shifted, 0, reference, 0, reference.length()).power()
                  / Stats.square(reference.length())
                  / shifted.meanPower()
                  / reference.meanPower());
    }
    return -Stats.db(1 - best);
  }
}
