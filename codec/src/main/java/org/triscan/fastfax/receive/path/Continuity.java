package org.triscan.fastfax.receive.path;

import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Measures each jump again, with no model of the rays. Their gains change little in a few syncs, so
 * the matches just after a jump are those just before it, shifted and turned. Rays that are evenly
 * spaced, or not all found yet, cannot deceive this as they can the {@link JumpFinder}.
 */
final class Continuity {
  /**
   * The syncs compared on each side. The nearest is passed over, since the jump may lie beyond it.
   */
  private static final int SIDE = 3;

  /**
   * Another step replaces a jump's own if it gives this many times the coherence, and at least that
   * much. A long loss leaves none.
   */
  private static final double BETTER = 1.15;

  private static final double LEAST = 0.3;

  private Continuity() {}

  /**
   * The lateness with its jumps corrected. One that was no jump is left with a step of about
   * nothing.
   */
  static Lateness checked(Lateness found) {
    double[] shifts = found.shifts().clone();
    for (int k = 1; k < shifts.length; k++) {
      double step = found.shifts()[k] - found.shifts()[k - 1];
      int reach = SyncMatches.WIDTH / 2;
      float[] coherence = coherence(found, k, reach);
      int own = reach + (int) Math.round(step * SyncMatches.STEPS);
      int best = Floats.argMax(coherence, 0, coherence.length);
      boolean replaced =
          own >= 0
              && own < coherence.length
              && coherence[best] > Math.max(LEAST, BETTER * coherence[own]);
      shifts[k] = shifts[k - 1] + (replaced ? (double) (best - reach) / SyncMatches.STEPS : step);
    }
    return new Lateness(found.matches(), found.starts(), shifts, found.drift());
  }

  /**
   * The mean squared correlation of the syncs on the two sides of a stretch's start, at each step
   * within a reach either way.
   */
  private static float[] coherence(Lateness found, int stretch, int reach) {
    SyncMatches matches = found.matches();
    int[] starts = found.starts();
    int start = starts[stretch];
    int firstBefore = Math.max(starts[stretch - 1], start - 1 - SIDE);
    int lastAfter = Math.min(starts[stretch + 1] - 1, start + SIDE);
    float[] sum = new float[2 * reach + 1];
    int pairs = 0;
    for (int i = firstBefore; i <= Math.max(firstBefore, start - 2); i++) {
      for (int j = Math.min(lastAfter, start + 1); j <= lastAfter; j++, pairs++) {
        Block before = matches.steps(i);
        int drift =
            (int)
                Math.round(
                    found.drift() * (matches.along(j) - matches.along(i)) * SyncMatches.STEPS);
        Block after = matches.steps(j).slice(drift, before.length());
        int size = Fft.sizeFor(before.length() + reach);
        Block lags = Fft.inverseOf(Blocks.product(Fft.of(after, size), Fft.of(before, size), true));
        double scale =
            before.meanPower() * after.meanPower() * Stats.square(before.length()) + 1e-30;
        for (int lag = -reach; lag <= reach; lag++) {
          sum[reach + lag] += (float) (lags.power(Math.floorMod(lag, size)) / scale);
        }
      }
    }
    Floats.scale(sum, 1f / pairs, sum.length);
    return sum;
  }
}
