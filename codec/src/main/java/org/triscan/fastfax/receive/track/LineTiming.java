package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.math.Curve;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * The time of every line that came, and the variant that they are lines of. The flat path model and
 * the equalizer both start from it.
 *
 * @param pilotHz as received
 * @param offsetsHz the carrier's rough offset from the lock's, over time
 * @param lines in order, at least one
 * @param heightKnown whether a header or a whole field showed the height, which is otherwise a
 *     guess
 */
public record LineTiming(
    FastFax format,
    double pilotHz,
    boolean inverted,
    Curve offsetsHz,
    List<Line> lines,
    boolean heightKnown) {
  /**
   * A step in the timing of up to this many cycles may be another ray taking over, and no jump: 6
   * ms at the 40 kHz clock.
   */
  public static final int RAY_CYCLES = 32;

  /** A line in its place, with the time of its start to within a cycle. */
  public record Line(Schedule.Slot slot, double seconds) {}

  public Line first() {
    return lines.get(0);
  }

  public Line last() {
    return lines.get(lines.size() - 1);
  }

  /** Where the last line that came ends. */
  public double endSeconds() {
    return last().seconds() + format.lineCycles() / pilotHz;
  }

  /**
   * The latest that the schedule ends, if nothing more is inserted. What follows a loss may have
   * been numbered too high, so that is not counted on.
   */
  public double dueSeconds() {
    return lines.stream().mapToDouble(this::zeroSeconds).max().orElseThrow()
        + new Schedule(format).cycles() / pilotHz;
  }

  /** When the schedule's cycle 0 came, as a line has it. */
  public double zeroSeconds(Line line) {
    return line.seconds() - line.slot().cycle() / pilotHz;
  }

  public Baseband.Tuning tuningAt(double seconds) {
    return new Baseband.Tuning(pilotHz, offsetsHz.at(seconds), inverted);
  }

  /** The lines, parted at the jumps. */
  public List<List<Line>> stretches() {
    List<List<Line>> out = new ArrayList<>();
    for (int i = 1, from = 0; i <= lines.size(); i++) {
      if (i == lines.size()
          || Math.abs(zeroSeconds(lines.get(i)) - zeroSeconds(lines.get(i - 1))) * pilotHz
              > RAY_CYCLES) {
        out.add(lines.subList(from, i));
        from = i;
      }
    }
    return out;
  }

  /** How many of the lines are the picture's, and not the bars'. */
  public long rows() {
    return lines.stream().filter(line -> line.slot().field() != Schedule.BARS).count();
  }
}
