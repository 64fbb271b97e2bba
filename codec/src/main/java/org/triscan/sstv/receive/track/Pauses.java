package org.triscan.sstv.receive.track;

import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Stats;
import org.triscan.sstv.SstvMode;

/** Tells a fade, which a picture lasts through, from the pause between two transmissions. */
public final class Pauses {
  /** A stream that stalls is silent for less than this. */
  private static final double PAUSE_SECONDS = 4;

  /** Interference in a fade makes fewer clear marks than half of these. */
  private static final int LINES_AFTER_PAUSE = 16;

  /** How far a fade may move a sync, by leaving another ray the strongest. */
  private static final double ECHO_SECONDS = 0.005;

  /** What the first lines leave unknown of the clock. */
  private static final double CLOCK_DOUBT = 5e-4;

  /** How far the tuning may move across a fade: by its own error, and by drift. */
  private static final double TUNING_DOUBT_HZ = 60;

  private static final double DRIFT_HZ_PER_SECOND = 8;

  private Pauses() {}

  /**
   * Whether the tuning leaps across a pause. What follows is then another station, or some tone of
   * its picture that falls where the syncs were due.
   */
  public static boolean hideRetuning(List<SyncPath.Mark> marks, SstvMode mode, Curve tuningHz) {
    int[] clear = IntStream.range(0, marks.size()).filter(i -> isClear(marks.get(i))).toArray();
    return IntStream.range(1, clear.length)
        .filter(k -> isPause(marks, clear[k - 1], clear[k], mode))
        .anyMatch(
            k -> {
              double from = marks.get(clear[k - 1]).seconds();
              double to = marks.get(clear[k]).seconds();
              return Math.abs(tuningHz.at(to) - tuningHz.at(from))
                  > TUNING_DOUBT_HZ + DRIFT_HZ_PER_SECOND * (to - from);
            });
  }

  static boolean isClear(SyncPath.Mark mark) {
    return mark.score() > 2 * SyncPath.PRESENT;
  }

  /**
   * Whether two clear marks have a pause between them, after which the rhythm is another. A fade
   * keeps the rhythm, and lost samples leave no pause.
   */
  static boolean beginsAnother(List<SyncPath.Mark> path, int before, int after, SstvMode mode) {
    if (!isPause(path, before, after, mode)) {
      return false;
    }
    int step = after > before ? 1 : -1;
    return IntStream.iterate(after, i -> i >= 0 && i < path.size(), i -> i + step)
            .filter(i -> isClear(path.get(i)))
            .limit(LINES_AFTER_PAUSE)
            .map(i -> keepRhythm(path.get(before), path.get(i), mode) ? 1 : -1)
            .sum()
        < 0;
  }

  private static boolean keepRhythm(SyncPath.Mark a, SyncPath.Mark b, SstvMode mode) {
    double apart = Math.abs(b.seconds() - a.seconds());
    return Math.abs(Math.IEEEremainder(apart, mode.lineSeconds()))
        < ECHO_SECONDS + CLOCK_DOUBT * apart;
  }

  private static boolean isPause(List<SyncPath.Mark> path, int one, int other, SstvMode mode) {
    int first = Math.min(one, other) + 1;
    int end = Math.max(one, other);
    return (end - first) * mode.lineSeconds() >= PAUSE_SECONDS
        && Stats.median(path.subList(first, end), SyncPath.Mark::score) < SyncPath.PRESENT;
  }
}
