package org.triscan.sstv.receive.acquire;

import java.util.Optional;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * The rate of a picture's lines, measured on its syncs.
 *
 * @param ratio how much faster the lines come than the mode says
 * @param faint whether single syncs are lost in noise
 * @param lateSeconds how much later than it was due the first sync came
 */
public record LineClock(double ratio, boolean faint, double lateSeconds) {
  private static final double CELL_SECONDS = 0.001;

  /** The mean score by which syncs that show one by one stand out of their lines. */
  private static final double CLEAR = 0.2;

  /**
   * The straight line through the syncs, found by trying them all (a Hough transform). Summed along
   * it, syncs show that are each lost in noise. The first is due at a time, give or take some
   * slack.
   */
  public static LineClock alongLine(
      AudioSegment audio,
      SstvMode mode,
      double offsetHz,
      double firstSeconds,
      double slackSeconds,
      double maxError) {
    double period = mode.lineSeconds() / CELL_SECONDS;
    int slack = (int) (slackSeconds / CELL_SECONDS);
    int lines =
        (int)
            Floats.clamp(
                (audio.endSeconds() - firstSeconds) / mode.lineSeconds() / (1 + maxError),
                1,
                mode.lines());
    float[] scores =
        SyncPath.scores(
            audio,
            mode,
            offsetHz,
            firstSeconds - slack * CELL_SECONDS,
            CELL_SECONDS,
            (int) (lines * period * (1 + maxError)) + 2 * slack + 2);
    double usual = Floats.mean(scores, 0, scores.length);
    int steps = (int) (2 * maxError * period * lines);
    LineClock best = new LineClock(1, true, 0);
    float most = -1;
    for (int step = -steps; step <= steps; step++) {
      double tried = period + 0.5 * step / lines;
      float[] sums = new float[2 * slack + 1];
      for (int line = 0; line < lines; line++) {
        add(scores, (int) (line * tried + 0.5), sums);
      }
      int cell = Floats.argMax(sums, 0, sums.length);
      if (sums[cell] > most) {
        most = sums[cell];
        best =
            new LineClock(
                period / tried, most / lines - usual < CLEAR, (cell - slack) * CELL_SECONDS);
      }
    }
    return best;
  }

  private static void add(float[] scores, int from, float[] sums) {
    for (int cell = 0; cell < sums.length; cell++) {
      sums[cell] += scores[from + cell];
    }
  }

  /**
   * From each sync to the next, by autocorrelation. That needs clear syncs, but lost samples cannot
   * mislead it.
   */
  public static Optional<LineClock> betweenNeighbours(
      AudioSegment audio, SstvMode mode, double offsetHz, double firstSeconds, double maxError) {
    double period = mode.lineSeconds() / CELL_SECONDS;
    int cells = (int) ((audio.endSeconds() - firstSeconds) / CELL_SECONDS);
    if (cells < 3 * period) {
      return Optional.empty();
    }
    float[] scores = SyncPath.scores(audio, mode, offsetHz, firstSeconds, CELL_SECONDS, cells);
    Floats.affine(scores, 1, (float) -Floats.mean(scores, 0, cells), cells);
    float[] likeness = Fft.autocorrelation(scores);
    int lag =
        Floats.argMax(
            likeness, (int) (period * (1 - maxError)), (int) (period * (1 + maxError)) + 2);
    return likeness[lag] > CLEAR * likeness[0]
        ? Optional.of(
            new LineClock(
                period / (lag + Stats.vertex(likeness[lag - 1], likeness[lag], likeness[lag + 1])),
                false,
                0))
        : Optional.empty();
  }
}
