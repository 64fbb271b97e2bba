package org.triscan.formats.video;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Rows;

/** Writes YUV4MPEG2 video: 8-bit 4:4:4 in studio range, with the matrix that its size implies. */
public final class Y4mWriter {
  private static final byte[] FRAME = "FRAME\n".getBytes(StandardCharsets.US_ASCII);

  private Y4mWriter() {}

  /** The stream's first line. The 1001 of the American rates is recognized. */
  public static byte[] header(
      int width, int height, double framesPerSecond, double pixelAspect, boolean interlaced) {
    boolean whole = Math.abs(framesPerSecond - Math.rint(framesPerSecond)) < 1e-4;
    boolean american =
        Math.abs(framesPerSecond * 1.001 - Math.rint(framesPerSecond * 1.001)) < 1e-4;
    int divisor = whole ? 1 : american ? 1001 : 1000;
    return ("YUV4MPEG2 W"
            + width
            + " H"
            + height
            + " F"
            + Math.max(1, Math.round(framesPerSecond * divisor))
            + ":"
            + divisor
            + (interlaced ? " It" : " Ip")
            + " A"
            + ratio(pixelAspect)
            + " C444 XCOLORRANGE=LIMITED\n")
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
    int width = picture.width();
    int area = width * picture.height();
    byte[] out = Arrays.copyOf(FRAME, FRAME.length + 3 * area);
    float[][] yuv = new float[3][width];
    for (int y = 0; y < picture.height(); y++) {
      picture.row(y, Y4mFrame.matrixFor(width, picture.height()), yuv);
      for (int plane = 0; plane < 3; plane++) {
        pack(
            yuv[plane],
            plane == 0 ? 219 : 224,
            plane == 0 ? 16 : 128,
            out,
            FRAME.length + plane * area + y * width);
      }
    }
    return out;
  }

  private static void pack(float[] row, float gain, int zero, byte[] out, int at) {
    for (int x = 0; x < row.length; x++) {
      row[x] = Math.max(1, Math.min(254, row[x] * gain + zero));
    }
    for (int x = 0; x < row.length; x++) {
      out[at + x] = (byte) Floats.round(row[x]);
    }
  }
}
