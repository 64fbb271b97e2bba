package org.triscan.tv.receive;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.read.Frame;

/**
 * Makes one frame of the pieces into which lost, repeated or inserted samples cut it, so that no
 * frame is given twice and only the lines that are gone are missing.
 */
final class FrameJoiner {
  private final Supplier<Optional<Frame>> pieces;
  private final Raster raster;
  private Optional<Frame> waiting = Optional.empty();

  FrameJoiner(Supplier<Optional<Frame>> pieces, Raster raster) {
    this.pieces = pieces;
    this.raster = raster;
  }

  Optional<Frame> next() {
    Optional<Frame> frame = waiting.or(pieces);
    waiting = Optional.empty();
    while (frame.isPresent() && !frame.get().isWhole()) {
      waiting = pieces.get();
      if (waiting.isEmpty() || !isRestOf(frame.get(), waiting.get())) {
        break;
      }
      frame = Optional.of(joined(frame.get(), waiting.get()));
      waiting = Optional.empty();
    }
    return frame;
  }

  private boolean isRestOf(Frame first, Frame later) {
    return !later.isWhole()
        && later.locked().start() - first.locked().start()
            < raster.lines() * first.locked().period() / 2;
  }

  /** The larger piece, on the first one's clock, with the other's rows where it has none. */
  private static Frame joined(Frame first, Frame later) {
    Frame larger = first.locked().validRows() >= later.locked().validRows() ? first : later;
    Frame smaller = first.locked().validRows() >= later.locked().validRows() ? later : first;
    // A few lines may be too few to lock the colour to.
    boolean alike = smaller.bursts().present() == larger.bursts().present();
    for (int y = 0; alike && y < larger.rows().length; y++) {
      if (smaller.valid(y) && !larger.valid(y)) {
        larger.rows()[y] = smaller.rows()[y];
        larger.coarse()[y] = smaller.coarse()[y];
        larger.bursts().keys()[y] = smaller.bursts().keys()[y];
        larger.locked().valid()[y] = true;
      }
    }
    return new Frame(
        larger.locked().splicedAt(first.locked().start()),
        larger.bursts(),
        larger.coarse(),
        larger.bands(),
        List.of());
  }
}
