package org.triscan.formats;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Optional;
import org.triscan.dsp.Internal;
import org.triscan.formats.io.Drafts;
import org.triscan.formats.io.Failures;
import org.triscan.formats.io.Shutdown;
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

  private record Draft(Path temporary, Path target, SeekableByteChannel channel, boolean replace) {}

  private final String name;
  private final OutputStream stream;
  private final Optional<Draft> draft;
  private boolean ownsStream;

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
      if (isStream(path)) {
        Output device = to(new FileOutputStream(path.toString(), true), path.toString());
        device.ownsStream = true;
        return device;
      }
      Path target = Files.exists(path) ? path.toRealPath() : path;
      Path temporary = Drafts.beside(target);
      SeekableByteChannel channel = Shutdown.create(temporary).orElseThrow(PipeClosed::new);
      keepAccess(target, temporary);
      return new Output(
          path.toString(),
          Channels.newOutputStream(channel),
          Optional.of(new Draft(temporary, target, channel, replace)));
    } catch (IOException e) {
      throw Failures.writing(path.toString(), e);
    }
  }

  /** Whether a path is a device, a named pipe or an open descriptor, which is written in place. */
  @Internal
  public static boolean isStream(Path path) {
    return Files.exists(path)
        && (!Files.isRegularFile(path)
            || path.toAbsolutePath()
                .toString()
                .matches("/dev/(std(out|err)|fd/\\d+)|/proc/self/fd/\\d+"));
  }

  /**
   * Gives a draft the permissions, and if that is allowed the owners, of the file that it will
   * replace.
   */
  private static void keepAccess(Path target, Path draft) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (view == null || !Files.exists(target)) {
      return;
    }
    var old = Files.readAttributes(target, PosixFileAttributes.class);
    try {
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (FileSystemException notAllowed) {
      // Only root may give a file away, and some file systems have no permissions.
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
    if (taken && !replace && !isStream(path)) {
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
  @Internal
  public void rewriteStart(byte[] bytes) {
    try {
      if (draft.isPresent()) {
        draft.get().channel().position(0);
        stream.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Moves all that has been written further on, where the output is a file. */
  void moveOn(int bytes) {
    try {
      if (draft.isPresent()) {
        SeekableByteChannel channel = draft.get().channel();
        ByteBuffer piece = ByteBuffer.allocate(1 << 20);
        long size = channel.size();
        for (long end = size; end > 0; end -= piece.limit()) {
          piece.clear().limit((int) Math.min(end, piece.capacity()));
          Channels.newInputStream(channel.position(end - piece.limit()))
              .readNBytes(piece.array(), 0, piece.limit());
          channel.position(end - piece.limit() + bytes);
          stream.write(piece.array(), 0, piece.limit());
        }
        channel.position(size + bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Whether what has been written can still be changed. */
  @Internal
  public boolean isFile() {
    return draft.isPresent();
  }

  /** Gives the file its name. */
  public void commit() {
    try {
      stream.flush();
      if (draft.isPresent()) {
        Draft file = draft.get();
        // It is closed only once it has its name, since closing gives up the lock that keeps other
        // runs from clearing it.
        if (file.replace()) {
          Files.move(
              file.temporary(),
              file.target(),
              StandardCopyOption.REPLACE_EXISTING,
              StandardCopyOption.ATOMIC_MOVE);
        } else {
          Files.move(file.temporary(), file.target());
        }
        stream.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (draft.isPresent() || ownsStream) {
        stream.close();
      }
    } catch (IOException ignored) {
      // All that was committed has been flushed, and the rest is thrown away.
    }
    draft.ifPresent(file -> Shutdown.discard(file.temporary()));
  }

  private RuntimeException failure(IOException e) {
    return isPipe() ? new PipeClosed() : Failures.writing(name, e);
  }

  /**
   * A pipe has no position, and only its reader's leaving makes it fail. The system's message
   * cannot tell, since it may be translated.
   */
  private boolean isPipe() {
    try {
      return stream instanceof FileOutputStream file && file.getChannel().position() < 0;
    } catch (IOException unseekable) {
      return true;
    }
  }
}
