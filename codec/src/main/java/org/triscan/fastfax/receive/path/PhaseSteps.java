package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * Finds the jumps that are too short to move a sync much. One sample of audio is a tenth of a pilot
 * cycle, but a quarter of a turn of the carrier.
 */
final class PhaseSteps {
  /** The syncs on each side that a step is held against. */
  private static final int REACH = 3;

  /** A step is this many times the median turn from sync to sync: about six standard deviations. */
  private static final double OVER_USUAL = 9;

  /**
   * And this many times those beside it, since a spoilt sync turns away and back, and fading turns
   * gradually.
   */
  private static final double OVER_NEAR = 3;

  /** A smaller one, in turns, costs less than the line that is given up for it. */
  private static final double LEAST_TURNS = 0.03;

  /**
   * The phase also swings at the bottom of a fade, where the power is under this share of that
   * nearby.
   */
  private static final double FADE = 0.25;

  private PhaseSteps() {}

  /** The syncs before which the phase of all the rays steps. */
  static IntStream find(RaySpace rays, Lateness lateness) {
    SyncMatches matches = lateness.matches();
    double[] turns = surprises(rays, lateness);
    double least = Math.max(LEAST_TURNS, OVER_USUAL * Stats.median(turns));
    return IntStream.range(REACH + 1, turns.length - REACH)
        .filter(
            n ->
                turns[n] > least
                    && IntStream.rangeClosed(n - REACH, n + REACH)
                        .allMatch(
                            near ->
                                near == n
                                    || (turns[n] > OVER_NEAR * turns[near]
                                        && Math.min(matches.power(n - 1), matches.power(n))
                                            > FADE * matches.power(near))));
  }

  /**
   * How far each sync's phase is from where the one before and the carrier's frequency would have
   * it.
   */
  private static double[] surprises(RaySpace rays, Lateness lateness) {
    SyncMatches matches = lateness.matches();
    int count = matches.count();
    List<Complex[]> parts =
        IntStream.range(0, count).mapToObj(n -> rays.parts(n, lateness.late(n))).toList();
    Complex[] steps = new Complex[count];
    Arrays.fill(steps, Complex.ZERO);
    for (int n = 1; n < count; n++) {
      for (int r = 0; r < parts.get(n).length; r++) {
        steps[n] = steps[n].plus(parts.get(n)[r].times(parts.get(n - 1)[r].conjugate()));
      }
    }
    double[] out = new double[count];
    for (int n = 1; n < count; n++) {
      int gap = matches.cycle(n) - matches.cycle(n - 1);
      // Only the gap at a field pulse has no like.
      Complex usual = usualStep(matches, steps, n, gap);
      double due =
          usual.power() > 0
              ? usual.turns()
              : usualStep(matches, steps, n, matches.shortestGap()).turns()
                  * gap
                  / matches.shortestGap();
      out[n] = Math.abs(Trig.wrap(steps[n].turns() - due));
    }
    return out;
  }

  /** The sum of the steps around a sync that cross a gap of some cycles. */
  private static Complex usualStep(SyncMatches matches, Complex[] steps, int sync, int gap) {
    return IntStream.range(Math.max(1, sync - 8 * REACH), Math.min(steps.length, sync + 8 * REACH))
        .filter(near -> near != sync && matches.cycle(near) - matches.cycle(near - 1) == gap)
        .mapToObj(near -> steps[near])
        .reduce(Complex.ZERO, Complex::plus);
  }
}
