package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * The noise, as measured in what the path and the video leave unexplained.
 *
 * @param noise its usual variance in a complex sample
 * @param weights for each sample: 1, or less in a crash of static
 */
record Residual(double noise, float[] weights) {
  /**
   * A stretch of some cycles with this many times the usual error is a crash. Noise alone hardly
   * ever gets there.
   */
  private static final float CRASH = 5;

  /**
   * A smaller error, as a share of the signal's power, is more likely detail that has not been
   * solved for yet.
   */
  private static final float LEAST_CRASH = 0.1f;

  static Residual none(int samples, double noise) {
    float[] weights = new float[samples];
    Arrays.fill(weights, 1);
    return new Residual(noise, weights);
  }

  /** Takes the power of the signal itself. */
  static Residual of(Block rest, Grid grid, double power) {
    int perCycle = grid.perCycle();
    float[] powers = Blocks.powers(rest);
    int step = 32;
    double usual =
        Stats.median(
            IntStream.range(grid.firstCycle() / step, grid.endCycle() / step)
                .mapToDouble(
                    k -> Floats.mean(powers, k * step * perCycle, (k + 1) * step * perCycle))
                .toArray());
    float[] weights = Floats.boxMean(powers, 2 * perCycle);
    for (int i = 0; i < weights.length; i++) {
      boolean received = i >= grid.firstCycle() * perCycle && i < grid.endCycle() * perCycle;
      weights[i] =
          received
              ? (float)
                  Math.min(
                      1, Math.sqrt((CRASH * usual + LEAST_CRASH * power) / (weights[i] + 1e-30)))
              : 0;
    }
    // The video is one real number for each complex sample, so it takes up half of the noise.
    return new Residual(2 * usual, weights);
  }

  Block weighted(Block signal) {
    return Blocks.product(signal, Block.iq(weights, new float[weights.length]), false);
  }
}
