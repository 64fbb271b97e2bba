package org.triscan.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Just enough of the tar format to read and write the files of a SigMF archive. */
public final class Tar implements Archive {
  private static final int BLOCK = 512;
  private static final int SIZE_AT = 124;
  private static final int SIZE_BYTES = 12;
  private static final int CHECKSUM_AT = 148;
  private static final int KIND_AT = 156;
  private static final int MAGIC_AT = 257;

  private static final int NAME_BYTES = 100;
  private static final int PREFIX_AT = 345;
  private static final int PREFIX_BYTES = 155;
  private static final Pattern PAX_PATH = Pattern.compile("\\d path=(.*)");

  private final InputStream in;
  private long left;
  private int padding;

  Tar(InputStream in) {
    this.in = in;
  }

  /**
   * The block before a file, whose name must be short ASCII. Its time is 1970, so that the bytes do
   * not vary.
   */
  public static byte[] header(String name, long size) {
    ByteBuffer out = ByteBuffer.allocate(BLOCK);
    BiConsumer<Integer, String> put =
        (at, text) -> out.put(at, text.getBytes(StandardCharsets.US_ASCII));
    put.accept(0, name);
    put.accept(
        NAME_BYTES,
        String.join(
            "\0",
            "0000644",
            "0000000",
            "0000000",
            String.format("%011o", size < 1L << 33 ? size : 0),
            "00000000000",
            "        0"));
    if (size >= 1L << 33) {
      out.putInt(SIZE_AT, 1 << 31).putLong(SIZE_AT + 4, size);
    }
    put.accept(MAGIC_AT, "ustar\0" + "00");
    put.accept(
        CHECKSUM_AT,
        String.format("%06o\0", IntStream.range(0, BLOCK).map(i -> out.get(i) & 0xFF).sum()));
    return out.array();
  }

  /** What follows a file of a size, and with it the archive's end if it is the last. */
  public static byte[] padding(long size, boolean last) {
    return new byte[Math.floorMod(-size, BLOCK) + (last ? 2 * BLOCK : 0)];
  }

  /** macOS adds a "._" twin of each file. */
  static boolean isTwin(String name) {
    return name.matches("(?s)(.*/)?\\._[^/]*");
  }

  @Override
  public Optional<Member> next() throws IOException {
    String longName = "";
    while (true) {
      in.skipNBytes(left + padding);
      byte[] header = in.readNBytes(BLOCK);
      boolean ended = header.length < BLOCK || header[0] == 0;
      left = ended ? 0 : size(header);
      padding = Math.floorMod(-left, BLOCK);
      if (ended) {
        // A compressed archive's checksum is at its very end.
        in.transferTo(OutputStream.nullOutputStream());
        return Optional.empty();
      }
      String name =
          longName.isEmpty()
              ? text(header, PREFIX_AT, PREFIX_BYTES) + "/" + text(header, 0, NAME_BYTES)
              : longName;
      if ((header[KIND_AT] == '0' || header[KIND_AT] == 0) && !isTwin(name)) {
        return Optional.of(new Member(name, left));
      }
      byte[] extra = contents().readNBytes(8 * BLOCK);
      Matcher path = PAX_PATH.matcher(text(extra, 0, extra.length));
      longName =
          header[KIND_AT] == 'L'
              ? text(extra, 0, extra.length)
              : header[KIND_AT] == 'x' && path.find() ? path.group(1) : "";
    }
  }

  @Override
  public InputStream contents() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = readNBytes(1);
        return one.length == 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] buffer, int at, int count) throws IOException {
        int got = left == 0 ? -1 : in.read(buffer, at, (int) Math.min(count, left));
        left -= Math.max(0, got);
        return count == 0 ? 0 : got;
      }
    };
  }

  private static String text(byte[] bytes, int at, int count) {
    return new String(bytes, at, count, StandardCharsets.ISO_8859_1).replaceFirst("(?s)\0.*", "");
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
