package org.triscan.tv.rf;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.LeastSquares;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Steps;
import org.triscan.dsp.math.Trig;

/**
 * Follows the vision carrier's phase. Within 40 kHz of the carrier Q is empty, whatever sound or
 * data it carries further out, so there the signal is a real waveform times the carrier, and its
 * square shows twice the phase. The line harmonics alone are squared, so neither a reduced carrier
 * nor a DC offset matters.
 */
final class Costas {
  private static final double THINNED_HZ = 400e3;

  /** Thinned samples that span a line of any standard. */
  private static final int RUN = 32;

  private static final int PIECES = 9;

  /** How far a steady carrier may seem to stray. */
  static final double STRAIGHT_TURNS = 0.004;

  /** Q's share of the power under a steady carrier: an error of about two degrees. */
  private static final double STEADY_SHARE = 0.0015;

  /**
   * How lopsided a line's peaks must be to count, and how many such lines it takes to believe in a
   * half turn.
   */
  private static final double ONE_SIDED = 0.25;

  private static final double FLIP_COST = 6;

  /** How much signal is needed before and after a stretch. */
  static final double MARGIN_SECONDS = 1.2e-3;

  /**
   * The phase along a stretch.
   *
   * @param turns at every {@code step}th sample
   * @param restHz the mean frequency that is left, as far as it can be trusted
   */
  record Phase(double[] turns, int step, double restHz, boolean straight) {
    double at(double sample) {
      return Curve.between(turns, sample / step);
    }
  }

  private Costas() {}

  /** How many samples of a capture make a thinned one. */
  static int step(double rateHz) {
    return (int) Math.round(rateHz / THINNED_HZ);
  }

  /**
   * One sample for each {@code step}, under a triangle twice that long. A plain mean would let Q
   * fold down onto the carrier.
   */
  static Block thinned(Block z, int step) {
    return Block.iq(
        thinned(z.re(), z.length() / step, step), thinned(z.im(), z.length() / step, step));
  }

  private static float[] thinned(float[] x, int count, int step) {
    float[] out = new float[count];
    float carried = 0;
    for (int i = 0; i < count; i++) {
      float sum = 0;
      float falling = 0;
      for (int k = i * step; k < (i + 1) * step; k++) {
        sum += x[k];
        falling += sum;
      }
      float rising = step * sum - falling;
      out[i] = ((i == 0 ? rising : carried) + falling) / (step * step);
      carried = rising;
    }
    return out;
  }

  /**
   * What data on Q leaks into the estimate would show in the sound. A carrier that is about as
   * steady as that is taken to be steady.
   */
  private static boolean straighten(double[] turns) {
    LeastSquares fit = new LeastSquares(2);
    for (int i = 0; i < turns.length; i++) {
      fit.add(turns[i], 1, (double) i / turns.length);
    }
    double[] line = fit.solve();
    double[] straight =
        IntStream.range(0, turns.length)
            .mapToDouble(i -> line[0] + line[1] * i / turns.length)
            .toArray();
    boolean steady =
        Stats.quantile(
                IntStream.range(0, turns.length)
                    .mapToDouble(i -> Math.abs(turns[i] - straight[i]))
                    .toArray(),
                0.98)
            < STRAIGHT_TURNS;
    if (steady) {
      System.arraycopy(straight, 0, turns, 0, turns.length);
    }
    return steady;
  }

  /**
   * The phase from moment to moment. Video this near the carrier has both sidebands, and so cannot
   * turn it.
   */
  static Phase followQuickly(Block thinned, double rateHz) {
    int step = step(rateHz);
    Block near = Blocks.smoothed(thinned, 3);
    Block squared = Blocks.smoothed(Blocks.product(near, near, false), 8);
    double[] turns = new double[near.length()];
    for (int i = 0; i < turns.length; i++) {
      double before = i == 0 ? 0 : turns[i - 1];
      turns[i] = before + Trig.wrap(Complex.at(squared, i).turns() - 2 * before) / 2;
    }
    return upright(
        new Phase(
            turns,
            step,
            (turns[turns.length - 1] - turns[0]) / turns.length * rateHz / step,
            false),
        near,
        step);
  }

  /** Whether the carrier moves faster than {@link #follow} can, and so leaves power on Q. */
  static boolean isUnsteady(Block z, double rateHz) {
    int step = step(rateHz);
    Block whole = thinned(z, step);
    Block near = turned(Blocks.smoothed(whole, 6), follow(whole, rateHz), step);
    int piece = near.length() / PIECES;
    return Stats.median(
            IntStream.range(0, PIECES)
                .mapToObj(k -> near.slice(k * piece, piece))
                .mapToDouble(
                    part ->
                        Floats.dot(part.im(), part.im())
                            / (Floats.dot(part.re(), part.re()) + 1e-30))
                .toArray())
        > STEADY_SHARE;
  }

  private static Block turned(Block near, Phase phase, int step) {
    Block out = near.slice(0, near.length());
    for (int at = 0; at < out.length(); at += RUN) {
      double turns = phase.at((double) at * step);
      Mixer.rotate(
          out,
          at,
          Math.min(RUN, out.length() - at),
          -turns,
          (turns - phase.at((double) (at + RUN) * step)) / RUN);
    }
    return out;
  }

  /**
   * A square cannot tell a half turn, so after a gap the video may come back upside down. But a
   * carrier's peaks all lie on one side, and that shows it.
   */
  private static Phase upright(Phase phase, Block near, int step) {
    float[] video = turned(near, phase, step).re();
    double[] sides = new double[video.length / RUN];
    for (int k = 0; k < sides.length; k++) {
      float high = video[k * RUN];
      float low = high;
      for (int i = k * RUN; i < (k + 1) * RUN; i++) {
        high = Math.max(high, video[i]);
        low = Math.min(low, video[i]);
      }
      sides[k] = Math.abs(high + low) > ONE_SIDED * (high - low) ? Math.signum(high + low) : 0;
    }
    if (Arrays.stream(sides).filter(side -> side == 0).count() < sides.length / 4) {
      for (int change : Steps.signChanges(sides, FLIP_COST)) {
        for (int i = change * RUN * step / phase.step(); i < phase.turns().length; i++) {
          phase.turns()[i] += 0.5;
        }
      }
    }
    return phase;
  }

  /**
   * The phase of a {@linkplain #thinned(Block, int) thinned} signal that is already within a
   * kilohertz or so of 0 Hz, but for a half turn.
   */
  static Phase follow(Block whole, double rateHz) {
    int step = step(rateHz);
    Block near = Blocks.smoothed(Blocks.smoothed(whole, 3), 2);
    Block level = Blocks.smoothed(near, 40);
    for (int i = 0; i < near.length(); i++) {
      float re = near.re()[i] - level.re()[i];
      float im = near.im()[i] - level.im()[i];
      near.re()[i] = re * re - im * im;
      near.im()[i] = 2 * re * im;
    }
    int group = 32;
    Block squared = thinned(near, group);
    // In noise the frequency found is random, and must not pull the loop out of its range.
    double coherence =
        Complex.correlation(squared, 2, squared, 0, Math.max(0, squared.length() - 2)).abs()
            / (squared.meanPower() * squared.length() + 1e-60);
    double stepTurns = 0;
    for (int lag : new int[] {2, 16}) {
      double more =
          Complex.correlation(squared, lag, squared, 0, Math.max(0, squared.length() - lag)).turns()
              / lag;
      Mixer.rotate(squared, 0, -more);
      stepTurns += more;
    }
    squared = Blocks.smoothed(squared, 3);
    double[] turns = new double[squared.length()];
    double doubled = 0;
    for (int i = 0; i < turns.length; i++) {
      doubled += Trig.wrap(Trig.angle(squared.re()[i], squared.im()[i]) - doubled);
      turns[i] = (doubled + i * stepTurns) / 2;
    }
    boolean straight = turns.length > 1 && straighten(turns);
    return upright(
        new Phase(
            turns,
            step * group,
            (straight ? turns[1] - turns[0] : Stats.square(coherence) * stepTurns / 2)
                * rateHz
                / (step * group),
            straight),
        whole,
        step);
  }
}
