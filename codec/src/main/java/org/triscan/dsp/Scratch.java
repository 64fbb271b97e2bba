package org.triscan.dsp;

import java.util.Arrays;

/**
 * Working space that each thread uses again from call to call. It holds what its last use left, and
 * may be longer than was asked.
 */
public final class Scratch {
  private final ThreadLocal<float[][]> arrays = ThreadLocal.withInitial(() -> new float[2][0]);

  private final ThreadLocal<float[][]> planes = ThreadLocal.withInitial(() -> new float[1][0]);

  /** Rows of exactly this length. */
  public float[][] plane(int height, int width) {
    if (planes.get().length < height || planes.get()[0].length != width) {
      planes.set(new float[Math.max(1, height)][width]);
    }
    return Arrays.copyOf(planes.get(), height);
  }

  public float[] floats(int count) {
    return part(0, count);
  }

  public Block block(int count, boolean complex) {
    return (complex ? Block.iq(part(0, count), part(1, count)) : Block.real(part(0, count)))
        .first(count);
  }

  private float[] part(int index, int count) {
    float[][] held = arrays.get();
    if (held[index].length < count) {
      held[index] = new float[count + count / 8];
    }
    return held[index];
  }
}
