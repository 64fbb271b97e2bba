package org.triscan.cli.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.formats.io.Drafts;
import org.triscan.formats.io.FileNames;
import org.triscan.signal.TriscanException;

/**
 * Pairs each input with its output, and runs them: one by itself, or many side by side into a
 * folder.
 */
public record Batch(Listing listing, boolean skipExisting) {
  /** From this many files on, the vector kernels pay for their compilation. */
  private static final int MANY = 8;

  private static final int SKIPPED = -1;

  /** One input and where it goes. Only a name that the user typed may be a numbering pattern. */
  public record Job(String input, Numbered outputs) {
    public String output() {
      return outputs.name();
    }
  }

  public interface Task {
    void run(Job job, Context context);
  }

  public static boolean isFolder(String name, Environment environment) {
    return name.endsWith("/")
        || name.endsWith(environment.files().getSeparator())
        || (!name.equals(Environment.PIPE) && Files.isDirectory(environment.path(name)));
  }

  public static void makeFolder(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw TriscanException.file(
          "cannot make the folder " + folder + "; check that the name is free and may be written",
          e);
    }
  }

  /**
   * For a task that writes no file of its own for each input. They run one after another, so that
   * reports come in order.
   */
  public int report(List<String> inputs, Task task) {
    return closed(
        listing.of(inputs).stream()
            .map(
                item ->
                    attempt(
                        new Job(item.file(), new Numbered(Environment.PIPE, false)),
                        listing.context(),
                        task))
            .toList());
  }

  /** Gives the exit status of the first input that failed, or 0. */
  public int run(List<String> inputs, String output, String extension, Task task) {
    Context context = listing.context();
    Environment environment = context.environment();
    if (!isFolder(output, environment)) {
      if (inputs.size() > 1 || isFolder(inputs.get(0), environment)) {
        throw TriscanException.usage("several inputs need a folder to go to; write -o FOLDER/");
      }
      if (!environment.isStream(output)) {
        Drafts.clear(environment.path(output).toAbsolutePath().resolveSibling("."));
      }
      if (output.matches("(?s).*%[YymHMSjFT].*") && new Numbered(output, true).isPattern()) {
        context.messages().warn("in " + output + ", %d counts the pictures, and is not the day");
      }
      return closed(
          List.of(attempt(new Job(inputs.get(0), new Numbered(output, true)), context, task)));
    }
    Path folder = environment.path(output);
    Path inside = folder.toAbsolutePath().normalize();
    // An output folder within the input's is no input.
    List<Job> jobs =
        jobs(
            listing.of(inputs).stream()
                .filter(
                    item ->
                        item.folders().isEmpty()
                            || !environment
                                .path(item.file())
                                .toAbsolutePath()
                                .normalize()
                                .startsWith(inside)
                            || inputs.stream()
                                .anyMatch(
                                    input ->
                                        environment
                                            .path(input)
                                            .toAbsolutePath()
                                            .normalize()
                                            .startsWith(inside)))
                .toList(),
            folder,
            extension);
    jobs.stream()
        .map(job -> environment.path(job.output()).resolveSibling("."))
        .distinct()
        .forEach(Drafts::clear);
    if (jobs.size() == 1) {
      return closed(List.of(attempt(jobs.get(0), context, task)));
    }
    if (jobs.size() >= MANY) {
      Kernels.preferVectors();
    }
    AtomicInteger done = new AtomicInteger();
    return closed(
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
                }));
  }

  private int closed(List<Integer> statuses) {
    int skipped = Collections.frequency(statuses, SKIPPED);
    int done = Collections.frequency(statuses, 0);
    if (statuses.size() > 1 || skipped > 0) {
      listing
          .context()
          .messages()
          .summary(
              done
                  + " done, "
                  + skipped
                  + " skipped, "
                  + (statuses.size() - done - skipped)
                  + " failed");
    }
    return statuses.stream().filter(status -> status > 0).findFirst().orElse(0);
  }

  /**
   * Inputs that would share an output, such as a.png and a.jpg, keep their own extension in its
   * name, then a number. No output is another's input. Letter case is ignored, as some file systems
   * do.
   */
  private List<Job> jobs(List<Listing.Item> items, Path root, String extension) {
    Environment environment = listing.context().environment();
    UnaryOperator<String> key =
        name ->
            FileNames.text(environment.path(name).toAbsolutePath().normalize())
                .toLowerCase(Locale.ROOT);
    Set<String> inputs =
        items.stream().map(item -> key.apply(item.file())).collect(Collectors.toSet());
    Set<String> taken = new HashSet<>();
    Predicate<String> reserved =
        name -> taken.contains(key.apply(name)) || inputs.contains(key.apply(name));
    List<Job> jobs = new ArrayList<>();
    for (Listing.Item item : items) {
      Path folder = root.resolve(environment.path(String.join("/", item.folders())));
      makeFolder(folder);
      String name =
          item.file().equals(Environment.PIPE)
              ? "stdin"
              : FileNames.last(environment.path(item.file()));
      UnaryOperator<String> output =
          stem -> FileNames.text(folder.resolve(environment.path(stem + "." + extension)));
      String chosen =
          output.apply(name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name);
      boolean inPlace =
          key.apply(chosen).equals(key.apply(item.file())) && !taken.contains(key.apply(chosen));
      for (int attempt = 1; !inPlace && reserved.test(chosen); attempt++) {
        chosen = output.apply(attempt == 1 ? name : name + "." + attempt);
      }
      taken.add(key.apply(chosen));
      jobs.add(new Job(item.file(), new Numbered(chosen, false, reserved)));
    }
    return jobs;
  }

  private int attempt(Job job, Context context, Task task) {
    try {
      String first = job.outputs().get(1);
      if (skipExisting
          && !context.environment().isStream(first)
          && Files.exists(context.environment().path(first))) {
        return SKIPPED;
      }
      task.run(job, context);
      return 0;
    } catch (RuntimeException | OutOfMemoryError e) {
      return context.messages().failure(Environment.display(job.input()), e);
    }
  }
}
