package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Demodulation;
import org.triscan.radio.Emitter;
import org.triscan.radio.IqBand;
import org.triscan.signal.Claim;
import org.triscan.signal.Details;
import org.triscan.signal.Measurements;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.sstv.SstvMode;

/** Finds the classic pictures of every station in an IQ recording. */
public final class StationScanner implements Scanner {
  /** How far an FM station's sidebands reach. They pass for SSB stations. */
  private static final double FM_REACH_HZ = 11_000;

  /**
   * With this much less power than another, a station may be that one's spur or mirror image,
   * however far away.
   */
  private static final double SPUR = 0.01;

  /** A spur's lines come when its source's do, to within this. */
  private static final double SAME_SECONDS = 0.015;

  /** A picture that was given, in the recording's time. */
  private record Given(Emitter station, Mode mode, Measurements measured) {}

  /** A station is opened up to this long before its signal. */
  private static final double SURVEY_SECONDS = 1;

  private static final double AUDIO_HZ = 6000;

  /** How far the other searches may be from one that is in a picture. */
  private static final double AHEAD_SECONDS = 3;

  private record Search(Emitter station, Demodulation demodulation, SstvScanner scanner) {
    /** A time of the station's own signal, as the recording's. */
    double seconds(ToDoubleFunction<SstvScanner> own) {
      return station.outlet().startSeconds() + own.applyAsDouble(scanner);
    }

    void pass(double fromSeconds, double toSeconds, boolean tentative) {
      scanner.pass(
          fromSeconds - station.outlet().startSeconds(),
          toSeconds - station.outlet().startSeconds(),
          tentative);
    }
  }

  private final IqBand band;
  private final Consumer<Sign> seen;
  private final BiFunction<SharedTape, Demodulation, SstvScanner> scanners;
  private final List<Search> searches = new ArrayList<>();
  private final List<Given> given = new ArrayList<>();
  private Optional<Claim> latestClaim = Optional.empty();
  private boolean ended;

  public StationScanner(
      IqBand band,
      BiFunction<SharedTape, Demodulation, SstvScanner> scanners,
      Consumer<Sign> seen) {
    this.band = band;
    this.scanners = scanners;
    this.seen = seen;
    adopt();
  }

  private void adopt() {
    for (Emitter station : band.newStations()) {
      SharedTape tape = new SharedTape(station.outlet().samples());
      for (Demodulation way : station.kind().demodulations()) {
        searches.add(new Search(station, way, scanners.apply(tape, way)));
      }
      latestClaim.ifPresent(this::passOver);
    }
  }

  /** With no station to search, it comes last, to tell of those that were dropped. */
  @Override
  public double reachSeconds() {
    adopt();
    return next()
        .map(search -> search.seconds(SstvScanner::reachSeconds))
        .orElse(ended ? Double.POSITIVE_INFINITY : Double.MAX_VALUE);
  }

  private Optional<Search> next() {
    return searches.stream()
        .filter(search -> !mustWait(search))
        .min(Comparator.comparingDouble(search -> search.seconds(SstvScanner::reachSeconds)));
  }

  /**
   * A station that may be a part or a spur of another is searched only where that one's search has
   * finished.
   */
  private boolean mustWait(Search search) {
    return search.demodulation() != Demodulation.FM
        && searches.stream()
            .anyMatch(
                other ->
                    (other.demodulation() == Demodulation.FM
                            ? Math.abs(other.station().hz() - search.station().hz()) < FM_REACH_HZ
                            : mayBeCopy(search.station(), other.station()))
                        && other.seconds(SstvScanner::settledSeconds)
                            < search.seconds(SstvScanner::positionSeconds));
  }

  /** A spur, or the edge of the other's own band. */
  private static boolean mayBeCopy(Emitter weak, Emitter strong) {
    return weak.share()
        < (Math.abs(weak.hz() - strong.hz()) < AudioSegment.HIGH_HZ ? 0.5 : SPUR) * strong.share();
  }

  /** A search that has had to wait may be far behind the other scanners. */
  @Override
  public double pendingSeconds() {
    return searches.stream()
        .mapToDouble(
            search ->
                Math.min(
                    search.seconds(SstvScanner::positionSeconds),
                    search.seconds(SstvScanner::pendingSeconds)))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** A claim near 0 Hz may be for stereo audio, which has its tones on both sides. */
  @Override
  public void passOver(Claim claim) {
    latestClaim = Optional.of(claim);
    searches.stream()
        .filter(
            search ->
                claim.overlaps(
                        search.station().hz() - SstvMode.SPAN_HZ,
                        search.station().hz() + SstvMode.SPAN_HZ)
                    || (Math.abs(search.station().hz()) < AUDIO_HZ
                        && claim.overlaps(-AUDIO_HZ, AUDIO_HZ)))
        .forEach(search -> search.pass(claim.fromSeconds(), claim.toSeconds(), claim.tentative()));
  }

  @Override
  public Optional<Reception> step() {
    Optional<Search> next = next();
    ended = next.isEmpty();
    double settled =
        searches.stream()
            .mapToDouble(search -> search.seconds(SstvScanner::settledSeconds))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    band.dropped(settled).forEach(seen);
    given.removeIf(old -> old.measured().endSeconds() < settled);
    if (next.isEmpty()) {
      return Optional.empty();
    }
    Search search = next.get();
    Optional<Reception> found = search.scanner().step();
    search
        .scanner()
        .inProgress()
        // One sideband, heard as FM, has a rhythm too. Only a VIS shows that the station is FM.
        .filter(
            unused -> search.demodulation() == Demodulation.FM && search.scanner().isAnnounced())
        .ifPresent(
            so -> {
              // Its carrier and sidebands need no search for Fast Fax while the picture lasts.
              double origin = search.station().outlet().startSeconds();
              band.occupy(
                  search.station(),
                  FM_REACH_HZ,
                  origin + so.fromSeconds(),
                  origin + so.toSeconds() + AHEAD_SECONDS);
              dropSidebands(search.station(), origin + so.fromSeconds());
            });
    searches.removeIf(done -> Double.isInfinite(done.scanner().reachSeconds()));
    return found
        .filter(reception -> !isCopy(search, reception))
        .map(reception -> claim(search, reception))
        .filter(reception -> isWanted(search.demodulation(), reception));
  }

  /**
   * What appeared beside an FM station when its picture began is that picture's sidebands, and
   * needs no search.
   */
  private void dropSidebands(Emitter source, double pictureSeconds) {
    List<Search> sidebands =
        searches.stream()
            .filter(
                other ->
                    other.demodulation() != Demodulation.FM
                        && Math.abs(other.station().hz() - source.hz()) < FM_REACH_HZ
                        && other.station().outlet().startSeconds()
                            > pictureSeconds - SURVEY_SECONDS)
            .toList();
    sidebands.forEach(other -> band.close(other.station()));
    searches.removeAll(sidebands);
  }

  /**
   * A spur keeps its source's lines, and so does a slice of a wider picture's signal, which may
   * pass for a poor picture.
   */
  private boolean isCopy(Search search, Reception reception) {
    Measurements own = reception.later(search.station().outlet().startSeconds()).measured();
    double middle = (own.startSeconds() + own.endSeconds()) / 2;
    boolean poor = !reception.complete() || !reception.warnings().isEmpty();
    return (poor
            && (band.isExplained(search.station().centreHz(middle), middle)
                || band.mayBeSpur(search.station(), middle)))
        || given.stream()
            .filter(
                source ->
                    (poor || mayBeCopy(search.station(), source.station()))
                        && (!reception.complete()
                            || Math.abs(own.endSeconds() - source.measured().endSeconds())
                                < SURVEY_SECONDS)
                        && source.measured().startSeconds() < middle
                        && middle < source.measured().endSeconds())
            .anyMatch(
                source ->
                    Math.abs(
                            Math.IEEEremainder(
                                own.endSeconds() - source.measured().endSeconds(),
                                ((SstvMode) source.mode()).lineSeconds()))
                        < SAME_SECONDS);
  }

  /** One sideband is picked by its dial frequency or by the middle of its tones. */
  private boolean isWanted(Demodulation way, Reception reception) {
    double off = band.tunedHz().orElse(Double.NaN) - reception.details().stationHz().orElseThrow();

    return Double.isNaN(off)
        || way == Demodulation.FM
        || Math.min(Math.abs(off), Math.abs(off - toTonesHz(way))) < SstvMode.SPAN_HZ;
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
        other.pass(origin + measured.startSeconds(), origin + measured.endSeconds(), false);
      }
    }
    given.add(new Given(search.station(), reception.mode(), reception.later(origin).measured()));
    band.explain(
        hz,
        search.demodulation() == Demodulation.FM ? FM_REACH_HZ : 0,
        origin + measured.startSeconds(),
        origin + measured.endSeconds());
    return reception
        .later(origin)
        .with(
            "demodulated as " + search.demodulation(),
            reception
                .details()
                .fromStation(new Details.Station(hz, hz + toTonesHz(search.demodulation()))));
  }

  /** From a station's carrier to the middle of its band. */
  private static double toTonesHz(Demodulation way) {
    return way == Demodulation.FM
        ? 0
        : way == Demodulation.USB ? SstvMode.CENTRE_HZ : -SstvMode.CENTRE_HZ;
  }
}
