package org.triscan.cli.decode;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.triscan.cli.run.Context;
import org.triscan.signal.TriscanException;

/** Runs a command for each picture, beside the reception, which never waits for it. */
final class Hook implements AutoCloseable {
  private static final Pattern WORD =
      Pattern.compile("(?s)(?:[^\\s'\"\\\\]++|'[^']*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|\\\\.)++");
  private static final Pattern QUOTED =
      Pattern.compile("(?s)'([^']*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\\\(.)");
  private static final int MOST_AT_ONCE = 16;

  /** A command is slow after this long, and the run ends if none has finished for this long. */
  private static final int PATIENCE_SECONDS = 10;

  private final List<String> words;
  private final Context context;
  private final Set<String> unfinished = ConcurrentHashMap.newKeySet();
  private final ExecutorService runners = Executors.newFixedThreadPool(MOST_AT_ONCE, Hook::daemon);

  Hook(String command, Context context) {
    words = words(command);
    this.context = context;
  }

  /** Splits at spaces, with quotes and backslashes as a shell has them. Nothing is expanded. */
  static List<String> words(String command) {
    TriscanException.require(
        !command.isBlank() && WORD.matcher(command).replaceAll("").isBlank(),
        "--exec needs a command whose quotes are all closed");
    return WORD.matcher(command)
        .results()
        .map(
            word ->
                QUOTED
                    .matcher(word.group())
                    .replaceAll(
                        part ->
                            Matcher.quoteReplacement(
                                part.group(1) != null
                                    ? part.group(1)
                                    : part.group(2) != null
                                        ? part.group(2).replaceAll("\\\\([\"\\\\])", "$1")
                                        : part.group(3))))
        .toList();
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "exec");
    thread.setDaemon(true);
    return thread;
  }

  void run(String file, Fields fields) {
    unfinished.add(file);
    runners.execute(
        () -> {
          execute(file, words.stream().map(fields.naming(file)::fill).toList());
          unfinished.remove(file);
        });
  }

  private void execute(String file, List<String> command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      process.getOutputStream().close();
      Thread printing = daemon(() -> relay(process));
      printing.start();
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        warn(file, "is slow, and has run for " + PATIENCE_SECONDS + " s");
      }
      int status = process.waitFor();
      printing.join(1000);
      if (status != 0) {
        warn(file, "failed with status " + status);
      }
    } catch (IOException e) {
      warn(file, "could not start: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Standard output carries only our own data, so all that the command prints goes to standard
   * error.
   */
  private void relay(Process process) {
    try (InputStream printed = process.getInputStream()) {
      printed.transferTo(context.environment().err());
    } catch (IOException unread) {
      // The command's status still tells how it went.
    }
  }

  private void warn(String file, String problem) {
    context.messages().warn(file + ": --exec " + words.get(0) + " " + problem);
  }

  @Override
  public void close() {
    runners.shutdown();
    try {
      for (int before = Integer.MAX_VALUE;
          unfinished.size() < before && !runners.isTerminated(); ) {
        before = unfinished.size();
        runners.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    unfinished.stream()
        .sorted()
        .forEach(file -> warn(file, "has not finished, and is not waited for"));
  }
}
