package org.triscan.cli.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.triscan.formats.Input;
import org.triscan.signal.TriscanException;

/**
 * An input that may be read more than once. A pipe is then first copied to a temporary file, so
 * memory stays small.
 */
public final class Rereadable implements AutoCloseable {
  private final String name;
  private final Context context;
  private final Environment environment;
  private boolean heard;
  private boolean damaged;
  private final Optional<Path> copy;

  /** Without {@code twice}, it is read only once and needs no copy. */
  public Rereadable(String name, Context context, boolean twice) {
    this.name = name;
    this.context = context;
    environment = context.environment();
    boolean stream =
        name.equals(Environment.PIPE)
            || (Files.exists(environment.path(name))
                && !Files.isRegularFile(environment.path(name))
                && !Files.isDirectory(environment.path(name)));
    copy = twice && stream ? Optional.of(spool()) : Optional.empty();
  }

  private Path spool() {
    try (InputStream in =
        name.equals(Environment.PIPE)
            ? environment.in()
            : Files.newInputStream(environment.path(name))) {
      Path path = Files.createTempFile("triscan", "");
      path.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(path)) {
        in.transferTo(out);
      }
      return path;
    } catch (IOException e) {
      throw TriscanException.file(
          "a pipe cannot be copied to a temporary file: " + e.getMessage() + "; give a file", e);
    }
  }

  public <T> T read(Function<Input, T> reader) {
    try (Input input = copy.map(Input::of).orElseGet(() -> environment.open(name))) {
      // The same file has the same notices every time.
      if (!heard) {
        input.onNotice(
            notice -> {
              damaged |= notice.warns();
              context.messages().notice(Environment.display(name), notice);
            });
      }
      heard = true;
      T result = reader.apply(input);
      input.requireWhole();
      return result;
    }
  }

  /** Whether its reader has warned that something may be lost. */
  public boolean isDamaged() {
    return damaged;
  }

  /** As {@link #read}, with the input's name on any error. */
  public <T> T named(Function<Input, T> reader) {
    return Environment.naming(name, () -> read(reader));
  }

  @Override
  public void close() {
    try {
      if (copy.isPresent()) {
        Files.deleteIfExists(copy.get());
      }
    } catch (IOException ignored) {
      // It is deleted on exit too.
    }
  }
}
