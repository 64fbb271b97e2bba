package org.triscan.fastfax.receive.multipath;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;

/**
 * The lines' period, from how the pilot bursts repeat.
 *
 * @param period in cycles of the lock's pilot
 */
record Rhythm(double period) {
  /** Enough for seven of the longest lines. */
  static final int WINDOW_CYCLES = 12_000;

  private static final int SHORTEST_CYCLES = Geometry.USUAL.syncGroup() + 12;
  private static final int LONGEST_CYCLES =
      Geometry.USUAL.lineCycles(FastFax.MAX_SIDE / 4, true) + 40;

  /** The header's training blocks repeat too, and reach about half of this. */
  private static final double LEAST_LIKENESS = 0.35;

  /**
   * The contrast of noise has a variance of 0.13; that of a steady tone has none, and repeats
   * perfectly.
   */
  private static final double LEAST_VARIANCE = 0.12;

  /** A field is a quarter of the lines, and a clear sync scores a half: this is a sixth of that. */
  private static final double LEAST_RUN = 0.02;

  static Optional<Rhythm> of(float[] contrast) {
    float[] likeness = likeness(contrast);
    int longest = Math.min(LONGEST_CYCLES, contrast.length / 5);
    if (longest <= SHORTEST_CYCLES
        || Floats.dot(contrast, contrast) < LEAST_VARIANCE * contrast.length) {
      return Optional.empty();
    }
    float most = likeness[Floats.argMax(likeness, SHORTEST_CYCLES, longest)];

    if (most < LEAST_LIKENESS) {
      return Optional.empty();
    }
    int lag = SHORTEST_CYCLES;
    while (likeness[lag] < 0.8 * most) {
      lag++;
    }
    lag = Floats.argMax(likeness, lag, lag + Geometry.USUAL.hSync());

    return Optional.of(new Rhythm(lag).refined(contrast));
  }

  /**
   * The period to a small part of a cycle, from its multiples, as far as the field pulses let them
   * repeat.
   */
  Rhythm refined(float[] contrast) {
    float[] likeness = likeness(contrast);
    double best = period;
    for (int lines = 1; (lines + 1) * best < contrast.length / 8.0 || lines == 1; lines *= 2) {
      int due = (int) Math.round(lines * best);
      int at = Floats.argMax(likeness, due - 2, due + 3);
      if (likeness[at] < 0.5 * likeness[(int) Math.round(period)]) {
        break;
      }
      best = (at + Stats.vertex(likeness[at - 1], likeness[at], likeness[at + 1])) / lines;
    }
    return new Rhythm(best);
  }

  private static float[] likeness(float[] contrast) {
    Block series = Block.real(contrast);
    float[] out = Fft.correlate(series, series).re();
    Floats.scale(out, 1 / (out[0] + 1e-20f), out.length);
    return out;
  }

  /** Whether the bursts of a stretch keep this rhythm. */
  boolean holds(float[] contrast) {
    int lag = (int) Math.round(period);
    double together = 0;
    for (int i = lag; i < contrast.length; i++) {
      together += contrast[i] * contrast[i - lag];
    }
    return together
        > LEAST_LIKENESS
            / 2
            * Math.max(Floats.dot(contrast, contrast), LEAST_VARIANCE * contrast.length);
  }

  /**
   * Whether bursts come at one place in the line for long, as a field's do and a chord's beats do
   * not.
   */
  boolean keepsPhase(float[] contrast) {
    int lines = (int) (contrast.length / period) - 1;
    double longest = 0;
    for (int phase = 0; phase < period; phase++) {
      double run = 0;
      for (int line = 0; line < lines; line++) {
        run = Math.max(0, run + contrast[(int) (phase + line * period)] - ScheduleFit.PRESENT);
        longest = Math.max(longest, run);
      }
    }

    return longest > LEAST_RUN * lines;
  }

  boolean isNear(Rhythm other) {
    return Math.abs(period / other.period - 1) < 0.02;
  }
}
