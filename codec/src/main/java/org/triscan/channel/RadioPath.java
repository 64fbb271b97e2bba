package org.triscan.channel;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a simulated path does to a signal, in the order listed. Levels in dB are relative to the
 * signal's mean power, and frequencies to its carrier.
 *
 * @param inverted whether the spectrum is mirrored about the carrier
 * @param offsetHz the carrier's error at the middle of the recording
 * @param responses echoes, rooms and filters
 * @param fades slow flat fades
 * @param clockErrorPpm how much faster the signal runs
 * @param dropouts where the signal is gone and the noise stays
 * @param tones whistles and co-channel carriers
 * @param snrDb mean signal power over the noise in the channel
 * @param clipDb where the waveform is clipped, above its RMS level
 * @param losses where the recorder loses samples
 */
public record RadioPath(
    boolean inverted,
    double offsetHz,
    double driftHzPerSecond,
    List<Retune> retunes,
    Optional<Fading> fading,
    List<Response> responses,
    Optional<Fades> fades,
    double clockErrorPpm,
    List<Span> dropouts,
    List<Tone> tones,
    double impulsesPerSecond,
    OptionalDouble snrDb,
    OptionalDouble clipDb,
    List<Span> losses,
    long seed) {
  public record Span(double startSeconds, double seconds) {
    boolean holds(double time) {
      return time >= startSeconds && time < startSeconds + seconds;
    }
  }

  /** From a time on, the carrier lies this much higher. */
  public record Retune(double startSeconds, double hz) {}

  public record Tone(double hz, double db) {}

  /** The level falls by {@code depthDb} and comes back once in each period. */
  public record Fades(double depthDb, double periodSeconds) {}

  /**
   * Equal rays, each {@code delayMs} after the one before, and each with a Gaussian Doppler
   * spectrum whose two-sigma width is {@code spreadHz}. ITU-R F.1487 has two.
   */
  public record Fading(double delayMs, double spreadHz, int rays) {
    public Fading(double delayMs, double spreadHz) {
      this(delayMs, spreadHz, 2);
    }
  }

  /** The conditions that ITU-R F.1487 lists by latitude. */
  public enum Condition {
    LOW_QUIET(0.5, 0.5),
    LOW_MODERATE(2, 1.5),
    LOW_DISTURBED(6, 10),
    MID_QUIET(0.5, 0.1),
    MID_MODERATE(1, 0.5),
    MID_DISTURBED(2, 1),
    HIGH_QUIET(1, 0.5),
    HIGH_MODERATE(3, 10),
    HIGH_DISTURBED(7, 30);

    private final double delayMs;
    private final double spreadHz;

    Condition(double delayMs, double spreadHz) {
      this.delayMs = delayMs;
      this.spreadHz = spreadHz;
    }

    public Fading fading() {
      return new Fading(delayMs, spreadHz);
    }
  }

  /** Whether anything acts on phase, for which a real signal must first be made complex. */
  boolean turnsPhase() {
    return inverted
        || offsetHz != 0
        || driftHzPerSecond != 0
        || !retunes.isEmpty()
        || fading.isPresent();
  }
}
