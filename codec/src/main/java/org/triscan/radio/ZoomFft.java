package org.triscan.radio;

import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Scratch;

/**
 * A zoom FFT: the bins of a long window's spectrum around one frequency, for much less work than
 * all of them. The window goes through a band-pass filter that is evaluated only at the samples
 * that are kept. The band then aliases to the low rate, so it needs no mixing.
 */
final class ZoomFft {
  /** The share of its bins, each way from the middle, on which aliases are 48 dB down or more. */
  private static final double CLEAN_SHARE = 0.25;

  /** The filter's reach each way, in outputs. */
  private static final int REACH = 4;

  /** How many complex outputs the kernel makes at once. */
  private static final int AT_ONCE = Kernels.GROUP / 2;

  private static final Scratch PARTS = new Scratch();

  private final int size;
  private final int factor;
  private final Fir lowPass;

  /** What makes up for the filter's ripple, by the distance from the middle bin. */
  private final float[] gains;

  /** Some bins of a window's spectrum, as pairs, each at its number modulo their count. */
  record Slice(float[] pairs) {
    /** Where a bin of the whole spectrum has its real part. */
    int at(int bin) {
      return 2 * (bin & (pairs.length / 2 - 1));
    }
  }

  /** For windows of a size, of which it gives one bin in {@code factor}. Both are powers of two. */
  ZoomFft(int size, int factor) {
    this.size = size;
    this.factor = factor;
    Interpolator shape = new Interpolator(0.218 / factor, 0.782 / factor);
    float[] taps = new float[2 * REACH * factor + 1];
    for (int k = 0; k < taps.length; k++) {
      taps[k] = (float) shape.kernel(k - REACH * factor);
    }
    lowPass = new Fir(taps);
    gains = new float[(int) (CLEAN_SHARE * size / factor) + 1];
    for (int bin = 0; bin < gains.length; bin++) {
      gains[bin] = (float) (factor / lowPass.gain((double) bin / size));
    }
  }

  /** Whether a slice holds the bins within a reach of one. */
  boolean covers(int centreBin, int bin, int reach) {
    return Math.abs(bin - centreBin) + reach < gains.length;
  }

  /** The filter leaves out a few samples at each end of the window. */
  Slice of(Block window, int centreBin) {
    int count = size / factor;
    int groups = count / AT_ONCE - 1;
    Block parts = PARTS.block(groups * Kernels.GROUP, true);
    Block weights = weights(centreBin);
    Kernels.get().strided(window.re(), AT_ONCE * factor, weights.re(), parts.re(), groups);
    Kernels.get().strided(window.im(), AT_ONCE * factor, weights.im(), parts.im(), groups);
    Floats.addScaled(parts.re(), parts.im(), 1, parts.length());
    Slice slice = new Slice(new float[2 * count]);
    System.arraycopy(parts.re(), 0, slice.pairs(), 2 * REACH, parts.length());
    Fft.forward(slice.pairs());
    for (int off = 1 - gains.length; off < gains.length; off++) {
      slice.pairs()[slice.at(centreBin + off)] *= gains[Math.abs(off)];
      slice.pairs()[slice.at(centreBin + off) + 1] *= gains[Math.abs(off)];
    }
    return slice;
  }

  /** What each sample's I and Q add to the real and imaginary parts of a group's outputs. */
  private Block weights(int centreBin) {
    float[] taps = lowPass.taps();
    Block out = Block.allocate(Kernels.GROUP * (taps.length - 1 + (AT_ONCE - 1) * factor), true);
    for (int k = 0; k < taps.length - 1; k++) {
      Complex tap = Complex.unit((double) centreBin * (lowPass.reach() - k) / size).times(taps[k]);
      for (int output = 0; output < AT_ONCE; output++) {
        int at = Kernels.GROUP * (k + output * factor) + 2 * output;
        out.re()[at] = (float) tap.re();
        out.re()[at + 1] = (float) tap.im();
        out.im()[at] = (float) -tap.im();
        out.im()[at + 1] = (float) tap.re();
      }
    }
    return out;
  }

  /** All the bins. */
  static Slice whole(Block window) {
    float[] pairs = new float[2 * window.length()];
    for (int i = 0; i < window.length(); i++) {
      pairs[2 * i] = window.re()[i];
      pairs[2 * i + 1] = window.im()[i];
    }
    Fft.forward(pairs);
    return new Slice(pairs);
  }
}
