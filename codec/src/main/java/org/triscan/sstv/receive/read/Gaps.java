package org.triscan.sstv.receive.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Steps;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.Jump;
import org.triscan.sstv.receive.track.SyncPath;
import org.triscan.sstv.receive.track.Timing;

/**
 * Finds the stretches of a picture in which the signal was gone, and only noise or silence came.
 */
final class Gaps {
  private static final double CELL_SECONDS = 0.01;

  /**
   * Far above its noise, a signal is gone where the level falls to about the noise's own, or 40 dB
   * below the signal's.
   */
  private static final double OVER_NOISE = 2.5;

  private static final double LEAST_LEVEL = 1e-4;
  private static final double MIN_SNR = 10;
  private static final double SHORTEST_SECONDS = 0.06;

  /**
   * A fade comes slowly and leaves some signal. A gap begins or ends within this many cells of a
   * quarter of the usual level.
   */
  private static final int ABRUPT_CELLS = 6;

  /**
   * Nearer its noise, it is gone where the syncs score less than this, as at −10 dB SNR, for long
   * enough to pay the cost of saying so.
   */
  private static final double NO_SYNC = 0.17;

  private static final double GAP_COST = 0.5;

  /** A line is buried by this many times the picture's usual noise. */
  private static final double BURIED_OVER_USUAL = 8;

  /** A gap, and the entries of the timing that it touches. */
  record Gap(double fromSeconds, double toSeconds, int firstEntry, int lastEntry) {
    /** Gives its pixels a noise of 1, which marks them as not received. */
    void blank(List<Demodulator.Line> lines, SstvMode mode, Timing timing) {
      for (int entry = firstEntry; entry <= lastEntry; entry++) {
        for (int part = 0; part < mode.line().size(); part++) {
          float[] noise = lines.get(entry).noise()[part];
          for (int x = 0; x < noise.length; x++) {
            double seconds =
                timing.starts()[entry]
                    + (mode.start(part) + mode.line().get(part).seconds() * x / noise.length)
                        * timing.stretch();
            noise[x] = seconds >= fromSeconds && seconds <= toSeconds ? 1 : noise[x];
          }
        }
      }
    }
  }

  private Gaps() {}

  static List<Gap> of(AudioSegment audio, SstvMode mode, Timing timing) {
    return with(
        with(byLevel(audio, mode, timing), bySyncs(audio, mode, timing)), byNoise(mode, timing));
  }

  /** The gaps, and those of some others that share no line with them. */
  private static List<Gap> with(List<Gap> gaps, List<Gap> others) {
    return Stream.concat(
            gaps.stream(),
            others.stream()
                .filter(
                    gap ->
                        gaps.stream()
                            .noneMatch(
                                other ->
                                    other.firstEntry() <= gap.lastEntry()
                                        && gap.firstEntry() <= other.lastEntry())))
        .toList();
  }

  /** The runs of lines that a burst of noise or another signal buried. */
  private static List<Gap> byNoise(SstvMode mode, Timing timing) {
    double[] noise = timing.noise();
    double ruinous = Math.max(2 / Timing.NOISE_BAND_HZ, BURIED_OVER_USUAL * Stats.median(noise));
    List<Gap> gaps = new ArrayList<>();
    for (int entry = 0; entry < noise.length; entry++) {
      int first = entry;
      while (entry < noise.length && noise[entry] > ruinous) {
        entry++;
      }
      if (entry - first >= 2) {
        gaps.add(
            new Gap(
                timing.starts()[first],
                timing.starts()[entry - 1] + mode.lineSeconds(),
                first,
                entry - 1));
      }
    }
    return gaps;
  }

  private static List<Gap> bySyncs(AudioSegment audio, SstvMode mode, Timing timing) {
    double[] starts = timing.starts();
    double[] excess =
        IntStream.range(0, starts.length)
            .mapToDouble(
                i ->
                    SyncPath.scores(
                            audio,
                            mode,
                            timing.offsetsHz()[i],
                            starts[i] + mode.start(mode.syncPart()),
                            0.001,
                            1)[0]
                        - NO_SYNC)
            .toArray();
    List<Integer> bounds = new ArrayList<>(List.of(0));
    bounds.addAll(Steps.signChanges(excess, GAP_COST));
    bounds.add(starts.length);
    return IntStream.range(1, Stats.median(excess) < NO_SYNC ? 0 : bounds.size())
        .filter(k -> Stats.mean(Arrays.copyOfRange(excess, bounds.get(k - 1), bounds.get(k))) < 0)
        .mapToObj(
            k -> {
              // The signal went somewhere in the line before the first missing sync.
              int first = Math.max(0, bounds.get(k - 1) - 1);
              int last = bounds.get(k) - 1;
              return new Gap(starts[first], starts[last] + mode.lineSeconds(), first, last);
            })
        .toList();
  }

  private static List<Gap> byLevel(AudioSegment audio, SstvMode mode, Timing timing) {
    double start = timing.starts()[0];
    double period = mode.lineSeconds() * timing.stretch();
    int count =
        (int)
            Math.max(
                0,
                (Math.min(audio.endSeconds(), timing.starts()[timing.starts().length - 1] + period)
                        - start)
                    / CELL_SECONDS);
    double[] levels =
        Stats.runningMedian(
            IntStream.range(0, count)
                .mapToDouble(
                    cell ->
                        audio
                            .between(start + cell * CELL_SECONDS, start + (cell + 1) * CELL_SECONDS)
                            .samples()
                            .meanPower())
                .toArray(),
            2);
    double usual = Stats.median(levels);
    double overSignal = Stats.median(timing.noise()) * audio.rateHz();
    double floor =
        overSignal * MIN_SNR < 1 ? usual * Math.max(LEAST_LEVEL, OVER_NOISE * overSignal) : 0;
    IntUnaryOperator entryAt =
        cell -> {
          int found = Arrays.binarySearch(timing.starts(), start + (cell + 0.5) * CELL_SECONDS);
          return found >= 0 ? found : -found - 2;
        };
    Set<Integer> inserted =
        Jump.of(timing, mode).stream()
            .filter(jump -> jump.lateSeconds() > 0)
            .map(Jump::entry)
            .collect(Collectors.toSet());
    List<Gap> gaps = new ArrayList<>();
    for (int cell = 0; cell < count; cell++) {
      int first = cell;
      while (cell < count && levels[cell] <= floor) {
        cell++;
      }
      boolean abrupt =
          Math.max(
                  levels[Math.max(0, first - ABRUPT_CELLS)],
                  levels[Math.min(count - 1, cell + ABRUPT_CELLS)])
              > usual / 4;
      if ((cell - first) * CELL_SECONDS >= SHORTEST_SECONDS
          && abrupt
          && !inserted.contains(entryAt.applyAsInt(first))) {
        gaps.add(
            new Gap(
                start + (first - 2) * CELL_SECONDS,
                start + (cell + 2) * CELL_SECONDS,
                entryAt.applyAsInt(Math.max(0, first - 2)),
                entryAt.applyAsInt(cell + 1)));
      }
    }
    return gaps;
  }
}
