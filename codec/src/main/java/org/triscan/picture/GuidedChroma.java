package org.triscan.picture;

import java.util.Arrays;
import org.triscan.dsp.math.Floats;

/**
 * Restores colour detail that a system does not send, from its luma. In a small area a colour
 * difference tends to rise and fall in step with luma. The slope of that relation is measured at
 * the scale that both have, and then applied to the luma detail that the colour lacks.
 */
public final class GuidedChroma {
  private static final float[] AREA = {
    1 / 25f, 2 / 25f, 3 / 25f, 4 / 25f, 5 / 25f, 4 / 25f, 3 / 25f, 2 / 25f, 1 / 25f
  };
  private static final float[] CURVATURE = {-0.25f, 0.5f, -0.25f};

  /** Luma detail below this power gives no usable slope. */
  private static final float FLAT = 1e-4f;

  /**
   * Most cameras and JPEG files record colour softer than luma, so only part of the predicted
   * detail is real.
   */
  private static final float TRUST = 0.45f;

  private GuidedChroma() {}

  /**
   * The colour difference with the detail that luma predicts.
   *
   * @param chroma a colour difference as received, at the picture's size
   * @param luma the full luma
   * @param blurredLuma the luma after the same losses that the colour has suffered
   */
  public static float[][] sharpen(float[][] chroma, float[][] luma, float[][] blurredLuma) {
    int width = chroma[0].length;
    Detail ofLuma = new Detail(blurredLuma);
    Detail ofChroma = new Detail(chroma);
    AreaMean together = new AreaMean(width, chroma.length);
    AreaMean spread = new AreaMean(width, chroma.length);
    float[][] out = new float[chroma.length][width];
    for (int y = 0, next = 0; y < out.length; y++) {
      for (; next < Math.min(out.length, y + AREA.length / 2 + 1); next++) {
        float[] lumaDetail = ofLuma.row(next);
        together.put(next, lumaDetail, ofChroma.row(next));
        spread.put(next, lumaDetail, lumaDetail);
      }
      restore(chroma[y], luma[y], blurredLuma[y], together.row(y), spread.row(y), out[y]);
    }
    return out;
  }

  private static void restore(
      float[] chroma,
      float[] luma,
      float[] blurred,
      float[] together,
      float[] spread,
      float[] out) {
    for (int x = 0; x < out.length; x++) {
      out[x] = chroma[x] + TRUST * together[x] / (spread[x] + FLAT) * (luma[x] - blurred[x]);
    }
  }

  /** A plane's curvature, a row at a time. */
  private static final class Detail {
    private final float[][] plane;
    private final float[] padded;
    private final float[] down;
    private final float[] out;

    Detail(float[][] plane) {
      this.plane = plane;
      out = new float[plane[0].length];
      down = new float[out.length];
      padded = new float[out.length + CURVATURE.length - 1];
    }

    float[] row(int y) {
      Planes.across(plane[y], CURVATURE, padded, out);
      Planes.down(plane, y, CURVATURE, down);
      Floats.addScaled(out, down, 1, out.length);
      return out;
    }
  }

  /** The mean of two planes' product around each pixel. Only the rows within one area are held. */
  private static final class AreaMean {
    private final float[][] rows;
    private final float[] padded;
    private final float[] out;

    AreaMean(int width, int height) {
      float[][] ring = new float[AREA.length][width];
      rows = new float[height][];
      Arrays.setAll(rows, y -> ring[y % ring.length]);
      padded = new float[width + AREA.length - 1];
      out = new float[width];
    }

    void put(int y, float[] a, float[] b) {
      Floats.multiply(a, b, out, out.length);
      Planes.across(out, AREA, padded, rows[y]);
    }

    float[] row(int y) {
      Planes.down(rows, y, AREA, out);
      return out;
    }
  }
}
