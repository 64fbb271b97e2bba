package org.triscan.sweep;

import java.util.Random;
import java.util.SplittableRandom;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;

/**
 * The kinds of picture that are sent. Most are no photographs, since those hide what a receiver
 * assumes.
 */
enum Subject {
  SCENE,
  FLAT,
  SATURATED,
  STRIPES,
  TEXT,
  NOISE,
  /** A scene plus a shifted copy of itself, which looks like an echo. */
  DOUBLED;

  Picture draw(int width, int height, Draw draw) {
    Random random = draw.random();
    double[] ink = colour(random, true);
    double[] paper = colour(random, this != FLAT);
    Picture scene =
        this == SCENE || this == DOUBLED
            ? Fit.STRETCH.apply(Scene.draw(random), width, height)
            : Picture.black(width, height);
    int size = (int) draw.spread(1, Math.max(2, width / 6.0));
    int slopeX = draw.from(0, 2);
    int slopeY = slopeX == 0 ? 1 : draw.from(0, 2) / 2;
    long letters = random.nextLong();
    Picture out = Picture.black(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double[] rgb =
            switch (this) {
              case SCENE -> mean(scene, x, x, y);
              case DOUBLED -> mean(scene, x, Math.max(0, x - size), y);
              case FLAT, SATURATED -> paper;
              case STRIPES -> (slopeX * x + slopeY * y) / size % 2 == 0 ? ink : paper;
              case TEXT -> isInk(x / (1 + size / 8), y / (1 + size / 8), letters) ? ink : paper;
              case NOISE -> colour(random, false);
            };
        out.set(x, y, rgb[0], rgb[1], rgb[2]);
      }
    }
    return out;
  }

  private static double[] colour(Random random, boolean saturated) {
    return random.doubles(3).map(level -> saturated ? Math.rint(level) : level).toArray();
  }

  private static double[] mean(Picture picture, int x, int otherX, int y) {
    return picture.planes().stream()
        .mapToDouble(plane -> 0.7 * plane[y][x] + 0.3 * plane[y][otherX])
        .toArray();
  }

  /** Rows of made-up letters, five dots by seven. */
  private static boolean isInk(int x, int y, long letters) {
    return x % 7 < 5 && y % 11 < 7 && new SplittableRandom(letters + 4099L * y + x).nextBoolean();
  }
}
