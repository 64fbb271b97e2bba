package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * What the syncs say of a path.
 *
 * @param sets the delays, in cycles, of the best two rays, the best three, and so on
 */
record Rays(Lateness lateness, List<double[]> sets) {
  /**
   * Beside a jump, a sync with less than this share of what is usual there is gone or out of place.
   */
  private static final double MISPLACED = 0.6;

  private SyncMatches matches() {
    return lateness.matches();
  }

  private double[] most() {
    return sets.get(sets.size() - 1);
  }

  private double[] explainedBySync(double[] delays) {
    Optional<RaySpace> space = RaySpace.of(matches(), delays);
    return IntStream.range(0, matches().count())
        .mapToDouble(n -> space.map(rays -> rays.explained(n, lateness.late(n))).orElse(0.0))
        .toArray();
  }

  /** The best pair's share of the whitened signal around the syncs. */
  double explained() {
    return Stats.mean(explainedBySync(sets.get(0)));
  }

  /** The sums over the syncs of the pair's powers, and of the product of their gains. */
  private record Pair(double first, double second, Complex together) {}

  private Pair pair() {
    double[] delays = sets.get(0);
    Complex overlap = matches().overlap(delays[1] - delays[0]);
    Pair sum = new Pair(0, 0, Complex.ZERO);
    for (int n = 0; n < matches().count(); n++) {
      Complex a = match(n, delays[0]);
      Complex b = match(n, delays[1]);
      Complex first = a.minus(b.times(overlap.conjugate()));
      Complex second = b.minus(a.times(overlap));
      sum =
          new Pair(
              sum.first() + first.power(),
              sum.second() + second.power(),
              sum.together().plus(first.times(second.conjugate())));
    }
    return sum;
  }

  private Complex match(int sync, double delay) {
    return matches().at(sync, delay + lateness.late(sync));
  }

  /** 1 if the best two rays keep the same gain and phase to each other throughout. */
  double steadiness() {
    Pair pair = pair();
    return 0.5
        + Math.sqrt(Stats.square(pair.first() - pair.second()) / 4 + pair.together().power())
            / (pair.first() + pair.second() + 1e-30);
  }

  private double strongest() {
    Pair pair = pair();
    return sets.get(0)[pair.first() >= pair.second() ? 0 : 1];
  }

  /** The delays of so many rays on the {@link #aligned} grid, the nearest to it first. */
  double[] delays(int rays) {
    double origin = strongest();
    return Arrays.stream(sets.get(rays - 2))
        .mapToObj(delay -> delay - origin)
        .sorted(Comparator.comparingDouble(Math::abs))
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /**
   * The grid on which the strongest ray is on time and in tune. A jump lies somewhere between two
   * good syncs, so the cycles there are left out.
   */
  Grid aligned(Grid rough) {
    double[] explained = explainedBySync(most());
    double origin = strongest();
    double slope = lateness.drift() / matches().span();
    double usual = Stats.median(explained);
    List<Grid.Stretch> stretches = new ArrayList<>();
    for (int k = 0; k < lateness.stretches(); k++) {
      int first = lateness.starts()[k];
      int last = lateness.starts()[k + 1] - 1;
      boolean opens = k == 0;
      boolean closes = k == lateness.stretches() - 1;
      while (!opens && first < last && explained[first] < MISPLACED * usual) {
        first++;
      }
      while (!closes && last > first && explained[last] < MISPLACED * usual) {
        last--;
      }
      int cycle = matches().cycle(first);
      if (last > first || lateness.stretches() == 1) {
        stretches.add(
            new Grid.Stretch(
                opens ? rough.firstCycle() : cycle,
                closes
                    ? rough.endCycle()
                    : matches().cycle(last) + rough.format().geometry().syncGroup(),
                rough.seconds(cycle)
                    + (origin + lateness.late(first) - (1 + slope) * cycle) / rough.pilotHz()));
      }
    }
    Grid tuned = rough.retuned(restHz(rough.pilotHz()));
    return stretches.isEmpty()
        ? tuned
        : tuned.with(stretches, rough.pilotHz() / (1 + slope)).withoutOverlaps();
  }

  /**
   * How far the carrier is off over the cycles, from the rays' turn between one sync and the next.
   */
  private Curve restHz(double pilotHz) {
    int count = matches().count();
    int gap = matches().shortestGap();
    int groups = Floats.clamp(count / 48, 1, 32);
    double[] cycles = new double[groups];
    double[] hz = new double[groups];
    for (int group = 0; group < groups; group++) {
      Complex turn = Complex.ZERO;
      for (int n = Math.max(1, group * count / groups); n < (group + 1) * count / groups; n++) {
        if (matches().cycle(n) - matches().cycle(n - 1) == gap
            && lateness.stretchOf(n) == lateness.stretchOf(n - 1)) {
          for (double delay : most()) {
            turn = turn.plus(match(n, delay).times(match(n - 1, delay).conjugate()));
          }
        }
      }
      double before = group == 0 ? 0 : hz[group - 1] * gap / pilotHz;
      cycles[group] = matches().cycle((2 * group + 1) * count / (2 * groups));
      hz[group] = (before + Trig.wrap(turn.turns() - before)) * pilotHz / gap;
    }
    return extended(cycles, new Smoother(cycles, hz).best(Math.min(groups, 4)));
  }

  /** The curve with its ends drawn on to the first and the last sync. */
  private Curve extended(double[] cycles, double[] hz) {
    int last = cycles.length - 1;
    int start = matches().cycle(0);
    int end = matches().cycle(matches().count() - 1);
    if (last > 0) {
      hz[0] += (hz[1] - hz[0]) * (start - cycles[0]) / (cycles[1] - cycles[0]);
      cycles[0] = start;
      hz[last] +=
          (hz[last] - hz[last - 1]) * (end - cycles[last]) / (cycles[last] - cycles[last - 1]);
      cycles[last] = end;
    }
    return new Curve(cycles, hz);
  }
}
