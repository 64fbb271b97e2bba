package org.triscan.cli.run;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.signal.TriscanException;

/**
 * Everything of the process that a command touches, so that a test can supply its own.
 *
 * @param terminal whether standard error is a terminal
 */
public record Environment(
    FileSystem files,
    InputStream in,
    OutputStream out,
    OutputStream err,
    Map<String, String> variables,
    boolean terminal) {
  public static final String PIPE = "-";

  public static Environment ofProcess() {
    return new Environment(
        FileSystems.getDefault(),
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        System.getenv(),
        errorIsTerminal());
  }

  private static boolean errorIsTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException noProc) {
      return Boolean.getBoolean("triscan.terminal");
    }
  }

  public Path path(String name) {
    try {
      return files.getPath(name);
    } catch (InvalidPathException e) {
      throw TriscanException.file(
          "'" + name + "' is not a file name that this locale can hold; set LC_ALL=C.UTF-8", e);
    }
  }

  Input open(String name) {
    return name.equals(PIPE) ? Input.of(in, "") : Input.of(path(name));
  }

  Output create(String name, boolean replace) {
    return name.equals(PIPE) ? Output.to(out, "standard output") : Output.to(path(name), replace);
  }

  /** Writes a whole file. */
  public void write(String name, boolean replace, byte[] bytes) {
    try (Output output = create(name, replace)) {
      output.write(bytes);
      output.commit();
    }
  }

  /** Does some work, and puts a file's name on any error. */
  public static <T> T naming(String name, Supplier<T> work) {
    try {
      return work.get();
    } catch (TriscanException e) {
      throw e.about(display(name));
    }
  }

  /** Prints a line of data. */
  public void print(String line) {
    write(PIPE, false, (line + "\n").getBytes(StandardCharsets.UTF_8));
  }

  public static String display(String name) {
    return name.equals(PIPE) ? "standard input" : name;
  }
}
