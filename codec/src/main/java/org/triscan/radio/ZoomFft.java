package org.triscan.radio;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * A zoom FFT: the bins of a long window's spectrum around one frequency, for much less work than
 * all of them. The window is mixed down, decimated through four moving averages in a row (a CIC
 * filter) and transformed, and the filter's droop is divided out.
 */
final class ZoomFft {
  /**
   * The share of its bins, each way from the middle, on which aliases are 48 dB down or more.
   * Nearer the middle they fall as the fourth power.
   */
  private static final double CLEAN_SHARE = 0.2;

  /** The oscillator repeats after this many samples, so that a small table holds it. */
  private static final int PERIOD = 256;

  private static final int ORDER = 4;

  private final int size;
  private final int factor;
  private final float[] taps;
  private final float[] gains;
  private final Block turns = Block.allocate(PERIOD, true);

  /**
   * Some bins of a window's spectrum, as pairs in the order of an FFT whose bin 0 is {@code
   * centreBin}.
   */
  record Slice(int centreBin, float[] pairs) {
    /** Where a bin of the whole spectrum has its real part. */
    int at(int bin) {
      return 2 * ((bin - centreBin) & (pairs.length / 2 - 1));
    }
  }

  /** For windows of a size, of which it gives one bin in {@code factor}. Both are powers of two. */
  ZoomFft(int size, int factor) {
    this.size = size;
    this.factor = factor;
    float[] response = new float[ORDER * factor];
    response[2] = 1;
    for (int stage = 0; stage < ORDER; stage++) {
      for (int i = response.length - 1; i >= 0; i--) {
        response[i] =
            (float)
                (Floats.mean(response, Math.max(0, i + 1 - factor), i + 1)
                    * Math.min(i + 1, factor)
                    / factor);
      }
    }
    taps = response;
    gains = new float[size / factor];
    Arrays.fill(gains, factor);
    for (int bin = 1; bin <= gains.length / 2; bin++) {
      double average = Trig.sin(0.5 * bin * factor / size) / factor / Trig.sin(0.5 * bin / size);
      gains[bin] = gains[gains.length - bin] = (float) (factor / Stats.square(average * average));
    }
    for (int i = 0; i < PERIOD; i++) {
      Complex.unit(-(double) i / PERIOD).store(turns, i);
    }
  }

  /** The nearest bin on which a slice can be centred. */
  int centreNear(int bin) {
    return Math.round((float) bin * PERIOD / size) * (size / PERIOD);
  }

  /** Whether a slice holds the bins within a reach of one. */
  boolean covers(int centreBin, int bin, int reach) {
    return Math.abs(bin - centreBin) + reach <= CLEAN_SHARE * gains.length;
  }

  Slice of(Block window, int centreBin) {
    int count = size / factor;
    // Two outputs on each side take what the filter spreads beyond the window.
    float[] padded = new float[2 * (count + ORDER)];
    int step = centreBin / (size / PERIOD);
    for (int block = 0; block < count; block++) {
      add(window, block, step, padded);
    }
    float[] pairs = Arrays.copyOfRange(padded, 2, 2 + 2 * count);
    Fft.forward(pairs);
    for (int bin = 0; bin < count; bin++) {
      pairs[2 * bin] *= gains[bin];
      pairs[2 * bin + 1] *= gains[bin];
    }
    return new Slice(centreBin, pairs);
  }

  /** Each run of {@code factor} samples has a part in four outputs. */
  private void add(Block window, int block, int step, float[] out) {
    float[] re = window.re();
    float[] im = window.im();
    float[] cos = turns.re();
    float[] sin = turns.im();
    float re0 = 0, im0 = 0, re1 = 0, im1 = 0, re2 = 0, im2 = 0, re3 = 0, im3 = 0;
    for (int k = 0, i = block * factor; k < factor; k++, i++) {
      int phase = i * step & (PERIOD - 1);
      float x = re[i] * cos[phase] - im[i] * sin[phase];
      float y = re[i] * sin[phase] + im[i] * cos[phase];
      re0 += x * taps[3 * factor + k];
      im0 += y * taps[3 * factor + k];
      re1 += x * taps[2 * factor + k];
      im1 += y * taps[2 * factor + k];
      re2 += x * taps[factor + k];
      im2 += y * taps[factor + k];
      re3 += x * taps[k];
      im3 += y * taps[k];
    }
    int at = 2 * block;
    out[at] += re0;
    out[at + 1] += im0;
    out[at + 2] += re1;
    out[at + 3] += im1;
    out[at + 4] += re2;
    out[at + 5] += im2;
    out[at + 6] = re3;
    out[at + 7] = im3;
  }

  /** All the bins. */
  static Slice whole(Block window) {
    float[] pairs = new float[2 * window.length()];
    for (int i = 0; i < window.length(); i++) {
      pairs[2 * i] = window.re()[i];
      pairs[2 * i + 1] = window.im()[i];
    }
    Fft.forward(pairs);
    return new Slice(0, pairs);
  }
}
