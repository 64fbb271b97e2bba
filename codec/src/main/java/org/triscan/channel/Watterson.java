package org.triscan.channel;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.Tape;

/**
 * HF fading of a complex signal, by Watterson's model: a delay line whose taps are Gaussian
 * processes.
 */
final class Watterson {
  private static final int WAVES = 48;

  /**
   * A complex Gaussian process of power ½, as a sum of waves with normally distributed frequencies.
   */
  private record Ray(double[] hz, double[] turns) {
    static Ray of(double spreadHz, Random random) {
      Ray ray = new Ray(new double[WAVES], new double[WAVES]);
      for (int k = 0; k < WAVES; k++) {
        ray.hz[k] = random.nextGaussian() * spreadHz / 2;
        ray.turns[k] = random.nextDouble();
      }
      return ray;
    }

    Complex at(double seconds) {
      Complex sum = Complex.ZERO;
      for (int k = 0; k < WAVES; k++) {
        sum = sum.plus(Complex.unit(turns[k] + hz[k] * seconds));
      }
      return sum.times(Math.sqrt(0.5 / WAVES));
    }
  }

  private Watterson() {}

  static SampleSource apply(SampleSource signal, RadioPath.Fading fading, Random random) {
    Tape tape = new Tape(signal);
    List<Ray> rays =
        Stream.generate(() -> Ray.of(fading.spreadHz(), random)).limit(fading.rays()).toList();
    long delay = Math.round(fading.delayMs() / 1000 * tape.rateHz());
    int step = (int) Math.max(8, tape.rateHz() / 1000);
    long[] position = {0};
    return SampleSource.of(
        signal.format(),
        () -> {
          long at = position[0];
          tape.reaches(at + step);
          Block out = Block.allocate((int) Math.min(step, tape.end() - at), true);
          for (int path = 0; path < rays.size() && out.length() > 0; path++) {
            Block input = tape.read(at - path * delay, out.length());
            Complex first = rays.get(path).at(at / tape.rateHz());
            Complex change =
                rays.get(path).at((at + step) / tape.rateHz()).minus(first).times(1.0 / step);
            for (int i = 0; i < out.length(); i++) {
              Complex.at(out, i)
                  .plus(Complex.at(input, i).times(first.plus(change.times(i))))
                  .store(out, i);
            }
          }
          out.scale((float) Math.sqrt(2.0 / rays.size()));
          tape.release(at - (rays.size() - 1) * delay);
          position[0] += out.length();
          return out;
        });
  }
}
