package org.triscan.radio;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Block;
import org.triscan.dsp.Tape;
import org.triscan.dsp.Workers;

/** An IQ recording as its stations, which are found as it is read. */
public final class IqBand {
  /** Of each kind at one time; the strongest win. */
  private static final int MOST_STATIONS = 16;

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
  private final Channelizer channelizer;
  private final OptionalDouble tunedHz;
  private final double rateHz;
  private final List<Emitter> active = new ArrayList<>();
  private final List<Emitter> fresh = new ArrayList<>();
  private @Nullable Outlet strongest;
  private boolean wantsStations;
  private double audioSeconds = Double.NEGATIVE_INFINITY;

  /** With a frequency, only what lies there is found. */
  IqBand(Tape recording, OptionalDouble tunedHz, Workers workers) {
    this.tunedHz = tunedHz;
    rateHz = recording.rateHz();
    channelizer = new Channelizer(recording, this::survey, workers);
  }

  /** The neighbourhood of the strongest station. It moves only when that leaves its middle. */
  Outlet strongest() {
    if (strongest == null) {
      strongest = channelizer.open(0, STRONGEST_RATE_HZ);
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
    return channelizer.seconds();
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
    explained.removeIf(old -> old.toSeconds() < fromSeconds - FORGET_SECONDS);
    explained.add(new Explained(centreHz, reachHz, fromSeconds, toSeconds));
  }

  public boolean isExplained(double hz, double seconds) {
    return explainedAt(seconds).anyMatch(part -> Math.abs(hz - part.centreHz()) < part.reachHz());
  }

  public boolean isAnyExplained(double seconds) {
    return explainedAt(seconds).findAny().isPresent();
  }

  private Stream<Explained> explainedAt(double seconds) {
    return explained.stream()
        .filter(part -> seconds >= part.fromSeconds() && seconds <= part.toSeconds());
  }

  /** Looks a little further, and says whether the recording had more. */
  public boolean advance() {
    return channelizer.advance();
  }

  /** The stations found since the last call. None is looked for before the first. */
  public List<Emitter> newStations() {
    wantsStations = true;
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
    audioSeconds = Stereo.isAudio(samples, rateHz) ? seconds() : audioSeconds;
    for (Emitter.Kind kind :
        wantsStations && !isAudio() ? List.of(Emitter.Kind.values()) : List.<Emitter.Kind>of()) {
      for (Occupation.Band band :
          occupation.bands(kind.widthHz, kind.apartHz, kind.leastOverNoise, MOST_STATIONS)) {
        note(kind, band.centreHz(), band.share());
      }
    }
    for (Emitter station : List.copyOf(active)) {
      if (seconds() - station.heardSeconds() > (isAudio() ? AUDIO_HOLDS_SECONDS : FORGET_SECONDS)) {
        channelizer.close(station.outlet());
        active.remove(station);
      }
    }
  }

  private void note(Emitter.Kind kind, double hz, double share) {
    List<Emitter> alike = active.stream().filter(station -> station.kind() == kind).toList();
    Optional<Emitter> known =
        alike.stream()
            .filter(station -> Math.abs(station.hz() - hz) < 0.7 * kind.apartHz)
            .min(Comparator.comparingDouble(station -> Math.abs(station.hz() - hz)));
    if (known.isPresent()) {
      known.get().heard(hz, seconds(), share);
    } else if (alike.size() < MOST_STATIONS
        && Math.abs(tunedHz.orElse(hz) - hz) < kind.apartHz / 2 + 1500) {
      Emitter station = new Emitter(kind, channelizer, hz, share);
      active.add(station);
      fresh.add(station);
    }
  }
}
