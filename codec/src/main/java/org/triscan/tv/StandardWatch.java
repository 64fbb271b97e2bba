package org.triscan.tv;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * Notices when a capture goes over to another standard, as a tape does between recordings. Frames
 * that do not fit make it identify the signal again, which is slow, so it asks ever more seldom.
 */
final class StandardWatch {
  private static final int LONGEST_WAIT_FRAMES = 64;

  /** Noise can hide a colour system, but does not make bursts of another that agree this well. */
  private static final double SURE_COLOR = 0.7;

  /** Likewise, syncs of another raster. */
  private static final double SURE_RASTER = 1.3;

  private final Station station;
  private final Supplier<Optional<Station>> latest;
  private int wait;
  private int nextWait = 1;
  private boolean begun;
  private boolean changed;

  /** {@code latest} identifies the last stretch that has been read. */
  StandardWatch(Station station, Supplier<Optional<Station>> latest) {
    this.station = station;
    this.latest = latest;
  }

  /** Takes each frame in turn, and says whether it is still the station's. */
  boolean accepts(Frame frame) {
    boolean fits =
        !frame.locked().broken() && frame.bursts().present() == (station.confidence() > 0);
    wait = Math.max(0, wait - 1);
    // The scrap of a frame that opens a capture must not cost the whole frames after it.
    begun |= fits;
    if (begun && !fits && wait == 0 && !changed) {
      changed = latest.get().filter(this::isAnother).isPresent();
      wait = nextWait;
      nextWait = Math.min(LONGEST_WAIT_FRAMES, 2 * nextWait);
    }
    return !changed;
  }

  boolean hasChanged() {
    return changed;
  }

  private boolean isAnother(Station other) {
    return other.raster().nominal().lines() != station.raster().nominal().lines()
        ? other.raster().quality() > SURE_RASTER
        : !other.mode().name().equals(station.mode().name()) && other.confidence() > SURE_COLOR;
  }
}
