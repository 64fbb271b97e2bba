package org.triscan.sstv.receive.track;

import java.util.List;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.sstv.SstvMode;

/**
 * The log-likelihood ratio of each line's sync: a tone of the strength that its neighbours have (a
 * Rice distribution), against any other place in that line (an exponential one).
 */
public final class SyncEvidence {
  /**
   * No line counts for more, however clean, since interference can make or take one. The last nat
   * is its score, so that a purer sync still wins.
   */
  static final double MAX_NATS = 4;

  /** What a line without a sync costs beside another such. Fades last. */
  private static final double FADED_NATS = -1;

  /** The prior costs of the path's moves. They offset what it gains by chasing noise. */
  static final double JUMP_NATS = 8;

  private static final double DRIFT_NATS = 2.5;

  /**
   * The least score that the picture's own tones leave at the sync's pitch, and the most that noise
   * does.
   */
  private static final double MIN_USUAL = 0.04;

  private static final double MAX_USUAL = 0.2;

  /** The faintest sync that is expected, over the noise in its band: about −11 dB SNR. */
  private static final double MIN_SNR = 0.7;

  /**
   * The prior cost of a line beside syncs that are not faint. Without it noise, whose evidence is
   * near 0, would be taken into a picture by chance.
   */
  private static final double LINE_NATS = 0.4;

  private static final int NEIGHBOURS = 6;

  private SyncEvidence() {}

  static double[] of(List<SyncPath.Mark> path, SstvMode mode, boolean faint) {
    double[] own = new double[path.size()];
    double[] out = new double[path.size()];
    for (int i = 0; i < own.length; i++) {
      SyncPath.Mark mark = path.get(i);
      List<SyncPath.Mark> around =
          path.subList(Math.max(0, i - NEIGHBOURS), Math.min(own.length, i + NEIGHBOURS + 1));
      double expected =
          (around.stream().mapToDouble(SyncPath.Mark::score).sum() - mark.score())
              / Math.max(1, around.size() - 1);
      own[i] = nats(mark.score(), expected, mark.usual(), mode);
      // A true line has the sync's tone nowhere else.
      out[i] =
          -Floats.clamp(
                  nats(mark.between(), expected, mark.usual(), mode) * 2 - MAX_NATS, 0, MAX_NATS)
              - Floats.clamp(20 * (mark.usual() - MAX_USUAL), 0, MAX_NATS)
              - moveNats(path, i, mode);
    }
    for (int i = 0; i < own.length; i++) {
      boolean inFade = own[Math.max(0, i - 1)] < 0 || own[Math.min(own.length - 1, i + 1)] < 0;
      out[i] +=
          Math.max(own[i], inFade ? FADED_NATS : -MAX_NATS)
              - (faint || own[i] >= MAX_NATS - 1 ? 0 : LINE_NATS);
    }
    return out;
  }

  private static double moveNats(List<SyncPath.Mark> path, int i, SstvMode mode) {
    return i == 0
        ? 0
        : path.get(i).jumped()
            ? JUMP_NATS
            : Math.abs(
                        Math.IEEEremainder(
                            path.get(i).seconds() - path.get(i - 1).seconds(), mode.lineSeconds()))
                    > 5e-4
                ? DRIFT_NATS
                : 0;
  }

  /** For one score, where a sync would have the expected one, and other places the usual one. */
  public static double nats(double score, double expected, double usual, SstvMode mode) {
    double noise = Math.max(MIN_USUAL, usual);
    double snr = Math.max(MIN_SNR, expected / noise - 1);
    return Math.min(
        MAX_NATS - 1 + score,
        SyncPath.pieces(mode) * (logBessel(2 * Math.sqrt(snr * Math.max(0, score) / noise)) - snr));
  }

  /** ln I₀(x), within 0.01. */
  static double logBessel(double x) {
    double q = x * x / 4;
    return x < 3
        ? StrictMath.log(1 + q * (1 + q / 4 * (1 + q / 9 * (1 + q / 16))))
        : x - 0.5 * StrictMath.log(Trig.TAU * x) + 0.14 / x;
  }
}
