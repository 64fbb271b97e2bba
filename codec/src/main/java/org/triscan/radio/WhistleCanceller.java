package org.triscan.radio;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Takes steady tones out of audio that holds a signal of constant envelope. Such a signal has
 * spectral lines of its own, but taking one of those out makes the envelope less steady, while a
 * whistle beats with everything else.
 */
public final class WhistleCanceller {
  private static final int MOST = 4;

  /** A tone's power over a bin of what lies around it. */
  private static final double OVER_FLOOR = 40;

  /** A whistle with less of the power than this does not show. */
  private static final double LEAST_SHARE = 3e-4;

  /** The share of a whistle's beats that must go when it does. */
  private static final double BEATS_GONE = 0.6;

  /** How long its level and phase are averaged, each way. */
  private static final double REACH_SECONDS = 0.3;

  /** The stretches in which whistles are looked for, since they come and go. */
  private static final double LOOK_SECONDS = 4;

  private static final int MOST_LOOKS = 5;
  private static final int GLANCES = 7;
  private static final double GLANCE_SECONDS = 0.08;

  private WhistleCanceller() {}

  /** The audio without its whistles, or itself if it has none. */
  public static AudioSegment cancel(AudioSegment audio) {
    return cancelled(audio).orElse(audio);
  }

  /** A copy without its whistles, if it has any. */
  public static Optional<AudioSegment> cancelled(AudioSegment audio) {
    Block all = audio.samples();
    int length = Math.min(all.length(), (int) (LOOK_SECONDS * audio.rateHz()));
    int looks = length < audio.rateHz() / 2 ? 0 : Math.min(MOST_LOOKS, all.length() / length);
    int found = 0;
    for (int look = 0; look < looks; look++) {
      for (; found < MOST; found++) {
        OptionalDouble step =
            strongest(
                all.slice((int) ((look + 0.5) * all.length() / looks) - length / 2, length),
                audio.rateHz());
        if (step.isEmpty()) {
          break;
        }
        all = found == 0 ? all.slice(0, all.length()) : all;
        remove(all, step.getAsDouble(), audio.rateHz());
      }
    }
    return found == 0 ? Optional.empty() : Optional.of(audio.with(all));
  }

  /** In cycles a sample. */
  private static OptionalDouble strongest(Block z, double rateHz) {
    double power = z.meanPower();
    if (!hasLastingLine(z, rateHz, LEAST_SHARE * power)) {
      return OptionalDouble.empty();
    }
    Spectrum spectrum = Spectrum.of(z, 1, Fft.sizeFor(z.length() / 4.0));
    double around = 30 / rateHz;
    for (double step : spectrum.peaksHz(-0.5, 0.5, MOST, around)) {
      if (spectrum.tonePower(step)
              > Math.max(
                  LEAST_SHARE * power, OVER_FLOOR * spectrum.floor(step - around, step + around))
          && lasts(z, step, rateHz)) {
        Block tone = tone(z, step, rateHz);
        Block rest = z.slice(0, z.length());
        Blocks.addScaled(rest, tone, -1);
        boolean steady = variance(tone) < 0.1 * Stats.square(tone.meanPower());
        if (steady
            && variance(z) - variance(rest) > BEATS_GONE * 2 * tone.meanPower() * rest.meanPower()
            && rest.meanPower() > 0.03 * power) {
          return OptionalDouble.of(step);
        }
      }
    }
    return OptionalDouble.empty();
  }

  /**
   * A quicker test still, on a few short spectra: some line is in all but one of them, with about
   * this power.
   */
  private static boolean hasLastingLine(Block z, double rateHz, double power) {
    int size = Fft.sizeFor(GLANCE_SECONDS * rateHz);
    float[] least = new float[size];
    float[] second = new float[size];
    Arrays.fill(least, Float.MAX_VALUE);
    Arrays.fill(second, Float.MAX_VALUE);
    for (int k = 0; k < GLANCES; k++) {
      float[] glance =
          Spectrum.of(z.slice(k * (z.length() - size) / (GLANCES - 1), size), 1, size).power();
      for (int bin = 0; bin < size; bin++) {
        second[bin] = Floats.clamp(glance[bin], least[bin], second[bin]);
        least[bin] = glance[bin] < least[bin] ? glance[bin] : least[bin];
      }
    }
    return second[Floats.argMax(second, 0, size)] > power / 4;
  }

  /** A quick test that most notes fail: the tone is there in most short pieces. */
  private static boolean lasts(Block z, double step, double rateHz) {
    Block still = z.slice(0, z.length());
    Mixer.rotate(still, 0, -step);
    int piece = (int) (REACH_SECONDS * rateHz);
    double[] powers =
        IntStream.range(0, z.length() / piece)
            .mapToDouble(k -> Blocks.mean(still, k * piece, (k + 1) * piece).power())
            .toArray();
    return Stats.quantile(powers, 0.3) > 0.2 * Stats.mean(powers);
  }

  /** Of the power. */
  private static double variance(Block z) {
    return Block.real(Blocks.powers(z)).meanPower() - Stats.square(z.meanPower());
  }

  private static Block tone(Block z, double step, double rateHz) {
    Block still = z.slice(0, z.length());
    Mixer.rotate(still, 0, -step);
    Block tone = Blocks.smoothed(still, (int) (REACH_SECONDS * rateHz));
    Mixer.rotate(tone, 0, step);
    return tone;
  }

  /**
   * The first estimate takes some of the signal with it. That shows in the envelope, at half its
   * size, and is given back.
   */
  private static void remove(Block z, double step, double rateHz) {
    Blocks.addScaled(z, tone(z, step, rateHz), -1);
    for (int round = 0; round < 4; round++) {
      Blocks.addScaled(z, tone(Envelopes.excess(z, (int) (0.03 * rateHz)), step, rateHz), -1.8f);
    }
  }
}
