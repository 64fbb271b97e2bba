package org.triscan.picture;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Trig;

/**
 * The noise in one plane of a scanned picture. Rows are sent apart, so it is independent from row
 * to row.
 *
 * @param variance its strength at each pixel
 * @param density its relative power density along a row, at equal steps from 0 to half a cycle a
 *     pixel
 */
public record Noise(float[][] variance, double[] density) {
  private static final int POINTS = 64;

  /** Noise whose density follows a function of cycles a pixel. */
  public static Noise shaped(float[][] variance, DoubleUnaryOperator density) {
    double[] table = new double[POINTS];
    Arrays.setAll(table, p -> density.applyAsDouble((p + 0.5) / POINTS / 2));
    return new Noise(variance, table);
  }

  public Noise with(float[][] otherVariance) {
    return new Noise(otherVariance, density);
  }

  /**
   * The share of the noise in each of a cosine transform's eight columns. Its bins overlap, which
   * matters where the density is steep.
   */
  public float[] shape() {
    float[] shape = new float[Dct.SIZE];
    for (int k = 0; k < shape.length; k++) {
      for (int p = 0; p < POINTS; p++) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < Dct.SIZE; n++) {
          re += Trig.cos((p + 0.5) / POINTS / 2 * n) * Trig.cos((n + 0.5) * k / 16);
          im += Trig.sin((p + 0.5) / POINTS / 2 * n) * Trig.cos((n + 0.5) * k / 16);
        }
        shape[k] += (float) (density[p] * (re * re + im * im) / (k == 0 ? 8 : 4) / POINTS);
      }
    }
    return shape;
  }

  /** This noise in the plane at half its width and height. */
  Noise halved(float[][] halvedVariance) {
    return shaped(halvedVariance, cycles -> Curve.between(density, cycles * POINTS - 0.5) / 4);
  }
}
