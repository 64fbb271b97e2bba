package org.triscan.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.triscan.formats.io.Failures;
import org.triscan.signal.TriscanException;

/**
 * A file that appears whole or not at all, or a pipe. Closing it without {@link #commit} leaves
 * nothing behind.
 */
public final class Output implements AutoCloseable {
  /** The reader of a pipe has gone, which is no fault. */
  public static final class PipeClosed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final Set<Path> UNFINISHED = new HashSet<>();
  private static final AtomicLong SERIAL = new AtomicLong(System.nanoTime());
  private static boolean exiting;

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  synchronized (UNFINISHED) {
                    exiting = true;
                    List.copyOf(UNFINISHED).forEach(Output::discard);
                  }
                }));
  }

  private record Draft(Path temporary, Path target, SeekableByteChannel channel, boolean replace) {}

  private final String name;
  private final OutputStream stream;
  private final Optional<Draft> draft;

  private Output(String name, OutputStream stream, Optional<Draft> draft) {
    this.name = name;
    this.stream = stream;
    this.draft = draft;
  }

  /** A stream, which is flushed but never closed. */
  public static Output to(OutputStream stream, String name) {
    return new Output(name, stream, Optional.empty());
  }

  /** A new file. A device or a named pipe is written in place. */
  public static Output to(Path path, boolean replace) {
    check(path, replace);
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        return to(Files.newOutputStream(path, StandardOpenOption.WRITE), path.toString());
      }
      Path target = Files.exists(path) ? path.toRealPath() : path;
      Path temporary =
          target.resolveSibling(".triscan-" + Long.toHexString(SERIAL.incrementAndGet()) + ".part");
      synchronized (UNFINISHED) {
        if (exiting) {
          throw new PipeClosed();
        }
        SeekableByteChannel channel =
            Files.newByteChannel(
                temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        UNFINISHED.add(temporary);
        return new Output(
            path.toString(),
            Channels.newOutputStream(channel),
            Optional.of(new Draft(temporary, target, channel, replace)));
      }
    } catch (IOException e) {
      throw Failures.writing(path.toString(), e);
    }
  }

  /** Refuses a path that could not be written, before any work is done for it. */
  public static void check(Path path, boolean replace) {
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path)) {
      throw TriscanException.file("cannot write " + path + ": it is a folder; name a file in it");
    }
    if (folder != null && !Files.isDirectory(folder)) {
      throw Failures.writing(path.toString(), new NoSuchFileException(""));
    }
    boolean taken =
        Files.isRegularFile(path)
            || (!Files.exists(path) && Files.exists(path, LinkOption.NOFOLLOW_LINKS));
    if (taken && !replace) {
      throw Failures.writing(path.toString(), new FileAlreadyExistsException(""));
    }
  }

  public void write(byte[] bytes) {
    write(bytes, bytes.length);
  }

  void write(byte[] bytes, int count) {
    try {
      stream.write(bytes, 0, count);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Replaces the first bytes, where the output is a file. */
  void rewriteStart(byte[] bytes) {
    try {
      if (draft.isPresent()) {
        draft.get().channel().position(0);
        stream.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Gives the file its name. */
  public void commit() {
    try {
      stream.flush();
      if (draft.isPresent()) {
        Draft file = draft.get();
        stream.close();
        if (file.replace()) {
          Files.move(
              file.temporary(),
              file.target(),
              StandardCopyOption.REPLACE_EXISTING,
              StandardCopyOption.ATOMIC_MOVE);
        } else {
          Files.move(file.temporary(), file.target());
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    if (draft.isPresent()) {
      try {
        stream.close();
      } catch (IOException ignored) {
        // Only an uncommitted file is still open, and that is thrown away.
      }
      discard(draft.get().temporary());
    }
  }

  private RuntimeException failure(IOException e) {
    // The system's message may be translated, so any failure of a pipe but a full device is taken
    // as its closing.
    boolean full = String.valueOf(e.getMessage()).matches("(?i).*(space|too large|quota).*");
    return draft.isEmpty() && !full ? new PipeClosed() : Failures.writing(name, e);
  }

  private static void discard(Path temporary) {
    synchronized (UNFINISHED) {
      try {
        Files.deleteIfExists(temporary);
      } catch (IOException ignored) {
        // There is nothing more to try, and the error that led here is the one to show.
      }
      UNFINISHED.remove(temporary);
    }
  }
}
