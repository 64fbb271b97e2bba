package org.triscan.dsp.filter;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Scratch;

/**
 * A fixed linear map from one row of samples to another, in which each output draws on a few
 * neighbouring inputs.
 */
public final class LineMap {
  /** How many rows are best mapped at once: they share the weights, and still fit the cache. */
  public static final int BATCH = 16;

  private static final int GROUP = Kernels.GROUP;

  private final int outputs;
  private final int span;
  private final int[] starts;
  private final float[] weights;
  private final Scratch scratch = new Scratch();

  /** What one output is made of: weights for the inputs from {@code first} on. */
  public record Taps(int first, float[] weights) {}

  /** Taps that reach beyond either end of the input fall on its edge sample. */
  public LineMap(int inputs, int outputs, IntFunction<Taps> tapsOf) {
    this.outputs = outputs;
    starts = new int[(outputs + 4 * GROUP - 1) / (4 * GROUP) * 4];
    Arrays.fill(starts, inputs - 1);
    Taps[] all = new Taps[outputs];
    for (int i = 0; i < outputs; i++) {
      all[i] = tapsOf.apply(i);
      starts[i / GROUP] = Math.min(starts[i / GROUP], Math.max(0, all[i].first()));
    }
    int widest = 1;
    for (int i = 0; i < outputs; i++) {
      widest =
          Math.max(
              widest,
              Floats.clamp(all[i].first() + all[i].weights().length, 1, inputs)
                  - starts[i / GROUP]);
    }
    span = widest;
    for (int g = 0; g < starts.length; g++) {
      starts[g] = Math.min(starts[g], inputs - span);
    }
    weights = new float[starts.length * span * GROUP];
    for (int i = 0; i < outputs; i++) {
      for (int k = 0; k < all[i].weights().length; k++) {
        int input = Floats.clamp(all[i].first() + k, 0, inputs - 1) - starts[i / GROUP];
        weights[(i / GROUP * span + input) * GROUP + i % GROUP] += all[i].weights()[k];
      }
    }
  }

  /** Resamples a row: output i lies at input position {@code start + i·step}. */
  public static LineMap resampling(int inputs, int outputs, double start, double step, int lobes) {
    return new LineMap(inputs, outputs, i -> lanczos(start + i * step, step, lobes));
  }

  /** Lanczos taps for one position, widened by {@code step} when that shrinks the row. */
  public static Taps lanczos(double position, double step, int lobes) {
    double scale = Math.max(1, step);
    if (scale == 1 && position == Math.rint(position)) {
      return new Taps((int) position, new float[] {1});
    }
    return sampled(
        position, lobes * scale, d -> Trig.sinc(d / scale) * Trig.sinc(d / scale / lobes));
  }

  /** A continuous kernel's taps around a position, scaled to add up to 1. */
  public static Taps sampled(double position, double reach, DoubleUnaryOperator kernel) {
    int first = (int) Math.ceil(position - reach);
    float[] taps = new float[(int) Math.floor(position + reach) - first + 1];
    for (int k = 0; k < taps.length; k++) {
      taps[k] = (float) kernel.applyAsDouble(first + k - position);
    }
    Floats.scale(
        taps, (float) (1 / (Floats.mean(taps, 0, taps.length) * taps.length)), taps.length);
    return new Taps(first, taps);
  }

  public int outputs() {
    return outputs;
  }

  /** An array for {@link #apply}, which writes a little past the last output. */
  public float[] newRow() {
    return new float[starts.length * GROUP];
  }

  public void apply(float[] row, float[] out) {
    apply(row, out, 0);
  }

  /** Writes the outputs from index {@code at} on, and up to 63 zeros after them. */
  public void apply(float[] row, float[] out, int at) {
    Kernels.get().banded(row, starts, weights, span, out, at);
  }

  /** The same for the first {@code count} rows. */
  public void apply(float[][] rows, int count, float[][] out, int at) {
    Kernels.get().banded(rows, count, starts, weights, span, out, at);
  }

  /** Each row mapped into a new one of exactly {@link #outputs} elements. */
  public float[][] apply(float[][] rows) {
    return apply(rows.length, y -> rows[y]);
  }

  /**
   * The same for rows that are made on demand. Row y's array may be used again for row y + {@link
   * #BATCH}.
   */
  public float[][] apply(int height, IntFunction<float[]> rowAt) {
    return apply(rowAt, new float[height][]);
  }

  /** The same into the caller's plane, which it returns. Rows that the plane lacks are made. */
  public float[][] apply(IntFunction<float[]> rowAt, float[][] out) {
    float[][] batch = new float[BATCH][];
    float[][] padded = scratch.plane(BATCH, starts.length * GROUP);
    for (int top = 0; top < out.length; top += BATCH) {
      int count = Math.min(BATCH, out.length - top);
      for (int k = 0; k < count; k++) {
        batch[k] = rowAt.apply(top + k);
      }
      apply(batch, count, padded, 0);
      for (int k = 0; k < count; k++) {
        if (out[top + k] == null) {
          out[top + k] = Arrays.copyOf(padded[k], outputs);
        } else {
          System.arraycopy(padded[k], 0, out[top + k], 0, outputs);
        }
      }
    }
    return out;
  }
}
