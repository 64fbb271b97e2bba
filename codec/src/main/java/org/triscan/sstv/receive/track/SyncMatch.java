package org.triscan.sstv.receive.track;

import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/** The matched filter that places a sync to a few microseconds. */
final class SyncMatch {
  private static final double STEP_SECONDS = 1e-4;
  private static final int REACH = 22;
  static final int SHIFTS = 2 * REACH + 1;

  private SyncMatch() {}

  /**
   * How well the end of the sync and the tones around it match, with their phase continuous, at
   * each of some shifts.
   */
  static float[] of(AudioSegment audio, SstvMode mode, double syncSeconds, double offsetHz) {
    List<SstvMode.Part> line = mode.line();
    SstvMode.Part before = line.get(Math.floorMod(mode.syncPart() - 1, line.size()));
    SstvMode.Part after = line.get(mode.syncPart() + 1);
    double end = mode.syncSeconds();
    // Without a porch after it, only the sync's own two ends can place it.
    double start = after.hz() == SstvMode.BLACK_HZ ? end - Math.min(end, 0.009) : 0;
    double gapBefore = before.hz() == SstvMode.BLACK_HZ && start == 0 ? before.seconds() : 0;
    double gapAfter = after.hz() == SstvMode.BLACK_HZ ? after.seconds() : 0;
    double lead = REACH * STEP_SECONDS + 0.003;
    double origin =
        audio.startSeconds() + Math.round(audio.position(syncSeconds - lead)) / audio.rateHz();
    int count = (int) ((end + 2 * lead + 0.001) * audio.rateHz());
    Integral sync =
        new Integral(audio.tuned(origin, count, SstvMode.SYNC_HZ + offsetHz), audio.rateHz());
    Integral gap =
        new Integral(audio.tuned(origin, count, SstvMode.BLACK_HZ + offsetHz), audio.rateHz());
    double apartHz = SstvMode.BLACK_HZ - SstvMode.SYNC_HZ;
    float[] out = new float[SHIFTS];
    Complex gapTurn = Complex.unit(apartHz * (syncSeconds - origin - REACH * STEP_SECONDS));
    Complex step = Complex.unit(apartHz * STEP_SECONDS);
    Complex overSync = Complex.unit(apartHz * end);
    for (int k = 0; k < out.length; k++, gapTurn = gapTurn.times(step)) {
      double at = syncSeconds - origin + (k - REACH) * STEP_SECONDS;
      Complex gaps = gap.over(at + end, at + end + gapAfter).times(overSync);
      if (gapBefore > 0) {
        gaps = gaps.plus(gap.over(at - gapBefore, at));
      }
      out[k] =
          (float)
              (sync.over(at + start, at + end).plus(gaps.times(gapTurn)).power() / sync.power());
    }
    return out;
  }

  private record Integral(double[] re, double[] im, double rateHz, double power) {
    Integral(Block z, double rateHz) {
      this(
          Floats.prefixSums(z.re(), z.length()),
          Floats.prefixSums(z.im(), z.length()),
          rateHz,
          z.meanPower() + 1e-20);
    }

    Complex over(double from, double to) {
      double a = from * rateHz + 0.5;
      double b = to * rateHz + 0.5;
      return new Complex(
          Curve.between(re, b) - Curve.between(re, a), Curve.between(im, b) - Curve.between(im, a));
    }
  }

  /** The best shift, in seconds. */
  static double peak(float[] match) {
    int best = Floats.argMax(match, 1, match.length - 1);
    return (best + Stats.vertex(match[best - 1], match[best], match[best + 1]) - REACH)
        * STEP_SECONDS;
  }
}
