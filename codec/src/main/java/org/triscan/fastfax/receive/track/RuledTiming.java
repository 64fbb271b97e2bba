package org.triscan.fastfax.receive.track;

import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * Lays a whole schedule on an even clock, where the most sync strength lies under its syncs (a
 * Hough transform over slant and shift). It needs no line to be found.
 */
public final class RuledTiming {
  /** The clock error that is searched. */
  public static final double MAX_SLANT = 0.0025;

  private RuledTiming() {}

  /**
   * The timing whose first line starts within half a line of the strengths' start, on a clock
   * within {@code mostSlant} of theirs. It has the lines that end before a time.
   */
  public static LineTiming of(
      SyncStrength strength, FastFax format, double mostSlant, double endSeconds) {
    Schedule schedule = new Schedule(format);
    int first = schedule.slot(Schedule.BARS, 0).cycle();
    int[] syncs = schedule.syncs().map(cycle -> cycle - first).toArray();
    int half = format.lineCycles() / 2;
    int reach = (int) (mostSlant * strength.cycles());
    float[] excess = strength.excess();
    double most = Double.NEGATIVE_INFINITY;
    double stretch = 1;
    int late = 0;
    for (int drift = -reach; drift <= reach; drift++) {
      double tried = 1 + (double) drift / strength.cycles();
      float[] sums = new float[2 * half];
      for (int sync : syncs) {
        int from = (int) Math.round(sync * tried) - half;
        for (int k = Math.max(0, -from); k < Math.min(sums.length, strength.cycles() - from); k++) {
          sums[k] += excess[from + k];
        }
      }
      int peak = Floats.argMax(sums, 0, sums.length);
      if (sums[peak] > most) {
        most = sums[peak];
        stretch = tried;
        late = peak - half;
      }
    }
    double pilotHz = 1 / (strength.seconds(stretch) - strength.seconds(0));
    double zeroSeconds = strength.seconds(late) - first / pilotHz;
    List<LineTiming.Line> lines =
        IntStream.rangeClosed(Schedule.BARS, Layout.FIELDS)
            .boxed()
            .flatMap(field -> schedule.slots(field).stream())
            .map(slot -> new LineTiming.Line(slot, zeroSeconds + slot.cycle() / pilotHz))
            .filter(line -> line.seconds() + half / pilotHz < endSeconds)
            .toList();
    return new LineTiming(format, pilotHz, false, strength.carrier().offsetsHz(), lines, true);
  }
}
