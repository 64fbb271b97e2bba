package org.triscan.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.signal.Scanner;

/**
 * A recording as the receivers share it: whole for television, and narrowed to a station for slow
 * scan.
 */
public final class Radio {
  /** No mode fits in a lower sample rate. */
  public static final double LEAST_RATE_HZ = 2400;

  /** A recording faster than this is narrowed before slow scan is looked for. */
  private static final double WIDE_HZ = 200e3;

  /** A recording faster than this is taken for television, since searching it for more is slow. */
  private static final double WIDEST_HZ = 10.5e6;

  private final SharedTape wideband;
  private final OptionalDouble tunedHz;
  private final @Nullable IqBand band;
  private final NoiseGate gate = new NoiseGate();
  private final List<Scanner> feeders = new ArrayList<>();
  private @Nullable SharedTape narrowband;
  private @Nullable Outlet strongest;

  /** With a frequency, only the station there is received from IQ. */
  public Radio(SampleSource signal, OptionalDouble tunedHz, Workers workers) {
    this.tunedHz = tunedHz;
    wideband = new SharedTape(signal);
    band = signal.format().complex() ? new IqBand(wideband, tunedHz, workers) : null;
  }

  /**
   * Whether a recording is worth searching for slow scan, which it always is for a mode that was
   * asked for.
   */
  public static boolean suitsSlowScan(SignalFormat format, boolean askedFor) {
    return format.rateHz() >= LEAST_RATE_HZ && (format.rateHz() < WIDEST_HZ || askedFor);
  }

  public SharedTape wideband() {
    return wideband;
  }

  /** The recording at 200 kHz or less; of wide IQ, the part around its strongest station. */
  public SharedTape narrowband() {
    if (narrowband == null) {
      narrowband =
          wideband.rateHz() <= WIDE_HZ && (band == null || tunedHz.isEmpty())
              ? wideband
              : narrowed();
    }
    return narrowband;
  }

  private SharedTape narrowed() {
    if (band == null) {
      Downsampler downsampler = new Downsampler(wideband);
      feeders.add(downsampler);
      return downsampler.output();
    }
    strongest = band.strongest();
    return new SharedTape(strongest.samples());
  }

  /**
   * The stages that narrow the recording for the scanners that have been made. They find nothing,
   * but take turns with those, so that the wide recording is never held for long.
   */
  public List<Scanner> feeders() {
    return Stream.concat(feeders.stream(), band().filter(IqBand::isInUse).stream()).toList();
  }

  /** For the narrowband. */
  public NoiseGate gate() {
    return gate;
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
}
