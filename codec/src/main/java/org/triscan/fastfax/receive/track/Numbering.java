package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * Gives each run of lines its place in a schedule, by the Viterbi algorithm over the runs. Every
 * field pulse, colour ID and gap has a say, so no one misreading can misnumber a field. Scores are
 * in rough units of log-likelihood.
 *
 * @param lines those that have a place, in order
 * @param heard the same, and the earlier copies of those that came twice, in the order in which
 *     they came
 */
record Numbering(List<LineTiming.Line> lines, List<LineTiming.Line> heard, double score) {
  /** For a pulse that lies before a field's first line, and again if it has that field's number. */
  private static final double PULSE = 2;

  /** For a first line after a start tone, and a last line with its pad. */
  private static final double END = 1;

  /** For a gap that the schedule does not have, and for each line by which it misses. */
  private static final double JUMP = 3;

  private static final double JUMP_LINE = 0.002;

  /** For each cycle by which a gap misses the schedule's, as another ray's would. */
  private static final double STEP_CYCLE = 0.05;

  /** For each line that is left without a place. */
  private static final double UNPLACED = 0.5;

  /**
   * For each unit of a line's likeness to the rows around its place. It never outweighs having a
   * place.
   */
  private static final double ROW = 0.3;

  /**
   * The likeness of a line with no rows around it, between that of a right place and a wrong one.
   */
  private static final double UNMATCHED = -0.5;

  /** For a run that stays where it is while others are placed. */
  private static final double HELD = 5;

  /**
   * What is known of a run's place.
   *
   * @param pulse the field that a pulse before it announces, or {@link Landmarks#NO_PULSE}
   * @param parity up to +1 if its first row is even, and −1 if that is odd
   * @param padded whether the carrier goes on after its last line
   */
  record Clues(Run run, int pulse, double parity, boolean padded) {}

  /** Takes the pilot as received, and whether a start tone came before the lines. */
  static Numbering of(List<Clues> runs, FastFax format, double pilotHz, boolean fromStart) {
    return of(runs, format, pilotHz, fromStart, (run, slot) -> 0);
  }

  /**
   * Places the runs anew, a field at a time, where their rows also resemble those of the other
   * fields (iterated conditional modes). Between two jumps nothing else tells how many lines are
   * gone.
   */
  static Numbering matched(
      List<Clues> runs, FastFax format, double pilotHz, boolean fromStart, RowLikeness likeness) {
    Numbering now = of(runs, format, pilotHz, fromStart);
    for (int pass = 0; pass < 2 * Layout.FIELDS; pass++) {
      now =
          of(
              runs,
              format,
              pilotHz,
              fromStart,
              now.rowScores(Layout.FIELDS - pass % Layout.FIELDS, format, likeness));
    }
    // The first runs may have lost their place to later ones, and then are numbered by themselves.
    double firstSeconds = now.heard.get(0).seconds();
    List<Clues> skipped =
        runs.stream().filter(clues -> clues.run().lastSeconds() < firstSeconds).toList();
    return skipped.isEmpty()
        ? now
        : new Numbering(
            now.lines,
            Stream.concat(
                    of(skipped, format, pilotHz, fromStart).heard.stream(), now.heard.stream())
                .toList(),
            now.score);
  }

  /** What a run gains by starting at a slot, while those outside one field are held. */
  private ToDoubleBiFunction<Run, Schedule.Slot> rowScores(
      int field, FastFax format, RowLikeness likeness) {
    Map<Integer, Double> others =
        RowLikeness.byRow(
            lines.stream().filter(line -> line.slot().field() != field).toList(), format);
    Map<Double, Schedule.Slot> held = new HashMap<>();
    heard.forEach(line -> held.put(line.seconds(), line.slot()));
    return (run, slot) -> {
      Schedule.Slot place = held.get(run.firstSeconds());
      if (place != null && place.field() != field) {
        return place.equals(slot) ? HELD : 0;
      }
      double sum = 0;
      int stride = (run.count() - 1) / RowLikeness.ENOUGH_LINES + 1;
      for (int k = 0; k < run.count(); k += stride) {
        sum +=
            slot.field() == Schedule.BARS
                ? UNMATCHED
                : Floats.clamp(
                    likeness
                        .at(run.seconds()[k], slot.row() + Layout.FIELDS * k, others)
                        .orElse(UNMATCHED),
                    -1,
                    1);
      }
      return ROW * sum;
    };
  }

  private static Numbering of(
      List<Clues> runs,
      FastFax format,
      double pilotHz,
      boolean fromStart,
      ToDoubleBiFunction<Run, Schedule.Slot> byRows) {
    Schedule schedule = new Schedule(format);
    List<Schedule.Slot> slots =
        IntStream.rangeClosed(Schedule.BARS, Layout.FIELDS)
            .boxed()
            .flatMap(field -> schedule.slots(field).stream())
            .toList();
    int[][] before = new int[runs.size()][slots.size()];
    double[] scores = new double[slots.size()];
    int all = runs.stream().mapToInt(clues -> clues.run().count()).sum();
    int passed = 0;
    double best = Double.NEGATIVE_INFINITY;
    int lastRun = 0;
    int lastSlot = 0;
    for (int r = 0; r < runs.size(); r++) {
      Clues clues = runs.get(r);
      double[] reached = new double[slots.size()];
      Arrays.fill(reached, Double.NEGATIVE_INFINITY);
      if (r > 0) {
        Run earlier = runs.get(r - 1).run();
        double apart =
            (earlier.count() - 1.0) * format.lineCycles()
                + (clues.run().firstSeconds() - earlier.lastSeconds()) * pilotHz;
        cross(slots, scores, earlier.count(), apart, reached, before[r]);
      }
      double skipped = -UNPLACED * passed;
      passed += clues.run().count();
      for (int n = 0; n < slots.size(); n++) {
        Schedule.Slot slot = slots.get(n);
        double first = skipped + asFirst(slot, n, fromStart);
        before[r][n] = first > reached[n] ? -1 : before[r][n];
        int spare = schedule.lines(slot.field()) - slot.index() - clues.run().count();
        scores[n] =
            Math.max(first, reached[n])
                + fit(clues, slot)
                + byRows.applyAsDouble(clues.run(), slot)
                + UNPLACED * Math.min(0, spare);
        double whole =
            scores[n]
                - UNPLACED * (all - passed)
                + (spare == 0 && slot.field() == Layout.FIELDS && clues.padded() ? END : 0);
        if (whole > best) {
          best = whole;
          lastRun = r;
          lastSlot = n;
        }
      }
    }
    List<LineTiming.Line> lines = new ArrayList<>();
    List<LineTiming.Line> heard = new ArrayList<>();
    // Of a line that came twice, the later copy stays.
    for (int r = lastRun, n = lastSlot, end = slots.size(); n >= 0; n = before[r--][n]) {
      double[] seconds = runs.get(r).run().seconds();
      for (int k = Math.min(seconds.length, slots.size() - n) - 1; k >= 0; k--) {
        if (slots.get(n + k).field() == slots.get(n).field()) {
          LineTiming.Line line = new LineTiming.Line(slots.get(n + k), seconds[k]);
          heard.add(line);
          if (n + k < end) {
            lines.add(line);
          }
        }
      }
      end = Math.min(end, n);
    }
    Collections.reverse(lines);
    Collections.reverse(heard);
    return new Numbering(lines, heard, best);
  }

  /** With nothing else to go by, lines are the first of the picture. */
  private static double asFirst(Schedule.Slot slot, int number, boolean fromStart) {
    return -1e-5 * number
        + (fromStart ? (number == 0 ? END : 0) : slot.field() == Schedule.BARS ? -0.2 : 0);
  }

  private static double fit(Clues clues, Schedule.Slot slot) {
    double pulse =
        clues.pulse() == Landmarks.NO_PULSE || slot.index() > 0
            ? 0
            : clues.pulse() == slot.field() ? 2 * PULSE : PULSE;
    return pulse + ((slot.row() & 1) == 0 ? 0.7 : -0.7) * clues.parity();
  }

  /**
   * From each place of a run of {@code count} lines to those of the next, which starts {@code
   * apart} cycles later.
   */
  private static void cross(
      List<Schedule.Slot> slots,
      double[] scores,
      int count,
      double apart,
      double[] reached,
      int[] before) {
    double[] jumps = reached.clone();
    int[] sources = new int[slots.size()];
    for (int n = 0, next = 0; n < slots.size(); n++) {
      double due = slots.get(n).cycle() + apart;
      while (next + 1 < slots.size() && slots.get(next).cycle() < due - LineTiming.RAY_CYCLES) {
        next++;
      }
      offer(jumps, sources, next, scores[n] - JUMP, n);
      for (int to = next;
          to < slots.size() && Math.abs(slots.get(to).cycle() - due) <= LineTiming.RAY_CYCLES;
          to++) {
        offer(
            reached, before, to, scores[n] - STEP_CYCLE * Math.abs(slots.get(to).cycle() - due), n);
      }
    }
    // A distance transform. Samples are lost more often than they are inserted.
    for (int n = 1; n < slots.size(); n++) {
      offer(jumps, sources, n, jumps[n - 1] - JUMP_LINE, sources[n - 1]);
    }
    for (int n = slots.size() - 2; n >= 0; n--) {
      offer(jumps, sources, n, jumps[n + 1] - 10 * JUMP_LINE, sources[n + 1]);
    }
    for (int n = 0; n < slots.size(); n++) {
      offer(
          reached,
          before,
          n,
          jumps[n] - UNPLACED * Math.max(0, sources[n] + count - n),
          sources[n]);
    }
  }

  private static void offer(double[] scores, int[] sources, int at, double score, int source) {
    if (score > scores[at]) {
      scores[at] = score;
      sources[at] = source;
    }
  }
}
