package org.triscan.sweep;

import java.util.Random;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Picture;

/**
 * A made-up picture with a photograph's soft areas and hard edges, for a sweep that is given no
 * photographs.
 */
final class Scene {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 360;
  private static final int DISCS = 40;

  private Scene() {}

  static Picture draw(Random random) {
    Picture picture = Picture.black(WIDTH, HEIGHT);
    for (int disc = 0; disc < DISCS; disc++) {
      double radius = 2.0 * WIDTH / Stats.square(1 + disc / 6.0);
      double centreX = random.nextDouble(WIDTH);
      double centreY = random.nextDouble(HEIGHT);
      double edge = random.nextBoolean() ? 2 : radius / 2;
      double grey = random.nextDouble(0.2, 0.8);
      for (float[][] plane : picture.planes()) {
        double level = grey + random.nextDouble(-0.2, 0.2);
        for (int y = 0; y < HEIGHT; y++) {
          for (int x = 0; x < WIDTH; x++) {
            double inside =
                radius - Math.sqrt(Stats.square(x - centreX) + Stats.square(y - centreY));
            plane[y][x] += (float) ((level - plane[y][x]) * Floats.clamp(inside / edge, 0, 1));
          }
        }
      }
    }
    return picture;
  }
}
