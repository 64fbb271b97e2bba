package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * How late a grid's syncs came, in cycles: by a drift that all share, and a shift for each stretch
 * between two jumps.
 *
 * @param starts each stretch's first sync, and then the count of all
 * @param drift from the first sync to the last
 */
record Lateness(SyncMatches matches, int[] starts, double[] shifts, double drift) {
  /** With no jump, and the drift that makes the mean power at each delay sharpest. */
  static Lateness even(SyncMatches matches) {
    int width = SyncMatches.WIDTH;
    int count = matches.count();
    int groups = Math.min(count, 64);
    float[][] profiles = new float[groups][width];
    for (int n = 0; n < count; n++) {
      Floats.addScaled(profiles[n * groups / count], Blocks.powers(matches.steps(n)), 1, width);
    }
    int reach = 20 * SyncMatches.STEPS;
    double best = 0;
    double most = -1;
    for (int drift = -reach; drift <= reach; drift += 2) {
      float[] sum = new float[width];
      for (int group = 0; group < groups; group++) {
        int shift =
            Math.floorMod(
                Math.round(drift * matches.along((2 * group + 1) * count / (2 * groups))), width);
        float[] profile = profiles[group];
        for (int at = shift; at < width; at++) {
          sum[at - shift] += profile[at];
        }
        for (int at = 0; at < shift; at++) {
          sum[at + width - shift] += profile[at];
        }
      }
      double sharpness = sharpness(sum);
      if (sharpness > most) {
        most = sharpness;
        best = drift;
      }
    }
    return new Lateness(matches, new int[] {0, count}, new double[1], best / SyncMatches.STEPS);
  }

  /**
   * The power of a profile's detail within a cycle. Its broad shape would also be gathered by a
   * drift from one ray to the next.
   */
  private static double sharpness(float[] profile) {
    int half = SyncMatches.STEPS / 2;
    double sum = 0;
    for (int at = half; at + half < profile.length; at++) {
      sum += Stats.square(2 * profile[at] - profile[at - half] - profile[at + half]);
    }
    return sum;
  }

  int stretches() {
    return shifts.length;
  }

  int stretchOf(int sync) {
    int found = Arrays.binarySearch(starts, sync);
    return found >= 0 ? found : -found - 2;
  }

  double late(int sync) {
    return shifts[stretchOf(sync)] + drift * matches.along(sync);
  }

  /** With one stretch later by some cycles. */
  Lateness shifted(int stretch, double cycles) {
    double[] moved = shifts.clone();
    moved[stretch] += cycles;
    return new Lateness(matches, starts, moved, drift);
  }

  /** With more drift, about the middle of each stretch. */
  Lateness tilted(double cycles) {
    double[] moved = new double[shifts.length];
    Arrays.setAll(moved, k -> shifts[k] - cycles * matches.along((starts[k] + starts[k + 1]) / 2));
    return new Lateness(matches, starts, moved, drift + cycles);
  }

  /** The same, with further stretches that start at some syncs. */
  Lateness parted(IntStream syncs) {
    int[] more = IntStream.concat(Arrays.stream(starts), syncs).distinct().sorted().toArray();
    return new Lateness(
        matches,
        more,
        Arrays.stream(more, 0, more.length - 1)
            .mapToDouble(sync -> shifts[stretchOf(sync)])
            .toArray(),
        drift);
  }

  /** Without the jumps of less than some cycles, except those before certain syncs. */
  Lateness joined(double cycles, int[] kept) {
    int[] left =
        IntStream.range(0, shifts.length)
            .filter(
                k ->
                    k == 0
                        || Math.abs(shifts[k] - shifts[k - 1]) >= cycles
                        || Arrays.binarySearch(kept, starts[k]) >= 0)
            .toArray();
    return new Lateness(
        matches,
        IntStream.concat(Arrays.stream(left).map(k -> starts[k]), IntStream.of(matches.count()))
            .toArray(),
        Arrays.stream(left).mapToDouble(k -> shifts[k]).toArray(),
        drift);
  }
}
