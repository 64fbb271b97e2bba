package org.triscan.picture;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * Takes noise of known strength out of a plane, in two dimensions. Overlapping 8×8 cosine
 * transforms are first thresholded; that result then says how much of each coefficient is picture,
 * for a Wiener filter.
 */
public final class Denoiser {
  private static final int N = Dct.SIZE;
  private static final float THRESHOLD = 2.6f * 2.6f;

  /** Noise below half an 8-bit step is not worth a change to the picture. */
  private static final double NEGLIGIBLE_VARIANCE = Stats.square(0.5 / 255);

  /** The noise in a block's mean above which a coarser scale is filtered too. */
  private static final double COARSE_VARIANCE = Stats.square(4 / 255.0);

  private static final float[] HALF_BAND = {
    3 / 512f, 0, -25 / 512f, 0, 150 / 512f, 0.5f, 150 / 512f, 0, -25 / 512f, 0, 3 / 512f
  };
  private static final float[] WINDOW = window();

  /**
   * About the most power that each coefficient has in a busy part of a picture. Noise far above
   * that hides no picture.
   */
  private static final float[] PLAUSIBLE = plausible();

  private final float[][] noisy;
  private final float[] shape;
  private final float[][] variance;
  private final int width;
  private final int height;

  private Denoiser(float[][] plane, Noise noise) {
    width = plane[0].length;
    height = plane.length;
    noisy = padded(plane);
    shape = noise.shape();
    variance = blockMeans(noise.variance());
  }

  /** The plane with less noise, or the plane itself if it has too little to see. */
  public static float[][] clean(float[][] plane, Noise noise) {
    if (!worthwhile(noise)) {
      return plane;
    }
    Denoiser denoiser = new Denoiser(plane, noise);
    float[][] fine = denoiser.pass(denoiser.padded(denoiser.pass(null, 4)), 2);
    if (Math.min(plane.length, plane[0].length) < 8 * N
        || usualVariance(noise) * noise.shape()[0] < COARSE_VARIANCE) {
      return fine;
    }
    // A block's mean is never shrunk, so heavy noise leaves blotches. The same filter at half the
    // size sees those as detail.
    float[][] coarse = clean(halved(plane), noise.halved(everySecond(noise.variance())));
    return Planes.mix(
        fine,
        1,
        doubled(Planes.mix(coarse, 1, halved(fine), -1), plane[0].length, plane.length),
        1);
  }

  private static float[][] halved(float[][] plane) {
    return everySecond(Planes.across(Planes.down(plane, HALF_BAND), new Fir(HALF_BAND)));
  }

  private static float[][] everySecond(float[][] plane) {
    float[][] out = new float[(plane.length + 1) / 2][(plane[0].length + 1) / 2];
    for (int y = 0; y < out.length; y++) {
      for (int x = 0; x < out[y].length; x++) {
        out[y][x] = plane[2 * y][2 * x];
      }
    }
    return out;
  }

  /**
   * Softly, so that only the lower part of the small plane's band is used; its top is better known
   * at full size.
   */
  private static float[][] doubled(float[][] plane, int width, int height) {
    float[] soft = {0.25f, 0.5f, 0.25f};
    float[][] wide =
        LineMap.resampling(plane[0].length, width, 0, 0.5, 1)
            .apply(Planes.across(Planes.down(plane, soft), new Fir(soft)));
    float[][] out = new float[height][width];
    for (int y = 0; y < height; y++) {
      Floats.mix(
          wide[y / 2], 0.5f, wide[Math.min((y + 1) / 2, wide.length - 1)], 0.5f, out[y], width);
    }
    return out;
  }

  /** The first stage alone: a third of the work, for an estimate that is not the final picture. */
  public static float[][] rough(float[][] plane, Noise noise) {
    return worthwhile(noise) ? new Denoiser(plane, noise).pass(null, 4) : plane;
  }

  public static boolean worthwhile(Noise noise) {
    return usualVariance(noise) * Stats.mean(noise.density()) > NEGLIGIBLE_VARIANCE;
  }

  /** That of the noisier rows. */
  private static double usualVariance(Noise noise) {
    double[] rows = new double[noise.variance().length];
    for (int y = 0; y < rows.length; y++) {
      rows[y] = Floats.mean(noise.variance()[y], 0, noise.variance()[y].length);
    }
    return Stats.quantile(rows, 0.97);
  }

  /**
   * Blocks start every {@code rowStep} rows and every 4 columns, staggered so that their edges
   * never line up.
   */
  private float[][] pass(float @Nullable [][] pilot, int rowStep) {
    float[][] sum = new float[height + 2 * N][width + 2 * N];
    float[][] weight = new float[height + 2 * N][width + 2 * N];
    float[] block = new float[Dct.AREA];
    float[] guide = new float[Dct.AREA];
    for (int top = rowStep; top < height + N; top += rowStep) {
      for (int left = 1 + (top / rowStep * (rowStep == 2 ? 1 : 2)) % 4;
          left < width + N;
          left += 4) {
        float strength =
            variance[Floats.clamp(top - N / 2, 0, height - 1)][
                Floats.clamp(left - N / 2, 0, width - 1)];
        transform(noisy, left, top, block);
        if (pilot != null) {
          transform(pilot, left, top, guide);
        }
        float kept = pilot == null ? threshold(block, strength) : wiener(block, guide, strength);
        Dct.inverse(block);
        // A block that needed few coefficients holds little noise, so it counts for more.
        add(block, 1 / kept, left, top, sum, weight);
      }
    }
    float[][] out = new float[height][width];
    for (int y = 0; y < height; y++) {
      divide(sum[y + N], weight[y + N], out[y]);
    }
    return out;
  }

  private static void divide(float[] sum, float[] weight, float[] out) {
    for (int x = 0; x < out.length; x++) {
      out[x] = sum[x + N] / weight[x + N];
    }
  }

  private static void transform(float[][] plane, int left, int top, float[] block) {
    for (int y = 0; y < N; y++) {
      System.arraycopy(plane[top + y], left, block, y * N, N);
    }
    Dct.forward(block);
  }

  private float threshold(float[] block, float strength) {
    float kept = 1;
    for (int i = 1; i < Dct.AREA; i++) {
      float noise = strength * shape[i & (N - 1)];
      // The threshold rises where the noise dwarfs any plausible picture, since a chance peak there
      // would be gross.
      boolean picture =
          block[i] * block[i] * (noise + PLAUSIBLE[i])
              > THRESHOLD * noise * (2.4f * noise + PLAUSIBLE[i]);
      block[i] = picture ? block[i] : 0;
      kept += picture ? 1 : 0;
    }
    return kept;
  }

  private float wiener(float[] block, float[] guide, float strength) {
    float kept = 1;
    for (int i = 1; i < Dct.AREA; i++) {
      float power = guide[i] * guide[i] + 1e-12f;
      float gain = power / (power + 0.8f * strength * shape[i & (N - 1)]);
      block[i] *= gain;
      kept += gain * gain;
    }
    return kept;
  }

  private static void add(
      float[] block, float gain, int left, int top, float[][] sum, float[][] weight) {
    for (int y = 0; y < N; y++) {
      float[] sums = sum[top + y];
      float[] weights = weight[top + y];
      for (int x = 0; x < N; x++) {
        float w = gain * WINDOW[y * N + x];
        sums[left + x] += w * block[y * N + x];
        weights[left + x] += w;
      }
    }
  }

  private float[][] padded(float[][] plane) {
    float[][] out = new float[height + 2 * N][width + 2 * N];
    for (int y = 0; y < out.length; y++) {
      float[] row = plane[Planes.mirror(y - N, height)];
      System.arraycopy(row, 0, out[y], N, width);
      for (int x = 0; x < N; x++) {
        out[y][x] = row[Planes.mirror(x - N, width)];
        out[y][N + width + x] = row[Planes.mirror(width + x, width)];
      }
    }
    return out;
  }

  /**
   * Noise strength varies slowly along a row, so the mean down a block's middle column stands for
   * the block.
   */
  private static float[][] blockMeans(float[][] variance) {
    float[] taps = new float[N + 1];
    Arrays.fill(taps, 0, N, 1f / N);
    return Planes.down(variance, taps);
  }

  private static float[] plausible() {
    float[] out = new float[Dct.AREA];
    for (int i = 1; i < out.length; i++) {
      int down = i / N;
      out[i] = (float) (2 / Stats.square(Stats.square(i % N) + Stats.square(down)));
    }
    return out;
  }

  private static float[] window() {
    float[] out = new float[Dct.AREA];
    for (int i = 0; i < out.length; i++) {
      int y = i / N;
      out[i] = (float) (Trig.sin((y + 1.0) / (2 * N + 2)) * Trig.sin((i % N + 1.0) / (2 * N + 2)));
    }
    return out;
  }
}
