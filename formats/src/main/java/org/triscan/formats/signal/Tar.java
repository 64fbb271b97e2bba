package org.triscan.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.triscan.signal.TriscanException;

/** Just enough of the tar format to find a member in a SigMF archive. */
final class Tar {
  private static final int BLOCK = 512;
  private static final int SIZE_AT = 124;
  private static final int SIZE_BYTES = 12;
  private static final int KIND_AT = 156;

  private Tar() {}

  /** Reads up to the contents of the next file whose name has this ending, and returns its size. */
  static long seek(InputStream in, String ending) throws IOException {
    String longName = "";
    for (byte[] header = in.readNBytes(BLOCK);
        header.length == BLOCK && header[0] != 0;
        header = in.readNBytes(BLOCK)) {
      long size = size(header);
      String name =
          new String(header, 0, 100, StandardCharsets.ISO_8859_1).replaceFirst("(?s)\0.*", "");
      boolean plain = header[KIND_AT] == '0' || header[KIND_AT] == 0;
      // macOS adds a "._" twin of each file.
      if (plain
          && (name.endsWith(ending) || longName.contains(ending))
          && !name.matches("(.*/)?\\._.*")) {
        return size;
      }
      int kept = plain ? 0 : (int) Math.min(size, 8 * BLOCK);
      longName = new String(in.readNBytes(kept), StandardCharsets.ISO_8859_1);
      in.skipNBytes(size + padding(size) - kept);
    }
    throw TriscanException.file(
        "is an archive without a "
            + ending
            + " file where one is needed; unpack it and give the "
            + SigMf.META
            + " file");
  }

  static long padding(long size) {
    return Math.floorMod(-size, BLOCK);
  }

  /** Octal digits, or binary when the first byte is marked. */
  private static long size(byte[] header) {
    if (header[SIZE_AT] < 0) {
      return ByteBuffer.wrap(header).getLong(SIZE_AT + SIZE_BYTES - 8) & (Long.MAX_VALUE >> 8);
    }
    long size = 0;
    for (int i = SIZE_AT; i < SIZE_AT + SIZE_BYTES; i++) {
      size = header[i] >= '0' && header[i] <= '7' ? 8 * size + header[i] - '0' : size;
    }
    return size;
  }
}
