package org.triscan.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.HeapKeeper;

/** The triscan command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    HeapKeeper.start();
    System.exit(run(args, Environment.ofProcess()));
  }

  /** Runs one command line, and gives its exit status. */
  public static int run(String[] args, Environment environment) {
    // Scripts ask for the version often, and it needs no parser.
    if (args.length == 1 && (args[0].equals("--version") || args[0].equals("-V"))) {
      new PrintStream(environment.out(), true, StandardCharsets.UTF_8).println(version());
      return 0;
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
