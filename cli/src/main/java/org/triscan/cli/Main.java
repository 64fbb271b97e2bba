package org.triscan.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Environment;
import org.triscan.signal.TriscanException;

/** The triscan command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    // Our data goes to the descriptor itself, so whatever a library prints cannot get into it.
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    System.exit(run(args, Environment.ofProcess()));
  }

  /** Runs one command line, and gives its exit status. */
  public static int run(String[] args, Environment environment) {
    // Scripts ask for the version often, and it needs no parser.
    if (args.length == 1 && (args[0].equals("--version") || args[0].equals("-V"))) {
      try {
        environment.print(version());
        return 0;
      } catch (TriscanException e) {
        return new Messages(environment, 0, false).failure("", e);
      }
    }
    return RootCommand.execute(args, environment);
  }

  static String version() {

    try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream("version.txt"))) {
      return "triscan " + new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
