package org.triscan.signal;

import java.util.OptionalDouble;

/**
 * What only some receptions have.
 *
 * @param picturesPerSecond the rate of the video that the picture is a frame or a field of
 * @param demodulated whether the signal was the audio of a radio station in the recording, so that
 *     its frequencies are not the recording's
 */
public record Details(OptionalDouble picturesPerSecond, boolean demodulated) {
  public static final Details NONE = new Details(OptionalDouble.empty(), false);

  public Details inVideo(double perSecond) {
    return new Details(OptionalDouble.of(perSecond), demodulated);
  }

  public Details fromStation() {
    return new Details(picturesPerSecond, true);
  }
}
