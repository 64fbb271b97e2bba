package org.triscan.formats;

import java.util.OptionalDouble;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;

/**
 * An opened signal file.
 *
 * @param type how the file stores its samples
 * @param centreHz the radio frequency at the middle of an IQ recording, where the file states it
 */
public record Recording(
    SampleSource samples, SampleType type, OptionalDouble centreHz, @Internal Facts facts) {
  public Recording(SampleSource samples, SampleType type, OptionalDouble centreHz) {
    this(samples, type, centreHz, Facts.none());
  }

  /** The same facts, for other samples. */
  @Internal
  public Recording with(SampleSource other) {
    return new Recording(other, type, centreHz, facts);
  }

  @Internal
  public static Recording of(SampleSource samples, SampleType type) {
    return new Recording(samples, type, OptionalDouble.empty());
  }
}
