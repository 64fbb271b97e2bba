package org.triscan.formats;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.signal.Reception;
import org.triscan.sstv.SstvMode;

/**
 * An opened signal file.
 *
 * @param type how the file stores its samples
 * @param centreHz the radio frequency at the middle of an IQ recording, where the file states it
 */
public record Recording(
    SampleSource samples, SampleType type, OptionalDouble centreHz, @Internal Facts facts) {
  public Recording(SampleSource samples, SampleType type, OptionalDouble centreHz) {
    this(samples, type, List.of(new Capture(0, centreHz, Optional.empty())));
  }

  @Internal
  public Recording(SampleSource samples, SampleType type, List<Capture> captures) {
    this(samples, type, Facts.of(captures).at(0).centreHz(), Facts.of(captures));
  }

  @Internal
  public static Recording of(SampleSource samples, SampleType type) {
    return new Recording(samples, type, OptionalDouble.empty());
  }

  /** The same facts, for other samples. */
  @Internal
  public Recording with(SampleSource other) {
    return new Recording(other, type, centreHz, facts);
  }

  /** With what its contents leave unsaid taken from elsewhere, such as its name. */
  @Internal
  public Recording orElse(Capture said) {
    facts.captures().add(0, said);
    return new Recording(samples, type, facts.at(0).centreHz(), facts);
  }

  /**
   * Where a picture was on the air, or in the recording if its tuning is not known. Audio gives
   * only its receiver's dial.
   */
  @Internal
  public double frequencyHz(Reception found) {
    OptionalDouble tunedHz = captureOf(found).centreHz();
    OptionalDouble stationHz = found.details().stationHz();
    boolean audio =
        !samples.format().complex() || (stationHz.isEmpty() && found.mode() instanceof SstvMode);
    return tunedHz.orElse(0)
        + (audio && tunedHz.isPresent() ? 0 : stationHz.orElse(found.measured().carrierHz()));
  }

  /** When a picture began, if the recording's start is known. */
  @Internal
  public Optional<Instant> time(Reception found) {
    return captureOf(found).timeAt(found.measured().startSeconds());
  }

  /** A picture's start is measured, and may lie just before its capture's. */
  @Internal
  public Capture captureOf(Reception found) {
    return facts.at((found.measured().startSeconds() + found.measured().endSeconds()) / 2);
  }
}
