package org.triscan.fastfax.receive.multipath;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.triscan.dsp.Floats;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * Lays a whole schedule over the pilot bursts at once. Every line and field pulse has a say, so a
 * fade in the wrong place cannot misnumber a field.
 *
 * @param zeroCycle where the schedule starts among the bursts; negative if that was missed
 */
record ScheduleFit(int zeroCycle, int linesPerField, double score) {
  /** What a sync's contrast must pass to count for the schedule and not against it. */
  static final float PRESENT = 0.35f;

  /** A field pulse counts as this many syncs. */
  private static final int PULSE_WEIGHT = 4;

  /**
   * The best fit among some heights, of which the earlier win a tie.
   *
   * @param latestZero the last cycle at which the schedule may start
   */
  static ScheduleFit of(
      float[] contrast,
      int lumaCycles,
      boolean color,
      int[] linesPerField,
      int earliestZero,
      int latestZero) {
    Scores scores = new Scores(contrast, lumaCycles, color);
    ScheduleFit best = new ScheduleFit(0, linesPerField[0], Double.NEGATIVE_INFINITY);
    int[] phases = scores.linePhases();
    for (int lines : linesPerField) {
      int length = scores.cycles(lines);
      int from = Math.max(earliestZero, -length);
      for (int phase : phases) {
        for (int pulses = 1; pulses <= Layout.FIELDS + 1; pulses++) {
          int first =
              from
                  + Math.floorMod(
                      phase - pulses * Geometry.USUAL.fieldPulse() - from, scores.lineCycles);
          for (int zero = first; zero <= latestZero; zero += scores.lineCycles) {
            double score = scores.of(zero, lines) + (lines == linesPerField[0] ? 1 : 0);
            best = score > best.score() ? new ScheduleFit(zero, lines, score) : best;
          }
        }
      }
    }
    return best;
  }

  private static final class Scores {
    final int lineCycles;
    private final boolean color;

    /** At each cycle, the score of the lines that start there and whole lines before. */
    private final float[] comb;

    private final double[] sums;

    Scores(float[] contrast, int lumaCycles, boolean color) {
      this.color = color;
      lineCycles = Geometry.USUAL.lineCycles(lumaCycles, color);
      float[] smooth = contrast.clone();
      Floats.affine(smooth, 1, -PRESENT, smooth.length);
      sums = Floats.prefixSums(smooth, smooth.length);
      comb = smooth.clone();
      int second = Geometry.USUAL.chromaSyncCycle(lumaCycles);
      for (int i = 0; i < comb.length; i++) {
        comb[i] +=
            (color && i + second < comb.length ? smooth[i + second] : 0)
                + (i >= lineCycles ? comb[i - lineCycles] : 0);
      }
    }

    /**
     * The cycles, within a line's time, at which lines start for long. Only schedules that pass
     * through one are tried.
     */
    int[] linePhases() {
      float[] runs = new float[lineCycles];
      for (int phase = 0; phase < lineCycles; phase++) {
        float least = 0;
        for (int at = phase; at < comb.length; at += lineCycles) {
          least = Math.min(least, comb[at]);
          runs[phase] = Math.max(runs[phase], comb[at] - least);
        }
      }
      return IntStream.range(0, lineCycles)
          .boxed()
          .sorted(Comparator.comparingDouble(phase -> -runs[phase]))
          .limit(24)
          .mapToInt(phase -> phase)
          .toArray();
    }

    int cycles(int linesPerField) {
      return IntStream.rangeClosed(0, Layout.FIELDS)
          .map(
              field ->
                  Geometry.USUAL.fieldPulse()
                      + Schedule.lines(field, linesPerField, color) * lineCycles)
          .sum();
    }

    double of(int zero, int linesPerField) {
      double score = 0;
      int at = zero;
      for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
        int length = Layout.FIELDS * Geometry.USUAL.slot() - Geometry.USUAL.hSync();
        score += PULSE_WEIGHT * (sum(at + length) - sum(at)) / length;
        at += Geometry.USUAL.fieldPulse();
        score -= comb(at - lineCycles);
        at += Schedule.lines(field, linesPerField, color) * lineCycles;
        score += comb(at - lineCycles);
      }
      return score;
    }

    private double sum(int cycle) {
      return sums[Floats.clamp(cycle, 0, sums.length - 1)];
    }

    private float comb(int cycle) {
      int held =
          cycle < comb.length
              ? cycle
              : cycle - ((cycle - comb.length) / lineCycles + 1) * lineCycles;
      return held < 0 ? 0 : comb[held];
    }
  }
}
