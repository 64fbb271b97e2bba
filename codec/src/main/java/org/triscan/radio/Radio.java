package org.triscan.radio;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Resampler;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Tape;
import org.triscan.dsp.Workers;

/**
 * A recording as the receivers share it: whole for television, and narrowed to a station for slow
 * scan.
 */
public final class Radio {
  /** No mode fits in a lower sample rate. */
  public static final double LEAST_RATE_HZ = 2400;

  /** The most of a recording that is held for the scanners to go back to. */
  private static final long HISTORY_SAMPLES = 6 << 20;

  /** How far back a slow-scan scanner may want to read. */
  private static final double HISTORY_SECONDS = 24;

  /** A recording faster than this is narrowed before slow scan is looked for. */
  private static final double WIDE_HZ = 200e3;

  /** A recording faster than this is taken for television, since searching it for more is slow. */
  private static final double WIDEST_HZ = 10.5e6;

  private final Tape wideband;
  private @Nullable Tape narrowband;
  private final OptionalDouble tunedHz;
  private final @Nullable IqBand band;
  private @Nullable Outlet strongest;
  private @Nullable NoiseGate gate;

  /** With a frequency, only the station there is received from IQ. */
  public Radio(SampleSource signal, OptionalDouble tunedHz, Workers workers) {
    this.tunedHz = tunedHz;
    wideband = new Tape(signal, Math.max(HISTORY_SAMPLES, (long) (0.1 * signal.format().rateHz())));
    band = signal.format().complex() ? new IqBand(wideband, tunedHz, workers) : null;
  }

  /**
   * Whether a recording is worth searching for slow scan, which it always is for a mode that was
   * asked for.
   */
  public static boolean suitsSlowScan(SignalFormat format, boolean askedFor) {
    return format.rateHz() >= LEAST_RATE_HZ && (format.rateHz() < WIDEST_HZ || askedFor);
  }

  public Tape wideband() {
    return wideband;
  }

  /** The recording at 200 kHz or less; of wide IQ, the part around its strongest station. */
  public Tape narrowband() {
    if (narrowband == null) {
      narrowband =
          wideband.rateHz() <= WIDE_HZ && (band == null || tunedHz.isEmpty())
              ? wideband
              : new Tape(narrowed(), HISTORY_SAMPLES);
    }
    return narrowband;
  }

  /** For the narrowband. */
  public NoiseGate gate() {
    if (gate == null) {
      gate = new NoiseGate(narrowband());
    }
    return gate;
  }

  private SampleSource narrowed() {
    if (band == null) {
      return Resampler.to(192e3, wideband.from(0), 60e3, Workers.NONE);
    }
    strongest = band.strongest();
    return strongest.samples();
  }

  /** The frequency in the recording that is now at the narrowband's 0 Hz. */
  public double centreHz() {
    return strongest == null ? 0 : strongest.centreHz;
  }

  /** The stations, if it has two channels. */
  public Optional<IqBand> band() {
    return Optional.ofNullable(band);
  }

  /** Whether the narrowband may be audio. */
  public boolean mayBeAudio() {
    return band == null || (wideband.rateHz() <= WIDE_HZ && tunedHz.isEmpty());
  }

  /** Forgets what no scanner will go back to, once all have searched up to a time. */
  public void searchedTo(double seconds) {
    if (Double.isInfinite(seconds)) {
      wideband.release(wideband.end());
      return;
    }
    Tape held = narrowband == null ? wideband : narrowband;
    held.release((long) ((seconds - HISTORY_SECONDS) * held.rateHz()));
  }
}
