package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;

/**
 * All that rays at some delays can make of a sync, whatever their gains. Gram-Schmidt makes the
 * rays orthogonal, so that the powers which they explain add up.
 */
final class RaySpace {
  /** Closer rays are told apart only by noise. Two at this distance stand in for them. */
  private static final double NEAREST_CYCLES = 0.25;

  /** The least share of a ray's power that the rays before it must leave. */
  private static final double LEAST_NEW = 0.02;

  private final SyncMatches matches;
  private final double[] delays;

  /** The Cholesky factor of the rays' overlaps. */
  private final Complex[][] lower;

  private RaySpace(SyncMatches matches, double[] delays, Complex[][] lower) {
    this.matches = matches;
    this.delays = delays;
    this.lower = lower;
  }

  /** Nothing, if the rays lie too close together or too far apart. */
  static Optional<RaySpace> of(SyncMatches matches, double[] delays) {
    Complex[][] lower = new Complex[delays.length][delays.length];
    for (int r = 0; r < delays.length; r++) {
      double left = 1;
      for (int other = 0; other < r; other++) {
        double apart = delays[r] - delays[other];
        if (Math.abs(apart) < NEAREST_CYCLES || Math.abs(apart) > matches.widestCycles()) {
          return Optional.empty();
        }
        Complex sum = matches.overlap(apart);
        for (int k = 0; k < other; k++) {
          sum = sum.minus(lower[r][k].times(lower[other][k].conjugate()));
        }
        lower[r][other] = sum.times(1 / lower[other][other].re());
        left -= lower[r][other].power();
      }
      if (left < LEAST_NEW) {
        return Optional.empty();
      }
      lower[r][r] = new Complex(Math.sqrt(left), 0);
    }
    return Optional.of(new RaySpace(matches, delays, lower));
  }

  /** What each ray adds to those before it, in a sync that came some cycles late. */
  Complex[] parts(int sync, double late) {
    Complex[] parts = new Complex[delays.length];
    for (int r = 0; r < parts.length; r++) {
      Complex part = matches.at(sync, delays[r] + late);
      for (int k = 0; k < r; k++) {
        part = part.minus(lower[r][k].times(parts[k]));
      }
      parts[r] = part.times(1 / lower[r][r].re());
    }
    return parts;
  }

  /** The share of that sync's power which the rays explain. */
  double explained(int sync, double late) {
    double sum = 0;
    for (Complex part : parts(sync, late)) {
      sum += part.power();
    }
    return sum;
  }

  /**
   * The same at every step of lateness, from a number of steps before the reach. The delays must be
   * whole steps.
   */
  float[] explainedAtEachStep(int sync, int firstStep) {
    float[] sum = new float[SyncMatches.WIDTH];
    List<Block> parts = new ArrayList<>();
    for (int r = 0; r < delays.length; r++) {
      Block part =
          matches
              .steps(sync)
              .slice(firstStep + (int) Math.round(delays[r] * SyncMatches.STEPS), sum.length);
      for (int k = 0; k < r; k++) {
        Block other = parts.get(k);
        float re = (float) lower[r][k].re();
        float im = (float) lower[r][k].im();
        Blocks.addScaled(part, other, -re);
        Floats.addScaled(part.re(), other.im(), im, sum.length);
        Floats.addScaled(part.im(), other.re(), -im, sum.length);
      }
      part.scale((float) (1 / lower[r][r].re()));
      parts.add(part);
      Floats.addScaled(sum, Blocks.powers(part), 1, sum.length);
    }
    return sum;
  }
}
