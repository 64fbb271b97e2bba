package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Scratch;
import org.triscan.tv.color.ColorSystem;
import org.triscan.tv.color.Subcarrier;
import org.triscan.tv.raster.Raster;

/**
 * The thinned-out samples on which a receiver keeps chroma, and the ways to it from a held line and
 * back.
 */
public final class ChromaGrid {
  private static final int LOBES = 5;

  private final Raster raster;
  private final int step;
  private final int first;
  private final int count;
  private final Subcarrier carrier;
  private final LineMap up;
  private final LineMap pixels;
  private final Fir notch;
  private final float[] edgeGains;
  private final Scratch batches = new Scratch();
  private final Scratch remainders = new Scratch();

  /** A grid of every {@code step}th sample from a position to the end of the active line. */
  ChromaGrid(Raster raster, ColorSystem system, Slope sentBand, int step, double start) {
    this.raster = raster;
    this.step = step;
    first = Raster.MARGIN + (int) start;
    count = (int) (raster.timing().activeEnd() + raster.samples(0.7) - start) / step;
    carrier = new Subcarrier(raster, system.subcarrierHz());
    up = LineMap.resampling(count, count * step, 0, 1.0 / step, LOBES);
    pixels =
        LineMap.resampling(
            count,
            raster.width(),
            (raster.pixelPosition(0) - first) / step,
            raster.pixelSamples() / step,
            LOBES);
    Slope near = new Slope(0.5e6, 1.3e6);
    notch =
        Fir.of(
            hz -> near.lowPass(Math.abs(hz) - system.subcarrierHz()),
            raster.rateHz(),
            Fir.reachFor(near, raster.rateHz()));
    // Where the picture fills the active line, the gate dims its outermost pixels by a known
    // amount.
    float[] gate = Fir.lowPass(sentBand, raster.rateHz()).apply(raster.activeGate());
    edgeGains = new float[raster.width()];
    for (int x = 0; x < edgeGains.length; x++) {
      edgeGains[x] = 1 / Floats.clamp(gate[(int) Math.round(raster.pixelPosition(x))], 0.5f, 1);
    }
  }

  public int count() {
    return count;
  }

  double rateHz() {
    return raster.rateHz() / step;
  }

  /** Where a column lies in a held line. */
  public int position(int column) {
    return first + column * step;
  }

  Subcarrier carrier() {
    return carrier;
  }

  /** Values of a held line at the grid's columns. */
  float[] sample(float[] line) {
    float[] out = new float[count];
    for (int column = 0; column < count; column++) {
      out[column] = line[position(column)];
    }
    return out;
  }

  /** The map from a held line to the grid through a low-pass filter. */
  LineMap down(DoubleUnaryOperator gainAtHz, double microseconds) {
    Fir filter = Fir.of(gainAtHz, raster.rateHz(), (int) raster.samples(microseconds));
    return new LineMap(
        raster.heldSamples(),
        count,
        column -> new LineMap.Taps(position(column) - filter.reach(), filter.taps()));
  }

  /**
   * Synchronous detection: what each row has in the phase cos(ωt + its key's + turns), times {@code
   * gain} over its key's.
   */
  float[][] demodulate(Scan scan, LineMap down, double turns, ToDoubleFunction<Scan.Key> gain) {
    return demodulate(
        List.of(scan), down, new Component(new float[scan.rows().length][], turns, gain));
  }

  /**
   * Fills a component's plane with the mean of what that finds in several scans, which share one
   * pass of the filter.
   */
  float[][] demodulate(List<Scan> scans, LineMap down, Component component) {
    float[][] batch = batches.plane(LineMap.BATCH, raster.heldSamples());
    float[] wave = new float[raster.heldSamples()];
    return down.apply(
        y -> {
          float[] mixed = batch[y % batch.length];
          Arrays.fill(mixed, 0);
          for (Scan scan : scans) {
            Scan.Key key = scan.keys()[y];
            carrier.wave(
                key.turns() + component.turns(),
                2 * component.gain().applyAsDouble(key) / key.gain() / scans.size(),
                wave);
            Floats.addProduct(mixed, wave, scan.rows()[y], mixed.length);
          }
          return mixed;
        },
        component.plane());
  }

  /** What {@link #demodulate} would find with these arguments. */
  record Component(float[][] plane, double turns, ToDoubleFunction<Scan.Key> gain) {}

  /** The scan's lines less some modulated components. They hold until this thread's next call. */
  float[][] without(Scan scan, Component... components) {
    int held = raster.heldSamples();
    float[][] out = remainders.plane(scan.rows().length, held);
    float[][] envelopes = new float[LineMap.BATCH][held];
    float[] wave = new float[held];
    for (int top = 0; top < out.length; top += LineMap.BATCH) {
      int count = Math.min(LineMap.BATCH, out.length - top);
      for (int y = top; y < top + count; y++) {
        System.arraycopy(scan.rows()[y], 0, out[y], 0, held);
      }
      for (Component component : components) {
        up.apply(Arrays.copyOfRange(component.plane(), top, top + count), count, envelopes, first);
        for (int k = 0; k < count; k++) {
          Scan.Key key = scan.keys()[top + k];
          carrier.wave(
              key.turns() + component.turns(),
              -key.gain() / component.gain().applyAsDouble(key),
              wave);
          Floats.addProduct(out[top + k], envelopes[k], wave, held);
        }
      }
    }
    return out;
  }

  /** The band around the subcarrier, in new held lines. */
  public float[][] nearSubcarrier(float[][] lines) {
    return nearSubcarrier(lines, new float[lines.length][raster.heldSamples()]);
  }

  float[][] nearSubcarrier(float[][] lines, float[][] out) {
    for (int y = 0; y < out.length; y++) {
      Arrays.fill(out[y], 0);
      notch.apply(lines[y], Raster.MARGIN, out[y], Raster.MARGIN, raster.lineSamples());
    }
    return out;
  }

  /** Fills a plane with a colour difference at the picture's pixels, and returns it. */
  public float[][] toPixels(IntFunction<float[]> rows, float[][] out) {
    pixels.apply(rows, out);
    for (float[] row : out) {
      Floats.multiply(row, edgeGains, row, row.length);
    }
    return out;
  }

  /** One map from a held line to pixels through a low-pass filter, with the edges' gains. */
  LineMap toPixelsThrough(Fir filter) {
    return new LineMap(
        raster.heldSamples(),
        raster.width(),
        x -> {
          // The filter is so smooth that a straight line between two of its places is exact enough.
          int before = (int) raster.pixelPosition(x);
          float along = (float) (raster.pixelPosition(x) - before);
          float[] weights = new float[filter.taps().length + 1];
          for (int k = 0; k < filter.taps().length; k++) {
            weights[k] += edgeGains[x] * (1 - along) * filter.taps()[k];
            weights[k + 1] += edgeGains[x] * along * filter.taps()[k];
          }
          return new LineMap.Taps(before - filter.reach(), weights);
        });
  }
}
