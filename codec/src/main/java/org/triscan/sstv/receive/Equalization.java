package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.triscan.dsp.Workers;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.BlindEqualizer;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Timing;

/**
 * A picture's lines through whichever filter explains them best, or none. A blind filter can make a
 * steady envelope of the wrong thing, so its output must pass the judge and have clearer syncs.
 *
 * @param vouched whether the lines were convincing before any filter
 */
record Equalization(Track track, Optional<SstvPicture> picture, boolean vouched) {
  private static final double PILOT_SECONDS = 0.01;

  /**
   * Under quick fading a filter that follows steadies the envelope at the picture's cost, and the
   * syncs then gain nothing.
   */
  private static final double FOLLOWED_GAIN = 1.03;

  /**
   * With more ripple than this, beside a filter without them, pilots have mended the syncs alone.
   */
  private static final double MOST_RIPPLE_FOR_PILOTS = 3;

  /** Without a filter. */
  static Equalization plain(Sighting sighting, List<SstvMode> modes, AudioSegment audio) {
    Track track = Track.of(sighting, modes, audio);
    return new Equalization(track, track.picture(false), false);
  }

  static Equalization best(
      Sighting sighting, List<SstvMode> modes, AudioSegment audio, Workers workers) {
    Equalization plain = plain(sighting, modes, audio);
    if (plain.picture.isEmpty()) {
      return plain;
    }
    SstvPicture rough = plain.picture.get();
    // A room can hide the later syncs, so after a VIS the whole picture's time is equalized.
    AudioSegment own =
        sighting.vis().isPresent()
            ? audio
            : audio.between(rough.timing().starts()[0] - 2, rough.endSeconds() + 2);
    if (!BlindEqualizer.isDistorted(own)) {
      return plain;
    }
    boolean sufficed = PictureReceiver.convinces(plain.track, rough);
    Function<AudioSegment, Optional<Equalization>> judged =
        output -> {
          Track track = Track.of(sighting, modes, output);
          Optional<SstvPicture> picture =
              track
                  .picture(true)
                  .filter(
                      found ->
                          track.strength() > 0.95 * plain.track.strength()
                              && !track.contradictsTuningOf(plain.track)
                              && found.judge().fit() > 0.75
                              && found.judge().hasTones());
          return picture.map(found -> new Equalization(track, picture, sufficed));
        };
    BlindEqualizer blind = new BlindEqualizer(List.of(), workers);
    Optional<Equalization> unaided = blind.fixed(own).flatMap(judged);
    // The other ways can make syncs where there were none, so a VIS or the plain lines must vouch
    // for the mode.
    if (unaided.filter(found -> found.fit() >= plain.fit()).isPresent()
        || !(sighting.vis().isPresent() || sufficed)) {
      return unaided.orElse(plain);
    }
    // A filter that fails a test of the line may have moved the picture against its syncs, which
    // pilots prevent.
    return new BlindEqualizer(pilots(rough, plain.track), workers)
        .fixed(own)
        .flatMap(judged)
        .filter(
            aided ->
                unaided.stream()
                    .allMatch(other -> aided.ripple() < MOST_RIPPLE_FOR_PILOTS * other.ripple()))
        .or(() -> unaided)
        .or(
            () ->
                blind
                    .following(own)
                    .flatMap(judged)
                    .filter(
                        found -> found.track.strength() > FOLLOWED_GAIN * plain.track.strength()))
        .orElse(plain);
  }

  private double fit() {
    return picture.map(found -> found.judge().fit()).orElse(0.0);
  }

  private double ripple() {
    return BlindEqualizer.ripple(track.audio().samples(), track.audio().rateHz());
  }

  /** The middle of each sync, in pieces short enough for the tuning's error not to matter. */
  private static List<BlindEqualizer.Pilot> pilots(SstvPicture picture, Track track) {
    SstvMode mode = picture.mode();
    Timing timing = picture.timing();
    double inner = mode.syncSeconds() - 0.0015;
    int pieces = (int) Math.ceil(inner / PILOT_SECONDS);
    List<BlindEqualizer.Pilot> pilots = new ArrayList<>();
    for (int entry = 0; entry < timing.starts().length; entry++) {
      double start =
          timing.starts()[entry] + mode.start(mode.syncPart()) + (mode.syncSeconds() - inner) / 2;
      double hz =
          SstvMode.SYNC_HZ
              + timing.offsetsHz()[entry]
              + track.drift().map(curve -> curve.at(start)).orElse(0.0);
      for (int piece = 0; piece < pieces; piece++) {
        pilots.add(new BlindEqualizer.Pilot(start + piece * inner / pieces, inner / pieces, hz));
      }
    }
    return pilots;
  }
}
