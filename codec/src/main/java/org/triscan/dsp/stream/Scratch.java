package org.triscan.dsp.stream;

import java.util.Arrays;
import org.triscan.dsp.Block;

/**
 * Working space that each thread uses again from call to call. It holds what its last use left, and
 * may be longer than was asked.
 */
public final class Scratch {
  private static final class Held {
    final float[][] arrays = new float[2][0];
    float[][] plane = new float[1][0];
  }

  private final PerThread<Held> space = new PerThread<>(Held::new);

  /** Rows of exactly this length. */
  public float[][] plane(int height, int width) {
    Held held = space.get();
    if (held.plane.length < height || held.plane[0].length != width) {
      held.plane = new float[Math.max(1, height)][width];
    }
    return Arrays.copyOf(held.plane, height);
  }

  public float[] floats(int count) {
    return part(0, count);
  }

  public Block block(int count, boolean complex) {
    return (complex ? Block.iq(part(0, count), part(1, count)) : Block.real(part(0, count)))
        .first(count);
  }

  private float[] part(int index, int count) {
    float[][] held = space.get().arrays;
    if (held[index].length < count) {
      held[index] = new float[count + count / 8];
    }
    return held[index];
  }
}
