package org.triscan.cli.run;

import java.util.function.Function;
import org.triscan.cli.messages.Messages;
import org.triscan.dsp.Workers;
import org.triscan.formats.Input;
import org.triscan.formats.Output;

/**
 * What a running command works with.
 *
 * @param replace whether files that exist may be replaced
 */
public record Context(
    Environment environment, Messages messages, Workers workers, boolean replace) {
  /** For one file of a batch, in which the files share the threads. */
  public Context singleThreaded() {
    return new Context(environment, messages, Workers.NONE, replace);
  }

  /** Opens an input, whose reader's notices go to the user. */
  public Input open(String name) {
    return environment
        .open(name)
        .onNotice(notice -> messages.notice(Environment.display(name), notice));
  }

  /** Reads a file, and puts its name on any error. */
  public <T> T read(String name, Function<Input, T> reader) {
    return Environment.naming(
        name,
        () -> {
          try (Input input = open(name)) {
            T result = reader.apply(input);
            input.requireWhole();
            return result;
          }
        });
  }

  public Output create(String name) {
    return environment.create(name, replace);
  }

  /** Writes a whole file. A pipe that nobody reads does not stop what else there is to do. */
  public void write(String name, byte[] bytes) {
    try {
      environment.write(name, replace, bytes);
    } catch (Output.PipeClosed gone) {
      // The reader has what it wanted.
    }
  }

  /** Refuses an output that could not be written, before the work. */
  public void check(String name) {
    if (!Environment.isStandardOutput(name)) {
      Output.check(environment.path(name), replace);
    }
  }
}
