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
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.io.FileNames;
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
      return FileNames.path(files, name);
    } catch (InvalidPathException e) {
      throw TriscanException.file(
          "'" + name + "' is not a file name that this locale can hold; set LC_ALL=C.UTF-8", e);
    }
  }

  Input open(String name) {
    return name.equals(PIPE) ? Input.of(in, "") : Input.of(path(name));
  }

  Output create(String name, boolean replace) {
    return isStandardOutput(name)
        ? Output.to(out, "standard output")
        : Output.to(path(name), replace);
  }

  public static boolean isStandardOutput(@Nullable String name) {
    return name != null
        && List.of(PIPE, "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1").contains(name);
  }

  /**
   * Whether an output is a pipe or a device, which takes any number of pictures under its one name.
   */
  public boolean isStream(String name) {
    return isStandardOutput(name)
        || (Output.isStream(path(name)) && !Files.isDirectory(path(name)));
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

  /** Prints a line of data. If nobody reads it any more, the work goes on. */
  public void print(String line) {
    offer(line);
  }

  /** As {@link #print}, and says whether there is still a reader. */
  public boolean offer(String line) {
    try {
      write(PIPE, false, (line + "\n").getBytes(StandardCharsets.UTF_8));
      return true;
    } catch (Output.PipeClosed gone) {
      return false;
    }
  }

  public static String display(String name) {
    return name.equals(PIPE) ? "standard input" : name;
  }
}
