package org.triscan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.triscan.dsp.Resampler;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Tape;
import org.triscan.dsp.Workers;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.receive.FastFaxScanner;
import org.triscan.picture.Picture;
import org.triscan.radio.Demodulation;
import org.triscan.radio.Tuner;
import org.triscan.signal.Mode;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.SstvScanner;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.TvOptions;
import org.triscan.tv.TvScanner;

/**
 * Finds the pictures in a signal, whatever their mode. Set it up, then {@link #decode} any number
 * of signals.
 */
public final class Decoder {
  /** No mode fits in a lower sample rate. */
  public static final double LEAST_RATE_HZ = 2400;

  /** The most of a recording that is held for the scanners to go back to. */
  private static final long HISTORY_SAMPLES = 6 << 20;

  /** An IQ recording faster than this is first narrowed to its strongest signal. */
  private static final double WIDE_HZ = 200e3;

  /** Above this rate only television is looked for, unless a mode is named. */
  private static final double WIDEST_HZ = 10.5e6;

  /** How far back a slow-scan scanner may want to read. */
  private static final double HISTORY_SECONDS = 24;

  private Optional<Range> range = Optional.empty();
  private Optional<Mode> mode = Optional.empty();
  private boolean denoise = true;
  private Optional<Consumer<Picture>> preview = Optional.empty();
  private Workers workers = Workers.NONE;
  private FastFaxOptions fastFax = FastFaxOptions.DEFAULT;
  private TvOptions television = TvOptions.DEFAULT;

  /** Looks for this mode only. */
  public Decoder mode(Mode only) {
    mode = Optional.of(only);
    return this;
  }

  /** Whether to reduce noise, by as much as is measured. It is on unless switched off. */
  public Decoder denoise(boolean on) {
    denoise = on;
    return this;
  }

  /** Shows a slow-scan picture as it builds up. */
  public Decoder preview(Consumer<Picture> viewer) {
    preview = Optional.of(viewer);
    return this;
  }

  public Decoder workers(Workers threads) {
    workers = threads;
    return this;
  }

  public Decoder fastFax(FastFaxOptions options) {
    fastFax = options;
    return this;
  }

  /** Classic SSTV's YCbCr range, which is otherwise judged from the picture. */
  public Decoder range(Range known) {
    range = Optional.of(known);
    return this;
  }

  public Decoder television(TvOptions options) {
    television = options;
    return this;
  }

  /**
   * The pictures in order. The signal is read only as far as each one's end, so this suits a live
   * stream.
   */
  public Stream<Reception> decode(SampleSource signal) {
    Receiving receiving = new Receiving(denoise, preview, workers);
    Supplier<Optional<Reception>> next = scan(signal, receiving);
    return Stream.generate(next).takeWhile(Optional::isPresent).map(Optional::orElseThrow);
  }

  private boolean wants(Class<? extends Mode> system) {
    return mode.isEmpty() || system.isInstance(mode.get());
  }

  private Supplier<Optional<Reception>> scan(SampleSource signal, Receiving receiving) {
    double rateHz = signal.format().rateHz();
    Tape recording = new Tape(signal, Math.max(HISTORY_SAMPLES, (long) (0.1 * rateHz)));
    List<Scanner> scanners = new ArrayList<>();
    if (wants(TvMode.class) && rateHz >= TvScanner.LEAST_RATE_HZ) {
      scanners.add(
          new TvScanner(
              recording,
              mode.map(only -> List.of((TvMode) only)).orElse(TvModes.ALL),
              television,
              receiving));
    }
    boolean slow =
        !(mode.orElse(FastFax.DEFAULT) instanceof TvMode)
            && rateHz >= LEAST_RATE_HZ
            && (rateHz < WIDEST_HZ || mode.isPresent());
    Optional<Tuner> tuner =
        slow && signal.format().complex() && rateHz > WIDE_HZ
            ? Optional.of(new Tuner(recording.from(0)))
            : Optional.empty();
    Tape narrow =
        !slow || rateHz <= WIDE_HZ
            ? recording
            : new Tape(
                tuner
                    .<SampleSource>map(tuned -> tuned)
                    .orElseGet(() -> Resampler.to(192e3, recording.from(0), 60e3, Workers.NONE)),
                HISTORY_SAMPLES);
    if (slow && wants(SstvMode.class)) {
      for (Demodulation tuning :
          signal.format().complex()
              ? Demodulation.values()
              : new Demodulation[] {Demodulation.AUDIO}) {
        scanners.add(
            new SstvScanner(narrow, tuning, mode.map(SstvMode.class::cast), range, receiving));
      }
    }
    if (slow && wants(FastFax.class)) {
      scanners.add(new FastFaxScanner(narrow, fastFax, receiving));
    }
    if (scanners.isEmpty()) {
      return Optional::empty;
    }
    return () -> {
      // The scanner that is furthest behind goes next, so pictures come in order and little need be
      // held.
      while (true) {
        Scanner last =
            Collections.min(scanners, Comparator.comparingDouble(Scanner::positionSeconds));
        if (Double.isInfinite(last.positionSeconds())) {
          recording.release(recording.end());
          return Optional.empty();
        }
        narrow.release((long) ((last.positionSeconds() - HISTORY_SECONDS) * narrow.rateHz()));
        Optional<Reception> found = last.step();
        if (found.isPresent()) {
          scanners.forEach(scanner -> scanner.skipTo(found.get().measured().endSeconds()));
          return last instanceof FastFaxScanner
              ? found.map(
                  got -> got.with(got.measured().shifted(tuner.map(Tuner::centreHz).orElse(0.0))))
              : found;
        }
      }
    };
  }
}
