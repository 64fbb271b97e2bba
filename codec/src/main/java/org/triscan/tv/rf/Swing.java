package org.triscan.tv.rf;

import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * The band that an FM carrier swings over. Sampled, a frequency is known only within the rate, so a
 * wide swing needs its middle known, and one wider than the rate takes each doubtful stretch to the
 * side where its neighbours are.
 *
 * @param centreTurns in turns a sample
 * @param reachTurns each way; a half, unless it is that wide
 */
public record Swing(double centreTurns, double reachTurns) {
  /** Blanking then lies where it can be nothing else. */
  private static final double WIDE_TURNS = 0.65;

  private static final int CENTRES = 32;
  private static final int AROUND = 6;
  private static final int SAMPLES = 1 << 16;

  /** A choice must make the video this much smoother than a plainer one does. */
  private static final double CLEARLY = 0.97;

  /** The swing under which the video jumps least. */
  public static Swing of(Block capture) {
    int count = Math.min(SAMPLES, capture.length() / 2);
    int from = capture.length() / 4;
    Block steps = Blocks.product(capture.slice(from + 1, count), capture.slice(from, count), true);
    float[] turns = new float[count];
    Trig.angles(steps.re(), steps.im(), turns, count);
    Swing best = new Swing(Blocks.mean(steps).turns(), 0.5);
    double least = best.roughness(turns);
    for (double reach : new double[] {0.5, WIDE_TURNS}) {
      double[] roughness =
          IntStream.range(0, CENTRES)
              .mapToDouble(k -> new Swing((double) k / CENTRES, reach).roughness(turns))
              .toArray();
      double smoothest = Stats.quantile(roughness, 0);
      if (smoothest < CLEARLY * least) {
        // Amid those that are as good, there is most room on both sides.
        best =
            new Swing(
                IntStream.range(0, CENTRES)
                    .filter(k -> CLEARLY * roughness[k] <= smoothest)
                    .mapToObj(k -> Complex.unit((double) k / CENTRES))
                    .reduce(Complex.ZERO, Complex::plus)
                    .turns(),
                reach);
        least = smoothest;
      }
    }
    return best;
  }

  private double roughness(float[] turns) {
    float[] video = turns.clone();
    unwrap(video);
    double sum = 0;
    for (int i = 1; i < video.length; i++) {
      sum += Stats.square(video[i] - video[i - 1]);
    }
    return sum;
  }

  /** Turns steps of phase into frequencies from the centre, in place. */
  void unwrap(float[] turns) {
    float centre = (float) centreTurns;
    for (int i = 0; i < turns.length; i++) {
      float off = turns[i] - centre;
      turns[i] = off - (off + 0x1.8p23f - 0x1.8p23f);
    }
    for (int from = 0, to = 0; reachTurns > 0.5 && from < turns.length; from = ++to) {
      while (to < turns.length && Math.abs(turns[to]) > 1 - reachTurns) {
        to++;
      }
      double side =
          to == from
              ? 0
              : Floats.mean(turns, Math.max(0, from - AROUND), from)
                  + Floats.mean(turns, to, Math.min(turns.length, to + AROUND));
      for (int i = from; i < to; i++) {
        turns[i] += turns[i] * side < 0 ? (float) Math.signum(side) : 0;
      }
    }
  }
}
