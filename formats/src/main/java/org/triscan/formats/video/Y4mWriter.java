package org.triscan.formats.video;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Clip;
import org.triscan.picture.Rows;
import org.triscan.signal.Text;

/** Writes YUV4MPEG2 video: 4:4:4, of 8 or 10 bits. */
public final class Y4mWriter {
  private static final byte[] FRAME = "FRAME\n".getBytes(StandardCharsets.US_ASCII);

  private Y4mWriter() {}

  /** The stream's first line. The 1001 of the American rates is recognized. */
  public static byte[] header(
      int width, int height, double framesPerSecond, double pixelAspect, boolean interlaced) {
    return header(
        new VideoFormat(
            width,
            height,
            framesPerSecond,
            pixelAspect,
            interlaced ? Clip.Scanning.TOP_FIRST : Clip.Scanning.PROGRESSIVE,
            8));
  }

  /**
   * The format has no tag for the matrix, so that goes in an extension, which other readers pass
   * over.
   */
  public static byte[] header(VideoFormat format) {
    double framesPerSecond = format.framesPerSecond();
    boolean whole = Math.abs(framesPerSecond - Math.rint(framesPerSecond)) < 1e-4;
    boolean american =
        Math.abs(framesPerSecond * 1.001 - Math.rint(framesPerSecond * 1.001)) < 1e-4;
    int divisor = whole ? 1 : american ? 1001 : 1000;
    return ("YUV4MPEG2 W"
            + format.width()
            + " H"
            + format.height()
            + " F"
            + Math.max(1, Math.round(framesPerSecond * divisor))
            + ":"
            + divisor
            + " I"
            + Text.name(format.scanning()).charAt(0)
            + " A"
            + ratio(format.pixelAspect())
            + (format.depth() > 8 ? " C444p10" : " C444")
            + " XCOLORRANGE=LIMITED XCOLORMATRIX="
            + (format.matrix().equals(ColorMatrix.BT709) ? "BT709" : "BT601")
            + "\n")
        .getBytes(StandardCharsets.US_ASCII);
  }

  private static String ratio(double value) {
    int below =
        IntStream.range(1, 1000)
            .filter(n -> Math.abs(value * n - Math.rint(value * n)) < 1e-6)
            .findFirst()
            .orElse(1000);
    return Math.round(value * below) + ":" + below;
  }

  public static byte[] frame(Rows picture) {
    return frame(picture, 8);
  }

  public static byte[] frame(Rows picture, int depth) {
    int bytes = depth > 8 ? 2 : 1;
    int width = picture.width();
    int area = width * picture.height();
    byte[] out = Arrays.copyOf(FRAME, FRAME.length + 3 * area * bytes);
    float[][] yuv = new float[3][width];
    for (int y = 0; y < picture.height(); y++) {
      picture.row(y, Y4mFrame.matrixFor(width, picture.height()), yuv);
      for (int plane = 0; plane < 3; plane++) {
        Floats.affine(yuv[plane], plane == 0 ? 219 : 224, plane == 0 ? 16 : 128, width);
        int at = FRAME.length + (plane * area + y * width) * bytes;
        if (bytes == 1) {
          pack(yuv[plane], out, at);
        } else {
          packTenBits(yuv[plane], out, at);
        }
      }
    }
    return out;
  }

  private static void packTenBits(float[] row, byte[] out, int at) {
    for (int x = 0; x < row.length; x++) {
      int value = Floats.round(Floats.clamp(4 * row[x], 4, 1019));
      out[at + 2 * x] = (byte) value;
      out[at + 2 * x + 1] = (byte) (value >> 8);
    }
  }

  private static void pack(float[] row, byte[] out, int at) {
    for (int x = 0; x < row.length; x++) {
      row[x] = Math.max(1, Math.min(254, row[x]));
    }
    for (int x = 0; x < row.length; x++) {
      out[at + x] = (byte) Floats.round(row[x]);
    }
  }

  /** Gives a frame another's top field, in place, and returns it. */
  public static byte[] withTopField(byte[] frame, byte[] other, VideoFormat format) {
    int row = (frame.length - FRAME.length) / 3 / format.height();
    for (int y = 0; y < 3 * format.height(); y++) {
      if (y % format.height() % 2 == 0) {
        System.arraycopy(other, FRAME.length + y * row, frame, FRAME.length + y * row, row);
      }
    }
    return frame;
  }
}
