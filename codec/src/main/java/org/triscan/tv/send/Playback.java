package org.triscan.tv.send;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.triscan.picture.Clip;
import org.triscan.picture.Rows;

/**
 * Hands out the picture for each field of each frame, and gives pictures back to their clip when no
 * frame needs them.
 */
final class Playback implements Supplier<Optional<List<Rows>>> {
  private static final long NEVER = -1;

  /** A picture as read and as fitted to the mode, and the last frame that shows it. */
  private record Shown(Rows source, Rows fitted, long lastFrame) {}

  private final Clip clip;
  private final UnaryOperator<Rows> fitter;
  private final int fields;
  private final double step;
  private final boolean byField;
  private final int framesHeld;
  private final Deque<Shown> held = new ArrayDeque<>();
  private long loaded = -1;
  private long frame;
  private boolean ended;

  /**
   * Starts at the first picture.
   *
   * @param step pictures in a frame's time
   * @param byField whether each field shows its own instant
   * @param framesHeld how many frames the transmitter may be drawing at once
   */
  Playback(
      Clip clip,
      UnaryOperator<Rows> fitter,
      int fields,
      double step,
      boolean byField,
      int framesHeld) {
    this.clip = clip;
    this.fitter = fitter;
    this.fields = fields;
    this.step = step;
    this.byField = byField;
    this.framesHeld = framesHeld;
  }

  @Override
  public Optional<List<Rows>> get() {
    while (held.size() > 1 && held.getFirst().lastFrame() <= frame - framesHeld) {
      clip.recycle().accept(held.removeFirst().source());
    }
    List<Rows> pictures = new ArrayList<>();
    for (int field = 0; field < fields; field++) {
      advanceTo((long) ((frame + (byField ? (double) field / fields : 0)) * step + 1e-6));
      if (ended && field == 0) {
        return Optional.empty();
      }
      Shown latest = held.removeLast();
      held.addLast(new Shown(latest.source(), latest.fitted(), frame));
      pictures.add(latest.fitted());
    }
    frame++;
    return Optional.of(pictures);
  }

  private void advanceTo(long wanted) {
    for (; loaded < wanted && !ended; loaded++) {
      Optional<Rows> next = clip.pictures().get();
      ended = next.isEmpty();
      if (!ended) {
        if (!held.isEmpty() && held.getLast().lastFrame() == NEVER) {
          clip.recycle().accept(held.removeLast().source());
        }
        held.addLast(new Shown(next.get(), fitter.apply(next.get()), NEVER));
      }
    }
  }
}
