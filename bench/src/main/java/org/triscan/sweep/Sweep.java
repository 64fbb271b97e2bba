package org.triscan.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Workers;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.formats.picture.PictureType;
import org.triscan.signal.Text;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Runs the cases in one JVM, and prints how each mode fared. */
@CommandLine.Command(
    name = "bench/sweep",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Exits 1 if any case breaks a law, or gives a wrong picture with exit status 0.")
public final class Sweep implements Callable<Integer> {
  private static final int SCENES = 8;
  private static final String ROW = "%-12s %6s %8s %8s %11s %8s%n";

  @Option(names = "--suite", split = ",", description = "${COMPLETION-CANDIDATES}")
  List<Suite> suites = List.copyOf(EnumSet.complementOf(EnumSet.of(Suite.LAWS_MEMORY)));

  @Option(names = "--cases", description = "How many of each suite.")
  int cases = 50;

  @Option(names = "--seed")
  long seed = 1;

  @Option(names = "--progress", description = "Tell of each case as it ends.")
  boolean progress;

  @Option(names = "--first", description = "The number of the first case.")
  int first;

  @Option(names = "--jobs", description = "How many cases run at once.")
  int jobs = Runtime.getRuntime().availableProcessors();

  @Option(names = "--worst", description = "How many failures to show, with their commands.")
  int worst = 10;

  @Option(names = "--photos", description = "A folder of pictures, in place of made-up ones.")
  @Nullable Path photos;

  @Option(
      names = "--work",
      description =
          "Where made-up pictures are kept, and the files of each case that breaks a law.")
  Path work = Path.of("target/sweep");

  public static void main(String[] args) {
    Kernels.preferVectors();
    System.exit(
        new CommandLine(new Sweep()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException {
    List<Trial> trials = run();
    System.out.printf(ROW, "mode", "cases", "right", "poor", "no picture", "WRONG");
    trials.stream()
        .collect(Collectors.groupingBy(trial -> trial.mode(), TreeMap::new, Collectors.toList()))
        .forEach(Sweep::printRow);
    printRow("all", trials);
    trials.stream()
        .filter(trial -> trial.outcome() != Trial.Outcome.RIGHT)
        .sorted(Comparator.comparing(Trial::outcome).thenComparing(Trial::db))
        .limit(worst)
        .forEach(
            trial ->
                System.out.printf(
                    "%n%s, %.1f dB %s%n  %s%n",
                    trial.outcome(), trial.db(), trial.said(), trial.reproduction()));
    return trials.stream().anyMatch(trial -> trial.outcome() == Trial.Outcome.WRONG) ? 1 : 0;
  }

  List<Trial> run() throws IOException {
    List<Path> pictures = pictures();
    try (Workers workers = new Workers(suites.contains(Suite.LAWS_MEMORY) ? 1 : jobs)) {
      return workers.map(
          cases * suites.size(),
          index -> attempt(suites.get(index / cases), first + index % cases, pictures));
    }
  }

  Trial attempt(Suite suite, int number, List<Path> pictures) {
    try {
      Path folder =
          Files.createDirectories(work.resolve(Text.name(suite) + "-" + seed + "-" + number));
      Trial trial = suite.attempt(new Draw(seed, number), pictures, folder);
      if (progress) {
        System.err.println(
            folder.getFileName()
                + " "
                + trial.mode()
                + " "
                + trial.outcome()
                + " "
                + trial.said()
                + (trial.outcome() == Trial.Outcome.RIGHT ? "" : "\n  " + trial.reproduction()));
      }
      if (suite.name().startsWith("LAWS") && trial.outcome() == Trial.Outcome.WRONG) {
        Files.writeString(folder.resolve("commands.txt"), trial.reproduction() + "\n");
        return new Trial(
            trial.mode(),
            "cd " + folder + "\n  " + trial.reproduction(),
            trial.outcome(),
            0,
            trial.said());
      }
      for (Path file : list(folder)) {
        Files.delete(file);
      }
      Files.delete(folder);
      return trial;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Path> pictures() throws IOException {
    Files.createDirectories(work);
    if (photos != null) {
      return list(photos).stream()
          .filter(file -> file.toString().matches("(?i).*\\.(png|jpe?g)"))
          .toList();
    }
    List<Path> scenes = new ArrayList<>();
    for (int k = 0; k < SCENES; k++) {
      scenes.add(
          Files.write(
              work.resolve("scene-" + k + ".png"),
              PictureType.PNG.encode(Scene.draw(new Draw(0, k).random()))));
    }
    return scenes;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static void printRow(String mode, List<Trial> trials) {
    Function<Trial.Outcome, String> share =
        outcome ->
            Text.number(
                    100.0
                        * trials.stream().filter(trial -> trial.outcome() == outcome).count()
                        / trials.size(),
                    1)
                + " %";
    System.out.printf(
        ROW,
        mode,
        trials.size(),
        share.apply(Trial.Outcome.RIGHT),
        share.apply(Trial.Outcome.POOR),
        share.apply(Trial.Outcome.NO_PICTURE),
        share.apply(Trial.Outcome.WRONG));
  }
}
