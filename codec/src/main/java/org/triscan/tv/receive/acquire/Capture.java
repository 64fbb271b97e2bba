package org.triscan.tv.receive.acquire;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.receive.Choice;
import org.triscan.receive.Selector;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.receive.path.FrontEnd;
import org.triscan.tv.receive.track.LineRhythm;
import org.triscan.tv.receive.track.RasterFinder;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.rf.Swing;
import org.triscan.tv.rf.VideoFilter;
import org.triscan.tv.rf.VisionDemodulator;

/**
 * The recording as television reads it: forwards for frames, and again from the last good frame for
 * probes. Times are in seconds of the recording.
 */
public final class Capture {
  /** From one look for lines to the next. A look and a hop fit in the shortest frame. */
  public static final double HOP_SECONDS = 0.02;

  /** Enough for a whole frame of any standard, wherever it starts. */
  public static final double PROBE_SECONDS = 0.05;

  /** How long before the look that finds them lines may have begun. */
  private static final double LOOK_BACK_SECONDS = 3 * HOP_SECONDS;

  /**
   * Covers the frames that the most workers read ahead, those in doubt, and the wait for syncs that
   * have gone.
   */
  private static final double LOOK_AHEAD_SECONDS = 1.4;

  /** The prior for the standard that was asked for. PAL's bursts fit SÉCAM IV worse by 29. */
  private static final double WANTED_NATS = 20;

  /** A stretch that has lines. */
  public record Span(double from, double to) {}

  private final Cursor cursor;
  private final double rateHz;
  private final List<TvMode> modes;
  private final Optional<TvMode> wanted;
  private double readTo;

  /**
   * Every standard is proposed, and the wanted one first, so that a grey picture is given in it.
   */
  public Capture(SharedTape recording, Optional<TvMode> wanted) {
    cursor = recording.cursor(LOOK_BACK_SECONDS, LOOK_AHEAD_SECONDS);
    rateHz = recording.rateHz();
    this.wanted = wanted;
    modes =
        Stream.concat(
                wanted.stream(),
                TvModes.ALL.stream().filter(mode -> wanted.isEmpty() || !isWanted(mode)))
            .toList();
  }

  /** Gives up what lies well before a time. */
  public void moveTo(double seconds) {
    cursor.moveTo(seconds);
  }

  /** The time of the first sample that can still be read, at or after a time. */
  public double held(double seconds) {
    return sample(seconds) / rateHz;
  }

  /** How far it has been read for frames. */
  public double readTo() {
    return readTo;
  }

  public boolean reaches(double seconds) {
    return cursor.reaches(sample(seconds));
  }

  /**
   * The signal from a time on. It stays held until {@link #moveTo}, as far as the look-ahead
   * allows.
   */
  public SampleSource from(double seconds) {
    readTo = held(seconds);
    return cursor
        .from(sample(seconds))
        .map(
            cursor.format(),
            block -> {
              readTo += block.length() / rateHz;
              cursor.moveTo(readTo + 2 * PROBE_SECONDS - LOOK_AHEAD_SECONDS);
              return block;
            });
  }

  Block between(double from, double to) {
    return cursor.readUpTo(sample(from), (int) Math.max(0, sample(to) - sample(from)));
  }

  /**
   * If there are lines at a time: where they begin, but not before {@code earliest}, and how far
   * they go on within a probe's length.
   */
  public Optional<Span> linesAt(double at, double earliest) {
    return rhythmAt(at)
        .map(
            rhythm -> {
              double from = held(Math.min(at, Math.max(earliest, at - LOOK_BACK_SECONDS)));
              Block signal = between(from, at + LineRhythm.FOLD_SECONDS + PROBE_SECONDS);
              LineRhythm.Span lines =
                  LineRhythm.span(
                      rhythm.fm() ? discriminated(signal) : signal,
                      rateHz,
                      rhythm.lineHz(),
                      (int) ((held(at) - from + LineRhythm.FOLD_SECONDS) * rateHz));
              return new Span(from + lines.from() / rateHz, from + lines.to() / rateHz);
            });
  }

  /** The first look between two times that finds lines. */
  public OptionalDouble firstLines(double from, double to) {
    return DoubleStream.iterate(held(from), at -> at < to, at -> at + LineRhythm.FOLD_SECONDS)
        .filter(at -> rhythmAt(at).isPresent())
        .findFirst();
  }

  /**
   * The station whose lines are the first between two times, probed no further than {@code limit}.
   */
  public Optional<Station> firstStation(double from, double to, double limit) {
    OptionalDouble at = firstLines(from, to);
    return at.isEmpty()
        ? Optional.empty()
        : linesAt(at.getAsDouble(), from)
            .flatMap(lines -> identify(lines.from(), Math.min(limit, lines.to())));
  }

  /** Whose a stretch is, with no repair and no word in the log. */
  public Optional<Station> identify(double from, double to) {
    return identify(from, to, new Selector(Set.of(), line -> {})).map(Choice::model);
  }

  /** Probes the start of a stretch. */
  public Optional<Choice<Station>> identify(double from, double to, Selector selector) {
    Block probe = between(from, Math.min(to, from + PROBE_SECONDS));
    if (probe.length() < LineRhythm.FOLD_SECONDS / 2 * rateHz) {
      return Optional.empty();
    }
    Optional<Choice<Station>> best = StationFinder.identify(probe, rateHz, modes, selector);
    if (wanted.isEmpty() || best.filter(found -> isWanted(found.model().mode())).isPresent()) {
      return best;
    }
    double toBeat = best.map(found -> found.fitted().evidence().nats()).orElse(0.0) - WANTED_NATS;
    return StationFinder.identify(probe, rateHz, List.of(wanted.get()), selector)
        .filter(found -> found.fitted().evidence().nats() > toBeat)
        .or(() -> best);
  }

  /** Whether pictures in a standard were asked for. */
  public boolean isWanted(TvMode mode) {
    return wanted.map(only -> only.name().equals(mode.name())).orElse(true);
  }

  /** A station that was probed at one time, for a receiver that starts at an earlier one. */
  public Station startedEarlier(Station station, double probed, double start) {
    RasterFinder.Found raster = station.raster();
    // A synchronous detector's sign depends on the carrier's phase where it starts.
    int polarity =
        station
            .radio()
            .filter(unused -> start < probed)
            .flatMap(
                radio -> {
                  Block video =
                      VisionDemodulator.detect(
                          between(start, probed + PROBE_SECONDS),
                          rateHz,
                          radio.vision(),
                          VideoFilter.SYNCS);
                  int lead = (int) (sample(probed) - sample(start));
                  return RasterFinder.find(
                      video.slice(lead, video.length() - lead), rateHz, List.of(raster.nominal()));
                })
            .map(RasterFinder.Found::polarity)
            .orElse(raster.polarity());
    return station.with(raster.earlier(held(probed) - held(start)).withPolarity(polarity));
  }

  private record Rhythm(double lineHz, boolean fm) {}

  private Optional<Rhythm> rhythmAt(double at) {
    // A narrow capture is usually hours of slow scan, so a glance comes first.
    if (isNarrow()
        && !LineRhythm.mayHaveLines(
            between(
                at + LineRhythm.FOLD_SECONDS - 2 * LineRhythm.GLANCE_SECONDS,
                at + LineRhythm.FOLD_SECONDS - LineRhythm.GLANCE_SECONDS),
            rateHz)) {
      return Optional.empty();
    }
    Block look = between(at, at + LineRhythm.FOLD_SECONDS);
    OptionalDouble plain = LineRhythm.lineHz(look, rateHz);
    boolean fm =
        plain.isEmpty() && look.complex() && rateHz >= FrontEnd.NARROW_HZ && look.length() > 1;
    OptionalDouble lineHz = fm ? LineRhythm.lineHz(discriminated(look), rateHz) : plain;
    return lineHz.stream().mapToObj(hz -> new Rhythm(hz, fm)).findFirst();
  }

  private Block discriminated(Block signal) {
    return FmVideo.detect(SampleSource.of(rateHz, signal), new Swing(0, 0.5)).readAll();
  }

  private long sample(double seconds) {
    return Math.max(cursor.earliest(), Math.round(seconds * rateHz));
  }

  /** Whether it is too narrow for any standard's colour. */
  public boolean isNarrow() {
    return rateHz < FrontEnd.NARROW_HZ;
  }
}
