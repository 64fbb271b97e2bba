package org.triscan.fastfax.receive.track;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;

/**
 * Finds where one station's lines end and another's begin. A fade keeps the rhythm, a recorder's
 * glitch keeps the tuning and the level, and after either the rows still resemble those of the
 * other fields.
 */
final class Breaks {
  /** Fewer lines than these on a side show nothing. */
  private static final int LEAST_LINES = 8;

  /** One station keeps its line phase to within this across a gap, and its clock's error. */
  private static final double IN_STEP_CYCLES = 2;

  private static final double CLOCK_DOUBT = 2e-4;

  /** A pause and a loss of this many lines, together, are seldom one station's. */
  private static final int PAUSE_LINES = 8;

  /**
   * How far the tuning and the level may step beyond their own scatter, and how fast the tuning may
   * drift.
   */
  private static final double TUNING_PILOTS = 0.002;

  private static final double DRIFT_HZ_PER_SECOND = 8;
  private static final double LEVEL_DB = 5;

  /** Rows are of one picture if they fit their own places this much better than far ones. */
  private static final double OVER_CHANCE = 0.4;

  /** Otherwise they are of two, if they fit as badly as this. */
  private static final double UNLIKE = -0.9;

  /** Syncs that match their template this well have come by one ray. */
  private static final double FLAT_SCORE = 0.98;

  private enum Rows {
    ALIKE,
    UNLIKE,
    UNKNOWN
  }

  private final Baseband baseband;
  private final LineTiming timing;
  private final List<LineTiming.Line> lines;
  private final RowLikeness likeness;

  /** Takes the lines in the order in which they came, with those that a later copy has replaced. */
  Breaks(Baseband baseband, LineTiming timing, List<LineTiming.Line> lines, RowLikeness likeness) {
    this.lines = lines;
    this.baseband = baseband;
    this.timing = timing;
    this.likeness = likeness;
  }

  /** When the first line of a second station starts, if there is one. */
  OptionalDouble firstSeconds() {
    List<Integer> gaps =
        IntStream.rangeClosed(LEAST_LINES, lines.size() - LEAST_LINES)
            .filter(
                i ->
                    !isInStep(timing, lines.get(i - 1), lines.get(i))
                        || linesBetween(lines.get(i - 1), lines.get(i)) > PAUSE_LINES)
            .boxed()
            .toList();
    // Parted at a glitch, two pictures are unlike too, but less so than at the true place.
    return gaps.stream()
        .filter(this::isBreak)
        .min(Comparator.comparingDouble(i -> fit(i, 0).average().orElse(0)))
        .stream()
        .mapToDouble(i -> lines.get(i).seconds())
        .findFirst();
  }

  /**
   * Whether the lines are not those of the start tone and header before them: the carrier stopped,
   * the picture's start is missing, and the rest comes too soon or on another frequency.
   *
   * @param heardSeconds when the start tone's carrier stopped
   */
  static boolean followsAnothersPreamble(
      Baseband baseband, LineTiming timing, Lock tone, double heardSeconds) {
    LineTiming.Line first = timing.first();
    double pauseSeconds = first.seconds() - heardSeconds;
    if (first.slot().field() == Schedule.BARS
        || pauseSeconds * timing.pilotHz()
            < SyncStrength.CHUNK_CYCLES + PAUSE_LINES * timing.format().lineCycles()) {
      return false;
    }
    List<Sync> syncs =
        syncs(
            baseband,
            timing,
            timing.lines().subList(0, Math.min(timing.lines().size(), 2 * LEAST_LINES)));
    double[] hz = Stats.values(syncs, Sync::offsetHz);
    double drifted =
        Math.abs(timing.offsetsHz().at(heardSeconds) / Math.max(1, heardSeconds - tone.seconds()));
    return syncs.size() >= LEAST_LINES
        && (timing.zeroSeconds(first) < tone.inTone(1)
            || Math.abs(Stats.median(hz))
                > scatter(hz)
                    + TUNING_PILOTS * timing.pilotHz()
                    + (DRIFT_HZ_PER_SECOND + 2 * drifted) * (first.seconds() - tone.seconds()));
  }

  private static double scatter(double[] values) {
    return Stats.quantile(values, 0.85) - Stats.quantile(values, 0.15);
  }

  static boolean isInStep(LineTiming timing, LineTiming.Line before, LineTiming.Line after) {
    return Math.abs(timing.zeroSeconds(after) - timing.zeroSeconds(before))
        < IN_STEP_CYCLES / timing.pilotHz() + CLOCK_DOUBT * (after.seconds() - before.seconds());
  }

  /** How many lines would fit in the time between two. */
  private double linesBetween(LineTiming.Line before, LineTiming.Line after) {
    return (after.seconds() - before.seconds()) * timing.pilotHz() / timing.format().lineCycles();
  }

  private boolean isBreak(int at) {
    Rows rows = rows(at);
    if (rows == Rows.ALIKE) {
      return false;
    }
    LineTiming.Line last = lines.get(at - 1);
    LineTiming.Line next = lines.get(at);
    List<Sync> before =
        syncs(baseband, timing, lines.subList(Math.max(0, at - 2 * LEAST_LINES), at));
    List<Sync> after =
        syncs(baseband, timing, lines.subList(at, Math.min(lines.size(), at + 2 * LEAST_LINES)));
    int skippedCycles = next.slot().cycle() - last.slot().cycle();
    double seconds = Math.max(next.seconds() - last.seconds(), skippedCycles / timing.pilotHz());
    boolean retuned =
        steps(
            before,
            after,
            Sync::offsetHz,
            TUNING_PILOTS * timing.pilotHz() + DRIFT_HZ_PER_SECOND * seconds);
    boolean levelSteps = steps(before, after, sync -> Stats.db(sync.gain().power()), LEVEL_DB);
    boolean jumps = !isInStep(timing, last, next);
    boolean paused =
        Math.abs(timing.zeroSeconds(next) - timing.zeroSeconds(last)) * timing.pilotHz()
                > LineTiming.RAY_CYCLES
            && linesBetween(last, next) > PAUSE_LINES
            && skippedCycles > PAUSE_LINES * timing.format().lineCycles();
    if (Math.min(before.size(), after.size()) < LEAST_LINES) {
      return false;
    }
    // Fading echoes move the lines, bias the tuning and change the rows, all within one picture.
    OptionalDouble within = fitWithin(at);
    long raySteps = IntStream.range(1, lines.size()).filter(i -> i != at && isRayStep(i)).count();
    boolean flat =
        Math.min(Stats.median(before, Sync::score), Stats.median(after, Sync::score)) > FLAT_SCORE;
    boolean steady =
        flat
            || (raySteps < 2
                && within.orElse(0) > UNLIKE / 2
                && (!isRayStep(at)
                    || (raySteps == 0
                        && within.isPresent()
                        && (retuned || linesBetween(last, next) > PAUSE_LINES))));
    if (!steady) {
      return paused && retuned;
    }
    return retuned
        || (rows == Rows.UNLIKE
            ? jumps || levelSteps
            : paused && (levelSteps || fit(at, 0).count() < LEAST_LINES));
  }

  /** Whether the timing steps before a line by as little as another ray would. */
  private boolean isRayStep(int at) {
    LineTiming.Line last = lines.get(at - 1);
    LineTiming.Line next = lines.get(at);
    return !isInStep(timing, last, next)
        && Math.abs(timing.zeroSeconds(next) - timing.zeroSeconds(last)) * timing.pilotHz()
            <= LineTiming.RAY_CYCLES;
  }

  /**
   * How well the lines fit among those on their own side of a place, if enough have neighbours
   * there.
   */
  private OptionalDouble fitWithin(int at) {
    double[] fits =
        Stream.of(lines.subList(0, at), lines.subList(at, lines.size()))
            .flatMapToDouble(side -> fit(side, side, 0))
            .toArray();
    return fits.length < LEAST_LINES
        ? OptionalDouble.empty()
        : OptionalDouble.of(Stats.median(fits));
  }

  private Rows rows(int at) {
    double[] own = fit(at, 0).toArray();

    if (own.length < LEAST_LINES) {
      return Rows.UNKNOWN;
    }
    int far = 6 * Math.max(2, timing.format().height() / 48);
    double[] chance =
        IntStream.of(-2 * far, -far, far, 2 * far)
            .boxed()
            .flatMapToDouble(shift -> fit(at, shift))
            .toArray();
    if (Stats.median(own) > Stats.median(chance) + OVER_CHANCE) {
      return Rows.ALIKE;
    }
    return Stats.median(own) < UNLIKE ? Rows.UNLIKE : Rows.UNKNOWN;
  }

  /** How well each line after a place fits among those before it, when moved by some rows. */
  private DoubleStream fit(int at, int shift) {
    return fit(lines.subList(at, lines.size()), lines.subList(0, at), shift);
  }

  private DoubleStream fit(List<LineTiming.Line> tried, List<LineTiming.Line> among, int shift) {
    Map<Integer, Double> rows = RowLikeness.byRow(among, timing.format());
    return tried.stream()
        .filter(line -> RowLikeness.isRow(line.slot(), timing.format()))
        .flatMapToDouble(
            line -> likeness.at(line.seconds(), line.slot().row() + shift, rows).stream());
  }

  private static List<Sync> syncs(
      Baseband baseband, LineTiming timing, List<LineTiming.Line> lines) {
    SyncTemplate template =
        new SyncTemplate(timing.format().sideband(), timing.format().geometry());
    // The carrier's track is slow to leave one station for the next.
    Baseband.Tuning own =
        timing
            .tuningAt(0)
            .at(CarrierTrack.strongestHz(baseband, lines.get(0).seconds(), timing.pilotHz()));
    return Stream.<DoubleFunction<Baseband.Tuning>>of(timing::tuningAt, seconds -> own)
        .map(
            tuning ->
                lines.stream()
                    .flatMap(
                        line ->
                            template
                                .findNear(baseband, line.seconds(), tuning.apply(line.seconds()))
                                .stream())
                    .toList())
        .max(Comparator.comparingDouble(found -> found.stream().mapToDouble(Sync::score).sum()))
        .orElseThrow();
  }

  private static boolean steps(
      List<Sync> before, List<Sync> after, ToDoubleFunction<Sync> measure, double least) {
    double[] a = Stats.values(before, measure);
    double[] b = Stats.values(after, measure);
    return Math.abs(Stats.median(a) - Stats.median(b)) > least + scatter(a) + scatter(b);
  }
}
