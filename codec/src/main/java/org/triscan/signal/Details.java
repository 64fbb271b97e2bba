package org.triscan.signal;

import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.dsp.Floats;

/**
 * What only some receptions have.
 *
 * @param picturesPerSecond the rate of the video that the picture is a frame or a field of
 * @param stationHz where in the recording the station lay whose audio this was; the other
 *     frequencies are then that audio's
 * @param confidence how well the picture explains the samples, from 0 to 1
 */
public record Details(
    OptionalDouble picturesPerSecond,
    OptionalDouble stationHz,
    Parameters parameters,
    Optional<PathProfile> path,
    double confidence) {
  /** What became of the data header that states a signal's parameters. */
  public enum Parameters {
    READ,
    LOST,
    NOT_SENT
  }

  public static final Details NONE =
      new Details(
          OptionalDouble.empty(), OptionalDouble.empty(), Parameters.NOT_SENT, Optional.empty(), 1);

  public Details inVideo(double perSecond) {
    return new Details(OptionalDouble.of(perSecond), stationHz, parameters, path, confidence);
  }

  public Details fromStation(double hz) {
    return new Details(picturesPerSecond, OptionalDouble.of(hz), parameters, path, confidence);
  }

  public Details with(Parameters status) {
    return new Details(picturesPerSecond, stationHz, status, path, confidence);
  }

  public Details with(PathProfile rays) {
    return new Details(picturesPerSecond, stationHz, parameters, Optional.of(rays), confidence);
  }

  public Details withConfidence(double share) {
    return new Details(picturesPerSecond, stationHz, parameters, path, Floats.clamp(share, 0, 1));
  }
}
