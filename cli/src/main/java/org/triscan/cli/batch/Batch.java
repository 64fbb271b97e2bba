package org.triscan.cli.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.Kernels;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.FileNames;
import org.triscan.formats.signal.SigMf;
import org.triscan.signal.TriscanException;

/**
 * Pairs each input with its output, and runs them: one by itself, or many side by side into a
 * folder.
 */
public final class Batch {
  /** One input and where it goes. Only a name that the user typed may be a numbering pattern. */
  public record Job(String input, Numbered outputs) {
    Job(String input, String output, boolean typed) {
      this(input, new Numbered(output, typed));
    }

    public String output() {
      return outputs.name();
    }
  }

  public interface Task {
    void run(Job job, Context context);
  }

  private Batch() {}

  public static boolean isFolder(String name, Environment environment) {
    return name.endsWith("/")
        || name.endsWith(environment.files().getSeparator())
        || (!name.equals(Environment.PIPE) && Files.isDirectory(environment.path(name)));
  }

  /** Gives the exit status of the first input that failed, or 0. */
  public static int run(
      List<String> inputs, String output, String extension, Context context, Task task) {
    return run(inputs, output, extension, false, context, task);
  }

  /**
   * With {@code reportOnly} nothing is written, so any number of inputs may go to standard output,
   * one after another.
   */
  public static int run(
      List<String> inputs,
      String output,
      String extension,
      boolean reportOnly,
      Context context,
      Task task) {
    Environment environment = context.environment();
    if (reportOnly) {
      return firstFailure(
          expand(inputs, environment).stream()
              .map(input -> attempt(new Job(input, output, false), context, task))
              .toList());
    }
    if (!isFolder(output, environment)) {
      if (inputs.size() > 1 || isFolder(inputs.get(0), environment)) {
        throw TriscanException.usage("several inputs need a folder to go to; write -o FOLDER/");
      }
      return attempt(new Job(inputs.get(0), output, true), context, task);
    }
    List<String> files = expand(inputs, environment);
    Path folder = environment.path(output);
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw TriscanException.file(
          "cannot make the folder " + output + "; check that the name is free and may be written",
          e);
    }
    List<Job> jobs = jobs(files, folder, extension, environment);
    if (jobs.size() == 1) {
      return attempt(jobs.get(0), context, task);
    }
    if (jobs.size() >= 8) {
      Kernels.preferVectors();
    }
    AtomicInteger done = new AtomicInteger();
    List<Integer> statuses =
        context
            .workers()
            .map(
                jobs.size(),
                i -> {
                  int status = attempt(jobs.get(i), context.singleThreaded(), task);
                  int count = done.incrementAndGet();
                  context
                      .messages()
                      .progress(
                          () -> OptionalDouble.of((double) count / jobs.size()),
                          () -> count + " of " + jobs.size() + " files");
                  return status;
                });
    return firstFailure(statuses);
  }

  private static int firstFailure(List<Integer> statuses) {
    return statuses.stream().filter(status -> status != 0).findFirst().orElse(0);
  }

  /**
   * Inputs that would share an output, such as a.png and a.jpg, keep their own extension in its
   * name, then a number. No output is another's input. Letter case is ignored, as some file systems
   * do.
   */
  private static List<Job> jobs(
      List<String> files, Path folder, String extension, Environment environment) {
    UnaryOperator<String> key =
        name ->
            FileNames.text(environment.path(name).toAbsolutePath().normalize())
                .toLowerCase(Locale.ROOT);
    Set<String> inputs = files.stream().map(key).collect(Collectors.toSet());
    Set<String> taken = new HashSet<>();
    Predicate<String> reserved =
        name -> taken.contains(key.apply(name)) || inputs.contains(key.apply(name));
    List<Job> jobs = new ArrayList<>();
    for (String file : files) {
      String name =
          file.equals(Environment.PIPE) ? "stdin" : FileNames.last(environment.path(file));
      UnaryOperator<String> output =
          stem -> FileNames.text(folder.resolve(environment.path(stem + "." + extension)));
      String chosen =
          output.apply(name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name);
      for (int attempt = 1;
          reserved.test(chosen)
              && !(key.apply(chosen).equals(key.apply(file)) && !taken.contains(key.apply(file)));
          attempt++) {
        chosen = output.apply(attempt == 1 ? name : name + "." + attempt);
      }
      taken.add(key.apply(chosen));
      jobs.add(new Job(file, new Numbered(chosen, false, reserved)));
    }
    return jobs;
  }

  private static int attempt(Job job, Context context, Task task) {
    try {
      task.run(job, context);
      return 0;
    } catch (RuntimeException | OutOfMemoryError e) {
      return context.messages().failure(Environment.display(job.input()), e);
    }
  }

  /** The inputs, with each folder replaced by its files in name order. */
  public static List<String> expand(List<String> inputs, Environment environment) {
    List<String> files = new ArrayList<>();
    for (String input : inputs) {
      if (input.equals(Environment.PIPE) || !Files.isDirectory(environment.path(input))) {
        files.add(input);
        continue;
      }
      try (Stream<Path> entries = Files.list(environment.path(input))) {
        List<String> found =
            entries
                .filter(Files::isRegularFile)
                .filter(path -> !String.valueOf(path.getFileName()).startsWith("."))
                .map(FileNames::text)
                .filter(name -> !name.endsWith(SigMf.DATA))
                .sorted()
                .toList();
        if (found.isEmpty()) {
          throw TriscanException.file(input + ": the folder holds no files");
        }
        files.addAll(found);
      } catch (IOException e) {
        throw TriscanException.file(input + ": " + Failures.reading(e).getMessage(), e);
      }
    }
    return files;
  }
}
