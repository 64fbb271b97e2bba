package org.triscan.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.triscan.cli.run.Environment;

/**
 * A short run of the usual jobs. The launcher records the classes that it loads, for class-data
 * sharing.
 */
final class Training {
  private Training() {}

  public static void main(String[] args) throws IOException {
    System.setProperty("java.awt.headless", "true");
    Path folder = Files.createTempDirectory("triscan");
    List<String> jobs =
        new ArrayList<>(
            List.of(
                "--help",
                "--version",
                "modes -qy",
                "encode --pattern bars --size 96x24 -o @a.ffx",
                "decode @a.ffx -o @a.png",
                "decode @a.ffx -o @a.jpg"));
    for (String options :
        List.of(
            "--size 96x24",
            "-m robot24 -r 48k",
            "-m pal-fwvga --signal rf",
            "-m secam-7mhz --frames 1")) {
      jobs.addAll(
          List.of(
              "encode @a.png -y -o @a.wav " + options,
              "channel @a.wav --snr 25 -y -o @b.wav",
              "analyze @b.wav --json",
              "decode @a.wav -y -o @b.png",
              "decode @b.wav -y -o @a.y4m",
              "encode @a.y4m -m pal-fwvga --frames 1 -f wav -o -"));
    }
    jobs.add("encode @a.jpg @a.png --size 96x24 -o @");
    try {
      jobs.forEach(job -> run(job, folder));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  /** An @ stands for the folder. */
  private static void run(String job, Path folder) {
    Main.run(
        Arrays.stream(job.split(" ", -1))
            .map(arg -> arg.replace("@", folder + "/"))
            .toArray(String[]::new),
        Environment.ofProcess());
  }
}
