package org.triscan.formats.io;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * What happens at Ctrl-C: live inputs end, their readers get time to finish, and then unfinished
 * files are deleted.
 */
public final class Shutdown {
  private static final long PATIENCE_SECONDS = 30;
  private static final Set<Path> UNFINISHED = new HashSet<>();
  private static final Set<Hold> HOLDS = ConcurrentHashMap.newKeySet();
  private static volatile boolean begun;
  private static boolean swept;

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::run));
  }

  /** Keeps the process alive until it is closed. */
  public static final class Hold implements AutoCloseable {
    private final CountDownLatch released = new CountDownLatch(1);

    @Override
    public void close() {
      HOLDS.remove(this);
      released.countDown();
    }
  }

  private Shutdown() {}

  public static boolean hasBegun() {
    return begun;
  }

  public static Hold hold() {
    Hold hold = new Hold();
    HOLDS.add(hold);
    return hold;
  }

  private static void run() {
    begun = true;
    try {
      for (Hold hold : HOLDS) {
        if (!hold.released.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
          break;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (UNFINISHED) {
      swept = true;
      List.copyOf(UNFINISHED).forEach(Shutdown::discard);
    }
  }

  /**
   * Makes a file that will not outlive the process, unless it is renamed; nothing, if the process
   * is already ending.
   */
  public static Optional<SeekableByteChannel> create(Path temporary) throws IOException {
    synchronized (UNFINISHED) {
      if (swept) {
        return Optional.empty();
      }
      SeekableByteChannel channel = Drafts.create(temporary);
      UNFINISHED.add(temporary);
      return Optional.of(channel);
    }
  }

  static boolean isOwn(Path temporary) {
    synchronized (UNFINISHED) {
      return UNFINISHED.stream()
          .anyMatch(own -> FileNames.last(own).equals(FileNames.last(temporary)));
    }
  }

  public static void discard(Path temporary) {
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
