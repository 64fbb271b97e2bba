package org.triscan.channel;

import java.util.Random;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Convolver;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/** A part of a path that does not change: it treats each frequency in its own way. */
public sealed interface Response {
  /** How long its impulse response lasts. */
  double seconds(Setting setting);

  /** Its table for a {@link Convolver}, at about unit gain for the signal. */
  Block table(Convolver convolver, Setting setting, Random random);

  /**
   * Where the signal lies.
   *
   * @param audioHz what to add to a frequency of the signal to get its pitch in a radio's audio
   */
  record Setting(double rateHz, double carrierHz, double audioHz) {}

  /** One more ray, of a gain that may be negative. */
  record Echo(double delayMs, double gain) implements Response {
    @Override
    public double seconds(Setting setting) {
      return delayMs / 1000;
    }

    @Override
    public Block table(Convolver convolver, Setting setting, Random random) {
      double delay = seconds(setting) * setting.rateHz();
      return convolver.table(
          cycles ->
              Complex.unit(-cycles * delay)
                  .times(gain)
                  .plus(Complex.ONE)
                  .times(1 / Math.sqrt(1 + gain * gain)));
    }
  }

  /**
   * Reverberation, as noise that falls 60 dB in {@code decaySeconds}, with its energy {@code db}
   * above the direct sound's.
   */
  record Room(double decaySeconds, double db) implements Response {
    /** The first reflection travels about a metre further than the direct sound. */
    private static final double FIRST_SECONDS = 0.003;

    @Override
    public double seconds(Setting setting) {
      return FIRST_SECONDS + decaySeconds;
    }

    @Override
    public Block table(Convolver convolver, Setting setting, Random random) {
      float[] taps = new float[(int) (seconds(setting) * setting.rateHz()) + 2];
      int first = 1 + (int) (FIRST_SECONDS * setting.rateHz());
      for (int i = first; i < taps.length; i++) {
        taps[i] =
            (float)
                (random.nextGaussian()
                    * Math.sqrt(
                        Stats.powerRatio(-60 * (i - first) / (decaySeconds * setting.rateHz()))));
      }
      double share = Stats.powerRatio(db) / (1 + Stats.powerRatio(db));
      Floats.scale(taps, (float) Math.sqrt(share / Floats.dot(taps, taps)), taps.length);
      taps[0] = (float) Math.sqrt(1 - share);
      return Fft.of(Block.real(taps), convolver.size());
    }
  }

  /** A slope through the carrier, level below 100 Hz. De-emphasis is −6 dB an octave. */
  record Tilt(double dbPerOctave) implements Response {
    private static final double KNEE_HZ = 100;

    /** The rise stops here, in times the carrier's pitch, as a loudspeaker's does. */
    private static final double TOP = 3;

    @Override
    public double seconds(Setting setting) {
      return 2 / KNEE_HZ;
    }

    @Override
    public Block table(Convolver convolver, Setting setting, Random random) {
      double carrierPitchHz = Math.abs(setting.carrierHz() + setting.audioHz());
      return convolver.table(
          cycles -> {
            double hz =
                Math.min(
                    Math.abs(cycles * setting.rateHz() + setting.audioHz()), TOP * carrierPitchHz);
            double squared =
                (hz * hz + KNEE_HZ * KNEE_HZ)
                    / (carrierPitchHz * carrierPitchHz + KNEE_HZ * KNEE_HZ);
            return new Complex(StrictMath.pow(squared, dbPerOctave / Stats.db(16)), 0);
          });
    }
  }

  /**
   * A radio's audio filter: fourth-order Butterworth at each edge, with the delay that goes with
   * it.
   */
  record Passband(double lowHz, double highHz) implements Response {
    @Override
    public double seconds(Setting setting) {
      return 8 / lowHz;
    }

    @Override
    public Block table(Convolver convolver, Setting setting, Random random) {
      return convolver.table(
          cycles -> {
            double hz = cycles * setting.rateHz() + setting.audioHz();
            return hz == 0
                ? Complex.ZERO
                : butterworth(hz / highHz).times(butterworth(-lowHz / hz));
          });
    }

    private static Complex butterworth(double ratio) {
      return Complex.ONE.over(
          new Complex(1 - ratio * ratio, 2 * Trig.cos(1 / 16.0) * ratio)
              .times(new Complex(1 - ratio * ratio, 2 * Trig.cos(3 / 16.0) * ratio)));
    }
  }
}
