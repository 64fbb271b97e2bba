package org.triscan.tv.raster;

import java.util.function.IntFunction;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Siting;

/**
 * Lays a row of pixels on a held line: interpolated, with the edge pixel repeated as overscan,
 * gated, then filtered. All of that is linear, so it is one map.
 */
public final class ActiveLine {
  private static final int LOBES = 8;

  private final LineMap map;
  private final int first;

  public ActiveLine(Raster raster, Fir filter) {
    this(raster, filter, Siting.FULL);
  }

  /**
   * For colour differences, which are interpolated linearly where there are fewer of them than
   * pixels.
   */
  public ActiveLine(Raster raster, Fir filter, Siting siting) {
    this(raster, filter.reach(), sample -> filter, siting);
  }

  /** With a filter of its own, of at most this reach, for each sample of the held line. */
  public ActiveLine(Raster raster, int reach, IntFunction<Fir> filterAt, Siting siting) {
    float[] gate = raster.activeGate();
    LineMap.Taps[] interpolation = new LineMap.Taps[gate.length];
    for (int i = 0; i < gate.length; i++) {
      interpolation[i] =
          LineMap.lanczos(
              (i - raster.pixelPosition(0)) / raster.pixelSamples(),
              1 / raster.pixelSamples(),
              gate[i] > 0 ? LOBES : 1);
      if (siting != Siting.FULL) {
        interpolation[i] = narrowed(interpolation[i], siting, raster.width());
      }
    }
    int spread = reach + (int) raster.samples(0.15) + 1;
    first = Raster.MARGIN + (int) raster.timing().activeStart() - spread;
    int count = (int) (raster.timing().activeEnd() - raster.timing().activeStart()) + 2 * spread;
    map =
        new LineMap(
            siting.count(raster.width()),
            count,
            i -> compose(first + i, filterAt.apply(first + i), gate, interpolation));
  }

  public ActiveLine(Raster raster) {
    this(raster, new Fir(new float[] {1}));
  }

  private static LineMap.Taps narrowed(LineMap.Taps pixels, Siting siting, int width) {
    float[] weights = new float[pixels.weights().length / 2 + 3];
    int first = (int) Math.floor(siting.position(Floats.clamp(pixels.first(), 0, width - 1)));
    for (int k = 0; k < pixels.weights().length; k++) {
      double at = siting.position(Floats.clamp(pixels.first() + k, 0, width - 1)) - first;
      float along = (float) (at - (int) at);
      weights[(int) at] += (1 - along) * pixels.weights()[k];
      weights[(int) at + 1] += along * pixels.weights()[k];
    }
    return new LineMap.Taps(first, weights);
  }

  private static LineMap.Taps compose(
      int sample, Fir filter, float[] gate, LineMap.Taps[] interpolation) {
    int from = Math.max(0, sample - filter.reach());
    int to = Math.min(gate.length - 1, sample + filter.reach());
    int lowest = Integer.MAX_VALUE;
    int highest = Integer.MIN_VALUE;
    for (int i = from; i <= to; i++) {
      lowest = Math.min(lowest, interpolation[i].first());
      highest = Math.max(highest, interpolation[i].first() + interpolation[i].weights().length);
    }
    float[] weights = new float[highest - lowest];
    for (int i = from; i <= to; i++) {
      float gain = filter.taps()[i - sample + filter.reach()] * gate[i];
      float[] taps = interpolation[i].weights();
      for (int k = 0, at = interpolation[i].first() - lowest; k < taps.length; k++) {
        weights[at + k] += gain * taps[k];
      }
    }
    return new LineMap.Taps(lowest, weights);
  }

  /**
   * Lays the first {@code count} rows. It writes the same part of each line every time, and leaves
   * the rest.
   */
  public void apply(float[][] pixels, int count, float[][] lines) {
    map.apply(pixels, count, lines, first);
  }
}
