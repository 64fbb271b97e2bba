package org.triscan.dsp.stream;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;

/**
 * Large arrays that pass from thread to thread, and come back to be used again. A frame of video
 * lives just long enough for the collector to move it among the old objects, and the heap would
 * fill with dead ones. What is taken holds what its last user left.
 */
public final class Recycler {
  /** More than a pipeline gives back at once, so only sizes that nobody asks for are dropped. */
  private static final int MOST_SPARE = 80;

  /**
   * Lengths that differ by a few samples from frame to frame are rounded up to a multiple of this.
   */
  private static final int GRAIN = 1 << 12;

  private final Deque<float[][]> spare = new ArrayDeque<>();

  public synchronized float[][] plane(int height, int width) {
    for (Iterator<float[][]> planes = spare.iterator(); planes.hasNext(); ) {
      float[][] plane = planes.next();
      if (plane.length == height && plane[0].length == width) {
        planes.remove();
        return plane;
      }
    }
    return new float[height][width];
  }

  /** A block whose arrays may be longer than it is. */
  public Block block(int length, boolean complex) {
    float[][] parts = plane(complex ? 2 : 1, (length / GRAIN + 1) * GRAIN);
    return (complex ? Block.iq(parts[0], parts[1]) : Block.real(parts[0])).first(length);
  }

  /** A source of blocks that were taken here. Each comes back when the next is read. */
  public SampleSource lending(SignalFormat format, Supplier<Optional<Block>> blocks) {
    Deque<Block> lent = new ArrayDeque<>();
    return SampleSource.of(
        format,
        () -> {
          Optional.ofNullable(lent.poll()).ifPresent(this::give);
          blocks.get().ifPresent(lent::add);
          return lent.isEmpty() ? Block.END : lent.element();
        });
  }

  /** Takes a plane that nobody will look at again. */
  public synchronized void give(float[][] plane) {
    spare.push(plane);
    if (spare.size() > MOST_SPARE) {
      spare.removeLast();
    }
  }

  public void give(Block block) {
    give(block.complex() ? new float[][] {block.re(), block.im()} : new float[][] {block.re()});
  }
}
