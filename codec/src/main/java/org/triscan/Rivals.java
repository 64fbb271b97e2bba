package org.triscan;

import org.triscan.signal.Details;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;

/**
 * Tells a second reading of one signal from a second signal. Searches overlap, so a transmission
 * can be found twice, or a slice of it taken for a poor picture of its own.
 */
final class Rivals {
  /** Two readings of one signal start and end within this of each other. */
  static final double SLACK_SECONDS = 0.5;

  /** Slow-scan signals whose middles are nearer than this share most of their band. */
  private static final double SAME_BAND_HZ = 900;

  /** Two readings of one signal have their last lines this near. */
  private static final double SAME_END_SECONDS = 0.015;

  /** A twin that is this much noisier is a spur of the first, wherever in the band it lies. */
  private static final double SPUR_DB = 40;

  private Rivals() {}

  /**
   * Whether one picture accounts for the samples of another, which lies within its time and its
   * band. A true second station there would have left its mark on the first.
   */
  static boolean explains(Reception whole, Reception part) {
    Measurements outer = whole.measured();
    Measurements inner = part.measured();
    boolean within =
        !whole.mode().isVideo()
            && !part.mode().isVideo()
            && inner.startSeconds() > outer.startSeconds() - SLACK_SECONDS
            && inner.endSeconds() < outer.endSeconds() + SLACK_SECONDS;
    boolean sameBand = Math.abs(middleHz(whole) - middleHz(part)) < SAME_BAND_HZ;
    boolean twin =
        whole.mode().name().equals(part.mode().name())
            && Math.abs(inner.endSeconds() - outer.endSeconds()) < SAME_END_SECONDS;
    boolean asGood =
        (whole.complete() && !part.complete())
            || (whole.complete() == part.complete() && outer.snrDb() >= inner.snrDb());
    boolean spur = twin && outer.snrDb() > inner.snrDb() + SPUR_DB;
    boolean better =
        (whole.warnings().isEmpty() && !part.warnings().isEmpty())
            || (twin && asGood && (whole.warnings().isEmpty() || !part.warnings().isEmpty()));
    return within && (spur || (sameBand && better));
  }

  private static double middleHz(Reception found) {
    return found
        .details()
        .station()
        .map(Details.Station::middleHz)
        .orElse(found.measured().carrierHz());
  }
}
