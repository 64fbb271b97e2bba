package org.triscan.formats.ffx;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Picture;

/**
 * Version 2's pixels: a picture that came from 8-bit RGB, stored as that, in whichever of three
 * ways is the smallest.
 */
final class EightBitPixels {
  private static final int PREDICTED = 0;
  private static final int PLAIN = 1;
  private static final int PALETTE = 2;
  private static final int MOST_COLOURS = 256;

  /** More effort gains a photograph nothing, and takes long. */
  private static final int SMALL_PIXELS = 1 << 20;

  private EightBitPixels() {}

  /** Nothing, unless 8 bits give every word back. */
  static Optional<byte[]> compress(FfxPixels pixels) throws IOException {
    int width = pixels.width();
    int[] rgb = new int[pixels.words().length];
    float[][] row = new float[3][width];
    for (int y = 0, at = 0; y < pixels.height(); y++) {
      pixels.row(y, row[0], row[1], row[2]);
      for (int x = 0; x < width; x++, at++) {
        rgb[at] =
            Picture.level(row[0][x]) << 16
                | Picture.level(row[1][x]) << 8
                | Picture.level(row[2][x]);
        if (word(rgb[at]) != pixels.words()[at]) {
          return Optional.empty();
        }
      }
    }
    int[] palette = Arrays.stream(rgb).distinct().limit(MOST_COLOURS + 1).sorted().toArray();
    List<byte[]> ways = new ArrayList<>();
    for (int way = PREDICTED; way <= (palette.length <= MOST_COLOURS ? PALETTE : PLAIN); way++) {
      ways.add(stored(way, rgb, width, palette));
    }
    return ways.stream().min(Comparator.comparingInt(bytes -> bytes.length));
  }

  private static int word(int rgb) {
    return FfxPixels.word((rgb >> 16) / 255f, (rgb >> 8 & 0xFF) / 255f, (rgb & 0xFF) / 255f);
  }

  private static byte[] stored(int way, int[] rgb, int width, int[] palette) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater =
        new Deflater(
            rgb.length < SMALL_PIXELS ? Deflater.BEST_COMPRESSION : Deflater.DEFAULT_COMPRESSION);
    try (OutputStream out = new BufferedOutputStream(new DeflaterOutputStream(bytes, deflater))) {
      out.write(way);
      for (int k = 0; way == PALETTE && k < 3 * MOST_COLOURS; k++) {
        out.write(k / 3 < palette.length ? palette[k / 3] >> (16 - k % 3 * 8) : 0);
      }
      byte[] row = new byte[way == PALETTE ? width : 3 * width];
      for (int start = 0; start < rgb.length; start += width) {
        for (int i = 0; i < row.length; i++) {
          row[i] =
              (byte)
                  switch (way) {
                    case PALETTE -> Arrays.binarySearch(palette, rgb[start + i]);
                    case PLAIN -> rgb[start + i / 3] >> (16 - i % 3 * 8);
                    default ->
                        part(rgb[start + i % width], i / width)
                            - predicted(rgb, width, start + i % width, i / width);
                  };
        }
        out.write(row);
      }
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  /** G, R − G and B − G. */
  private static int part(int rgb, int which) {
    int green = rgb >> 8 & 0xFF;
    return which == 0 ? green : (which == 1 ? rgb >> 16 : rgb & 0xFF) - green;
  }

  /**
   * The median of the pixel to the left, the one above, and the plane through them and the corner.
   */
  private static int predicted(int[] rgb, int width, int at, int which) {
    int left = at % width == 0 ? 0 : part(rgb[at - 1], which);
    int above = at < width ? 0 : part(rgb[at - width], which);
    int corner = at < width || at % width == 0 ? 0 : part(rgb[at - width - 1], which);
    return Floats.clamp(left + above - corner, Math.min(left, above), Math.max(left, above));
  }

  static FfxPixels expand(int width, int height, byte[] compressed) throws IOException {
    FfxPixels.requireEnough((long) width * height, compressed);
    int[] rgb = new int[width * height];
    try (DataInputStream in =
        new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(compressed)))) {
      int way = in.readUnsignedByte();
      if (way > PALETTE) {
        throw new IOException("an unknown way");
      }
      byte[] palette = new byte[way == PALETTE ? 3 * MOST_COLOURS : 0];
      in.readFully(palette);
      byte[] row = new byte[way == PALETTE ? width : 3 * width];
      for (int start = 0; start < rgb.length; start += width) {
        in.readFully(row);
        for (int x = 0; x < width; x++) {
          rgb[start + x] =
              way == PALETTE
                  ? colour(palette, row[x] & 0xFF)
                  : way == PLAIN ? colour(row, x) : restored(rgb, width, start + x, row);
        }
      }
    }
    Arrays.setAll(rgb, at -> word(rgb[at]));
    return new FfxPixels(width, height, rgb);
  }

  private static int colour(byte[] triples, int index) {
    return (triples[3 * index] & 0xFF) << 16
        | (triples[3 * index + 1] & 0xFF) << 8
        | (triples[3 * index + 2] & 0xFF);
  }

  private static int restored(int[] rgb, int width, int at, byte[] row) {
    IntUnaryOperator part =
        which -> row[which * width + at % width] + predicted(rgb, width, at, which);
    int green = part.applyAsInt(0) & 0xFF;
    return ((green + part.applyAsInt(1)) & 0xFF) << 16
        | green << 8
        | ((green + part.applyAsInt(2)) & 0xFF);
  }
}
