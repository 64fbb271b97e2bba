package org.triscan.tv.receive.acquire;

import java.util.Optional;
import org.triscan.tv.TvMode;
import org.triscan.tv.receive.path.FrontEnd;
import org.triscan.tv.receive.path.Residue;
import org.triscan.tv.receive.track.RasterFinder;
import org.triscan.tv.receive.track.TimeBase;
import org.triscan.tv.rf.VideoFilter;
import org.triscan.tv.rf.Vision;

/**
 * A television signal as identified.
 *
 * @param front what makes plain video of the capture, or of the radio's video
 * @param noise its variance in the video, in units of white
 * @param confidence how much of the bursts the mode's colour explains; 0 for a grey picture
 * @param hasBursts whether something lies where bursts do, locked to or not
 */
public record Station(
    TvMode mode,
    RasterFinder.Found raster,
    Optional<Radio> radio,
    FrontEnd front,
    TimeBase.Hints hints,
    double noise,
    double confidence,
    boolean hasBursts,
    Residue residue) {
  /** How an RF capture becomes video. */
  public record Radio(Vision vision, VideoFilter filter) {}

  Station with(RasterFinder.Found placed) {
    return new Station(mode, placed, radio, front, hints, noise, confidence, hasBursts, residue);
  }

  Station with(Residue measured) {
    return new Station(mode, raster, radio, front, hints, noise, confidence, hasBursts, measured);
  }
}
