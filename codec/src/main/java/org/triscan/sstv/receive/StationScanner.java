package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.triscan.dsp.Tape;
import org.triscan.radio.Demodulation;
import org.triscan.radio.Emitter;
import org.triscan.radio.IqBand;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.sstv.SstvMode;

/** Finds the classic pictures of every station in an IQ recording. */
public final class StationScanner implements Scanner {
  /**
   * An FM station's sidebands pass for SSB stations, so FM is searched this far ahead and claims
   * them.
   */
  private static final double FM_LEAD_SECONDS = 25;

  /** How far those sidebands reach. */
  private static final double FM_REACH_HZ = 11_000;

  /** Below this share of the band's power, a station may be a spur of another, however far away. */
  private static final double SPUR = 1e-4;

  private static final double AUDIO_HZ = 6000;

  /** How far a scanner may want to read back. */
  private static final double HISTORY_SECONDS = 24;

  private record Search(
      Emitter station, Tape tape, Demodulation demodulation, SstvScanner scanner) {
    double seconds() {
      return station.outlet().startSeconds() + scanner.positionSeconds();
    }

    double turn() {
      return seconds() + (station.kind() == Emitter.Kind.FM ? 0 : FM_LEAD_SECONDS);
    }
  }

  private final IqBand band;
  private final BiFunction<Tape, Demodulation, SstvScanner> scanners;
  private final List<Search> searches = new ArrayList<>();
  private boolean ended;
  private double audioTo;

  public StationScanner(IqBand band, BiFunction<Tape, Demodulation, SstvScanner> scanners) {
    this.band = band;
    this.scanners = scanners;
    adopt();
  }

  private void adopt() {
    for (Emitter station : band.newStations()) {
      Tape tape = new Tape(station.outlet().samples());
      for (Demodulation way : station.kind().demodulations()) {
        searches.add(new Search(station, tape, way, scanners.apply(tape, way)));
        skipAudio(searches.get(searches.size() - 1));
      }
    }
  }

  @Override
  public double positionSeconds() {
    adopt();
    return Math.min(
        ended ? Double.POSITIVE_INFINITY : band.seconds(),
        searches.stream().mapToDouble(Search::turn).min().orElse(Double.POSITIVE_INFINITY));
  }

  /**
   * Another scanner's picture says nothing of the stations, but for those around 0 Hz, which may be
   * that picture's stereo audio.
   */
  @Override
  public void skipTo(double seconds) {
    audioTo = seconds;
    searches.forEach(this::skipAudio);
  }

  private void skipAudio(Search search) {
    if (Math.abs(search.station().hz()) < AUDIO_HZ) {
      search.scanner().skipTo(audioTo - search.station().outlet().startSeconds());
    }
  }

  @Override
  public Optional<Reception> step() {
    Optional<Search> next = searches.stream().min(Comparator.comparingDouble(Search::turn));
    if (next.isEmpty() || (!ended && band.seconds() <= next.get().turn())) {
      ended = !band.advance();
      return Optional.empty();
    }
    Search search = next.get();
    Optional<Reception> found = search.scanner().step();
    adopt();
    double behind =
        searches.stream()
            .filter(other -> other.station() == search.station())
            .mapToDouble(other -> other.scanner().positionSeconds())
            .min()
            .orElse(0);
    search.tape().release((long) ((behind - HISTORY_SECONDS) * search.tape().rateHz()));
    searches.removeIf(done -> Double.isInfinite(done.seconds()));
    return found
        .filter(reception -> !isSideband(search, reception))
        .map(reception -> claim(search, reception))
        .filter(reception -> isWanted(search.demodulation(), reception));
  }

  /**
   * A slice of a wider picture's signal keeps that one's rhythm, and may pass for a poor picture.
   */
  private boolean isSideband(Search search, Reception reception) {
    double middle =
        search.station().outlet().startSeconds()
            + (reception.measured().startSeconds() + reception.measured().endSeconds()) / 2;
    return !(reception.complete() && reception.warnings().isEmpty())
        && (band.isExplained(search.station().centreHz(middle), middle)
            || (search.station().share() < SPUR && band.isAnyExplained(middle)));
  }

  /** One sideband is picked by its dial frequency or by the middle of its tones. */
  private boolean isWanted(Demodulation way, Reception reception) {
    double off = band.tunedHz().orElse(Double.NaN) - reception.details().stationHz().orElseThrow();
    double toTones = (way == Demodulation.USB ? 1 : -1) * SstvMode.CENTRE_HZ;
    return Double.isNaN(off)
        || way == Demodulation.FM
        || Math.min(Math.abs(off), Math.abs(off - toTones)) < SstvMode.SPAN_HZ;
  }

  /**
   * Puts a picture in the recording's terms, and keeps the searches on its frequency from finding
   * it again.
   */
  private Reception claim(Search search, Reception reception) {
    double origin = search.station().outlet().startSeconds();
    Measurements measured = reception.measured();
    double middle = origin + (measured.startSeconds() + measured.endSeconds()) / 2;
    double hz =
        search.station().centreHz(middle)
            + search.scanner().carrierHz(measured.startSeconds(), measured.endSeconds());
    for (Search other : searches) {
      if (other.station() == search.station()
          || (search.demodulation() == Demodulation.FM
              && Math.abs(other.station().centreHz(middle) - hz) < FM_REACH_HZ)) {
        other
            .scanner()
            .pass(
                origin + measured.startSeconds() - other.station().outlet().startSeconds(),
                origin + measured.endSeconds() - other.station().outlet().startSeconds());
      }
    }
    if (search.demodulation() == Demodulation.FM) {
      band.explain(
          hz, FM_REACH_HZ, origin + measured.startSeconds(), origin + measured.endSeconds());
    }
    return reception
        .later(origin)
        .with("demodulated as " + search.demodulation(), reception.details().fromStation(hz));
  }
}
