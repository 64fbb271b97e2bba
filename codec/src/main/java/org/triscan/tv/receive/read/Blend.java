package org.triscan.tv.receive.read;

import java.util.function.IntFunction;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.stream.Scratch;

/**
 * Mixes what one frame gives with what the frame comb gives, row by row, as far as each place is
 * still.
 */
final class Blend {
  private final LineMap shares;
  private final Scratch mixed = new Scratch();
  private final Scratch spread = new Scratch();

  /** Takes the map from the motion mask to a row's samples. */
  Blend(LineMap shares) {
    this.shares = shares;
  }

  /** The rows, on demand and as {@link LineMap#apply(int, IntFunction)} wants them. */
  IntFunction<float[]> of(float[][] moving, float[][] resting, float[][] still) {
    float[][] batch = mixed.plane(LineMap.BATCH, shares.outputs());
    float[][] share = shares.apply(y -> still[y], spread.plane(still.length, shares.outputs()));
    return y -> {
      float[] row = batch[y % batch.length];
      System.arraycopy(moving[y], 0, row, 0, row.length);
      towards(row, resting[y], share[y]);
      return row;
    };
  }

  static void towards(float[] row, float[] other, float[] share) {
    for (int x = 0; x < row.length; x++) {
      row[x] += (other[x] - row[x]) * share[x];
    }
  }
}
