package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.signal.Vis;

/** Reads on from a lock until lines come, and measures their shape from the sync pulses alone. */
public final class LineFinder {
  private static final int CHUNK_CYCLES = 1000;
  private static final int LONGEST_LINE_CYCLES =
      Geometry.USUAL.lineCycles(FastFax.MAX_SIDE / 4, true) + 40;
  private static final int ENOUGH_SYNCS = 15;

  /** Shorter lines, without a start tone, are more likely a voice's pitch. */
  private static final int SHORTEST_UNANNOUNCED_CYCLES = 60;

  /** The start tone, the VIS and the longest header at half speed. */
  public static final int LONGEST_PREAMBLE_CYCLES = 110_000;

  /** The lines as first seen, with a line's period and the first sync of any kind. */
  public record Lines(
      SyncTemplate template,
      Baseband.Tuning tuning,
      int lumaCycles,
      boolean color,
      Sync first,
      double score) {}

  private record Guess(SyncTemplate template, boolean inverted, List<Sync> syncs) {}

  private final Baseband baseband;
  private final Lock lock;
  private final Optional<FastFax> announced;
  private final List<Guess> guesses = new ArrayList<>();
  private final TreeMap<Double, Double> offsetsHz = new TreeMap<>();

  /** Takes the variant that a header announced, if its syncs are not the usual ones. */
  public LineFinder(Baseband baseband, Lock lock, Optional<FastFax> announced) {
    this.announced = announced;
    Geometry geometry = announced.map(FastFax::geometry).orElse(Geometry.USUAL);
    this.baseband = baseband;
    this.lock = lock;
    // Fading can tilt a double sideband, so only the single-sideband guesses are ever ruled out.
    SyncTemplate both = new SyncTemplate(Sideband.DSB, geometry);
    guesses.add(new Guess(both, false, new ArrayList<>()));
    guesses.add(new Guess(both, true, new ArrayList<>()));
    if (Math.abs(Stats.db(lock.balance())) > 4) {
      guesses.add(
          new Guess(
              new SyncTemplate(Sideband.VSB, geometry), lock.balance() < 1, new ArrayList<>()));
      guesses.add(
          new Guess(
              new SyncTemplate(Sideband.SSB, geometry), lock.balance() < 1, new ArrayList<>()));
    }
    announced
        .map(FastFax::sideband)
        .filter(sent -> guesses.stream().anyMatch(guess -> guess.template().sideband() == sent))
        .ifPresent(sent -> guesses.removeIf(guess -> guess.template().sideband() != sent));
  }

  /** The carrier's rough offset over the stretch that {@link #find} read. */
  public Curve offsets() {
    List<Map.Entry<Double, Double>> points = List.copyOf(offsetsHz.entrySet());
    return new Curve(
        Stats.values(points, Map.Entry::getKey), Stats.values(points, Map.Entry::getValue));
  }

  /** Searches from the baseband's start until {@code limitSeconds}. */
  public Optional<Lines> find(double limitSeconds) {
    double chunkSeconds = CHUNK_CYCLES / lock.pilotHz();
    int chunksBack = (int) ((lock.seconds() - baseband.originSeconds()) / chunkSeconds);
    // The carrier is known at the lock, and may have drifted on the way there.
    Baseband.Tuning tuning = new Baseband.Tuning(lock.pilotHz(), 0, false);
    for (int chunk = chunksBack; chunk >= 0; chunk--) {
      tuning = retune(baseband.originSeconds() + chunk * chunkSeconds, tuning);
    }
    for (int chunk = 0; ; chunk++) {
      double seconds = baseband.originSeconds() + chunk * chunkSeconds;
      tuning =
          chunk > chunksBack
              ? retune(seconds, tuning)
              : tuning.at(offsets().at(seconds + chunkSeconds / 2));
      for (Guess guess : guesses) {
        guess
            .syncs()
            .addAll(
                guess
                    .template()
                    .findAll(
                        baseband,
                        seconds,
                        CHUNK_CYCLES,
                        new Baseband.Tuning(lock.pilotHz(), tuning.offsetHz(), guess.inverted())));
        guess
            .syncs()
            .removeIf(
                sync ->
                    sync.seconds() < earliestSeconds()
                        || (seconds - sync.seconds()) * lock.pilotHz() > 12 * LONGEST_LINE_CYCLES);
      }
      boolean last = seconds > limitSeconds || !baseband.reaches(seconds + chunkSeconds);
      Optional<Lines> lines = best(last ? 4 : ENOUGH_SYNCS);
      if (last || lines.isPresent()) {
        return lines;
      }
    }
  }

  /** A sync of another length than the usual one can fit the start tone and the VIS. */
  private double earliestSeconds() {
    return announced.isPresent() && lock.exactPilot()
        ? lock.seconds() + Layout.START_TONE / lock.pilotHz() + Vis.SECONDS
        : Double.NEGATIVE_INFINITY;
  }

  private Baseband.Tuning retune(double seconds, Baseband.Tuning tuning) {
    double offsetHz = baseband.strongestOffsetHz(seconds, CHUNK_CYCLES, tuning);
    offsetsHz.put(seconds + CHUNK_CYCLES / 2.0 / lock.pilotHz(), offsetHz);
    return tuning.at(offsetHz);
  }

  private Optional<Lines> best(int leastSyncs) {
    List<Lines> found = new ArrayList<>();
    for (Guess guess : guesses) {
      fit(guess, leastSyncs).ifPresent(found::add);
    }
    return found.stream().max(Comparator.comparingDouble(Lines::score));
  }

  /**
   * The shortest period that nearly all syncs repeat at. A colour line's second sync comes ⅔ of the
   * way along.
   */
  private Optional<Lines> fit(Guess guess, int leastSyncs) {
    // On Q alone an edge in the picture can score half as well as a sync.
    double least =
        guess.template().sideband() == Sideband.DSB
            ? 0
            : 0.7 * Stats.quantile(Stats.values(guess.syncs(), Sync::score), 0.8);
    List<Sync> syncs = guess.syncs().stream().filter(sync -> sync.score() >= least).toList();
    if (syncs.size() < leastSyncs) {
      return Optional.empty();
    }
    double[] lags = lags(syncs);
    int most = 0;
    for (double lag : lags) {
      most = Math.max(most, near(lags, lag).length);
    }
    for (double lag : lags) {
      double[] same = near(lags, lag);
      if (announced.filter(format -> Math.abs(lag / format.lineCycles() - 1) > 0.01).isEmpty()
          && same.length >= 0.72 * most
          && same.length >= leastSyncs * 2 / 3) {
        double period = Stats.median(same);
        if (period < SHORTEST_UNANNOUNCED_CYCLES && !lock.exactPilot()) {
          break;
        }
        boolean color =
            announced
                .map(FastFax::color)
                .orElse(near(lags, period * 2 / 3).length >= 0.25 * same.length);
        List<Sync> members =
            syncs.stream()
                .filter(
                    sync ->
                        syncs.stream()
                            .anyMatch(other -> Math.abs(cycles(sync, other) - period) < 0.6))
                .toList();
        double span = cycles(members.get(0), members.get(members.size() - 1)) / period;
        if (members.size() < 0.4 * span) {
          break;
        }
        double pilotError = lock.exactPilot() ? 0 : Stats.median(members, Sync::stretch);
        int lumaCycles =
            announced
                .map(FastFax::lumaCycles)
                .orElse(
                    lumaCyclesFor(
                        period * (1 + pilotError), color, lock.exactPilot() ? 0.002 : 0.01));
        double pilotHz =
            lock.pilotHz() * guess.template().geometry().lineCycles(lumaCycles, color) / period;
        Baseband.Tuning tuning =
            new Baseband.Tuning(pilotHz, offsets().at(members.get(0).seconds()), guess.inverted());
        double score =
            Stats.median(members, Sync::score) * Math.min(1, members.size() / (0.6 * syncs.size()));
        return Optional.of(
            new Lines(guess.template(), tuning, lumaCycles, color, members.get(0), score));
      }
    }
    return Optional.empty();
  }

  /**
   * The luma period that gives a line of about this length. The usual one wins within the
   * measurement's tolerance.
   */
  public static int lumaCyclesFor(double lineCycles, boolean color, double tolerance) {
    int best = FastFax.DEFAULT.lumaCycles();
    if (Math.abs(Geometry.USUAL.lineCycles(best, color) / lineCycles - 1) < tolerance) {
      return best;
    }
    for (int cycles = 4; cycles <= FastFax.MAX_SIDE / 4; cycles++) {
      if (Math.abs(Geometry.USUAL.lineCycles(cycles, color) - lineCycles)
          < Math.abs(Geometry.USUAL.lineCycles(best, color) - lineCycles)) {
        best = cycles;
      }
    }
    return best;
  }

  private double cycles(Sync from, Sync to) {
    return (to.seconds() - from.seconds()) * lock.pilotHz();
  }

  private double[] lags(List<Sync> syncs) {
    DoubleStream.Builder lags = DoubleStream.builder();
    for (int i = 0; i < syncs.size(); i++) {
      for (int j = i + 1; j < Math.min(syncs.size(), i + 7); j++) {
        double lag = cycles(syncs.get(i), syncs.get(j));
        if (lag > Geometry.USUAL.syncGroup() && lag < LONGEST_LINE_CYCLES) {
          lags.add(lag);
        }
      }
    }
    return lags.build().sorted().toArray();
  }

  private static double[] near(double[] sorted, double lag) {
    return Arrays.copyOfRange(
        sorted,
        Math.abs(Arrays.binarySearch(sorted, lag - 0.6) + 1),
        Math.abs(Arrays.binarySearch(sorted, lag + 0.6) + 1));
  }
}
