package org.triscan;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Picture;

/**
 * Measurements on samples, written apart from the receivers so that a test does not share their
 * mistakes.
 */
public final class Signals {
  private Signals() {}

  /**
   * The complex amplitude of a frequency between two times: for a real signal, half its cosine's.
   */
  public static Complex tone(
      Block block, double rateHz, double hz, double fromSeconds, double toSeconds) {
    double re = 0;
    double im = 0;
    double weights = 0;
    for (int i = (int) Math.ceil(fromSeconds * rateHz); i < toSeconds * rateHz; i++) {
      double weight =
          1 - Math.cos(2 * Math.PI * (i / rateHz - fromSeconds) / (toSeconds - fromSeconds));
      double angle = 2 * Math.PI * hz * i / rateHz;
      double y = block.complex() ? block.im()[i] : 0;
      re += weight * (block.re()[i] * Math.cos(angle) + y * Math.sin(angle));
      im += weight * (y * Math.cos(angle) - block.re()[i] * Math.sin(angle));
      weights += weight;
    }
    return new Complex(re / weights, im / weights);
  }

  /** The positions, in samples, at which a curve crosses a level in one direction. */
  public static List<Double> crossings(float[] x, int from, int to, double level, boolean rising) {
    List<Double> found = new ArrayList<>();
    for (int i = from; i + 1 < to; i++) {
      if ((x[i] < level) == rising && (x[i + 1] < level) != rising) {
        found.add(i + (level - x[i]) / (x[i + 1] - x[i]));
      }
    }
    return found;
  }

  /** The power outside a band over that inside it, in dB. */
  public static double outsideDb(
      Block block, double rateHz, double lowHz, double highHz, int bins) {
    Spectrum spectrum = Spectrum.of(block, rateHz, bins);
    double inside = 0;
    double outside = 0;
    for (int bin = block.complex() ? 0 : bins / 2; bin < bins; bin++) {
      if (spectrum.hz(bin) < lowHz || spectrum.hz(bin) > highHz) {
        outside += spectrum.power()[bin];
      } else {
        inside += spectrum.power()[bin];
      }
    }
    return Stats.db(outside / inside);
  }

  /** A smooth, colourful picture with some edges. */
  public static Picture scene(int width, int height) {
    Picture picture = Picture.black(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double disc = Math.hypot(x - width * 0.4, y - height * 0.5) < height * 0.3 ? 0.2 : 0;
        picture.set(
            x,
            y,
            0.4 + 0.3 * Math.sin(x / 23.0) + disc,
            0.4 + 0.3 * Math.cos(y / 17.0 + x / 61.0) + disc,
            0.4 + 0.3 * Math.sin((x + y) / 41.0) + disc);
      }
    }
    return picture;
  }

  /** Adds white noise of a given deviation to each part, in place. */
  public static Block noisy(Block block, double sigma, long seed) {
    Random random = new Random(seed);
    for (float[] part : List.of(block.re(), block.im())) {
      for (int i = 0; i < part.length; i++) {
        part[i] += (float) (sigma * random.nextGaussian());
      }
    }
    return block;
  }
}
