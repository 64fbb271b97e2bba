package org.triscan.dsp.filter;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;

/**
 * Lowers a real signal's rate by a power of two, without delay, for less work than a {@link
 * BandFilter} spends on the samples it drops.
 */
public final class Decimator {
  private static final int OUTPUTS = 2048;

  private Decimator() {}

  /** The signal at the lowest such rate that leaves room for a filter above {@code keptHz}. */
  public static SampleSource keeping(double keptHz, SampleSource source) {
    double rateHz = source.format().rateHz();
    int factor = Integer.highestOneBit((int) (rateHz / (2.2 * keptHz)));
    if (factor < 2 || source.format().complex()) {
      return source;
    }
    Interpolator filter = new Interpolator(keptHz / rateHz, 1.0 / factor - keptHz / rateHz);
    int reach = filter.reach() / factor + 1;
    // Each phase of the input has its own share of the taps, and all run at the output's rate.
    float[][] taps = new float[factor][2 * reach];
    for (int k = 0; k < 2 * reach * factor; k++) {
      taps[k % factor][k / factor] = (float) filter.kernel(k - reach * factor);
    }
    Tape tape = new Tape(source);
    float[] phase = new float[OUTPUTS + 2 * reach];
    float[] part = new float[OUTPUTS];
    Block window = Block.allocate(phase.length * factor, false);
    Block out = Block.allocate(OUTPUTS, false);
    long[] position = {0};
    return SampleSource.of(
        SignalFormat.real(rateHz / factor),
        () -> {
          long from = position[0] - (long) reach * factor;
          tape.read(from, window);
          tape.release(from);
          int count = (int) Math.min(OUTPUTS, (tape.end() - position[0] + factor - 1) / factor);
          if (count <= 0) {
            return Block.END;
          }
          Arrays.fill(out.re(), 0);
          for (int p = 0; p < factor; p++) {
            pick(window.re(), p, factor, phase);
            Kernels.get().fir(phase, 0, taps[p], part, 0, count);
            Floats.addScaled(out.re(), part, 1, count);
          }
          position[0] += (long) OUTPUTS * factor;
          return out.first(count);
        });
  }

  private static void pick(float[] x, int first, int step, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = x[first + i * step];
    }
  }
}
