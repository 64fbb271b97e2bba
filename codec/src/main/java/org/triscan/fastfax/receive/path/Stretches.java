package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Steps;
import org.triscan.fastfax.FastFax;

/**
 * Parts a transmission's syncs where a recorder lost, repeated or inserted samples, and at long
 * dropouts.
 *
 * @param parts the syncs of each stretch, in order; none is empty
 * @param pilotHz the clock that the stretches share
 */
record Stretches(List<List<SyncMarks.Mark>> parts, double pilotHz) {
  /** The least step in the timing that counts, in cycles: a third of a sample at 48 kHz. */
  static final double LEAST_JUMP_CYCLES = 0.03;

  /** A step of this many times the usual one is a jump, however near the next one is. */
  private static final double OVER_JITTER = 12;

  /** Noise moves up to this many syncs in a row to a neighbouring cycle of the pilot. */
  private static final int STRAYS = 2;

  static Stretches of(List<SyncMarks.Mark> marks, FastFax format, double roughPilotHz) {
    double nearHz = pilotHz(List.of(marks), 2, roughPilotHz);
    List<List<SyncMarks.Mark>> plain = atPlainJumps(marks, nearHz);
    int longest = plain.stream().mapToInt(List::size).max().orElse(0);
    double pilotHz = pilotHz(plain, Math.min(32, longest / 2), nearHz);
    int gapCycles = 4 * format.lineCycles() + format.geometry().fieldPulse();
    List<List<SyncMarks.Mark>> parts = new ArrayList<>();
    for (List<SyncMarks.Mark> part : plain) {
      int[] bounds = Steps.bounds(lateCycles(part, pilotHz), LEAST_JUMP_CYCLES, 6);
      for (int i = 1, from = 0; i <= part.size(); i++) {
        if (Arrays.binarySearch(bounds, i) >= 0
            || part.get(i).cycle() - part.get(i - 1).cycle() > gapCycles) {
          parts.add(part.subList(from, i));
          from = i;
        }
      }
    }
    return new Stretches(parts, pilotHz);
  }

  /** The median rate between the syncs of one part that lie so many apart. */
  private static double pilotHz(List<List<SyncMarks.Mark>> parts, int apart, double roughHz) {
    List<Double> rates = new ArrayList<>();
    for (List<SyncMarks.Mark> marks : parts) {
      for (int i = apart; apart > 0 && i < marks.size(); i++) {
        rates.add(
            (marks.get(i).cycle() - marks.get(i - apart).cycle())
                / (marks.get(i).sync().seconds() - marks.get(i - apart).sync().seconds()));
      }
    }
    double hz = Stats.median(rates, rate -> rate);
    return Math.abs(hz / roughHz - 1) < 0.02 ? hz : roughHz;
  }

  private static double[] lateCycles(List<SyncMarks.Mark> marks, double pilotHz) {
    return Stats.values(marks, mark -> mark.sync().seconds() * pilotHz - mark.cycle());
  }

  /**
   * Parts the syncs at the steps that need no averaging to be seen. A lone sync between two jumps
   * is left out, since one of them may have cut it.
   */
  private static List<List<SyncMarks.Mark>> atPlainJumps(
      List<SyncMarks.Mark> marks, double pilotHz) {
    double[] late = lateCycles(marks, pilotHz);
    double[] steps = new double[late.length];
    Arrays.setAll(steps, i -> Math.abs(late[i] - late[Math.max(0, i - 1)]));
    double[] jitter = Stats.runningMedian(steps, 18);
    List<List<SyncMarks.Mark>> parts = new ArrayList<>();
    int from = 0;
    for (int i = 1; i < late.length; i++) {
      double level = late[i - 1];
      // The clock's own error adds up across a gap.
      double limit =
          Math.max(2 * LEAST_JUMP_CYCLES, OVER_JITTER * jitter[i])
              + 1e-4 * (marks.get(i).cycle() - marks.get(i - 1).cycle());
      OptionalInt back =
          IntStream.range(i, Math.min(late.length, i + STRAYS + 1))
              .filter(k -> Math.abs(late[k] - level) <= limit)
              .findFirst();
      if (back.isPresent()) {
        i = back.getAsInt();
      } else {
        parts.add(marks.subList(from, i));
        from = i;
      }
    }
    parts.add(marks.subList(from, late.length));
    parts.removeIf(part -> part.size() < 2);
    return parts.isEmpty() ? List.of(marks) : parts;
  }
}
