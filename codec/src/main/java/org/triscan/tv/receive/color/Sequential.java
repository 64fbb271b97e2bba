package org.triscan.tv.receive.color;

import java.util.Optional;
import org.triscan.dsp.math.Floats;

/** What the systems that send one colour difference a line share. */
final class Sequential {
  private Sequential() {}

  /**
   * One channel on every row: its own where a row has it, the opposite frame's where that has, else
   * from above and below.
   */
  static float[][] channel(int sign, float[][] detected, Scan scan, Optional<float[][]> opposite) {
    int height = detected.length;
    float[][] out = new float[height][];
    for (int y = 0; y < height; y++) {
      if (scan.keys()[y].sign() == sign || opposite.isPresent()) {
        out[y] = (scan.keys()[y].sign() == sign ? detected : opposite.orElseThrow())[y].clone();
        continue;
      }
      int above = nearest(scan, sign, y, -1);
      int below = nearest(scan, sign, y, 1);
      out[y] = new float[detected[y].length];
      if (above >= 0 || below >= 0) {
        float lower = above < 0 ? 1 : below < 0 ? 0 : (float) (y - above) / (below - above);
        Floats.mix(
            detected[above < 0 ? below : above],
            1 - lower,
            detected[below < 0 ? above : below],
            lower,
            out[y],
            out[y].length);
      }
    }
    return out;
  }

  private static int nearest(Scan scan, int sign, int y, int direction) {
    for (int row = y + direction; row >= 0 && row < scan.keys().length; row += direction) {
      if (scan.keys()[row].sign() == sign) {
        return row;
      }
    }
    return -1;
  }
}
