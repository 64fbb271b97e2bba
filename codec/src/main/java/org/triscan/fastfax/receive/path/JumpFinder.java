package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Finds where samples were lost, repeated or inserted, by the Viterbi algorithm over how late each
 * sync came. A jump moves all the rays together, which tells it from one ray taking over from
 * another. Scores are in usual syncs.
 */
final class JumpFinder {
  private static final int WIDTH = SyncMatches.WIDTH;
  private static final float JUMP = 3;

  /** For a step of delay from one sync to the next, while the clock is still in doubt. */
  private static final float SLIP = 0.4f;

  /**
   * For each sync at the end of the reach. Of two states that explain as much, the nearer is right.
   */
  private static final float FAR = 0.02f;

  private JumpFinder() {}

  /**
   * The lateness that suits some rays best.
   *
   * @param drift as far as it is known
   * @param known the syncs, in order, before which the grid itself steps
   * @param slips whether the drift may still be wrong
   */
  static Lateness find(
      SyncMatches matches, double[] delays, double drift, int[] known, boolean slips) {
    double[] whole =
        Arrays.stream(delays)
            .map(delay -> Math.rint(delay * SyncMatches.STEPS) / SyncMatches.STEPS)
            .toArray();
    RaySpace space =
        RaySpace.of(matches, whole)
            .or(() -> RaySpace.of(matches, new double[] {whole[0]}))
            .orElseThrow();
    int count = matches.count();
    // The first ray's delay is the state, so that every state has it within reach.
    int[] origins =
        IntStream.range(0, count)
            .map(n -> (int) Math.round((drift * matches.along(n) - whole[0]) * SyncMatches.STEPS))
            .toArray();
    List<float[]> gains =
        IntStream.range(0, count).mapToObj(n -> space.explainedAtEachStep(n, origins[n])).toList();
    float usual = (float) Stats.median(gains, gain -> gain[Floats.argMax(gain, 0, WIDTH)]) + 1e-9f;
    short[][] before = new short[count][WIDTH];
    float[] scores = new float[WIDTH];
    for (int n = 0; n < count; n++) {
      boolean free = Arrays.binarySearch(known, n) >= 0;
      int source = Floats.argMax(scores, 0, WIDTH);
      float[] next = new float[WIDTH];
      float[] gain = gains.get(n);
      for (int at = 0; at < WIDTH; at++) {
        float best = scores[source] - (free ? 0 : JUMP);
        int from = ~source;
        for (int near = Math.max(0, at - (slips ? 1 : 0));
            !free && near <= Math.min(WIDTH - 1, at + (slips ? 1 : 0));
            near++) {
          float score = scores[near] - (near == at ? 0 : SLIP);
          if (score > best) {
            best = score;
            from = near;
          }
        }
        next[at] = best + gain[at] / usual - FAR * Math.abs(2f * at / WIDTH - 1);
        before[n][at] = (short) from;
      }
      scores = next;
    }
    double[] late = new double[count];
    boolean[] jumps = new boolean[count];
    for (int n = count - 1, at = Floats.argMax(scores, 0, WIDTH); n >= 0; n--) {
      late[n] = (double) (at + origins[n]) / SyncMatches.STEPS - SyncMatches.REACH_CYCLES;
      // A jump's source is kept as its complement.
      jumps[n] = before[n][at] < 0;
      at = jumps[n] ? ~before[n][at] : before[n][at];
    }
    return fitted(
        matches,
        IntStream.rangeClosed(0, count).filter(n -> n == 0 || n == count || jumps[n]).toArray(),
        late);
  }

  /** Parallel straight lines through the stretches, by least squares. */
  private static Lateness fitted(SyncMatches matches, int[] starts, double[] late) {
    double[] shifts = new double[starts.length - 1];
    double[] middles = new double[shifts.length];
    double together = 0;
    double spread = 1e-9;
    for (int k = 0; k < shifts.length; k++) {
      shifts[k] = Stats.mean(Arrays.copyOfRange(late, starts[k], starts[k + 1]));
      middles[k] =
          IntStream.range(starts[k], starts[k + 1]).mapToDouble(matches::along).average().orElse(0);
      for (int n = starts[k]; n < starts[k + 1]; n++) {
        together += (matches.along(n) - middles[k]) * (late[n] - shifts[k]);
        spread += Stats.square(matches.along(n) - middles[k]);
      }
    }
    for (int k = 0; k < shifts.length; k++) {
      shifts[k] -= together / spread * middles[k];
    }
    return new Lateness(matches, starts, shifts, together / spread);
  }
}
