package org.triscan.cli.run;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.options.Values;
import org.triscan.dsp.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * What all commands share: the common options, the threads, and the turning of failures into exit
 * statuses.
 */
@Command(
    sortOptions = false,
    sortSynopsis = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    optionListHeading = "%nOptions:%n")
public abstract class Subcommand implements Callable<Integer> {

  private static final int LAST = 1000;

  protected final Environment environment;

  /** The first option that was given of each mixin, by the mixin. */
  public final Map<Object, String> firstOptions = new LinkedHashMap<>();

  @Option(
      names = {"-y", "--overwrite"},
      order = LAST,
      description = "Replace files that exist.")
  protected boolean replace;

  @Option(
      names = {"-j", "--jobs"},
      order = LAST + 1,
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = {"-q", "--quiet"},
      order = LAST + 2,
      description = "Print errors only.")
  protected boolean quiet;

  @Option(
      names = {"-v", "--verbose"},
      order = LAST + 3,
      description =
          "Say what is found and written. With -vv, decode also gives each candidate's score.")
  boolean[] verbose = {};

  @Option(names = "--debug", order = LAST + 4, description = "Add a stack trace to an error.")
  boolean debug;

  @Option(
      names = {"-h", "--help"},
      order = LAST + 5,
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  protected Subcommand(Environment environment) {
    this.environment = environment;
  }

  /** Does the work and gives the exit status. */
  protected abstract int run(Context context);

  @Override
  public final Integer call() {
    Messages messages = new Messages(environment, quiet ? -1 : verbose.length, debug);
    try (Workers workers = new Workers((int) Values.within("-j", threads, 1, 1024))) {
      return run(new Context(environment, messages, workers, replace));
    } catch (RuntimeException | OutOfMemoryError e) {
      return messages.failure("", e);
    } finally {
      messages.clearProgress();
    }
  }
}
