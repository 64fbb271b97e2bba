package org.triscan.formats.picture;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.triscan.formats.ffx.Chunk;
import org.triscan.picture.Picture;

/**
 * Writes 8-bit RGB PNG. ImageIO takes longer to load than this takes to finish, and does not filter
 * rows, which makes photographs up to 70 % larger.
 */
final class Png {
  private static final String SIGNATURE = "\u0089PNG\r\n\u001a\n";
  private static final byte DEPTH = 8;
  private static final byte TRUECOLOR = 2;

  /** The filter that stores each byte less the one above it. */
  private static final byte UP = 2;

  private Png() {}

  static byte[] encode(Picture picture, double pixelAspect, List<Chunk> texts) {
    ByteBuffer header =
        ByteBuffer.allocate(13)
            .putInt(picture.width())
            .putInt(picture.height())
            .put(DEPTH)
            .put(TRUECOLOR);
    List<Chunk> chunks = new ArrayList<>(List.of(new Chunk("IHDR", header.array())));
    if (pixelAspect != 1) {
      chunks.add(
          new Chunk(
              "pHYs",
              ByteBuffer.allocate(9)
                  .putInt(PixelShape.across(pixelAspect))
                  .putInt(PixelShape.DOWN)
                  .array()));
    }
    chunks.addAll(texts);
    chunks.add(new Chunk("IDAT", compressedRows(picture)));
    chunks.add(new Chunk("IEND", new byte[0]));
    return Chunk.file(SIGNATURE, chunks);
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
}
