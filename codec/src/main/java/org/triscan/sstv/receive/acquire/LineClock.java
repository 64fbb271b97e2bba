package org.triscan.sstv.receive.acquire;

import org.triscan.dsp.Floats;
import org.triscan.dsp.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * The straight line through a picture's syncs, found by trying them all. Summed along it, syncs
 * show that are each lost in noise.
 *
 * @param ratio how much faster the lines come than the mode says
 * @param score the syncs' mean share of the power, over that of other places
 * @param between the same for the best of the places that part a line evenly
 */
public record LineClock(double ratio, double score, double between, int lines) {
  /** The clocks that are followed, with a little to spare. */
  public static final double MOST_ERROR = 0.012;

  private static final double CELL_SECONDS = 0.001;

  /** A room, and programs that leave out Scottie's first sync, move the first one by this much. */
  private static final int SLACK_CELLS = 20;

  /** How much one place's score varies in noise. */
  private static final double DEVIATION = 0.1;

  /** For syncs from one that is due at a time, to the audio's end. */
  public static LineClock of(
      AudioSegment audio, SstvMode mode, double offsetHz, double firstSeconds, double mostError) {
    double period = mode.lineSeconds() / CELL_SECONDS;
    int lines =
        (int)
            Math.min(
                mode.lines(),
                (audio.endSeconds() - firstSeconds) / mode.lineSeconds() / (1 + mostError));
    if (lines < 2) {
      return new LineClock(1, 0, 0, 1);
    }
    float[] scores =
        SyncPath.scores(
            audio,
            mode,
            offsetHz,
            firstSeconds - SLACK_CELLS * CELL_SECONDS,
            CELL_SECONDS,
            (int) (lines * period * (1 + mostError)) + 3 * SLACK_CELLS);
    int steps = (int) (2 * mostError * period * lines);
    double best = period;
    int bestCell = 0;
    float most = -1;
    for (int step = -steps; step <= steps; step++) {
      float[] sums = fold(scores, period + 0.5 * step / lines, lines, 0);
      int cell = Floats.argMax(sums, 0, sums.length);
      if (sums[cell] > most) {
        most = sums[cell];
        best = period + 0.5 * step / lines;
        bestCell = cell;
      }
    }
    double usual = Floats.mean(scores, 0, scores.length);
    double between =
        Math.max(
            fold(scores, best, lines, best / 2)[bestCell],
            fold(scores, best, lines, best / 3)[bestCell]);
    // Another mode's syncs meet some line through them now and then, but not on most lines.
    double[] each = new double[lines];
    for (int line = 0; line < lines; line++) {
      each[line] = scores[(int) (line * best + 0.5) + bestCell];
    }
    return new LineClock(
        period / best,
        Math.min(most / lines, 2 * Stats.quantile(each, 0.45)) - usual,
        between / lines - usual,
        lines);
  }

  private static float[] fold(float[] scores, double period, int lines, double from) {
    float[] sums = new float[2 * SLACK_CELLS + 1];
    for (int line = 0; line < lines; line++) {
      int at = (int) (from + line * period + 0.5);
      for (int cell = 0; cell < sums.length; cell++) {
        sums[cell] += scores[at + cell];
      }
    }
    return sums;
  }

  /** Whether the syncs are there, and are not those of a mode with shorter lines. */
  public boolean holds() {
    return score > 0.03 + 4.5 * DEVIATION / Math.sqrt(lines) && between < 0.7 * score;
  }

  /** Whether each sync stands out by itself. */
  public boolean isStrong() {
    return score > 0.7 * SyncPath.PRESENT;
  }
}
