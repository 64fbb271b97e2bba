package org.triscan.picture;

import java.util.Arrays;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;

/** Operations on one plane of a picture, held as rows. */
public final class Planes {
  private Planes() {}

  public static float[][] copy(float[][] plane) {
    float[][] out = new float[plane.length][];
    for (int y = 0; y < out.length; y++) {
      out[y] = plane[y].clone();
    }
    return out;
  }

  /** gainA·a + gainB·b. */
  public static float[][] mix(float[][] a, double gainA, float[][] b, double gainB) {
    float[][] out = new float[a.length][a[0].length];
    for (int y = 0; y < out.length; y++) {
      Floats.mix(a[y], (float) gainA, b[y], (float) gainB, out[y], out[y].length);
    }
    return out;
  }

  /** Filters each row, repeating its edge pixels. */
  public static float[][] across(float[][] plane, Fir filter) {
    return across(plane, filter, new float[plane.length][plane[0].length]);
  }

  /** The same into another plane of that size, which it returns. */
  public static float[][] across(float[][] plane, Fir filter, float[][] out) {
    float[] padded = new float[plane[0].length + 2 * filter.reach()];
    for (int y = 0; y < out.length; y++) {
      across(plane[y], filter.taps(), padded, out[y]);
    }
    return out;
  }

  /** One row of that, by way of an array with room for the repeated pixels. */
  static void across(float[] row, float[] taps, float[] padded, float[] out) {
    pad(row, out.length, taps.length / 2, padded);
    Kernels.get().fir(padded, 0, taps, out, 0, out.length);
  }

  /** Copies a row into {@code out} with its edge pixels repeated {@code margin} times. */
  public static void pad(float[] row, int width, int margin, float[] out) {
    Arrays.fill(out, 0, margin, row[0]);
    System.arraycopy(row, 0, out, margin, width);
    Arrays.fill(out, margin + width, 2 * margin + width, row[width - 1]);
  }

  /** Filters each column with an odd number of taps, mirroring the plane at its top and bottom. */
  public static float[][] down(float[][] plane, float... taps) {
    float[][] out = new float[plane.length][plane[0].length];
    for (int y = 0; y < out.length; y++) {
      down(plane, y, taps, out[y]);
    }
    return out;
  }

  /** One row of {@link #down(float[][], float...)}. */
  public static void down(float[][] plane, int y, float[] taps, float[] out) {
    int first = y - taps.length / 2;
    if (first >= 0 && first + taps.length <= plane.length) {
      Kernels.get().combine(plane, first, taps, out);
      return;
    }
    float[][] rows = new float[taps.length][];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = plane[mirror(first + k, plane.length)];
    }
    Kernels.get().combine(rows, 0, taps, out);
  }

  /** An index reflected into 0..count − 1 about the end elements, which keeps its parity. */
  public static int mirror(int index, int count) {
    int folded = count == 1 ? 0 : Math.floorMod(index, 2 * count - 2);
    return folded < count ? folded : 2 * count - 2 - folded;
  }

  /**
   * Fills each pixel that is not known from the nearest known ones above and below it, in
   * proportion to their nearness.
   */
  public static void fillGaps(float[][] plane, boolean[][] known, float fallback) {
    int height = plane.length;
    int[] above = new int[plane[0].length];
    Arrays.fill(above, -1);
    for (int y = 0; y <= height; y++) {
      for (int x = 0; x < above.length; x++) {
        if (y == height || known[y][x]) {
          if (above[x] < y - 1) {
            fillColumn(plane, x, above[x], y, fallback);
          }
          above[x] = y;
        }
      }
    }
  }

  /** A gap wider than this is not a picture's own structure any more, so it is left plain. */
  private static final int WIDEST_GAP = 12;

  private static void fillColumn(float[][] plane, int x, int above, int below, float fallback) {
    boolean hasAbove = above >= 0;
    boolean hasBelow = below < plane.length;
    for (int y = above + 1; y < below; y++) {
      if (hasAbove && hasBelow) {
        plane[y][x] =
            plane[above][x] + (plane[below][x] - plane[above][x]) * (y - above) / (below - above);
      } else if ((hasAbove || hasBelow) && below - above <= WIDEST_GAP) {
        plane[y][x] = plane[hasAbove ? above : below][x];
      } else {
        plane[y][x] = fallback;
      }
    }
  }
}
