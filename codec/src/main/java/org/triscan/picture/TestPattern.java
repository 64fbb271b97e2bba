package org.triscan.picture;

import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Internal;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/** The built-in pictures, drawn at any size. */
public enum TestPattern {
  /** Eight full-level bars: white, yellow, cyan, green, magenta, red, blue, black. */
  BARS,
  /** A grid and circle around bars, grey steps, gratings and the hue squares. */
  TESTCARD,
  /** Eight gratings; in PAL-FWVGA they lie at the paper's 30 to 335 times the line rate. */
  MULTIBURST,
  /** Rings that reach half the pixel rate at the left and right edges. */
  ZONEPLATE,
  /** The Fast Fax paper's squares: +Q and −Q, each with hues 15° and 30° to either side. */
  HUES,
  /** The multiburst at a quarter of its frequencies, in blue and yellow on a steady grey. */
  CHROMABURST;

  private static final int[] BURSTS_PER_LINE = {30, 42, 59, 84, 118, 168, 237, 335};
  private static final double PIXELS_PER_LINE = 1005;

  /** The chroma gratings' amplitude in Cb, and how many times coarser they are than luma's. */
  @Internal public static final double CHROMA_AMPLITUDE = 0.2;

  @Internal public static final int CHROMA_SLOWER = 4;

  /** The frequency of the multiburst's grating 0 to 7, in cycles a pixel. */
  @Internal
  public static double burstCycles(int index) {
    return BURSTS_PER_LINE[index] / PIXELS_PER_LINE;
  }

  /** R, G and B of bar 0 to 7. */
  public static double[] bar(int index) {
    int bits = 7 - index;
    return new double[] {(bits >> 1) & 1, bits >> 2, bits & 1};
  }

  public Picture draw(int width, int height) {
    Picture out = Picture.black(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double across = (x + 0.5) / width;
        double down = (y + 0.5) / height;
        double radius2 = Stats.square(x + 0.5 - width / 2.0) + Stats.square(y + 0.5 - height / 2.0);
        out.set(
            x,
            y,
            switch (this) {
              case BARS -> bar((int) (8 * across));
              case MULTIBURST -> grating(across, x);
              case ZONEPLATE -> grey(0.5 + 0.5 * Trig.cos(radius2 / (2.0 * width)));
              case HUES -> hue(across, down);
              case CHROMABURST ->
                  ColorMatrix.BT601.rgb(
                      0.5,
                      CHROMA_AMPLITUDE
                          * Trig.sin(x * burstCycles((int) (8 * across)) / CHROMA_SLOWER),
                      0);
              case TESTCARD -> card(x, y, width, height, Math.sqrt(radius2));
            });
      }
    }
    return out;
  }

  private static double[] card(int x, int y, int width, int height, double radius) {
    double rim = 0.46 * Math.min(width, height);
    if (radius > rim + 1) {
      double cell = Math.min(width, height) / 12.0;
      double fromLine =
          cell
              * Math.min(
                  Math.abs(Trig.wrap((x + 0.5 - width / 2.0) / cell)),
                  Math.abs(Trig.wrap((y + 0.5 - height / 2.0) / cell)));
      return grey(0.35 + 0.55 * Floats.clamp(1.6 - fromLine, 0, 1));
    }
    double across = Floats.clamp((x + 0.5 - width / 2.0) / (2 * rim) + 0.5, 0, 0.999);
    double down = (y + 0.5 - height / 2.0) / (2 * rim) + 0.5;
    double[] colour =
        down < 0.16
            ? grey(across)
            : down < 0.38
                ? bar((int) (8 * across))
                : down < 0.52
                    ? grey((int) (8 * across) / 7.0)
                    : down < 0.66
                        ? grating(across, x)
                        : down < 0.88 ? hue(across, (down - 0.66) / 0.22) : grey(0);
    double ring = Floats.clamp(radius - rim + 2, 0, 1);
    double outside = Floats.clamp(radius - rim, 0, 1);
    for (int c = 0; c < 3; c++) {
      colour[c] = (colour[c] * (1 - ring) + ring) * (1 - outside) + 0.35 * outside;
    }
    return colour;
  }

  private static double[] grating(double across, int x) {
    return grey(0.5 + 0.5 * Trig.sin(x * BURSTS_PER_LINE[(int) (8 * across)] / PIXELS_PER_LINE));
  }

  private static double[] hue(double across, double down) {
    double turns = ((down < 0.5 ? 45 : 225) + 15 * ((int) (5 * across) - 2)) / 360.0;
    return ColorMatrix.TRUCOLOR.rgb(0.5, 0.4 * Trig.cos(turns), 0.4 * Trig.sin(turns));
  }

  private static double[] grey(double level) {
    return new double[] {level, level, level};
  }
}
