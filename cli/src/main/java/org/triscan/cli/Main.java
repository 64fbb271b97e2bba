package org.triscan.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The triscan command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    HeapKeeper.start();
    System.exit(run(args, Environment.ofProcess()));
  }

  static int run(String[] args, Environment environment) {
    // Scripts ask for the version often, and it needs no parser.
    if (args.length == 1 && (args[0].equals("--version") || args[0].equals("-V"))) {
      new PrintStream(environment.out(), true, StandardCharsets.UTF_8).println(version());
      return 0;
    }
    Optional<Subcommand> plain = PlainArguments.read(List.of(args), environment);
    return plain.isPresent() ? plain.get().call() : RootCommand.execute(args, environment);
  }

  static String version() {
    return "triscan " + resource("version.txt").strip();
  }

  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
