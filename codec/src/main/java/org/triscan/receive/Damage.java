package org.triscan.receive;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Picture;

/**
 * What a receiver measured of the harm to its picture. Variances are of an RGB value, with white at
 * 1.
 *
 * @param rowNoise the variance that noise gave each row before denoising; infinite for a row that
 *     did not come
 * @param denoised whether the denoiser has run
 * @param bandLoss the error that the mode's own bandwidth leaves, as a share of the picture's
 *     {@linkplain #detail detail}
 * @param distortion the variance that is owed to what the fit left unexplained beyond noise
 */
public record Damage(double[] rowNoise, boolean denoised, double bandLoss, double distortion) {
  /**
   * A denoiser's error grows as the geometric mean of the noise and the detail, as a Wiener
   * filter's does on a spectrum that falls as 1/f². This is the factor, at a photograph's usual
   * detail.
   */
  private static final double DENOISED = 0.165;

  private static final double USUAL_DETAIL = 0.003;

  /**
   * The factor grows as this power of the detail, since texture is harder to part from noise than
   * edges are.
   */
  private static final double TEXTURE = 0.35;

  /**
   * The error that each row's distance from a true one adds to a row that is filled in, in units of
   * the detail.
   */
  private static final double FILLED = 2;

  /** Rounding to eight bits. */
  private static final double ROUNDING = 1 / 12.0 / 255 / 255;

  /**
   * A row that is filled in is as wrong as the detail times its distance from a true one, up to
   * this.
   */
  private static final double UNKNOWN = 0.08;

  /**
   * The expected squared errors of a picture, by their cause.
   *
   * @param steady from the bandwidth, and from noise as weak throughout as in the better rows
   * @param uneven what stronger noise in the other rows adds
   */
  public record Errors(double steady, double uneven, double missing, double distortion) {
    public double qualityDb() {
      return -Stats.db(steady + uneven + missing + distortion);
    }
  }

  public Errors errors(Picture picture) {
    double detail = detail(picture);
    double factor = DENOISED * StrictMath.pow(detail / USUAL_DETAIL, TEXTURE);
    DoubleUnaryOperator left =
        noise ->
            Math.min(
                UNKNOWN, denoised ? Math.min(noise, factor * Math.sqrt(noise * detail)) : noise);
    double[] came = Arrays.stream(rowNoise).filter(Double::isFinite).map(left).toArray();
    double usual = Math.min(Stats.mean(came), Stats.quantile(came, 0.3));
    double missing = 0;
    for (int row = 0, run = 0; row < rowNoise.length; row++) {
      run = Double.isFinite(rowNoise[row]) ? 0 : run + 1;
      missing += Math.min(UNKNOWN, FILLED * run * detail) / rowNoise.length;
    }
    return new Errors(
        ROUNDING + bandLoss * detail + usual,
        Stats.mean(came) - usual,
        missing,
        Math.min(UNKNOWN, distortion));
  }

  /** The mean square of the step from a pixel to its neighbours to the right and below. */
  public static double detail(Picture picture) {
    double sum = 0;
    long count = 0;
    for (float[][] plane : picture.planes()) {
      for (int y = 0; y + 1 < plane.length; y += Math.max(5, plane.length / 40 | 1)) {
        for (int x = 0; x + 1 < plane[y].length; x += 3, count += 2) {
          sum +=
              Stats.square(shown(plane[y][x + 1]) - shown(plane[y][x]))
                  + Stats.square(shown(plane[y + 1][x]) - shown(plane[y][x]));
        }
      }
    }
    return sum / Math.max(1, count);
  }

  private static float shown(float value) {
    return Floats.clamp(value, 0, 1);
  }
}
