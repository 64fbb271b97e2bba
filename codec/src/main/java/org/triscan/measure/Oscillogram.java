package org.triscan.measure;

import java.util.List;
import java.util.OptionalDouble;
import org.triscan.dsp.Block;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;
import org.triscan.signal.TriscanException;
import org.triscan.tv.TvMode;

/** A stretch of a signal as an oscilloscope would show it. */
@Internal
public final class Oscillogram {
  private static final int MOST_SAMPLES = 1 << 21;

  /** The middle of slow scan's tones. */
  private static final double TONES_HZ = 1900;

  private Oscillogram() {}

  /** The samples between two times: in millivolts, if those of full scale are given. */
  public static Trace of(
      SampleSource signal, double fromSeconds, double toSeconds, OptionalDouble fullScaleMv) {
    double rateHz = signal.format().rateHz();
    TriscanException.require(
        (toSeconds - fromSeconds) * rateHz <= MOST_SAMPLES,
        "a waveform shows up to "
            + Text.number(MOST_SAMPLES / rateHz, 3)
            + " s of this signal; give a shorter span");
    Tape tape = new Tape(signal);
    long first = Math.round(fromSeconds * rateHz);
    for (long passed = 0; passed < first && tape.reaches(passed + 1); passed += 1 << 16) {
      tape.release(passed);
    }
    Block part = tape.readUpTo(first, (int) Math.round((toSeconds - fromSeconds) * rateHz));
    TriscanException.require(
        part.length() > 1,
        "the signal has no samples to draw at " + Text.number(fromSeconds, 6) + " s");
    part.scale((float) fullScaleMv.orElse(1));
    return new Trace(
        fullScaleMv.isPresent() ? "mV" : "of full scale",
        part.length() / rateHz,
        part.complex() ? List.of("I", "Q") : List.of("signal"),
        part.complex() ? List.of(part.re(), part.im()) : List.of(part.re()));
  }

  /** The frequency of an FM signal's samples, in hertz. */
  public static Trace tone(Trace samples) {
    List<float[]> parts = samples.curves();
    double rateHz = parts.get(0).length / samples.seconds();
    SampleSource audio = SampleSource.of(rateHz, Block.real(parts.get(0)));
    float[] hz =
        Discriminator.hertz(
                new BandFilter(audio, TONES_HZ, new Slope(1400, 1800)::lowPass, 400, 8000))
            .readAll()
            .re();
    Floats.affine(hz, 1, (float) TONES_HZ, hz.length);
    return new Trace("Hz", samples.seconds(), List.of("tone"), List.of(hz));
  }

  /**
   * When a line of a picture starts and ends. Lines count from 1: through the frame in television,
   * and as sent in slow scan.
   */
  public static double[] line(Reception found, int number) {
    Measurements measured = found.measured();
    double step =
        (found.mode().isVideo()
                ? found.mode().seconds()
                : measured.endSeconds() - measured.startSeconds())
            / 20_000;
    int count = 0;
    double start = Double.NaN;
    TriscanException.require(
        !(found.mode() instanceof TvMode tv) || number <= tv.raster().lines(),
        "the picture has no line " + number);
    List<Integer> before = List.of();
    for (int k = 0;
        measured.startSeconds() + k * step < measured.endSeconds() + 2 * step && k < 40_000;
        k++) {
      double seconds = measured.startSeconds() + k * step;
      Timeline.Place place = measured.timeline().at(seconds);
      List<Integer> now = List.of(place.field(), place.line());
      if (!now.equals(before) && count == number) {
        return new double[] {start, seconds};
      }
      if (!now.equals(before) && place.line() >= 0) {
        count++;
        start = Math.max(0, seconds - step);
      }
      before = now;
    }
    TriscanException.require(count == number, "the picture has no line " + number);
    return new double[] {start, measured.endSeconds()};
  }
}
