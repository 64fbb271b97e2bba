package org.triscan.picture;

import java.awt.image.BufferedImage;
import java.util.List;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Stats;

/**
 * A picture as rows of gamma-encoded sRGB. Values are nominally 0 to 1, and are clamped only when
 * stored.
 */
public record Picture(float[][] red, float[][] green, float[][] blue) implements Rows {
  /** The longest side that any reader or mode accepts. */
  public static final int MAX_SIDE = 32_768;

  /** The most pixels that any reader accepts. */
  public static final long MAX_PIXELS = 64_000_000;

  public static Picture black(int width, int height) {
    return new Picture(
        new float[height][width], new float[height][width], new float[height][width]);
  }

  /** A copy that the caller may change. */
  public static Picture copyOf(Rows rows) {
    Picture out = black(rows.width(), rows.height());
    for (int y = 0; y < rows.height(); y++) {
      rows.row(y, out.red[y], out.green[y], out.blue[y]);
    }
    return out;
  }

  /** An image's sRGB pixels. What is transparent shows black. */
  public static Picture from(BufferedImage image) {
    Picture out = black(image.getWidth(), image.getHeight());
    for (int y = 0; y < out.height(); y++) {
      int[] row = image.getRGB(0, y, out.width(), 1, null, 0, out.width());
      for (int x = 0; x < row.length; x++) {
        double unit = (row[x] >>> 24) / 255.0 / 255;
        out.set(
            x, y, unit * (row[x] >> 16 & 255), unit * (row[x] >> 8 & 255), unit * (row[x] & 255));
      }
    }
    return out;
  }

  /** A new image, at 8 bits a colour. */
  public BufferedImage toImage() {
    BufferedImage image = new BufferedImage(width(), height(), BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < height(); y++) {
      for (int x = 0; x < width(); x++) {
        image.setRGB(x, y, rgb(x, y));
      }
    }
    return image;
  }

  /** Takes over three planes of luma and colour differences. */
  public static Picture from(ColorMatrix matrix, float[][] y, float[][] u, float[][] v) {
    for (int row = 0; row < y.length; row++) {
      matrix.toRgb(y[row], u[row], v[row], y[row].length);
    }
    return new Picture(y, u, v);
  }

  /** The nearest 8-bit level. */
  public static int level(float value) {
    return Math.max(0, Math.min(255, (int) (value * 255 + 0.5f)));
  }

  @Override
  public int width() {
    return red[0].length;
  }

  @Override
  public int height() {
    return red.length;
  }

  @Override
  public void row(int y, float[] r, float[] g, float[] b) {
    System.arraycopy(red[y], 0, r, 0, width());
    System.arraycopy(green[y], 0, g, 0, width());
    System.arraycopy(blue[y], 0, b, 0, width());
  }

  /** Red, green and blue, in that order. */
  public List<float[][]> planes() {
    return List.of(red, green, blue);
  }

  /** New planes of luma and the two colour differences. */
  public List<float[][]> planes(ColorMatrix matrix) {
    Picture out = copyOf(this);
    for (int y = 0; y < height(); y++) {
      matrix.fromRgb(out.red[y], out.green[y], out.blue[y], width());
    }
    return out.planes();
  }

  public void set(int x, int y, double... rgb) {
    red[y][x] = (float) rgb[0];
    green[y][x] = (float) rgb[1];
    blue[y][x] = (float) rgb[2];
  }

  /** A pixel as 0xRRGGBB. */
  public int rgb(int x, int y) {
    return level(red[y][x]) << 16 | level(green[y][x]) << 8 | level(blue[y][x]);
  }

  /** This picture turned clockwise by quarter turns. */
  public Picture turned(int quarters) {
    Picture out = this;
    for (int i = 0; i < Math.floorMod(quarters, 4); i++) {
      out = new Picture(turn(out.red), turn(out.green), turn(out.blue));
    }
    return out;
  }

  /** RGB PSNR of the 8-bit levels, in dB; infinite if they are equal. */
  public double psnrDb(Picture other) {
    if (width() != other.width() || height() != other.height()) {
      throw new IllegalArgumentException("the pictures differ in size");
    }
    long sum = 0;
    for (int plane = 0; plane < 3; plane++) {
      float[][] a = planes().get(plane);
      float[][] b = other.planes().get(plane);
      for (int y = 0; y < height(); y++) {
        for (int x = 0; x < width(); x++) {
          int difference = level(a[y][x]) - level(b[y][x]);
          sum += (long) difference * difference;
        }
      }
    }
    return Stats.db(255.0 * 255 * 3 * width() * height() / sum);
  }

  private static float[][] turn(float[][] plane) {
    float[][] out = new float[plane[0].length][plane.length];
    for (int y = 0; y < plane.length; y++) {
      for (int x = 0; x < out.length; x++) {
        out[x][plane.length - 1 - y] = plane[y][x];
      }
    }
    return out;
  }
}
