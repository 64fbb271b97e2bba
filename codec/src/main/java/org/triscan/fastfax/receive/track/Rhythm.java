package org.triscan.fastfax.receive.track;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;

/**
 * How the syncs repeat.
 *
 * @param period a line's length, in cycles of the lock's pilot
 * @param second how long after its first sync a line has its second; 0 for black and white
 */
public record Rhythm(double period, int second) {
  /** Enough for ten of the longest lines. */
  private static final int WINDOW_CYCLES = 16_000;

  private static final int LONGEST_CYCLES =
      Geometry.USUAL.lineCycles(FastFax.MAX_SIDE / 4, true) + 40;

  /** Room for the longer lines of the longest syncs and porches. */
  private static final int SPARE_CYCLES = 250;

  private static final int SHORTEST_CYCLES = Geometry.USUAL.lineCycles(4, false) - 1;

  /** The least autocorrelation at a period. Noise stays under half of it. */
  private static final double LEAST_LIKENESS = 0.15;

  /** How far a lock's pilot may be off. */
  public static final double PILOT_ERROR = 0.025;

  /**
   * The rhythms that the latest strengths may have, by their autocorrelation: that of a header's
   * variant, or else black and white and then colour.
   */
  static List<Rhythm> candidates(SyncStrength strength, Optional<FastFax> announced) {
    float[] likeness = likeness(strength);
    int shortest =
        announced
            .map(format -> (int) (format.lineCycles() * (1 - PILOT_ERROR)))
            .orElse(SHORTEST_CYCLES);
    int longest =
        Math.min(
            strength.cycles() / 3,
            announced
                .map(format -> (int) (format.lineCycles() * (1 + PILOT_ERROR)) + 2)
                .orElse(LONGEST_CYCLES));
    if (longest <= shortest) {
      return List.of();
    }
    float most = likeness[Floats.argMax(likeness, shortest, longest)];
    if (!(most > LEAST_LIKENESS)) {
      return List.of();
    }
    // A period's multiples do as well as itself, and the distances between a line's two syncs half
    // as well.
    int lag = shortest;
    while (peak(likeness, lag)
        < 0.75 * peak(likeness, Floats.argMax(likeness, shortest, longest))) {
      lag++;
    }
    lag = Floats.argMax(likeness, lag, lag + 4);
    double period = lag + Stats.vertex(likeness[lag - 1], likeness[lag], likeness[lag + 1]);
    return announced
        .map(format -> List.of(of(format, period)))
        .orElse(
            List.of(new Rhythm(period, 0), new Rhythm(period, (int) Math.round(period * 2 / 3))));
  }

  private static Rhythm of(FastFax format, double period) {
    int second = format.color() ? format.geometry().chromaSyncCycle(format.lumaCycles()) : 0;
    return new Rhythm(period, (int) Math.round(second * period / format.lineCycles()));
  }

  /** A peak's area, which is the same wherever it lies between two lags. */
  private static float peak(float[] likeness, int lag) {
    return likeness[lag - 1] + likeness[lag] + likeness[lag + 1];
  }

  /**
   * The autocorrelation of what stands above nothing. That is sparse, so it is summed pair by pair.
   */
  private static float[] likeness(SyncStrength strength) {
    float[] excess = strength.excess();
    int length = Math.min(WINDOW_CYCLES, strength.cycles());
    int[] syncs =
        IntStream.range(strength.cycles() - length, strength.cycles())
            .filter(cycle -> excess[cycle] > 0)
            .toArray();
    float[] out = new float[LONGEST_CYCLES + SPARE_CYCLES];
    float mean = 0;
    for (int a = 0; a < syncs.length; a++) {
      mean += excess[syncs[a]] / length;
      for (int b = a; b < syncs.length && syncs[b] - syncs[a] < out.length; b++) {
        out[syncs[b] - syncs[a]] += excess[syncs[a]] * excess[syncs[b]];
      }
    }
    float energy = out[0] - mean * mean * length + 1e-20f;
    for (int lag = 0; lag < out.length; lag++) {
      out[lag] = (out[lag] - mean * mean * (length - lag)) / energy;
    }
    return out;
  }

  public boolean color() {
    return second > 0;
  }

  public int syncsPerLine() {
    return color() ? 2 : 1;
  }
}
