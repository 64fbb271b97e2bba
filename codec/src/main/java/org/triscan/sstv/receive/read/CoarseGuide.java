package org.triscan.sstv.receive.read;

import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.ToneSequence;
import org.triscan.sstv.receive.track.Timing;

/**
 * A first, blurred idea of a picture that is too deep in noise for any one line's phase to be
 * followed. Short spectra at the same place in neighbouring lines are added, and their peak is the
 * tone there.
 */
final class CoarseGuide {
  private static final double WINDOW_SECONDS = 0.010;
  private static final double HOP_SECONDS = 0.003;
  private static final double STEP_HZ = 32;
  private static final int BINS = (int) (SstvMode.SPAN_HZ / STEP_HZ) + 1;

  /** The signal's energy over the noise's density that makes a sum's peak safe. */
  private static final double WANTED = 25;

  private final SstvMode mode;
  private final Timing timing;
  private final List<float[][]> spectra;

  CoarseGuide(AudioSegment audio, SstvMode mode, Timing timing, Workers workers) {
    this.mode = mode;
    this.timing = timing;
    spectra = workers.map(timing.lines().length, entry -> spectra(audio, entry));
  }

  private float[][] spectra(AudioSegment audio, int entry) {
    float[] window = Spectrum.hann((int) (WINDOW_SECONDS * audio.rateHz()));
    float[][] out = new float[(int) (mode.lineSeconds() / HOP_SECONDS) + 2][BINS];
    for (int hop = 0; hop < out.length; hop++) {
      Block z =
          audio.tuned(
              timing.starts()[entry] + hop * HOP_SECONDS * timing.stretch() - WINDOW_SECONDS / 2,
              window.length,
              SstvMode.BLACK_HZ + timing.offsetsHz()[entry]);
      Floats.multiply(z.re(), window, z.re(), window.length);
      Floats.multiply(z.im(), window, z.im(), window.length);
      double[] powers = Stats.widen(Blocks.powers(Fft.of(z, 256)));
      double scale = 1 / (z.meanPower() + 1e-20);
      for (int bin = 0; bin < BINS; bin++) {
        out[hop][bin] =
            (float) (scale * Curve.between(powers, bin * STEP_HZ / audio.rateHz() * 256));
      }
    }
    return out;
  }

  /** One entry of the timing, as it would be sent. */
  ToneSequence line(int entry, boolean odd, double noise) {
    int reach = (int) Floats.clamp(WANTED * noise / WINDOW_SECONDS, 1, 12);
    return ToneSequence.line(
        mode,
        odd,
        part -> {
          int apart = mode.line().get(part).kind() == SstvMode.Kind.CR_OR_CB ? 2 : 1;
          // Windows that reach into the next part are left out.
          int first = (int) Math.ceil((mode.start(part) + WINDOW_SECONDS / 4) / HOP_SECONDS);
          double[] tones =
              new double
                  [(int) ((mode.start(part + 1) - WINDOW_SECONDS / 4) / HOP_SECONDS) + 1 - first];
          Arrays.setAll(tones, k -> peak(entry, first + k, reach, apart));
          float[] row = new float[mode.width()];
          for (int x = 0; x < row.length; x++) {
            row[x] =
                (float)
                    Curve.between(
                        tones,
                        (mode.start(part)
                                    + (x + 0.5) / row.length * mode.line().get(part).seconds())
                                / HOP_SECONDS
                            - first);
          }
          return row;
        });
  }

  private double peak(int entry, int hop, int reach, int apart) {
    float[] sum = new float[BINS];
    for (int step = -reach; step <= reach; step++) {
      int other = entry + step * apart;
      if (other >= 0 && other < spectra.size()) {
        Floats.addScaled(sum, spectra.get(other)[hop], reach + 1 - Math.abs(step), BINS);
      }
    }
    int bin = Floats.argMax(sum, 0, BINS);
    return (bin
            + (bin > 0 && bin < BINS - 1 ? Stats.vertex(sum[bin - 1], sum[bin], sum[bin + 1]) : 0))
        / (BINS - 1);
  }
}
