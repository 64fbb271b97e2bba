package org.triscan.tv.rf;

import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Trig;

/**
 * Follows the vision carrier's phase. Within 40 kHz of the carrier Q is empty, whatever sound or
 * data it carries further out, so there the signal is a real waveform times the carrier, and its
 * square shows twice the phase. The line harmonics alone are squared, so neither a reduced carrier
 * nor a DC offset matters.
 */
final class Costas {
  private static final double THINNED_HZ = 400e3;

  /** How much signal is needed before and after a stretch. */
  static final double MARGIN_SECONDS = 1.2e-3;

  /**
   * The phase along a stretch.
   *
   * @param turns at every {@code step}th sample
   * @param restHz the mean frequency that is left
   */
  record Phase(double[] turns, int step, double restHz) {
    double at(double sample) {
      return Curve.between(turns, sample / step);
    }
  }

  private Costas() {}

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
   * The phase of a full carrier, from moment to moment. Video this near the carrier has both
   * sidebands, and so cannot turn it.
   */
  static Phase followQuickly(Block z, double rateHz) {
    int step = (int) Math.round(rateHz / THINNED_HZ);
    Block near = Blocks.smoothed(thinned(z, step), 6);
    double[] turns = new double[near.length()];
    for (int i = 0; i < turns.length; i++) {
      double before = i == 0 ? 0 : turns[i - 1];
      turns[i] = before + Trig.wrap(Complex.at(near, i).turns() - before);
    }
    return new Phase(
        turns, step, (turns[turns.length - 1] - turns[0]) / turns.length * rateHz / step);
  }

  /**
   * The phase of a signal that is already within a kilohertz or so of 0 Hz, but for a half turn.
   */
  static Phase follow(Block z, double rateHz) {
    int step = (int) Math.round(rateHz / THINNED_HZ);
    Block near = Blocks.smoothed(Blocks.smoothed(thinned(z, step), 3), 2);
    Block level = Blocks.smoothed(near, 40);
    for (int i = 0; i < near.length(); i++) {
      float re = near.re()[i] - level.re()[i];
      float im = near.im()[i] - level.im()[i];
      near.re()[i] = re * re - im * im;
      near.im()[i] = 2 * re * im;
    }
    int group = 32;
    Block squared = thinned(near, group);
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
    return new Phase(turns, step * group, stepTurns / 2 * rateHz / (step * group));
  }
}
