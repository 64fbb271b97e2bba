package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * Works out which field and which line of it each received line is, from the field pulses and the
 * time between lines.
 */
public final class Numbering {
  /** A received line in its place. */
  public record Placed(LineTracker.Line line, Schedule.Slot slot) {}

  /** The lines between two field pulses, counted from the first one received. */
  private static final class Run {
    final List<LineTracker.Line> lines = new ArrayList<>();
    final List<Integer> indices = new ArrayList<>();
    int field;

    /** Whether its first line is known to be its field's first. */
    boolean anchored;

    /** The lines missed around the pulse that starts it. */
    int missedBefore;

    /**
     * The first line after samples were last lost, or −1. From there on the count is the least
     * possible.
     */
    int slip = -1;

    int count() {
      return indices.get(indices.size() - 1) + 1;
    }
  }

  private final List<Run> runs = new ArrayList<>();
  private final boolean color;

  public Numbering(
      List<LineTracker.Line> lines,
      int lineCycles,
      double pilotHz,
      boolean color,
      Geometry geometry) {
    this.color = color;
    for (int i = 0; i < lines.size(); i++) {
      LineTracker.Line line = lines.get(i);
      double cycles = i == 0 ? 0 : (line.seconds() - lines.get(i - 1).seconds()) * pilotHz;
      double tolerance = 1.5 + 3e-4 * cycles;
      boolean regular = Math.abs(Math.IEEEremainder(cycles, lineCycles)) < tolerance;
      boolean hiddenPulse =
          !regular
              && cycles > lineCycles + 2
              && Math.abs(Math.IEEEremainder(cycles - geometry.fieldPulse(), lineCycles))
                  < tolerance;
      if (i == 0 || line.pulse() != LineTracker.NO_PULSE || hiddenPulse) {
        start(line, (int) Math.round((cycles - geometry.fieldPulse()) / lineCycles) - 1);
      } else {
        extend(
            line,
            (int) (regular ? Math.rint(cycles / lineCycles) : Math.ceil(cycles / lineCycles)),
            regular);
      }
    }
    nameFields();
  }

  private void start(LineTracker.Line line, int missed) {
    Run run = new Run();
    run.field = line.pulse();
    run.anchored = line.pulse() != LineTracker.NO_PULSE || (!runs.isEmpty() && missed == 0);
    run.lines.add(line);
    run.indices.add(0);
    run.missedBefore = Math.max(0, missed);
    runs.add(run);
  }

  private void extend(LineTracker.Line line, int step, boolean regular) {
    Run run = last();
    if (!regular) {
      run.slip = run.lines.size();
      double agreement =
          line.chromaId() * run.lines.get(run.slip - 1).chromaId() * (step % 2 == 0 ? 1 : -1);
      step += agreement < -0.2 ? 1 : 0;
    }
    run.indices.add(run.count() - 1 + Math.max(1, step));
    run.lines.add(line);
  }

  /**
   * Interference can make one pulse read wrongly, so the runs' numbers are settled by a vote of
   * them all.
   */
  private void nameFields() {
    if (runs.size() == 1 && last().field == LineTracker.NO_PULSE) {
      return;
    }
    int field =
        Collections.max(List.of(1, 2, 3, Schedule.BARS), Comparator.comparingInt(this::votes)) - 1;
    boolean mayHidePulse = false;
    for (Run run : runs) {
      field += mayHidePulse && run.field == field + 2 ? 2 : 1;
      run.field = field;
      mayHidePulse = run.slip >= 0;
    }
  }

  private int votes(int firstField) {
    int votes = 0;
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      int field = firstField + i;
      votes += (run.field == field ? 2 : 0) - (field > Layout.FIELDS ? 3 : 0);
      if (field == Schedule.BARS) {
        votes +=
            run.count() > Layout.BAR_LINES
                ? -5
                : run.count() == Layout.BAR_LINES && runs.size() > 1 ? 1 : 0;
      }
    }
    return votes;
  }

  /** The field of the latest line. */
  public int lastField() {
    return last().field;
  }

  private Run last() {
    return runs.get(runs.size() - 1);
  }

  /**
   * The lines in a field, if the signal shows it: a whole field was seen, or the last one ran to
   * its end.
   */
  public OptionalInt linesPerField(boolean stoppedCleanly) {
    int best = 0;
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      Run next = i + 1 < runs.size() ? runs.get(i + 1) : null;
      boolean closed = next == null ? stoppedCleanly && run.field == Layout.FIELDS : next.anchored;
      if (run.anchored && closed && run.field > Schedule.BARS) {
        int count = run.count() + (next == null ? 0 : next.missedBefore);
        best = Math.max(best, count - Schedule.lines(run.field, 0, color));
      }
    }
    return best > 0 ? OptionalInt.of(best + best % 2) : OptionalInt.empty();
  }

  /** The fewest lines in a field that would hold what was seen. */
  public int leastLinesPerField() {
    int least = 2;
    for (Run run : runs) {
      least = Math.max(least, run.field == Schedule.BARS ? 0 : run.count() - (color ? 1 : 0));
    }
    return least + least % 2;
  }

  /** Every line that has a place in the schedule, in order. */
  public List<Placed> place(Schedule schedule, boolean stoppedCleanly) {
    List<Placed> placed = new ArrayList<>();
    int reached = 0;
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      int field =
          run.field != LineTracker.NO_PULSE ? run.field : stoppedCleanly ? Layout.FIELDS : 1;
      if (field > Layout.FIELDS) {
        break;
      }
      Run next = i + 1 < runs.size() ? runs.get(i + 1) : null;
      boolean endKnown = next == null ? stoppedCleanly && field == Layout.FIELDS : next.anchored;
      int spare =
          schedule.lines(field)
              - run.count()
              - (next != null && next.anchored ? next.missedBefore : 0);
      int first = 0;
      if (!run.anchored && i > 0) {
        first = Math.max(0, run.missedBefore - reached);
      } else if (!run.anchored) {
        first = endKnown || next != null ? spare : wrongParity(run, schedule, field) ? 1 : 0;
      }
      int lost = endKnown && run.slip >= 0 ? Math.max(0, spare - first) : 0;
      for (int k = 0; k < run.lines.size(); k++) {
        int index = first + run.indices.get(k) + (k >= run.slip ? lost : 0);
        if (index >= 0 && index < schedule.lines(field)) {
          placed.add(new Placed(run.lines.get(k), schedule.slot(field, index)));
        }
      }
      reached = Math.max(0, schedule.lines(field) - first - run.count());
    }
    return placed;
  }

  private static boolean wrongParity(Run run, Schedule schedule, int field) {
    double agreement = 0;
    for (int k = 0; k < run.lines.size(); k++) {
      agreement +=
          run.lines.get(k).chromaId()
              * ((schedule.slot(field, run.indices.get(k)).row() & 1) == 0 ? 1 : -1);
    }
    return agreement < 0;
  }
}
