package org.triscan.sstv.receive.sync;

import java.util.Arrays;
import java.util.List;
import org.triscan.sstv.SstvMode;

/**
 * Which syncs of a path belong to one picture, and which line each is.
 *
 * @param lines the line of each mark, increasing; lines that are passed over were lost with their
 *     samples
 */
public record Extent(List<SyncPath.Mark> marks, int[] lines) {
  /**
   * A picture whose last lines fade is still taken to its end, if they are no more than this share
   * of it.
   */
  private static final double FADING_END = 0.12;

  /** A picture that starts with the first mark. */
  public static Extent fromStart(List<SyncPath.Mark> path, SstvMode mode) {
    Extent all = numbered(path, mode, 0);
    int end = lastOfRun(all.marks, 0, 1) + 1;
    return mode.lines() - end <= FADING_END * mode.lines() ? all : all.first(end);
  }

  /**
   * The picture around a mark, when its start was not seen. One that began before the recording is
   * set at the bottom.
   */
  public static Extent around(List<SyncPath.Mark> path, int known, SstvMode mode) {
    int first = lastOfRun(path, known, -1);
    int end = lastOfRun(path, known, 1) + 1;
    boolean endSeen = end < path.size() - 1;
    Extent run = numbered(path.subList(first, end), mode, 0);
    int spare = mode.lines() - run.count();
    return endSeen && (first <= 1 || spare < FADING_END * mode.lines()) && spare > 0
        ? numbered(run.marks, mode, spare)
        : run;
  }

  /** How many syncs run on, both ways, from a mark. */
  public static int runLength(List<SyncPath.Mark> path, int known) {
    return lastOfRun(path, known, 1) + 1 - lastOfRun(path, known, -1);
  }

  /** How far the syncs go on from a mark. A fade is crossed if enough of them follow it. */
  private static int lastOfRun(List<SyncPath.Mark> path, int from, int direction) {
    double sum = 0;
    double most = 0;
    int last = from;
    for (int i = from; i >= 0 && i < path.size(); i += direction) {
      // Syncs that come back in the same rhythm are strong evidence, so a gap costs little unless
      // the rhythm breaks.
      double gain = path.get(i).score() - SyncPath.PRESENT;
      sum += gain > 0 ? gain : 0.5 * gain;
      sum -= path.get(i).jumped() ? 1 : 0;
      if (sum >= most) {
        most = sum;
        last = i;
      }
    }
    return last;
  }

  /** Samples are lost and never gained, so a broken rhythm means that the line came early. */
  private static Extent numbered(List<SyncPath.Mark> marks, SstvMode mode, int firstLine) {
    int[] lines = new int[marks.size()];
    int count = 0;
    for (; count < lines.length; count++) {
      double apart =
          count == 0
              ? 0
              : (marks.get(count).seconds() - marks.get(count - 1).seconds()) / mode.lineSeconds();
      lines[count] =
          count == 0 ? firstLine : lines[count - 1] + (int) Math.max(1, Math.ceil(apart - 0.15));
      if (lines[count] >= mode.lines()) {
        break;
      }
    }
    return new Extent(marks.subList(0, count), Arrays.copyOf(lines, count));
  }

  Extent first(int count) {
    return new Extent(marks.subList(0, count), Arrays.copyOf(lines, count));
  }

  /** The marks before a time. */
  public Extent before(double seconds) {
    return first((int) marks.stream().filter(mark -> mark.seconds() < seconds).count());
  }

  /** The lines from the first to the last. */
  public int count() {
    return lines.length == 0 ? 0 : lines[lines.length - 1] + 1 - lines[0];
  }

  public long present() {
    return marks.stream().filter(mark -> mark.score() > SyncPath.PRESENT).count();
  }
}
