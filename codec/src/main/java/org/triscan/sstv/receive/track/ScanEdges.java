package org.triscan.sstv.receive.track;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Places lines by the steps between their scans. A blind filter can leave the sync tone a few
 * milliseconds from the picture's tones, since little lies between them to tie the two.
 */
public final class ScanEdges {
  private static final double REACH_SECONDS = 0.008;
  private static final double SIDE_SECONDS = 0.0005;
  private static final double STEP_SECONDS = 5e-5;

  /** How much sharper the steps must be than where the syncs put them. */
  private static final double SHARPER = 1.15;

  private ScanEdges() {}

  public static Timing aligned(AudioSegment audio, SstvMode mode, Timing timing) {
    float[] steps = new float[(int) (2 * REACH_SECONDS / STEP_SECONDS) + 1];
    for (int part = 1; part < mode.line().size(); part++) {
      // Edges near the sync move with it, and a very short gap has two that cannot be told apart.
      boolean clear =
          Math.abs(mode.start(part) - mode.start(mode.syncPart()) - mode.syncSeconds() / 2)
              > mode.syncSeconds() / 2 + REACH_SECONDS / 2;
      for (int entry = 0;
          clear
              && mode.line().get(part - 1).seconds() > 2 * SIDE_SECONDS
              && mode.line().get(part).seconds() > 2 * SIDE_SECONDS
              && entry < timing.starts().length;
          entry++) {
        add(
            audio,
            timing.starts()[entry] + mode.start(part) * timing.stretch(),
            SstvMode.CENTRE_HZ + timing.offsetsHz()[entry],
            steps);
      }
    }
    int best = Floats.argMax(steps, 0, steps.length);
    double shift =
        steps[best] > SHARPER * steps[steps.length / 2] ? best * STEP_SECONDS - REACH_SECONDS : 0;
    return new Timing(
        timing.lines(),
        Arrays.stream(timing.starts()).map(start -> start + shift).toArray(),
        timing.stretch(),
        timing.offsetsHz(),
        timing.toneScale(),
        timing.noise());
  }

  /** Adds how much the pitch changes at each place around a time. */
  private static void add(AudioSegment audio, double seconds, double hz, float[] steps) {
    double lead = REACH_SECONDS + 2 * SIDE_SECONDS;
    double origin =
        audio.startSeconds() + Math.round(audio.position(seconds - lead)) / audio.rateHz();
    Block z = audio.tuned(origin, (int) (2 * lead * audio.rateHz()) + 2, hz);
    float[] turns = new float[z.length()];
    Discriminator.addTurns(z, turns);
    double[] phases = Floats.prefixSums(turns, turns.length);
    double side = SIDE_SECONDS * audio.rateHz();
    for (int k = 0; k < steps.length; k++) {
      double at = (seconds - REACH_SECONDS + k * STEP_SECONDS - origin) * audio.rateHz() + 1;
      steps[k] +=
          (float)
              Math.min(
                  SstvMode.SPAN_HZ * SIDE_SECONDS / 2,
                  Math.abs(
                      Curve.between(phases, at + side)
                          - 2 * Curve.between(phases, at)
                          + Curve.between(phases, at - side)));
    }
  }
}
