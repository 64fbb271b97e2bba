package org.triscan.dsp.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * Mean power in each of a power-of-two number of bins, from −rate/2 upward. The bins add up to the
 * signal's power.
 */
public record Spectrum(float[] power, double rateHz) {
  private static final Map<Integer, float[]> WINDOWS = new ConcurrentHashMap<>();

  /**
   * Welch's estimate: Hann windows that overlap by half. A block shorter than {@code size} is
   * padded.
   */
  public static Spectrum of(Block block, double rateHz, int size) {
    int length = Math.max(2, Math.min(size, block.length()));
    float[] window = length == size ? WINDOWS.computeIfAbsent(size, Spectrum::hann) : hann(length);
    float[] power = new float[size];
    float[] work = new float[block.complex() ? 2 * size : size];
    int count = 0;
    for (int at = 0; at + length <= block.length(); at += length / 2, count++) {
      if (block.complex()) {
        addComplex(block, at, window, work, power);
      } else {
        addReal(block.re(), at, window, work, power);
      }
    }
    Floats.scale(power, 1 / (0.375f * length * size * Math.max(1, count)), size);
    return new Spectrum(power, rateHz);
  }

  private static void addComplex(
      Block block, int at, float[] window, float[] pairs, float[] power) {
    Arrays.fill(pairs, 2 * window.length, pairs.length, 0);
    for (int i = 0; i < window.length; i++) {
      pairs[2 * i] = block.re()[at + i] * window[i];
      pairs[2 * i + 1] = block.im()[at + i] * window[i];
    }
    Fft.forward(pairs);
    for (int i = 0; i < power.length; i++) {
      power[i ^ (power.length / 2)] +=
          pairs[2 * i] * pairs[2 * i] + pairs[2 * i + 1] * pairs[2 * i + 1];
    }
  }

  /** A real signal's two sides are alike, so half the transform does. */
  private static void addReal(
      float[] samples, int at, float[] window, float[] work, float[] power) {
    System.arraycopy(samples, at, work, 0, window.length);
    Floats.multiply(work, window, work, window.length);
    Arrays.fill(work, window.length, work.length, 0);
    power[0] += (float) Stats.square(Fft.forwardReal(work));
    int middle = power.length / 2;
    for (int i = 0; i < middle; i++) {
      power[middle + i] += work[2 * i] * work[2 * i] + work[2 * i + 1] * work[2 * i + 1];
      power[middle - i] = power[middle + i];
    }
  }

  public static float[] hann(int length) {
    float[] window = new float[length];
    for (int i = 0; i < length; i++) {
      window[i] = (float) (0.5 - 0.5 * Trig.cos((i + 0.5) / length));
    }
    return window;
  }

  public double binHz() {
    return rateHz / power.length;
  }

  public double hz(double bin) {
    return (bin - power.length / 2.0) * binHz();
  }

  /** The nearest bin, held within the spectrum. */
  public int bin(double hz) {
    return Floats.clamp((int) Math.round(hz / binHz()) + power.length / 2, 0, power.length - 1);
  }

  public double powerBetween(double lowHz, double highHz) {
    int from = bin(lowHz);
    int to = bin(highHz) + 1;
    return Floats.mean(power, from, to) * (to - from);
  }

  /** The power of a tone, which the window spreads over a few bins. */
  public double tonePower(double hz) {
    return powerBetween(hz - 2 * binHz(), hz + 2 * binHz());
  }

  /** The median power of a bin in a band: its noise, whatever tones it holds. */
  public double floor(double lowHz, double highHz) {
    return Stats.median(Stats.widen(Arrays.copyOfRange(power, bin(lowHz), bin(highHz) + 1)));
  }

  /** The frequency of the strongest tone in a band, to a fraction of a bin. */
  public double peakHz(double lowHz, double highHz) {
    return refine(Floats.argMax(power, bin(lowHz), bin(highHz) + 1));
  }

  /**
   * Up to {@code most} tones of a band, strongest first, each at least {@code apartHz} from a
   * stronger one.
   */
  public List<Double> peaksHz(double lowHz, double highHz, int most, double apartHz) {
    float[] left = power.clone();
    List<Double> found = new ArrayList<>();
    while (found.size() < most) {
      int best = Floats.argMax(left, bin(lowHz), bin(highHz) + 1);
      if (!(left[best] > 0)) {
        break;
      }
      found.add(refine(best));
      Arrays.fill(left, bin(hz(best) - apartHz), bin(hz(best) + apartHz) + 1, 0);
    }
    return found;
  }

  private double refine(int bin) {
    if (bin == 0 || bin == power.length - 1) {
      return hz(bin);
    }
    return hz(
        bin
            + Stats.vertex(
                Stats.db(power[bin - 1]), Stats.db(power[bin]), Stats.db(power[bin + 1])));
  }
}
