package org.triscan.tv.receive.track;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.tv.raster.Raster;

/**
 * Places tracked lines in the frame, by matching a whole frame's broad pulses at once. That also
 * tells the fields apart.
 */
final class VerticalSync {
  private static final int SLOTS = SyncTracker.SLOTS;

  /** Blank lines count for little, so they decide only where the broad pulses are broken. */
  private static final double BLANK_WEIGHT = 0.05;

  /**
   * A placing of the lines.
   *
   * @param line the frame's line that the first of them is
   * @param match how much of a frame's broad pulses agree with it, up to 1
   */
  record Placing(int line, double match) {}

  private final Raster raster;
  private final int[] broadSlots;
  private final int[] blankLines;

  VerticalSync(Raster raster) {
    this.raster = raster;
    List<Raster.Pulse> broad =
        raster.pulses().stream()
            .filter(pulse -> pulse.width() > 2 * raster.timing().syncEnd())
            .toList();
    broadSlots =
        IntStream.range(0, raster.lines() * SLOTS)
            .filter(
                slot -> {
                  double at = SyncTracker.slotLines(slot) * raster.lineSamples();
                  return broad.stream()
                      .anyMatch(pulse -> at > pulse.start() && at < pulse.start() + pulse.width());
                })
            .toArray();
    blankLines =
        IntStream.range(0, raster.lines()).filter(line -> raster.rowOf(line) < 0).toArray();
  }

  /** The best placing. Among equals, that which puts the first line at the top of the picture. */
  Placing best(List<SyncTracker.Line> lines) {
    double[] activity = Stats.values(lines, VerticalSync::activity);
    int best = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < raster.lines(); k++) {
      int first = (raster.lineOf(0) + k) % raster.lines();
      double score = broadScore(lines, first);
      for (int blank : blankLines) {
        int index = Math.floorMod(blank - first, raster.lines());
        score += index < activity.length ? BLANK_WEIGHT * (0.5 - activity[index]) : 0;
      }
      if (score > highest + 1e-3) {
        highest = score;
        best = first;
      }
    }
    return new Placing(best, match(lines, best));
  }

  double match(List<SyncTracker.Line> lines, int first) {
    return 2 * broadScore(lines, first) / broadSlots.length;
  }

  private double broadScore(List<SyncTracker.Line> lines, int first) {
    double score = 0;
    for (int slot : broadSlots) {
      int index = slot / SLOTS - first;
      index += index < 0 ? raster.lines() : 0;
      // A missing pulse counts far less than one that is there, so that it cannot outweigh the
      // blank lines.
      float depth = index < lines.size() ? lines.get(index).depths()[slot % SLOTS] : 0.5f;
      score += depth > 0.5f ? Math.min(depth, 1) - 0.5 : 0;
    }
    return score;
  }

  private static double activity(SyncTracker.Line line) {
    double most = 0;
    for (int slot = 1; slot < SLOTS; slot++) {
      most = Math.max(most, -line.depths()[slot]);
    }
    return Math.min(1, most / 0.25);
  }

  /**
   * The lines from one vertical sync to the next, if that is a whole number: there is then no
   * interlace.
   */
  static OptionalInt progressiveLines(List<SyncTracker.Line> lines) {
    List<Integer> starts = new ArrayList<>();
    for (int slot = 0, run = 0; slot < lines.size() * SLOTS; slot++) {
      run = lines.get(slot / SLOTS).depths()[slot % SLOTS] > 0.55 ? run + 1 : 0;
      if (run == SLOTS
          && slot >= SLOTS
          && (starts.isEmpty() || slot - starts.get(starts.size() - 1) > 100 * SLOTS)) {
        starts.add(slot);
      }
    }
    int whole = 0;
    for (int i = 1; i < starts.size(); i++) {
      int slots = starts.get(i) - starts.get(i - 1);
      whole += slots % SLOTS == 0 && slots / SLOTS >= 256 && slots / SLOTS <= 320 ? 1 : 0;
    }
    int last = starts.size() - 1;
    return whole > 0 && whole == last
        ? OptionalInt.of((starts.get(last) - starts.get(last - 1)) / SLOTS)
        : OptionalInt.empty();
  }
}
