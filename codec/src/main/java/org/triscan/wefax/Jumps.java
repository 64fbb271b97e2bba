package org.triscan.wefax;

import static org.triscan.wefax.Ruling.POINTS;
import static org.triscan.wefax.Ruling.sum;
import static org.triscan.wefax.Ruling.turned;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Finds where a recorder lost or added samples within a chart, and moves the lines after each such
 * place.
 */
record Jumps(Ruling lines) {
  /** A jump is looked for every so many lines, and must show in so many on each side. */
  private static final int STRIDE_LINES = 6;

  private static final int WITNESS_LINES = 32;
  private static final double JUMP_LIKENESS = 0.5;

  /** A jump whose size is known need show by only this much. */
  private static final double PLACED_LIKENESS = 0.15;

  /** And it is known to within so many points. */
  private static final int KNOWN_POINTS = 5;

  /** How many times the usual squared difference of lines a seam has. */
  private static final double SEAM = 3;

  /**
   * Finds where samples were lost or added: all that follows has moved sideways by one amount, and
   * by no other. Broad edges show it where a fine grid would fit in many places, and fine ones
   * where there is no margin.
   */
  void follow() {
    followEdges(5);
    followEdges(1);
    followSeams();
  }

  /**
   * Takes a jump of a known size, and puts it where the upright edges above and below it then agree
   * best. It is left out if they agree no better than before.
   */
  void place(double samples) {
    float[][] rows = lines.edges(1);
    int whole = (int) Math.round(samples / lines.period * POINTS);
    float[] above = new float[POINTS];
    float[] below = sum(rows, 0, lines.count, 0);
    int best = 0;
    double most = 0;
    for (int y = 1; y < lines.count; y++) {
      float[] row = sum(rows, y - 1, y, 0);
      Floats.addScaled(above, row, 1, POINTS);
      Floats.addScaled(below, row, -1, POINTS);
      double gain = Floats.dot(above, turned(below, whole)) - Floats.dot(above, below);
      if (gain > most
          && Video.likeness(above, turned(below, whole))
              > Math.max(0, Video.likeness(above, below)) + PLACED_LIKENESS) {
        most = gain;
        best = y;
      }
    }
    if (best > 0) {
      // The edges tell its size more finely.
      float[] match =
          match(sum(rows, 0, best, 0), turned(sum(rows, best, lines.count, 0), whole - POINTS / 2));
      int peak = Floats.argMax(match, POINTS / 2 - KNOWN_POINTS, POINTS / 2 + KNOWN_POINTS + 1);
      double fine =
          (whole + lag(match, peak) - Math.copySign(POINTS / 2.0, lag(match, peak)))
              * lines.period
              / POINTS;
      lines.jump(best, fine);
    }
  }

  /**
   * A photograph has no upright rules. There a jump is a seam: two lines that differ far more than
   * those around them do, until one is moved.
   */
  private void followSeams() {
    float[][] rows =
        IntStream.range(0, lines.count)
            .mapToObj(y -> Floats.boxMean(lines.line(y, POINTS), 2))
            .toArray(float[][]::new);
    for (int y = 3; y + 3 < lines.count; y++) {
      double seam = distance(rows[y - 1], rows[y + 1]);
      double usual =
          Math.max(distance(rows[y - 3], rows[y - 1]), distance(rows[y + 1], rows[y + 3]));
      if (seam > SEAM * usual && IntStream.rangeClosed(y - 3, y + 3).allMatch(lines::came)) {
        float[] match = match(rows[y - 1], rows[y + 1]);
        int best = Floats.argMax(match, 1, POINTS);
        if (distance(rows[y - 1], turned(rows[y + 1], best)) < Math.min(seam / SEAM, 2 * usual)) {
          double samples = lag(match, best) * lines.period / POINTS;
          lines.jump(y + 1, samples);
          for (int later = y + 1; later < lines.count; later++) {
            rows[later] = turned(rows[later], best);
          }
          y += 2;
        }
      }
    }
  }

  private static double distance(float[] a, float[] b) {
    float[] apart = a.clone();
    Floats.addScaled(apart, b, -1, POINTS);
    return Floats.dot(apart, apart);
  }

  /** The circular correlation of two profiles, less the first one's mean. */
  private static float[] match(float[] before, float[] after) {
    float[] twice = Arrays.copyOf(after, 2 * POINTS);
    System.arraycopy(after, 0, twice, POINTS, POINTS);
    float[] centred = before.clone();
    Floats.affine(centred, 1, (float) -Floats.mean(before, 0, POINTS), POINTS);
    return Fft.correlate(Block.real(twice), Block.real(centred)).re();
  }

  private static double lag(float[] match, int peak) {
    return Math.IEEEremainder(
        peak + Stats.vertex(match[peak - 1], match[peak], match[peak + 1]), POINTS);
  }

  private void followEdges(int reach) {
    float[][] all = lines.edges(reach);
    int[] came = IntStream.range(0, lines.count).filter(lines::came).toArray();
    float[][] rows = IntStream.of(came).mapToObj(y -> all[y]).toArray(float[][]::new);
    for (int k = STRIDE_LINES; k + 2 * STRIDE_LINES < rows.length; k += STRIDE_LINES) {
      int from = Math.max(0, k - WITNESS_LINES);
      int to = Math.min(rows.length, k + STRIDE_LINES + WITNESS_LINES);
      float[] before = sum(rows, from, k, 0);
      float[] after = sum(rows, k + STRIDE_LINES, to, 0);
      // A slanting feature moves too, but all the time, and not only here.
      double steady =
          Video.likeness(before, after) > JUMP_LIKENESS
              ? 0
              : Math.min(steadiness(rows, from, k), steadiness(rows, k + STRIDE_LINES, to));
      double shift =
          steady < JUMP_LIKENESS
              ? 0
              : shift(before, after, reach, Math.max(JUMP_LIKENESS, 0.8 * steady));
      if (shift != 0) {
        int whole = (int) Math.round(shift);
        int first = to;
        double gain = 0;
        double most = 0;
        for (int row = to - 1; row > from; row--) {
          gain += Floats.dot(turned(rows[row], whole), before) - Floats.dot(rows[row], before);
          first = gain > most ? row : first;
          most = Math.max(most, gain);
        }
        // Neighbouring lines of a picture are alike where they lie, so those astride a true jump
        // must fit better once moved.
        float[] above = sum(rows, first - 3, first - 1, 0);
        float[] below = sum(rows, first + 1, first + 3, 0);
        if (Video.likeness(above, turned(below, whole))
            > Math.max(0, Video.likeness(above, below))) {
          lines.jump(came[first], shift * lines.period / POINTS);
          for (int later = first; later < rows.length; later++) {
            rows[later] = turned(rows[later], whole);
          }
        }
      }
    }
  }

  private static double steadiness(float[][] rows, int from, int to) {
    return Video.likeness(sum(rows, from, (from + to) / 2, 0), sum(rows, (from + to) / 2, to, 0));
  }

  /** How far right a profile lies from an earlier one, or 0 if no shift stands out. */
  private static double shift(float[] before, float[] after, int reach, double leastLikeness) {
    float[] match = match(before, after);
    int best = Floats.argMax(match, 1, POINTS);
    double rival =
        IntStream.rangeClosed(0, POINTS)
            .filter(
                at -> at == 0 || Math.abs(Math.IEEEremainder(at - best, POINTS)) > 4 + 4 * reach)
            .mapToDouble(at -> match[at])
            .max()
            .orElseThrow();
    return match[best]
                > leastLikeness * Math.sqrt(Floats.dot(before, before) * Floats.dot(after, after))
            && rival < 0.7 * match[best]
        ? lag(match, best)
        : 0;
  }
}
