package org.triscan.receive;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.triscan.dsp.math.Stats;

/**
 * How well a picture predicts itself. Noise, echoes and misplaced lines all make it harder to
 * predict, so of two readings of one signal the shorter is likelier right.
 */
public final class CodeLength {
  /**
   * Neighbouring pixels share their errors, so a line weighs as much as this many independent ones.
   */
  private static final double PIXELS_PER_LINE = 12;

  private CodeLength() {}

  /**
   * The picture's part in the {@link Evidence}, for a transmission of so many lines. It is measured
   * once, when first asked for, on planes that have not been denoised.
   */
  public static DoubleSupplier evidence(int lines, Supplier<List<float[][]>> planes) {
    double[] known = {Double.NaN};
    return () -> {
      if (Double.isNaN(known[0])) {
        known[0] =
            -PIXELS_PER_LINE
                * lines
                * Stats.mean(Stats.values(planes.get(), CodeLength::natsPerPixel));
      }
      return known[0];
    };
  }

  /**
   * The mean of ln(1 + |error|), in 8-bit steps, where each pixel is predicted as the mean of those
   * to its left and above.
   */
  static double natsPerPixel(float[][] plane) {
    double sum = 0;
    long count = 0;
    for (int y = 1; y < plane.length; y++) {
      for (int x = 1 + y % 3; x < plane[y].length; x += 3, count++) {
        sum +=
            StrictMath.log1p(255 * Math.abs(plane[y][x] - (plane[y][x - 1] + plane[y - 1][x]) / 2));
      }
    }
    return sum / Math.max(1, count);
  }
}
