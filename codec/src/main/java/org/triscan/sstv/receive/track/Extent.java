package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.sstv.SstvMode;

/**
 * Which syncs of a path belong to one picture, and which line each is.
 *
 * @param mode of those with these lines, the one whose length fits
 * @param lines the line of each mark, increasing; lines that are passed over were lost with their
 *     samples
 * @param nats the evidence of its syncs
 */
public record Extent(SstvMode mode, List<SyncPath.Mark> marks, int[] lines, double nats) {
  /**
   * Most pictures are whole. So last lines that fade out still count, as far as this pays for them.
   */
  private static final double PARTIAL_NATS = 8;

  /** What a VIS, or the order of the table, counts for against the length that the syncs show. */
  private static final double PREFERRED_NATS = 6;

  /**
   * The likeliest stretch of a run of marks, by their evidence.
   *
   * @param numbers the marks' lines, counted from any; a mark that repeats a number is no line of
   *     its own
   * @param anchored whether the picture is known to start with the first mark
   * @param modes those that differ only in their length, the preferred one first
   */
  static Extent likeliest(
      List<SyncPath.Mark> run,
      int[] numbers,
      double[] nats,
      boolean anchored,
      List<SstvMode> modes) {
    double[] sums = new double[run.size() + 1];
    for (int i = 0; i < nats.length; i++) {
      sums[i + 1] = sums[i] + nats[i];
    }
    int first = 0;
    int end = 1;
    SstvMode best = modes.get(0);
    double most = Double.NEGATIVE_INFINITY;
    for (SstvMode mode : modes) {
      for (int from = 0; from < (anchored ? 1 : run.size()); from++) {
        for (int to = from + 1;
            to <= run.size() && numbers[to - 1] - numbers[from] < mode.lines();
            to++) {
          boolean whole = numbers[to - 1] - numbers[from] == mode.lines() - 1;
          // A move into the first mark is no part of the picture.
          double score =
              sums[to]
                  - sums[from + 1]
                  + ownNats(run, nats, from)
                  - (whole ? 0 : PARTIAL_NATS)
                  + (mode.equals(modes.get(0)) ? PREFERRED_NATS : 0);
          if (score > most) {
            most = score;
            best = mode;
            first = from;
            end = to;
          }
        }
      }
    }
    int origin = numbers[first];
    int start = first;
    int[] kept =
        IntStream.range(first, end)
            .filter(i -> i == start || numbers[i] > numbers[i - 1])
            .toArray();
    return new Extent(
        best,
        IntStream.range(0, kept.length)
            .mapToObj(k -> run.get(kept[k]).after(k > 0 && kept[k] > kept[k - 1] + 1))
            .toList(),
        Arrays.stream(kept).map(i -> numbers[i] - origin).toArray(),
        sums[end] - sums[first + 1] + ownNats(run, nats, first));
  }

  private static double ownNats(List<SyncPath.Mark> run, double[] nats, int i) {
    return nats[i] + (run.get(i).jumped() ? SyncEvidence.JUMP_NATS : 0);
  }

  /** The lines from the first to the last. */
  public int count() {
    return lines[lines.length - 1] + 1 - lines[0];
  }

  /**
   * Whether samples may have been added: the rhythm jumps, or a clear picture lacks syncs
   * altogether.
   */
  public boolean hasGlitch() {
    return marks.stream().skip(1).anyMatch(SyncPath.Mark::jumped)
        || (Stats.median(marks, SyncPath.Mark::score) > 2 * SyncPath.PRESENT
            && marks.stream().anyMatch(mark -> mark.score() < SyncPath.PRESENT));
  }

  public SyncPath.Mark last() {
    return marks.get(marks.size() - 1);
  }

  /** The same lines as the picture's last. */
  Extent atBottom() {
    return new Extent(
        mode,
        marks,
        Arrays.stream(lines).map(line -> line + mode.lines() - count()).toArray(),
        nats);
  }

  /** The same lines, with syncs that start later. */
  Extent shifted(double seconds) {
    return new Extent(
        mode, marks.stream().map(mark -> mark.at(mark.seconds() + seconds)).toList(), lines, nats);
  }
}
