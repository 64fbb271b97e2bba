package org.triscan.formats.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The temporary files that outputs are written under. Each is locked while its run lives, so one
 * that is not was left by a run that was killed.
 */
public final class Drafts {
  private static final AtomicLong SERIAL = new AtomicLong(System.nanoTime());

  private Drafts() {}

  public static Path beside(Path target) {
    return target.resolveSibling(
        ".triscan-" + Long.toHexString(SERIAL.incrementAndGet()) + ".part");
  }

  /** Makes one, and locks it. */
  static SeekableByteChannel create(Path draft) throws IOException {
    while (true) {
      FileChannel channel =
          FileChannel.open(
              draft,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      try {
        channel.lock();
      } catch (IOException noLocks) {
        // Then no other run can lock it either, and none will clear it.
      }
      // Another run may have cleared it in the moment before the lock.
      if (Files.exists(draft)) {
        return channel;
      }
      channel.close();
    }
  }

  /** Deletes those in a folder that no run holds. */
  public static void clear(Path folder) {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, ".triscan-*.part")) {
      for (Path draft : drafts) {
        // To close any channel of a file would give up this process's own lock on it.
        if (!Shutdown.isOwn(draft) && Files.isRegularFile(draft, LinkOption.NOFOLLOW_LINKS)) {
          deleteIfFree(draft);
        }
      }
    } catch (IOException | DirectoryIteratorException unreadable) {
      // Writing there will give the reason, if it fails too.
    }
  }

  private static void deleteIfFree(Path draft) {
    try (FileChannel channel =
        FileChannel.open(draft, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      if (channel.tryLock() != null) {
        Files.delete(draft);
      }
    } catch (IOException | OverlappingFileLockException inUse) {
      // It is another user's, or another run's.
    }
  }
}
