package org.triscan.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.math.Floats;

/**
 * One plane of a picture as received, row by row.
 *
 * @param noise the noise's strength at each pixel
 * @param known false where nothing usable came
 */
public record ScannedPlane(float[][] values, float[][] noise, boolean[][] known) {
  /** How many rows above and below may stand in for a noisy one. */
  private static final int REACH = 2;

  public static ScannedPlane empty(int width, int height) {
    return new ScannedPlane(
        new float[height][width], new float[height][width], new boolean[height][width]);
  }

  public ScannedPlane everySecond(int first) {
    int height = values.length / 2;
    ScannedPlane out =
        new ScannedPlane(new float[height][], new float[height][], new boolean[height][]);
    for (int y = 0; y < height; y++) {
      out.values[y] = values[2 * y + first];
      out.noise[y] = noise[2 * y + first];
      out.known[y] = known[2 * y + first];
    }
    return out;
  }

  /**
   * Fills in, in place, what is not known and what is much noisier than the rows both above and
   * below it.
   *
   * @param bearable the noise up to which a pixel is still better than one made up from its
   *     neighbours
   * @param fallback the value where no neighbour is near
   */
  public void conceal(float bearable, float fallback) {
    int sound = 0;
    while (sound < noise.length && isSound(noise[sound], known[sound], bearable)) {
      sound++;
    }
    if (sound == noise.length) {
      return;
    }
    List<int[]> faded = new ArrayList<>();
    for (int y = 0; y < noise.length; y++) {
      for (int x = 0; x < noise[y].length; x++) {
        if (noise[y][x] > bearable && known[y][x]) {
          float around = Math.max(quietest(x, y, -1), quietest(x, y, 1));
          if (noise[y][x] > bearable + 3 * around) {
            faded.add(new int[] {x, y, Float.floatToIntBits(around)});
          }
        }
      }
    }
    for (int[] pixel : faded) {
      known[pixel[1]][pixel[0]] = false;
      noise[pixel[1]][pixel[0]] = Float.intBitsToFloat(pixel[2]);
    }
    Planes.fillGaps(values, known, fallback);
    // Across a wide gap the rows at its edges would be drawn out into streaks.
    for (int y = 0; y < values.length; y++) {
      float[] blurred = values[y];
      for (int x = 0; x < blurred.length; x++) {
        if (!known[y][x] && quietest(x, y, -1) + quietest(x, y, 1) > Float.MAX_VALUE / 3) {
          blurred = blurred == values[y] ? Floats.boxMean(values[y], blurred.length / 24) : blurred;
          values[y][x] = blurred[x];
        }
      }
    }
  }

  private static boolean isSound(float[] noise, boolean[] known, float bearable) {
    for (int x = 0; x < noise.length; x++) {
      if (noise[x] > bearable || !known[x]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Holds each suspect pixel between those above and below it. A true edge is the same there, and
   * stays as it is.
   */
  public void despeckle(boolean[][] suspect) {
    boolean[] none = new boolean[values[0].length];
    for (int y = 1; y + 1 < values.length; y++) {
      if (Arrays.equals(suspect[y], none)) {
        continue;
      }
      for (int x = 0; x < values[y].length; x++) {
        if (suspect[y][x] && known[y - 1][x] && known[y + 1][x]) {
          values[y][x] =
              Floats.clamp(
                  values[y][x],
                  Math.min(values[y - 1][x], values[y + 1][x]),
                  Math.max(values[y - 1][x], values[y + 1][x]));
        }
      }
    }
  }

  private float quietest(int x, int y, int direction) {
    float least = Float.MAX_VALUE / 4;
    for (int distance = 1; distance <= REACH; distance++) {
      int row = Planes.mirror(y + direction * distance, noise.length);
      least = known[row][x] ? Math.min(least, noise[row][x]) : least;
    }
    return least;
  }
}
