package org.triscan;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.picture.Picture;
import org.triscan.radio.Radio;
import org.triscan.signal.Forced;
import org.triscan.signal.Marks;
import org.triscan.signal.Mode;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.sstv.Range;
import org.triscan.system.ModeFamily;
import org.triscan.system.Settings;
import org.triscan.tv.TvOptions;

/**
 * Finds the pictures in a signal, whatever their mode. Set it up, then {@link #decode} any number
 * of signals.
 */
public final class Decoder {
  /** No mode fits in a lower sample rate. */
  public static final double LEAST_RATE_HZ = Radio.LEAST_RATE_HZ;

  private final Settings settings = new Settings();
  private Optional<Mode> mode = Optional.empty();
  private boolean denoise = true;
  private Optional<Consumer<Picture>> preview = Optional.empty();
  private Consumer<Sign> seen = sign -> {};
  private OptionalDouble tunedHz = OptionalDouble.empty();
  private Workers workers = Workers.NONE;
  private Optional<Recycler> recycler = Optional.empty();

  private Set<Repair> repairs = EnumSet.allOf(Repair.class);
  private Consumer<String> log = line -> {};

  /**
   * The repairs that may be made. By default all may; with none, the picture shows what the path
   * did.
   */
  public Decoder repairs(Set<Repair> allowed) {
    repairs = Set.copyOf(allowed);
    return this;
  }

  /**
   * Tells of each reading of the signal that was tried, with its score. The words may change
   * between releases.
   */
  @Internal
  public Decoder log(Consumer<String> listener) {
    log = listener;
    return this;
  }

  /**
   * With a slow-scan {@link #mode}, reads one picture from the signal's start, whatever is there.
   */
  @Internal
  public Decoder force(Forced placement) {
    settings.put(Forced.class, placement);
    return this;
  }

  /** Looks for this mode only. */
  public Decoder mode(Mode only) {
    mode = Optional.of(only);
    return this;
  }

  /** Looks only for the mode of this name, such as "pd120". */
  public Decoder mode(String name) {
    return mode(Modes.named(name));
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

  /** Tells of what looked like a picture and gave none. */
  public Decoder seen(Consumer<Sign> listener) {
    seen = listener;
    return this;
  }

  /** Receives only the slow-scan station this far from the middle of an IQ recording. */
  public Decoder tune(double hz) {
    tunedHz = OptionalDouble.of(hz);
    return this;
  }

  public Decoder workers(Workers threads) {
    workers = threads;
    return this;
  }

  /**
   * For a caller that gives the planes of each picture of video back when it has done with them.
   */
  @Internal
  public Decoder recycler(Recycler shared) {
    recycler = Optional.of(shared);
    return this;
  }

  public Decoder fastFax(FastFaxOptions options) {
    settings.put(FastFaxOptions.class, options);
    return this;
  }

  /** Classic SSTV's YCbCr range, which is otherwise judged from the picture. */
  public Decoder range(Range known) {
    settings.put(Range.class, known);
    return this;
  }

  public Decoder television(TvOptions options) {
    settings.put(TvOptions.class, options);
    return this;
  }

  /**
   * The pictures in order. The signal is read only as far as each one's end, so this suits a live
   * stream.
   */
  public Stream<Reception> decode(SampleSource signal) {
    return decode(signal, new Marks());
  }

  /** The same, with what the signal's file says is damaged. */
  @Internal
  public Stream<Reception> decode(SampleSource signal, Marks marks) {
    Receiving receiving =
        new Receiving(
            denoise,
            preview,
            seen,
            workers,
            recycler.orElseGet(Recycler::new),
            repairs,
            log,
            marks);
    Radio radio = new Radio(signal, tunedHz, workers);
    List<Scanner> scanners = new ArrayList<>();
    Modes.FAMILIES.forEach(family -> scanners.addAll(scanners(family, radio, receiving)));
    scanners.addAll(radio.feeders());
    return Stream.generate(new Turns(scanners)::next)
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow);
  }

  private <M extends Mode> List<Scanner> scanners(
      ModeFamily<M> family, Radio radio, Receiving receiving) {
    boolean wanted = mode.isEmpty() || family.type().isInstance(mode.get());
    return wanted
        ? family.scanners(radio, mode.map(family.type()::cast), settings, receiving)
        : List.of();
  }
}
