package org.triscan.formats;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.dsp.Internal;

/**
 * A stretch of a recording that was made at one tuning, without a break. Most recordings are one.
 *
 * @param fromSeconds where it starts in the recording
 * @param centreHz the radio frequency at the middle of IQ, or on the dial for audio
 * @param start the time of day of its first sample
 */
@Internal
public record Capture(double fromSeconds, OptionalDouble centreHz, Optional<Instant> start) {
  public static final Capture UNKNOWN = new Capture(0, OptionalDouble.empty(), Optional.empty());

  /** The time in UTC of a year, month, day, hour, minute and second, if there is such a one. */
  public static Optional<Instant> time(int... parts) {
    try {
      return Optional.of(
              LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
                  .toInstant(ZoneOffset.UTC))
          .filter(time -> parts[0] >= 1970 && parts[0] < 2200);
    } catch (DateTimeException none) {
      return Optional.empty();
    }
  }

  public Optional<Instant> timeAt(double seconds) {
    return start.map(
        time -> time.plusMillis(Math.round(1000 * Math.max(0, seconds - fromSeconds))));
  }

  /** With what it lacks taken from an earlier one that runs on into it. */
  public Capture after(Capture earlier) {
    return new Capture(
        fromSeconds,
        centreHz.isPresent() ? centreHz : earlier.centreHz,
        start.or(() -> earlier.timeAt(fromSeconds)));
  }

  public Capture later(double seconds) {
    return new Capture(fromSeconds + seconds, centreHz, start);
  }
}
