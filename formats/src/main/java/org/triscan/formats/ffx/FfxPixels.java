package org.triscan.formats.ffx;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Rows;

/** A picture as .ffx words: 12 bits of λ, then 10 each of B − λ and R − λ. */
public record FfxPixels(int width, int height, int[] words) implements Rows {
  private static final double BLUE = 1024 * 7 / 12.0;
  private static final double RED = 1024 * 7 / 10.0;
  private static final int[] SHIFTS = {20, 10, 0};
  private static final int[] BITS = {12, 10, 10};

  public static FfxPixels of(Rows picture) {
    int width = picture.width();
    int[] words = new int[width * picture.height()];
    float[][] rgb = new float[3][width];
    for (int y = 0; y < picture.height(); y++) {
      picture.row(y, rgb[0], rgb[1], rgb[2]);
      for (int x = 0; x < width; x++) {
        words[y * width + x] =
            word(
                Floats.clamp(rgb[0][x], 0, 1),
                Floats.clamp(rgb[1][x], 0, 1),
                Floats.clamp(rgb[2][x], 0, 1));
      }
    }
    return new FfxPixels(width, picture.height(), words);
  }

  static int word(double r, double g, double b) {
    double luma = ColorMatrix.TRUCOLOR.luma(r, g, b);
    return Floats.clamp((int) Math.round(4096 * luma), 0, 4095) << 20
        | signed(BLUE * (b - luma)) << 10
        | signed(RED * (r - luma));
  }

  private static int signed(double value) {
    return Floats.clamp((int) Math.round(value), -512, 511) & 0x3FF;
  }

  @Override
  public void row(int y, float[] red, float[] green, float[] blue) {
    for (int x = 0; x < width; x++) {
      int word = words[y * width + x];
      double luma = (word >>> 20) / 4096.0;
      double b = (word << 12 >> 22) / BLUE;
      double r = (word << 22 >> 22) / RED;
      red[x] = (float) (luma + r);
      green[x] = (float) (luma - b / 4 - r / 2);
      blue[x] = (float) (luma + b);
    }
  }

  /**
   * Each row as six runs of bytes: for each part, the high and then the low bytes of its change
   * from the pixel before.
   */
  byte[] compress() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      byte[] run = new byte[2 * width];
      for (int y = 0; y < height; y++) {
        for (int part = 0; part < 3; part++) {
          int spare = 32 - BITS[part];
          for (int x = 0, before = 0; x < width; x++) {
            int value = words[y * width + x] >> SHIFTS[part];
            int change = (value - before) << spare >> spare;
            int folded = change << 1 ^ change >> 31;
            run[x] = (byte) (folded >> 8);
            run[width + x] = (byte) folded;
            before = value;
          }
          out.write(run);
        }
      }
    }
    return bytes.toByteArray();
  }

  /**
   * Deflate cannot pack tighter than this, so a size that the data could not fill is refused before
   * memory is taken.
   */
  static void requireEnough(long bytes, byte[] compressed) throws ZipException {
    if (bytes > 1040L * compressed.length) {
      throw new ZipException("too little data");
    }
  }

  static FfxPixels expand(int width, int height, byte[] compressed) throws IOException {
    requireEnough(6L * width * height, compressed);
    int[] words = new int[width * height];
    try (DataInputStream in =
        new DataInputStream(new InflaterInputStream(new ByteArrayInputStream(compressed)))) {
      byte[] run = new byte[2 * width];
      for (int y = 0; y < height; y++) {
        for (int part = 0; part < 3; part++) {
          in.readFully(run);
          for (int x = 0, value = 0; x < width; x++) {
            int folded = (run[x] & 0xFF) << 8 | (run[width + x] & 0xFF);
            value += folded >> 1 ^ -(folded & 1);
            words[y * width + x] |= (value & ((1 << BITS[part]) - 1)) << SHIFTS[part];
          }
        }
      }
    }
    return new FfxPixels(width, height, words);
  }
}
