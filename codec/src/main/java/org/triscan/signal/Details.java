package org.triscan.signal;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What only some receptions have.
 *
 * @param picturesPerSecond the rate of the video that the picture is a frame or a field of
 * @param demodulated whether the signal was the audio of a radio station in the recording, so that
 *     its frequencies are not the recording's
 */
public record Details(
    OptionalDouble picturesPerSecond,
    boolean demodulated,
    Parameters parameters,
    Optional<PathProfile> path) {
  /** What became of the data header that states a signal's parameters. */
  public enum Parameters {
    READ,
    LOST,
    NOT_SENT
  }

  public static final Details NONE =
      new Details(OptionalDouble.empty(), false, Parameters.NOT_SENT, Optional.empty());

  public Details inVideo(double perSecond) {
    return new Details(OptionalDouble.of(perSecond), demodulated, parameters, path);
  }

  public Details fromStation() {
    return new Details(picturesPerSecond, true, parameters, path);
  }

  public Details with(Parameters status) {
    return new Details(picturesPerSecond, demodulated, status, path);
  }

  public Details with(PathProfile rays) {
    return new Details(picturesPerSecond, demodulated, parameters, Optional.of(rays));
  }
}
