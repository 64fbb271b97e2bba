package org.triscan.radio;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Block;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.signal.Claim;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;

/** An IQ recording as its stations, which are found as it is read. */
public final class IqBand implements Scanner {
  /** Of each kind at one time; the strongest win. */
  static final int MAX_STATIONS = 16;

  /** For one station. It holds the longest picture of one sideband. */
  private static final long MAX_QUEUED_SAMPLES = 8 << 20;

  /**
   * In a full band, a new station takes the place of one with this share of its power, or of one
   * that has been silent for this long.
   */
  private static final double DISPLACED = 0.03;

  private static final double SILENT_SECONDS = 5;

  /**
   * A signal with less of the band's power than this, which comes and goes with a picture give or
   * take these seconds, is that picture's spur.
   */
  private static final double SPUR = 1e-3;

  private static final double SPUR_SECONDS = 7;

  /** Longer than a search lags the band. */
  private static final double EXPLAINED_KEPT_SECONDS = 1000;

  /** Longer than a fade lasts. */
  private static final double FORGET_SECONDS = 30;

  private static final double AUDIO_HOLDS_SECONDS = 3;

  /**
   * The band around the strongest station: its rate, the width that counts as that station, and how
   * far it may stray before the band moves.
   */
  private static final double STRONGEST_RATE_HZ = 72_000;

  private static final double STRONGEST_WIDTH_HZ = 16_000;
  private static final double STRONGEST_REACH_HZ = 33_000;

  private record Explained(double centreHz, double reachHz, double fromSeconds, double toSeconds) {}

  private final List<Explained> explained = new ArrayList<>();
  private final Map<Emitter, Explained> inProgress = new HashMap<>();
  private final Supplier<Channelizer> opener;
  private @Nullable Channelizer channelizer;
  private final Unsearched unsearched = new Unsearched(FORGET_SECONDS);
  private boolean ended;
  private final OptionalDouble tunedHz;
  private final double rateHz;
  private final List<Emitter> active = new ArrayList<>();
  private final List<Emitter> fresh = new ArrayList<>();
  private @Nullable Outlet strongest;
  private boolean wantsStations;
  private double audioSeconds = Double.NEGATIVE_INFINITY;

  /** With a frequency, only what lies there is found. */
  IqBand(SharedTape recording, OptionalDouble tunedHz, Workers workers) {
    this.tunedHz = tunedHz;
    rateHz = recording.rateHz();
    opener = () -> new Channelizer(recording, this::survey, workers);
  }

  /** Made at first use, since its cursor would otherwise hold the whole recording. */
  private Channelizer channelizer() {
    if (channelizer == null) {
      channelizer = opener.get();
    }
    return channelizer;
  }

  boolean isInUse() {
    return channelizer != null;
  }

  /** The neighbourhood of the strongest station. It moves only when that leaves its middle. */
  Outlet strongest() {
    if (strongest == null) {
      strongest = channelizer().open(0, STRONGEST_RATE_HZ);
      centre(strongest, tunedHz.orElse(0));
    }
    return strongest;
  }

  private static void centre(Outlet outlet, double hz) {
    outlet.centreHz = hz;
    outlet.lowHz = hz - STRONGEST_REACH_HZ;
    outlet.highHz = hz + STRONGEST_REACH_HZ;
  }

  /** How far stations have been looked for. */
  public double seconds() {
    return channelizer().seconds();
  }

  public OptionalDouble tunedHz() {
    return tunedHz;
  }

  /**
   * Whether the two channels were stereo audio of late. A pause in that says nothing either way.
   */
  private boolean isAudio() {
    return seconds() - audioSeconds < AUDIO_HOLDS_SECONDS;
  }

  /**
   * Notes that a picture explains a band until some time, which spares other searches that part.
   */
  public void explain(double centreHz, double reachHz, double fromSeconds, double toSeconds) {
    explained.removeIf(old -> old.toSeconds() < fromSeconds - EXPLAINED_KEPT_SECONDS);
    explained.add(new Explained(centreHz, reachHz, fromSeconds, toSeconds));
  }

  /** Notes that a station is in the middle of a picture that fills a band, around some time. */
  public void occupy(Emitter station, double reachHz, double fromSeconds, double toSeconds) {
    inProgress.keySet().retainAll(active);
    inProgress.put(station, new Explained(station.hz(), reachHz, fromSeconds, toSeconds));
  }

  /** Whether a picture there has been received, or is being. */
  public boolean isTaken(double hz, double seconds) {
    return isExplained(hz, seconds) || isOccupied(hz, seconds);
  }

  private boolean isOccupied(double hz, double seconds) {
    return inProgress.values().stream()
        .anyMatch(
            part ->
                Math.abs(hz - part.centreHz()) < part.reachHz()
                    && part.fromSeconds() <= seconds
                    && seconds <= part.toSeconds());
  }

  public boolean isExplained(double hz, double seconds) {
    return explainedAt(seconds).anyMatch(part -> Math.abs(hz - part.centreHz()) < part.reachHz());
  }

  /**
   * Whether a station is so weak, or has gone unheard so long, that it may be the rounding error of
   * a picture that is on the air then.
   */
  public boolean mayBeSpur(Emitter station, double seconds) {
    return (station.usualShare() < SPUR / 10 || station.heardSeconds() < seconds)
        && explainedAt(seconds).findAny().isPresent();
  }

  private Stream<Explained> explainedAt(double seconds) {
    return explained.stream()
        .filter(part -> seconds >= part.fromSeconds() && seconds <= part.toSeconds());
  }

  @Override
  public double reachSeconds() {
    return ended ? Double.POSITIVE_INFINITY : seconds() + Channelizer.LOOK_AHEAD_SECONDS;
  }

  @Override
  public Optional<Reception> step() {
    ended = !channelizer().advance();
    return Optional.empty();
  }

  /** Television fills the band, and so ends every station. */
  @Override
  public void passOver(Claim claim) {
    if (claim.isWholeBand()
        && claim.fromSeconds() <= seconds() + Channelizer.LOOK_AHEAD_SECONDS / 2) {
      List.copyOf(active).forEach(this::close);
      channelizer().skipTo(claim.toSeconds());
    }
  }

  /**
   * The stations that went unsearched for lack of room and were last heard before a time, each told
   * once. A part of a picture that was received is none.
   */
  public List<Sign> dropped(double beforeSeconds) {
    return unsearched.take(beforeSeconds).stream()
        .filter(
            gap ->
                !isExplained(gap.hz(), (gap.fromSeconds() + gap.toSeconds()) / 2) && !isSpur(gap))
        .map(Unsearched.Gap::sign)
        .toList();
  }

  private boolean isSpur(Unsearched.Gap gap) {
    return gap.share() < SPUR && isNearPicture(gap.fromSeconds()) && isNearPicture(gap.toSeconds());
  }

  private boolean isNearPicture(double seconds) {
    return explained.stream()
        .anyMatch(
            part ->
                part.fromSeconds() - SPUR_SECONDS < seconds
                    && seconds < part.toSeconds() + SPUR_SECONDS);
  }

  /** The stations found since the last call. None is looked for before the first. */
  public List<Emitter> newStations() {
    wantsStations = true;
    channelizer();
    List<Emitter> found = List.copyOf(fresh);
    fresh.clear();
    return found;
  }

  private void survey(Occupation occupation, Block samples) {
    if (strongest != null && tunedHz.isEmpty()) {
      for (Occupation.Band band :
          occupation.bands(STRONGEST_WIDTH_HZ, STRONGEST_WIDTH_HZ, 0.1, 1)) {
        if (band.share() > 0.5
            && Math.abs(band.centreHz() - strongest.centreHz) > STRONGEST_WIDTH_HZ) {
          centre(strongest, band.centreHz());
        }
      }
    }
    if (Stereo.isAudio(samples, rateHz)) {
      audioSeconds = seconds();
    } else if (!isPause(occupation)) {
      audioSeconds = Double.NEGATIVE_INFINITY;
    }
    for (Emitter.Kind kind :
        wantsStations && !isAudio() ? List.of(Emitter.Kind.values()) : List.<Emitter.Kind>of()) {
      for (Occupation.Band band :
          occupation.bands(kind.widthHz, kind.apartHz, kind.leastOverNoise, 4 * MAX_STATIONS)) {
        note(kind, band.centreHz(), band.share());
      }
    }
    for (Emitter station : List.copyOf(active)) {
      if (seconds() - station.heardSeconds()
          > (isAudio() || isClick(station) ? AUDIO_HOLDS_SECONDS : FORGET_SECONDS)) {
        close(station);
      } else if (station.outlet().queuedSamples() > MAX_QUEUED_SAMPLES) {
        unsearched.cut(station.hz(), station.share(), seconds());
        close(station);
      }
    }
  }

  /** Whether nothing stands well above the noise. */
  private static boolean isPause(Occupation occupation) {
    return occupation.bands(Emitter.Kind.SSB.widthHz, Emitter.Kind.SSB.apartHz, 1, 1).isEmpty();
  }

  /** A strong signal splatters over the band for a moment when it starts or stops. */
  private static boolean isClick(Emitter station) {
    return station.timesHeard() <= 2 && station.share() < SPUR;
  }

  /** Stops following a station. */
  public void close(Emitter station) {
    channelizer().close(station.outlet());
    active.remove(station);
  }

  private void note(Emitter.Kind kind, double hz, double share) {
    List<Emitter> alike = active.stream().filter(station -> station.kind() == kind).toList();
    Optional<Emitter> known =
        alike.stream()
            .filter(station -> Math.abs(station.hz() - hz) < 0.7 * kind.apartHz)
            .min(Comparator.comparingDouble(station -> Math.abs(station.hz() - hz)));
    if (known.isPresent()) {
      known.get().heard(hz, seconds(), share);
    } else if (Math.abs(tunedHz.orElse(hz) - hz) < kind.apartHz / 2 + 1500
        && !isOccupied(hz, seconds())) {
      if (alike.size() < MAX_STATIONS || makeRoom(alike, share)) {
        Emitter station = new Emitter(kind, channelizer(), hz, share);
        active.add(station);
        fresh.add(station);
      } else {
        unsearched.note(hz, kind.apartHz, share, seconds());
      }
    }
  }

  private boolean makeRoom(List<Emitter> alike, double share) {
    ToDoubleFunction<Emitter> worth =
        station -> seconds() - station.heardSeconds() > SILENT_SECONDS ? 0 : station.share();
    Optional<Emitter> least =
        alike.stream()
            .min(Comparator.comparingDouble(worth))
            .filter(station -> worth.applyAsDouble(station) < DISPLACED * share);
    least.ifPresent(this::close);
    return least.isPresent();
  }
}
