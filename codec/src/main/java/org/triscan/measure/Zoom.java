package org.triscan.measure;

import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.stream.Tape;

/** A narrow part of a signal's spectrum, in as much detail as the signal's length allows. */
public final class Zoom {
  private static final int BINS = 1 << 12;
  private static final int MOST_SAMPLES = 1 << 18;

  private Zoom() {}

  /**
   * The spectrum around a frequency, which is at 0 Hz in the result. It covers at least the span.
   */
  public static Spectrum of(SampleSource signal, double centreHz, double spanHz) {
    SampleSource narrow = Mixer.shift(Mixer.asComplex(signal), -centreHz);
    // In stages, since one filter from megahertz to hertz would be millions of taps long.
    while (narrow.format().rateHz() > 4 * spanHz) {
      double rateHz = narrow.format().rateHz();
      double lowerHz = Math.max(4 * spanHz, rateHz / 16);
      narrow =
          Resampler.through(
              new Interpolator(spanHz / 2 / rateHz, (lowerHz - spanHz / 2) / rateHz),
              lowerHz,
              narrow,
              0,
              Workers.NONE);
    }
    Tape tape = new Tape(narrow);
    tape.reaches(MOST_SAMPLES);
    return Spectrum.of(
        tape.read(0, (int) Math.max(2, Math.min(MOST_SAMPLES, tape.end()))), tape.rateHz(), BINS);
  }
}
