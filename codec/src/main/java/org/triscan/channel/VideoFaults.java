package org.triscan.channel;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Chunked;

/**
 * What players and amplifiers do to composite video whose blanking is at 0.
 *
 * @param wowPpm how far the speed strays, at {@code wowHz}
 * @param tape whether lines jitter and heads switch, and the subcarrier is made afresh, as in a
 *     video recorder
 * @param syncShare how much of its depth a sync keeps
 * @param differentialDegrees how far the subcarrier's phase turns from black to white
 */
public record VideoFaults(
    double wowPpm, double wowHz, boolean tape, double syncShare, double differentialDegrees) {
  private static final double WHITE = 0.35;
  private static final double JITTER_SECONDS = 30e-9;
  private static final double JITTER_HZ = 2500;
  private static final double HEAD_STEP_SECONDS = 2e-6;

  /** The heads switch this share of a field before its end. */
  private static final double HEAD_LEAD = 0.025;

  private static final int PIECE = 64;
  private static final Slope CHROMA = new Slope(0.7e6, 1.4e6);

  public boolean any() {
    return wowPpm != 0 || tape || syncShare != 1 || differentialDegrees != 0;
  }

  public SampleSource apply(SampleSource video, double subcarrierHz, double fieldHz, long seed) {
    double rateHz = video.format().rateHz();
    double[] turns = new Random(seed).doubles(4).toArray();
    DoubleUnaryOperator late = sample -> rateHz * lateSeconds(sample / rateHz, fieldHz, turns);
    Fir luma = Fir.lowPass(new Slope(1e6, 2.4e6), rateHz);
    DoubleUnaryOperator upperSide = hz -> 2 * CHROMA.lowPass(hz - subcarrierHz);
    Fir inPhase = Fir.of(upperSide, rateHz, Fir.reachFor(CHROMA, rateHz));
    Fir quadrature = Fir.quadratureOf(upperSide, rateHz, inPhase.reach());
    Interpolator between = new Interpolator(0.45, 0.55);
    int reach =
        (int) (rateHz * (wowPpm / 1e6 / Trig.TAU / wowHz + 2 * HEAD_STEP_SECONDS))
            + between.reach()
            + PIECE;
    return Chunked.map(
        video,
        reach + 2 * inPhase.reach() + PIECE,
        (window, first) -> {
          float[] out = window.re().clone();
          for (int at = reach; (wowPpm != 0 || tape) && at < out.length - reach; at += PIECE) {
            double shift = late.applyAsDouble((double) first + at);
            double change =
                Floats.clamp(late.applyAsDouble((double) first + at + PIECE) - shift, -1, 1);
            between.read(window.re(), at - shift, 1 - change / PIECE, out, at, PIECE);
          }
          float[] level = luma.apply(out);
          float[] re = inPhase.apply(out);
          float[] im = quadrature.apply(out);
          for (int i = 0; i < out.length; i++) {
            double turn =
                differentialDegrees / 360 * Math.max(0, level[i]) / WHITE
                    + (tape ? subcarrierHz / rateHz * late.applyAsDouble((double) first + i) : 0);
            out[i] +=
                (float)
                    (re[i] * (Trig.cos(turn) - 1)
                        - im[i] * Trig.sin(turn)
                        + (syncShare - 1) * Math.min(0, level[i]));
          }
          return Block.real(out);
        });
  }

  private double lateSeconds(double seconds, double fieldHz, double[] turns) {
    double wow = wowPpm / 1e6 / Trig.TAU / wowHz * Trig.sin(wowHz * seconds + turns[0]);
    if (!tape) {
      return wow;
    }
    double jitter =
        Trig.sin(JITTER_HZ * seconds + turns[1]) + Trig.sin(0.37 * JITTER_HZ * seconds + turns[2]);
    return wow
        + JITTER_SECONDS * jitter
        + ((long) (seconds * fieldHz + HEAD_LEAD + 2) % 2) * HEAD_STEP_SECONDS;
  }
}
