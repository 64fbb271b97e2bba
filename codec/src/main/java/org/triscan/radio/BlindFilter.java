package org.triscan.radio;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;

/**
 * The filter that brings a signal nearest to a constant envelope. Each round hard-limits the
 * present output and moves the filter towards that, by the cross-spectrum over the power spectrum.
 * The signal is cut into overlapping frames, and each has the filter that suits those around it.
 */
final class BlindFilter {

  /** The limiter hides half of any error, so a step may be longer than the equations say. */
  private static final float STEP = 1.3f;

  private final int length;
  private final int hop;
  private final int size;
  private final int reach;

  private final Workers workers;
  private final List<float[]> spectra;
  private final float[][] divisors;
  private final float[][] filters;

  /**
   * Starts from no filter.
   *
   * @param frame its samples, a power of two; the filter is about as long
   * @param reach how many frames each way share a filter; all of them give a single one
   */
  BlindFilter(Block signal, int frame, int reach, Workers workers) {
    length = signal.length();
    hop = frame / 2;
    size = 2 * frame;
    this.workers = workers;
    int frames = length / hop + 2;
    this.reach = reach;
    float[] window = Spectrum.hann(frame);
    spectra =
        eachFrame(
            frames,
            index -> {
              float[] pairs = new float[2 * size];
              for (int i = Math.max(0, hop - index * hop);
                  i < Math.min(frame, length + hop - index * hop);
                  i++) {
                pairs[2 * (hop + i)] = signal.re()[(index - 1) * hop + i] * window[i];
                pairs[2 * (hop + i) + 1] = signal.im()[(index - 1) * hop + i] * window[i];
              }
              Fft.forward(pairs);
              return pairs;
            });
    divisors = pooled(eachFrame(frames, index -> powers(spectra.get(index))));

    for (float[] divisor : divisors) {
      float floor = (float) (1e-5 * Floats.mean(divisor, 0, divisor.length)) + 1e-20f;
      for (int i = 0; i < divisor.length; i++) {
        divisor[i] += floor;
      }
    }
    filters = new float[divisors.length][2 * size];

    for (float[] filter : filters) {
      for (int bin = 0; bin < size; bin++) {
        filter[2 * bin] = 1;
      }
    }
  }

  private <T> List<T> eachFrame(int frames, IntFunction<T> work) {
    int batch = Math.max(1, 32_768 / size);
    return workers
        .map(
            (frames + batch - 1) / batch,
            job ->
                IntStream.range(job * batch, Math.min(frames, (job + 1) * batch))
                    .mapToObj(work)
                    .toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Each bin's power, twice over, to match pairs. */
  private static float[] powers(float[] pairs) {
    float[] out = new float[pairs.length];
    for (int i = 0; i < out.length; i += 2) {
      out[i] = pairs[i] * pairs[i] + pairs[i + 1] * pairs[i + 1];
      out[i + 1] = out[i];
    }
    return out;
  }

  /** The mean over each frame's neighbours, under a triangle, or over all. */
  private float[][] pooled(List<float[]> frames) {
    boolean single = reach >= frames.size();
    return eachFrame(
            single ? 1 : frames.size(),
            index -> {
              float[] sum = new float[2 * size];
              float total = 0;
              for (int other = Math.max(0, index - reach);
                  other < frames.size() && other - index <= reach;
                  other++) {
                float weight = single ? 1 : reach + 1 - Math.abs(other - index);
                Floats.addScaled(sum, frames.get(other), weight, sum.length);
                total += weight;
              }
              Floats.scale(sum, 1 / total, sum.length);
              return sum;
            })
        .toArray(float[][]::new);
  }

  Block output() {
    List<float[]> frames =
        eachFrame(
            spectra.size(),
            index -> {
              float[] pairs = product(spectra.get(index), filters[index % filters.length], 1);
              Fft.inverse(pairs);
              return pairs;
            });
    Block out = Block.allocate(length, true);
    for (int index = 0; index < frames.size(); index++) {
      int start = (index - 2) * hop;
      float[] pairs = frames.get(index);
      for (int i = Math.max(0, -start); i < Math.min(size, length - start); i++) {
        out.re()[start + i] += pairs[2 * i] / size;
        out.im()[start + i] += pairs[2 * i + 1] / size;
      }
    }
    return out;
  }

  /** One round, given what the output has too much of. */
  void improve(Block excess) {
    float[][] gradients =
        pooled(
            eachFrame(
                spectra.size(),
                index -> {
                  int start = (index - 2) * hop;
                  float[] pairs = new float[2 * size];
                  for (int i = Math.max(0, -start); i < Math.min(size, length - start); i++) {
                    pairs[2 * i] = excess.re()[start + i];
                    pairs[2 * i + 1] = excess.im()[start + i];
                  }
                  Fft.forward(pairs);
                  return product(pairs, spectra.get(index), -1);
                }));
    for (int k = 0; k < filters.length; k++) {
      for (int i = 0; i < 2 * size; i++) {
        // The frames' windows add up to 1, but their squares to only three quarters.
        filters[k][i] -= STEP * 0.75f * gradients[k][i] / divisors[k][i];
      }
    }
  }

  private static float[] product(float[] a, float[] b, float sign) {
    float[] out = new float[a.length];
    for (int i = 0; i < a.length; i += 2) {
      out[i] = a[i] * b[i] - sign * a[i + 1] * b[i + 1];
      out[i + 1] = a[i + 1] * b[i] + sign * a[i] * b[i + 1];
    }
    return out;
  }
}
