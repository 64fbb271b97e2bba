package org.triscan.fastfax.receive.path;

import java.util.List;
import java.util.Optional;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.signal.PathProfile;

/**
 * A transmission with one model of its path undone, ready to be read.
 *
 * @param equalized what the equalizer made of it, unless the path is taken as flat
 */
public record PathFit(
    FastFax format,
    Placement placement,
    Envelope envelope,
    PathProfile profile,
    Optional<Equalized> equalized,
    SyncError syncError) {
  /** With one sideband, fading rays can leave this much in the syncs of a good picture. */
  private static final double LOOSE_SYNCS = 0.26;

  /**
   * How much a pattern near the pilot counts on a flat path, where a tilt or a short echo makes a
   * large one and hardly harms the picture.
   */
  private static final double NEAR_PILOT = 0.05;

  /** One ray, fitted to at least one sync. */
  public static PathFit flat(Baseband baseband, LineTiming timing, List<SyncMarks.Mark> marks) {
    FastFax format = timing.format();
    List<PathModel> models = PathModel.of(marks, format, timing.pilotHz());
    Envelope envelope = Envelope.of(baseband, format, models, timing.inverted());
    return new PathFit(
        format,
        Placement.of(format, models, marks),
        envelope,
        PathModel.profile(models),
        Optional.empty(),
        SyncError.of(envelope));
  }

  public static PathFit of(Equalized found, long rows) {
    return new PathFit(
        found.grid().format(),
        Placement.of(found.grid(), rows),
        found.envelope(),
        found.profile(),
        Optional.of(found),
        found.syncError());
  }

  public PathFit withoutTones() {
    return with(ToneCanceller.cancelled(envelope));
  }

  /** The same path, with an envelope that has been mended. */
  public PathFit with(Envelope mended) {
    return new PathFit(format, placement, mended, profile, equalized, SyncError.of(mended));
  }

  /** The power of a tone that a flat path has left in; else 0. */
  public double tonePower() {
    return equalized.isEmpty() ? ToneCanceller.tonePower(envelope) : 0;
  }

  public FixedParts fixedParts() {
    return FixedParts.of(envelope, equalized.map(Equalized::noiseOnQ).orElse(0.0));
  }

  /**
   * The power of the error in the syncs that noise would not make, on the scale of the carrier's.
   */
  public double distortion() {
    boolean loose =
        format.sideband() != Sideband.DSB && equalized.filter(Equalized::fades).isPresent();
    double pattern =
        equalized.isPresent()
            ? syncError.repeating() - (loose ? LOOSE_SYNCS : 0)
            : syncError.slow() + NEAR_PILOT * (syncError.repeating() - syncError.slow());
    return syncError.patterned() ? Math.max(0, pattern) : 0;
  }
}
