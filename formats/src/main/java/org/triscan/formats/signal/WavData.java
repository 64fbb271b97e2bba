package org.triscan.formats.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;
import org.triscan.formats.Input;

/**
 * The samples of a WAV file. Their stated size is believed only if a chunk or the file's end
 * follows it, since a stopped recorder leaves it stale and a file past 4 GiB wraps it.
 */
final class WavData extends InputStream {
  /** Less than this after the samples is padding or a tag. */
  private static final int MOST_STRAY_BYTES = 512;

  /** No chunk but the samples is this long. */
  private static final int LONGEST_CHUNK = 1 << 24;

  /** A writer to a pipe that does not know the length states 2 GiB or so. */
  private static final int PIPE_PLACEHOLDER = 1 << 28;

  private static final Pattern CHUNK_NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_ ]{3}");

  private final Input input;
  private final ByteOrder order;
  private long left;
  private boolean odd;
  private boolean open;
  private boolean ended;

  /** A size of {@code Long.MAX_VALUE} stands for all that is left. */
  WavData(Input input, ByteOrder order, long size) {
    this.input = input;
    this.order = order;
    left = size;
    odd = size % 2 == 1;
    open = size == Long.MAX_VALUE;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int at, int count) throws IOException {
    for (boolean first = true; left == 0 && !ended; first = false) {
      nextChunk(first);
    }
    int got = ended ? -1 : input.stream().read(buffer, at, (int) Math.min(count, left));
    if (got < 0 && !ended && !open && (input.path().isPresent() || left < PIPE_PLACEHOLDER)) {
      input.warn("is cut short: it lacks " + left + " of the bytes that its header states");
    }
    ended = got < 0;
    left -= Math.max(0, got);
    return got;
  }

  private void nextChunk(boolean afterSamples) throws IOException {
    byte[] head = input.peek(9);
    // Some writers leave out the pad byte after an odd chunk.
    int pad = odd && head.length > 0 && !isChunk(head, 0) ? 1 : 0;
    if (!isChunk(head, pad)) {
      String text = new String(input.peek(MOST_STRAY_BYTES), ISO_8859_1);
      ended =
          !afterSamples
              || text.length() < MOST_STRAY_BYTES
              || text.startsWith("ID3", pad)
              || text.startsWith("APETAGEX", pad);
      if (!ended) {
        input.note("has more samples than its header states, and is read to its end");
      }
      left = Long.MAX_VALUE;
      open = true;
      return;
    }
    String name = new String(head, pad, 4, ISO_8859_1);
    ended = name.equals("RIFF");
    input.stream().skipNBytes(pad + (ended ? 0L : 8L));
    long size = Integer.toUnsignedLong(ByteBuffer.wrap(head).order(order).getInt(pad + 4));
    odd = size % 2 == 1;
    left = name.equals("data") ? size : 0;
    try {
      input.stream().skipNBytes(ended ? 0 : size - left);
    } catch (EOFException cutTag) {
      ended = true;
    }
  }

  private boolean isChunk(byte[] head, int at) {
    String name = head.length < at + 8 ? "" : new String(head, at, 4, ISO_8859_1);
    return name.equals("data")
        || name.equals("RIFF")
        || (CHUNK_NAME.matcher(name).matches()
            && Integer.toUnsignedLong(ByteBuffer.wrap(head).order(order).getInt(at + 4))
                < LONGEST_CHUNK);
  }
}
