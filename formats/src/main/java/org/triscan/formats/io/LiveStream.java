package org.triscan.formats.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Workers;

/**
 * A pipe that ends at Ctrl-C, as if its writer had stopped. A thread reads it, since a read that
 * waits cannot be called off.
 */
public final class LiveStream extends InputStream {
  private static final int PIECE_BYTES = 1 << 16;
  private static final int PIECES = 64;
  private static final long POLL_MILLISECONDS = 100;

  private final BlockingQueue<ByteBuffer> filled = new ArrayBlockingQueue<>(PIECES);
  private final Thread reader;
  private ByteBuffer piece = ByteBuffer.allocate(0);
  private volatile @Nullable IOException failure;
  private boolean ended;

  public LiveStream(InputStream pipe) {
    reader = Workers.daemon(() -> copy(pipe), "triscan-input");
    reader.start();
  }

  private void copy(InputStream pipe) {
    byte[] buffer = new byte[PIECE_BYTES];
    try {
      try {
        for (int got = pipe.read(buffer);
            got > 0 && !Shutdown.hasBegun();
            got = pipe.read(buffer)) {
          filled.put(ByteBuffer.wrap(Arrays.copyOf(buffer, got)));
        }
      } catch (IOException e) {
        failure = e;
      }
      filled.put(ByteBuffer.allocate(0));
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = readNBytes(1);
    return one.length == 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int at, int count) throws IOException {
    if (count == 0) {
      return 0;
    }
    try {
      while (!ended && !piece.hasRemaining()) {
        ByteBuffer next = filled.poll(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        ended = next == null ? Shutdown.hasBegun() : !next.hasRemaining();
        piece = next == null ? piece : next;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the read was interrupted", e);
    }
    IOException failed = failure;
    if (ended && failed != null) {
      throw failed;
    }
    int got = Math.min(count, piece.remaining());
    piece.get(buffer, at, got);
    return ended ? -1 : got;
  }

  @Override
  public void close() {
    reader.interrupt();
  }
}
