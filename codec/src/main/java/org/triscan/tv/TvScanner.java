package org.triscan.tv;

import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Cursor;
import org.triscan.dsp.Kernels;
import org.triscan.dsp.SharedTape;
import org.triscan.signal.Claim;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.tv.front.FrontEnd;
import org.triscan.tv.sync.RasterFinder;

/** Finds television in a capture, composite or RF, and tells its standard by itself. */
public final class TvScanner implements Scanner {
  /** Below this rate not even the syncs and a coarse picture fit. */
  public static final double LEAST_RATE_HZ = 2e6;

  private static final double HOP_SECONDS = 0.02;

  /** Enough for a whole frame of any standard, wherever it starts. */
  private static final double PROBE_SECONDS = 0.05;

  /** More than noise makes two probes of one signal differ. */
  private static final double BETTER_QUALITY = 0.15;

  private static final double LOOK_AHEAD_SECONDS = 0.5;

  private final Cursor recording;
  private Optional<Claim> claim = Optional.empty();
  private final List<TvMode> modes;
  private final TvOptions options;
  private final Receiving receiving;
  private Optional<Broadcast> broadcast = Optional.empty();
  private String lastMode = "";
  private double lastEndSeconds;
  private double position;
  private double searchedTo;

  public TvScanner(
      SharedTape recording, List<TvMode> modes, TvOptions options, Receiving receiving) {
    Kernels.preferVectors();
    this.recording =
        recording.cursor(
            recording.rateHz() < FrontEnd.NARROW_HZ ? 10 * HOP_SECONDS : PROBE_SECONDS,
            LOOK_AHEAD_SECONDS);
    this.modes = modes;
    this.options = options;
    this.receiving = receiving;
  }

  @Override
  public double reachSeconds() {
    return position + LOOK_AHEAD_SECONDS;
  }

  @Override
  public Optional<Claim> claim() {
    return claim;
  }

  /** Slow scan is narrow, and says nothing of the rest of the band. */
  @Override
  public void passOver(Claim other) {}

  private void skipTo(double seconds) {
    position = Math.max(position, seconds);
    searchedTo = Math.max(searchedTo, seconds);
  }

  @Override
  public Optional<Reception> step() {
    if (broadcast.isEmpty()) {
      broadcast = search();
    }
    Optional<Reception> found = broadcast.flatMap(Broadcast::next);
    double from =
        claim
            .filter(known -> known.toSeconds() >= position)
            .map(Claim::fromSeconds)
            .orElse(position);
    claim = broadcast.map(going -> Claim.wholeBand(from, going.endSeconds()));
    claim.ifPresent(own -> skipTo(own.toSeconds()));
    if (found.isEmpty()) {
      broadcast = Optional.empty();
      position += hopSeconds();
      recording.moveTo(position);
      position =
          recording.reaches((long) ((position + 0.003) * recording.rateHz()))
              ? position
              : Double.POSITIVE_INFINITY;
      recording.moveTo(position);
    }
    return found.map(this::withChange);
  }

  /** What the old standard's receiver had read ahead is gone, so the gap is named. */
  private Reception withChange(Reception next) {
    boolean changed = !lastMode.isEmpty() && !lastMode.equals(next.mode().name());
    double gapSeconds = next.measured().startSeconds() - lastEndSeconds;
    lastMode = next.mode().name();
    lastEndSeconds = next.measured().endSeconds();
    return changed
        ? next.warned(
            "the standard changes to "
                + lastMode
                + ", after "
                + Text.number(gapSeconds, 2)
                + " s without a picture")
        : next;
  }

  private Optional<Broadcast> search() {
    double rateHz = recording.rateHz();
    long at = Math.max(recording.earliest(), Math.round(position * rateHz));
    position = at / rateHz;
    if (!StationFinder.hasLines(part(at, 0.01), rateHz)) {
      return Optional.empty();
    }
    // The signal may have begun since the last look.
    long first =
        Math.max(
            recording.earliest(),
            Math.round(Math.max(searchedTo, position - hopSeconds()) * rateHz));
    Optional<Station> found = identify(at);
    if (found.isEmpty()) {
      receiving
          .seen()
          .accept(
              new Sign(
                  "lines at a television rate, but no syncs that fit a standard; check its sample rate",
                  false));
    }
    // Samples that are lost within a probe spoil all that is learnt from it.
    long later = at + (long) (PROBE_SECONDS * rateHz);
    Optional<Station> better =
        found
            .map(station -> station.raster().quality() + BETTER_QUALITY)
            .filter(toBeat -> toBeat < RasterFinder.GOOD && recording.reaches(2 * later - at))
            .flatMap(toBeat -> identify(later).filter(again -> again.raster().quality() > toBeat));
    return better
        .or(() -> found)
        .map(
            station ->
                new Broadcast(
                    recording.followedFrom(first),
                    first / rateHz,
                    station,
                    new StandardWatch(station, () -> identify(recording.earliest())),
                    ((better.isPresent() ? later : at) - first) / rateHz,
                    options,
                    receiving));
  }

  private Optional<Station> identify(long at) {
    return new StationFinder(part(at, PROBE_SECONDS), recording.rateHz(), modes).identify();
  }

  /** Narrow recordings are mostly long ones of other things. */
  private double hopSeconds() {
    return recording.rateHz() < FrontEnd.NARROW_HZ ? 10 * HOP_SECONDS : HOP_SECONDS;
  }

  private Block part(long at, double seconds) {
    return recording.readUpTo(at, (int) (seconds * recording.rateHz()));
  }
}
