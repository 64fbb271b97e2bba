package org.triscan.fastfax.receive.path;

import java.util.List;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Schedule;

/**
 * Where a transmission lay in the recording.
 *
 * @param zeroSeconds when the schedule's cycle 0 came
 * @param offsetHz the carrier's distance from the baseband's centre, half way through
 * @param rows how many came
 */
public record Placement(
    double startSeconds,
    double zeroSeconds,
    double endSeconds,
    double pilotHz,
    double offsetHz,
    long rows,
    boolean complete) {
  /** Of a flat path, and the syncs that it was fitted to. */
  public static Placement of(FastFax format, List<PathModel> models, List<SyncMarks.Mark> marks) {
    PathModel middle = models.get(models.size() / 2);
    int first = marks.get(0).slot().cycle();
    int end = marks.get(marks.size() - 1).slot().cycle() + format.lineCycles();
    return new Placement(
        models.get(0).seconds(first),
        models.get(0).seconds(0),
        models.get(models.size() - 1).seconds(end),
        models.get(0).pilotHz(),
        middle.offsetHz(middle.seconds((middle.firstCycle() + middle.lastCycle()) / 2)),
        SyncMarks.rows(marks),
        isComplete(format, first, end));
  }

  public static Placement of(Grid grid, long rows) {
    return new Placement(
        grid.seconds(grid.firstCycle()),
        grid.seconds(0),
        grid.seconds(grid.endCycle()),
        grid.pilotHz(),
        grid.offsetsHz().at(grid.seconds((grid.firstCycle() + grid.endCycle()) / 2.0)),
        rows,
        isComplete(grid.format(), grid.firstCycle(), grid.endCycle()));
  }

  private static boolean isComplete(FastFax format, int firstCycle, int endCycle) {
    Schedule schedule = new Schedule(format);
    return firstCycle <= schedule.slot(1, 1).cycle()
        && endCycle >= schedule.cycles() - 2 * format.lineCycles();
  }
}
