package org.triscan.fastfax.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Stats;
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
            likeness.length / 3,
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

  private static float[] likeness(SyncStrength strength) {
    float[] syncs =
        Arrays.copyOfRange(
            strength.excess(), Math.max(0, strength.cycles() - WINDOW_CYCLES), strength.cycles());
    for (int i = 0; i < syncs.length; i++) {
      syncs[i] = Math.max(0, syncs[i]);
    }
    Floats.affine(syncs, 1, (float) -Floats.mean(syncs, 0, syncs.length), syncs.length);
    Block series = Block.real(syncs);
    float[] out = Fft.correlate(series, series).re();
    Floats.scale(out, 1 / (out[0] + 1e-20f), out.length);
    return out;
  }

  public boolean color() {
    return second > 0;
  }

  public int syncsPerLine() {
    return color() ? 2 : 1;
  }
}
