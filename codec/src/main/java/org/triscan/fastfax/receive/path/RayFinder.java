package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Stats;

/**
 * Finds the delays of the rays, the clock's error and the jumps, from the syncs alone, by
 * orthogonal matching pursuit with replacement. Each sync is free to have its own gains, so fading
 * does not matter. The delays chosen are those that leave the least of all the syncs unexplained.
 */
final class RayFinder {
  private static final int MOST_RAYS = 8;

  /**
   * A further ray must explain this many times what one at any odd delay does. The picture and the
   * colour ID get up to two thirds of that.
   */
  private static final double OVER_CHANCE = 6;

  /** The syncs that a search looks at, and those that polishing does. More add nothing. */
  private static final int SEARCHED = 64;

  private static final int POLISHED = 512;

  /** Jumps are first sought with the rays of a run of this many syncs, the best of a few. */
  private static final int RUN = 48;

  private static final int RUNS = 4;
  private static final double SEARCH_STEP_CYCLES = 0.25;

  /** A smaller step is the measurement's, unless the phase steps too. */
  private static final double LEAST_JUMP_CYCLES = 0.08;

  private final SyncMatches matches;
  private final Lateness lateness;
  private final int from;
  private final int to;

  /** Looks at the syncs from one up to another. */
  private RayFinder(Lateness lateness, int from, int to) {
    this.lateness = lateness;
    this.from = from;
    this.to = to;
    matches = lateness.matches();
  }

  private static RayFinder all(Lateness lateness) {
    return new RayFinder(lateness, 0, lateness.matches().count());
  }

  /**
   * Takes the syncs before which the grid steps. A path with only one ray gets a second that is
   * very weak.
   */
  static Rays find(SyncMatches matches, int[] steps) {
    Lateness even = Lateness.even(matches);
    Rays first = pursued(withJumps(even, seed(even), steps, true));
    // A run may have missed a ray that had faded, and taken its return for a jump.
    Lateness again = withJumps(first.lateness(), last(first.sets()), steps, false);
    return Arrays.equals(again.starts(), first.lateness().starts()) ? first : pursued(again);
  }

  private static Lateness withJumps(Lateness rough, double[] delays, int[] steps, boolean slips) {
    Lateness proposed =
        all(JumpFinder.find(rough.matches(), delays, rough.drift(), steps, slips))
            .realigned(delays);
    Lateness found = Continuity.checked(proposed).joined(LEAST_JUMP_CYCLES, steps);
    IntStream small =
        RaySpace.of(rough.matches(), delays).stream()
            .flatMapToInt(rays -> PhaseSteps.find(rays, found));
    return all(found.parted(small)).realigned(delays);
  }

  private static Rays pursued(Lateness rough) {
    List<double[]> sets = all(rough).pursue();
    Lateness lateness = all(rough).realigned(last(sets));
    return new Rays(
        lateness, sets.stream().map(set -> all(lateness).polished(set, POLISHED)).toList());
  }

  private static double[] last(List<double[]> sets) {
    return sets.get(sets.size() - 1);
  }

  /**
   * How much of the syncs two rays explain, whatever the jumps. It is quick, and tells which way up
   * the signal is.
   */
  static double pairShare(SyncMatches matches) {
    return runs(Lateness.even(matches)).mapToDouble(RayFinder::pairShare).average().orElse(0);
  }

  private double pairShare() {
    return explained(pair(), SEARCHED);
  }

  private static Stream<RayFinder> runs(Lateness lateness) {
    int count = lateness.matches().count();
    int length = Math.min(RUN, count);
    return IntStream.range(0, RUNS)
        .map(run -> (count - length) * (2 * run + 1) / (2 * RUNS))
        .mapToObj(first -> new RayFinder(lateness, first, first + length));
  }

  /** The rays of the run that a pair explains best, which is unlikely to hold a jump. */
  private static double[] seed(Lateness lateness) {
    return last(highest(runs(lateness), RayFinder::pairShare).pursue());
  }

  private static <T> T highest(Stream<T> all, ToDoubleFunction<T> score) {
    return all.map(one -> Map.entry(one, score.applyAsDouble(one)))
        .max(Map.Entry.comparingByValue())
        .orElseThrow()
        .getKey();
  }

  /** The best two rays, the best three, and so on while each further one stands out. */
  private List<double[]> pursue() {
    List<double[]> sets = new ArrayList<>(List.of(polished(pair(), 2 * SEARCHED)));
    while (last(sets).length < MOST_RAYS) {
      double[] delays = last(sets);
      double[] more = polished(withBest(delays), 2 * SEARCHED);
      for (int r = 0; r < delays.length; r++) {
        double[] other = withBest(Arrays.copyOfRange(more, 1, more.length));
        // Each ray in turn goes to the end, and to a better delay if there is one.
        double[] turned = with(Arrays.copyOfRange(more, 1, more.length), more[0]);
        more =
            explained(other, 2 * SEARCHED) > explained(turned, 2 * SEARCHED)
                ? polished(other, 2 * SEARCHED)
                : turned;
      }
      // The colour ID and a row's edges show beside luma's syncs or chroma's, but a ray beside
      // both.
      double gain =
          Math.min(
              explained(more, from, 2) - explained(delays, from, 2),
              explained(more, from + 1, 2) - explained(delays, from + 1, 2));
      double chance =
          Stats.median(
                  candidates()
                      .map(delay -> explained(with(delays, delay), SEARCHED))
                      .filter(score -> score > 0)
                      .toArray())
              - explained(delays, SEARCHED);
      if (!(chance > 0 && gain > OVER_CHANCE * chance)) {
        break;
      }
      sets.add(more);
    }
    return sets;
  }

  /**
   * The pilot repeats every cycle, so where rays overlap, the highest peak may belong to neither.
   */
  private double[] pair() {
    double peak = withBest(new double[0])[0];
    double mean =
        candidates().map(delay -> explained(new double[] {delay}, SEARCHED)).average().orElse(0);
    double[] seconds =
        candidates().filter(delay -> explained(new double[] {delay}, SEARCHED) >= mean).toArray();
    return best(
        IntStream.rangeClosed(-8, 8)
            .boxed()
            .flatMap(
                step ->
                    Arrays.stream(seconds)
                        .mapToObj(
                            second -> new double[] {peak + step * SEARCH_STEP_CYCLES, second})));
  }

  /** The delays at which a ray is sought. */
  private DoubleStream candidates() {
    int reach = (int) (SyncMatches.REACH_CYCLES / SEARCH_STEP_CYCLES);
    double late = Math.rint(lateness.late((from + to) / 2));
    return IntStream.range(-reach, reach).mapToDouble(step -> step * SEARCH_STEP_CYCLES - late);
  }

  private double[] withBest(double[] delays) {
    return best(candidates().mapToObj(delay -> with(delays, delay)));
  }

  private double[] best(Stream<double[]> sets) {
    return highest(sets, set -> explained(set, SEARCHED));
  }

  private static double[] with(double[] delays, double another) {
    double[] out = Arrays.copyOf(delays, delays.length + 1);
    out[delays.length] = another;
    return out;
  }

  /** The best delays near some. Each ray is moved alone, and all together. */
  private double[] polished(double[] start, int syncs) {
    return climbed(
        start,
        start.length + 1,
        (delays, way, step) ->
            IntStream.range(0, delays.length)
                .mapToDouble(r -> delays[r] + (way == r || way == delays.length ? step : 0))
                .toArray(),
        delays -> explained(delays, syncs));
  }

  /** The best shifts and drift near this lateness's. */
  private Lateness realigned(double[] delays) {
    Lateness best =
        climbed(
            lateness,
            1,
            (tried, way, step) -> tried.tilted(2 * step),
            tried -> all(tried).explained(delays, POLISHED));
    for (int k = 0; k < best.stretches(); k++) {
      int stretch = k;
      best =
          climbed(
              best,
              1,
              (tried, way, step) -> tried.shifted(stretch, step),
              tried ->
                  new RayFinder(tried, tried.starts()[stretch], tried.starts()[stretch + 1])
                      .explained(delays, POLISHED));
    }
    return best;
  }

  private interface Move<T> {
    T apply(T from, int way, double cycles);
  }

  /** A compass search, with steps from a quarter of a cycle down. */
  private static <T> T climbed(T start, int ways, Move<T> move, ToDoubleFunction<T> score) {
    T best = start;
    double most = score.applyAsDouble(start);
    for (double step = 0.25; step > 0.003; step /= 2) {
      for (boolean moved = true; moved; ) {
        moved = false;
        for (int way = 0; way < 2 * ways; way++) {
          T tried = move.apply(best, way / 2, way % 2 == 0 ? step : -step);
          double value = score.applyAsDouble(tried);
          if (value > most) {
            most = value;
            best = tried;
            moved = true;
          }
        }
      }
    }
    return best;
  }

  /** The mean share that some rays explain, in about so many of the syncs. */
  private double explained(double[] delays, int syncs) {
    // An odd stride takes luma's syncs and chroma's alike.
    return explained(delays, from, (to - from) / syncs | 1);
  }

  private double explained(double[] delays, int first, int stride) {
    Optional<RaySpace> space = RaySpace.of(matches, delays);
    double sum = 0;
    int count = 0;
    for (int n = first; space.isPresent() && n < to; n += stride, count++) {
      sum += space.get().explained(n, lateness.late(n));
    }
    return sum / Math.max(1, count);
  }
}
