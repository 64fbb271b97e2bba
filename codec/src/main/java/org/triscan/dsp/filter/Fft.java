package org.triscan.dsp.filter;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;

/** Fourier transforms, by JTransforms, on interleaved real and imaginary parts. */
public final class Fft {
  private static final Map<Integer, FloatFFT_1D> PLANS = new ConcurrentHashMap<>();

  static {
    // Its own pool would fight ours and keep the process alive after main returns.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private Fft() {}

  /** The smallest power of two that is at least {@code count}. */
  public static int sizeFor(double count) {
    return Integer.highestOneBit(Math.max(2, (int) Math.ceil(count)) - 1) << 1;
  }

  public static void forward(float[] pairs) {
    plan(pairs.length / 2).complexForward(pairs);
  }

  /** The inverse without its division by the size. */
  public static void inverse(float[] pairs) {
    plan(pairs.length / 2).complexInverse(pairs, false);
  }

  /** Turns n real samples into bins 0 to n/2 − 1, as pairs, and returns bin n/2, which is real. */
  public static float forwardReal(float[] samples) {
    plan(samples.length).realForward(samples);
    float last = samples[1];
    samples[1] = 0;
    return last;
  }

  /** The inverse of {@link #forwardReal}, with its division by the size. */
  public static void inverseReal(float[] pairs) {
    plan(pairs.length).realInverse(pairs, true);
  }

  /** The spectrum of a block, padded with zeros to {@code size}. */
  public static Block of(Block block, int size) {
    float[] pairs = interleave(block, size);
    forward(pairs);
    return split(pairs);
  }

  /** The block whose spectrum is given. */
  public static Block inverseOf(Block spectrum) {
    float[] pairs = interleave(spectrum, spectrum.length());
    inverse(pairs);
    Floats.scale(pairs, 1f / spectrum.length(), pairs.length);
    return split(pairs);
  }

  /** Element i is the sum over k of signal[i + k]·conj(pattern[k]). */
  public static Block correlate(Block signal, Block pattern) {
    int size = sizeFor(signal.length() + pattern.length());
    float[] product = interleave(signal, size);
    float[] other = interleave(pattern, size);
    forward(product);
    forward(other);
    for (int i = 0; i < product.length; i += 2) {
      float re = product[i];
      float im = product[i + 1];
      product[i] = (re * other[i] + im * other[i + 1]) / size;
      product[i + 1] = (im * other[i] - re * other[i + 1]) / size;
    }
    inverse(product);
    return split(product).first(signal.length());
  }

  /** Element i is the sum over k of x[k]·x[k + i]. */
  public static float[] autocorrelation(float[] x) {
    float[] pairs = Arrays.copyOf(x, sizeFor(2 * x.length));
    forwardReal(pairs);
    for (int i = 0; i < pairs.length; i += 2) {
      pairs[i] = pairs[i] * pairs[i] + pairs[i + 1] * pairs[i + 1];
      pairs[i + 1] = 0;
    }
    inverseReal(pairs);
    return Arrays.copyOf(pairs, x.length);
  }

  private static float[] interleave(Block block, int size) {
    float[] pairs = new float[2 * size];
    for (int i = 0; i < block.length(); i++) {
      pairs[2 * i] = block.re()[i];
      pairs[2 * i + 1] = block.complex() ? block.im()[i] : 0;
    }
    return pairs;
  }

  private static Block split(float[] pairs) {
    Block out = Block.allocate(pairs.length / 2, true);
    for (int i = 0; i < out.length(); i++) {
      out.re()[i] = pairs[2 * i];
      out.im()[i] = pairs[2 * i + 1];
    }
    return out;
  }

  private static FloatFFT_1D plan(int size) {
    return PLANS.computeIfAbsent(size, n -> new FloatFFT_1D(n));
  }
}
