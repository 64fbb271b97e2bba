package org.triscan.picture;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Scratch;

/**
 * One field of an interlaced frame, as a whole picture. Between its own rows it takes the other
 * field's pixels, as far as they lie between those above and below.
 */
public record FieldRows(Rows frame, int parity) implements Rows {
  private static final Scratch NEIGHBOURS = new Scratch();

  /** An interlaced clip's fields in their order; its rate stays that of the frames. */
  public static Clip of(Clip clip) {
    int first = clip.scanning() == Clip.Scanning.BOTTOM_FIRST ? 1 : 0;
    Deque<Rows> waiting = new ArrayDeque<>();
    Supplier<Optional<Rows>> fields =
        () -> {
          if (waiting.isEmpty()) {
            clip.pictures()
                .get()
                .ifPresent(
                    frame ->
                        waiting.addAll(
                            List.of(new FieldRows(frame, first), new FieldRows(frame, 1 - first))));
          }
          return Optional.ofNullable(waiting.poll());
        };
    // A field that is passed over comes back while its twin is still in use, so no frame is
    // recycled.
    return new Clip(fields, used -> {}, false, clip.framesPerSecond(), Clip.Scanning.PROGRESSIVE);
  }

  @Override
  public int width() {
    return frame.width();
  }

  @Override
  public int height() {
    return frame.height();
  }

  @Override
  public double pixelAspect() {
    return frame.pixelAspect();
  }

  @Override
  public void row(int y, float[] red, float[] green, float[] blue) {
    frame.row(y, red, green, blue);
    if (y % 2 == parity || height() < 2) {
      return;
    }
    float[][] near = NEIGHBOURS.plane(6, width());
    frame.row(y > 0 ? y - 1 : y + 1, near[0], near[1], near[2]);
    frame.row(y + 1 < height() ? y + 1 : y - 1, near[3], near[4], near[5]);
    float[][] own = {red, green, blue};
    for (int plane = 0; plane < 3; plane++) {
      for (int x = 0; x < width(); x++) {
        float above = near[plane][x];
        float below = near[plane + 3][x];
        own[plane][x] = Floats.clamp(own[plane][x], Math.min(above, below), Math.max(above, below));
      }
    }
  }
}
