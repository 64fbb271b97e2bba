package org.triscan.tv.receive.color;

import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Trig;
import org.triscan.tv.raster.Raster;

/** The PAL-FWVGA paper's three-line comb, which runs at eight times the subcarrier. */
final class DiagonalComb {
  private static final Fir THREE_POINT = new Fir(new float[] {0.25f, 0.5f, 0.25f});
  private static final Fir FIVE_POINT = new Fir(new float[] {0.1f, 0.2f, 0.4f, 0.2f, 0.1f});
  private static final float ROOT_TWO = (float) Math.sqrt(2);

  private DiagonalComb() {}

  /**
   * The luma of rows sampled at four times the subcarrier, whose phase steps a quarter turn from
   * each row to the next.
   */
  static float[][] luma(Scan scan, boolean fivePoint) {
    int held = scan.rows()[0].length;
    float[][] doubled = LineMap.resampling(held, 2 * held, 0, 0.5, 8).apply(scan.rows());
    float[][] out = new float[doubled.length][held];
    float[] luma = new float[2 * held];
    for (int y = 0; y < out.length; y++) {
      // At the top and the bottom, the row four away has the missing neighbour's phase.
      int above = y > 0 ? y - 1 : Math.min(3, out.length - 1);
      int below = y + 1 < out.length ? y + 1 : Math.max(0, y - 3);
      boolean aboveLags = Trig.sin(scan.keys()[y].turns() - scan.keys()[above].turns()) > 0;
      float[] lagging = doubled[aboveLags ? above : below];
      float[] leading = doubled[aboveLags ? below : above];
      int firstEighth = (int) Math.round(8 * scan.keys()[y].turns()) - 2 * Raster.MARGIN;
      for (int k = 1; k < luma.length - 1; k++) {
        luma[k] =
            switch ((firstEighth + k) & 3) {
              case 0 ->
                  (ROOT_TWO * (lagging[k + 1] + leading[k - 1]) + 2 * doubled[y][k])
                      / (2 + 2 * ROOT_TWO);
              case 2 ->
                  (ROOT_TWO * (lagging[k - 1] + leading[k + 1]) + 2 * doubled[y][k])
                      / (2 + 2 * ROOT_TWO);
              case 1 -> doubled[y][k] + (lagging[k] - leading[k]) / 2;
              default -> doubled[y][k] - (lagging[k] - leading[k]) / 2;
            };
      }
      float[] smooth = (fivePoint ? FIVE_POINT : THREE_POINT).apply(luma);
      for (int i = 0; i < held; i++) {
        out[y][i] = smooth[2 * i];
      }
    }
    return out;
  }
}
