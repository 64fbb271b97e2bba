package org.triscan.formats;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.triscan.picture.Picture;

/**
 * Writes 8-bit RGB PNG. ImageIO takes longer to load than this takes to finish, and does not filter
 * rows, which makes photographs up to 70 % larger.
 */
final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
  private static final byte DEPTH = 8;
  private static final byte TRUECOLOR = 2;

  /** The filter that stores each byte less the one above it. */
  private static final byte UP = 2;

  private Png() {}

  static byte[] encode(Picture picture) {
    byte[] rows = compressedRows(picture);
    ByteBuffer header =
        ByteBuffer.allocate(13)
            .putInt(picture.width())
            .putInt(picture.height())
            .put(DEPTH)
            .put(TRUECOLOR);
    ByteBuffer out =
        ByteBuffer.allocate(SIGNATURE.length + 3 * 12 + header.capacity() + rows.length)
            .put(SIGNATURE);
    chunk("IHDR", header.array(), out);
    chunk("IDAT", rows, out);
    chunk("IEND", new byte[0], out);
    return out.array();
  }

  private static byte[] compressedRows(Picture picture) {
    byte[] above = new byte[3 * picture.width()];
    byte[] row = new byte[above.length];
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(bytes, deflater, 1 << 15)) {
      for (int y = 0; y < picture.height(); y++) {
        for (int c = 0; c < 3; c++) {
          PictureType.pack(picture.planes().get(c)[y], row, c);
        }
        subtract(row, above);
        out.write(UP);
        out.write(above);
        System.arraycopy(row, 0, above, 0, row.length);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  /** Leaves the difference in {@code above}. */
  private static void subtract(byte[] row, byte[] above) {
    for (int i = 0; i < row.length; i++) {
      above[i] = (byte) (row[i] - above[i]);
    }
  }

  private static void chunk(String type, byte[] data, ByteBuffer out) {
    byte[] name = type.getBytes(StandardCharsets.US_ASCII);
    CRC32 check = new CRC32();
    check.update(name);
    check.update(data);
    out.putInt(data.length).put(name).put(data).putInt((int) check.getValue());
  }
}
