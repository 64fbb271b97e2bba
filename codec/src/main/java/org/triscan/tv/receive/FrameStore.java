package org.triscan.tv.receive;

import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.picture.Picture;

/**
 * Holds the last picture of a video while the next frame is damaged or missing, to show in place of
 * what did not come.
 */
final class FrameStore {
  private final int fields;
  private Optional<Picture> held = Optional.empty();

  FrameStore(int fields) {
    this.fields = fields;
  }

  /** Keeps a copy, since the picture itself is given away. */
  void hold(Picture picture) {
    held = Optional.of(Picture.copyOf(picture));
  }

  void clear() {
    held = Optional.empty();
  }

  /** The picture for a frame that did not come at all. */
  Picture repeated() {
    return Picture.copyOf(held.orElseThrow());
  }

  /**
   * Fills the rows of weight 0: between the rows beside them where those are near, and otherwise
   * from the held picture.
   */
  void conceal(Picture picture, float[] weights) {
    float[] filled = weights.clone();
    for (int y = 0; held.isPresent() && y < weights.length; y++) {
      if (IntStream.range(Math.max(0, y - fields), Math.min(weights.length, y + fields + 1))
          .allMatch(near -> weights[near] == 0)) {
        held.get().row(y, picture.red()[y], picture.green()[y], picture.blue()[y]);
        filled[y] = 1;
      }
    }
    picture.planes().forEach(plane -> StillAverage.fillMissing(plane, filled));
  }
}
