package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;

/**
 * Undoes a gain that changes within lines, as a fast AGC's does. What I should be is known at every
 * moment, from the format and from Q, so it serves as a pilot for the gain.
 *
 * @param envelope with the gain undone
 * @param depthDb the RMS of the gain's changes
 */
public record Pumping(Envelope envelope, double depthDb) {
  /**
   * The gain is a mean over so many cycles each way, twice. That adds about a tenth to the noise.
   */
  private static final int REACH_CYCLES = 2;

  /** With one sideband a wrong gain spoils the pilot too, so that takes more rounds. */
  private static final int ONE_SIDED_ROUNDS = 5;

  /** An error of gain that shows in a picture: 1 % RMS. */
  private static final double VISIBLE = 1e-4;

  /** The slow part of the error must be this many times what white noise would leave there. */
  private static final double OVER_NOISE = 4;

  /** Beyond this the signal is gone, and not turned down. */
  private static final float MOST_GAIN = 3;

  /** Whether I has slow errors that noise would not make. */
  public static boolean shows(Envelope envelope) {
    int length = Math.min(envelope.rest().length(), 1 << 16);
    FastFax format = envelope.format();
    Spectrum error =
        Spectrum.of(
            Block.real(
                errorOnI(
                    envelope.rest().slice((envelope.rest().length() - length) / 2, length),
                    format)),
            Layout.TICKS,
            2048);
    return error.powerBetween(-0.04, 0.04)
        > Math.max(VISIBLE, OVER_NOISE * error.powerBetween(0.3, 0.38));
  }

  public static Pumping undone(Envelope flat) {
    FastFax format = flat.format();
    Block known =
        BandFilter.apply(
            Waveform.schedule(format), format.clockHz(), format::gain, format.edgeHz());
    float[] weights = smoothed(product(known.re(), known.re()));
    Block rest = flat.rest().slice(0, flat.rest().length());
    float[] total = new float[rest.length()];
    Arrays.fill(total, 1);
    for (int round = format.sideband() == Sideband.DSB ? 1 : ONE_SIDED_ROUNDS; round > 0; round--) {
      float[] excess = smoothed(product(errorOnI(rest, format), known.re()));
      for (int i = 0; i < rest.length(); i++) {
        float gain = Floats.clamp(1 + excess[i] / weights[i], 1 / MOST_GAIN, MOST_GAIN);
        total[i] *= gain;
        rest.re()[i] = (rest.re()[i] + known.re()[i]) / gain - known.re()[i];
        rest.im()[i] = (rest.im()[i] + known.im()[i]) / gain - known.im()[i];
      }
    }
    double[] gainsDb =
        IntStream.range(0, flat.seconds().length)
            .filter(flat::received)
            .mapToDouble(cycle -> 2 * Stats.db(total[cycle * Layout.TICKS]))
            .toArray();
    double meanDb = Stats.mean(gainsDb);
    return new Pumping(
        new Envelope(format, rest, flat.covered(), flat.seconds()),
        Math.sqrt(
            Stats.mean(Arrays.stream(gainsDb).map(db -> Stats.square(db - meanDb)).toArray())));
  }

  /** What I has beyond the part of the picture that a sideband filter puts there. */
  private static float[] errorOnI(Block rest, FastFax format) {
    if (format.sideband() == Sideband.DSB) {
      return rest.re();
    }
    float[] leak =
        BandFilter.apply(
                Block.iq(new float[rest.length()], rest.im()),
                format.clockHz(),
                hz -> format.sideband().gain(hz, format.clockHz()),
                format.edgeHz())
            .re();
    Floats.mix(rest.re(), 1, leak, -1, leak, rest.length());
    return leak;
  }

  private static float[] product(float[] a, float[] b) {
    float[] out = new float[b.length];
    Floats.multiply(a, b, out, out.length);
    return out;
  }

  private static float[] smoothed(float[] x) {
    return Floats.boxMean(
        Floats.boxMean(x, REACH_CYCLES * Layout.TICKS), REACH_CYCLES * Layout.TICKS);
  }
}
