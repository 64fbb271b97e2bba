package org.triscan.fastfax.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.path.Clipping;
import org.triscan.fastfax.receive.path.Equalized;
import org.triscan.fastfax.receive.path.Equalizer;
import org.triscan.fastfax.receive.path.FixedParts;
import org.triscan.fastfax.receive.path.Grid;
import org.triscan.fastfax.receive.path.PathFit;
import org.triscan.fastfax.receive.path.Pumping;
import org.triscan.fastfax.receive.path.SyncMarks;
import org.triscan.fastfax.receive.read.Readout;
import org.triscan.fastfax.receive.track.CarrierTrack;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.picture.Picture;
import org.triscan.receive.Candidate;
import org.triscan.receive.Choice;
import org.triscan.receive.Repairer;
import org.triscan.receive.Selector;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Sign;

/**
 * Makes the picture of a timing. It offers the {@link Selector} the flat path, which repairs
 * nothing, and the repairs whose symptoms show, each with its evidence.
 */
record Receiver(
    Baseband baseband,
    Lock lock,
    LineTiming timing,
    CarrierTrack carrier,
    HeaderReader.Result header,
    FastFaxOptions options,
    Receiving receiving) {
  private static final int LEAST_ROWS = 3;

  /**
   * For each line. Echoes put lines of the picture's own spectrum on I, and to cancel those gains a
   * little too.
   */
  private static final double TONES_NATS = 0.2;

  /**
   * For each line. A clipper or a gain that is fitted to I takes up a part of any fault, so it must
   * explain much before it is named.
   */
  private static final double RECORDER_NATS = 4;

  /** For each line: the equalizer's gains. */
  private static final double EQUALIZER_NATS = 1;

  /** The share of that which each ray after the second adds. */
  private static final double RAY_SHARE = 0.25;

  /**
   * For each line. With one sideband only the syncs tell of a long response, which can fit them at
   * the picture's cost.
   */
  private static final double ONE_SIDED_RESPONSE_NATS = 6;

  /** The picture so far, unrepaired. */
  Optional<Picture> preview() {
    return new Selector(Set.of(), line -> {})
        .select(List.of(flat()), List.of())
        .map(Choice::model)
        .map(
            fit ->
                Readout.of(fit.path(), options, false, receiving.workers())
                    .picture()
                    .turned(timing.format().portrait() ? -1 : 0));
  }

  Optional<Reception> receive() {
    Optional<Choice<Fit>> chosen =
        Selector.at(timing.first().seconds(), receiving)
            .select(
                List.of(flat()),
                // Clipping and pumping look alike, so the declipper starts afresh, as the gain's
                // rival.
                List.of(
                    new Repairer<>(Repair.GAIN, this::unpumped),
                    new Repairer<>(Repair.CLIPPING, this::declipped),
                    new Repairer<>(Repair.TONES, this::tones),
                    new Repairer<>(Repair.ECHOES, this::equalizers)));
    if (chosen.isEmpty() && lock.exactPilot() && timing.rows() >= Layout.BAR_LINES) {
      // A pattern in another picture can pass for a start tone, but the lines then lie within it.
      receiving
          .seen()
          .accept(
              new Sign(
                  "Fast Fax, too distorted or too weak to be read", scoring().isAnnounced(header)));
    }
    return chosen.map(
        choice ->
            new Report(baseband, lock, options, receiving)
                .reception(
                    choice.model().path(),
                    choice.model().header(),
                    choice.model().faults(),
                    choice.repairs(),
                    choice.confidence()));
  }

  private Scoring scoring() {
    return new Scoring(lock, timing, options, receiving.workers());
  }

  private Candidate<Fit> candidate(String description, Supplier<Optional<Fit>> fit) {
    return new Candidate<>(
        timing.format().name(), description, () -> fit.get().map(scoring()::scored));
  }

  private Candidate<Fit> flat() {
    return candidate(
        timing.lines().size() + " lines on a flat path",
        () -> {
          if (timing.rows() < LEAST_ROWS) {
            return Optional.empty();
          }
          List<SyncMarks.Mark> marks = SyncMarks.of(baseband, timing);
          // Echoes can deform every sync, and the equalizer still needs a rival.
          return Optional.of(
              new Fit(
                  PathFit.flat(
                      baseband,
                      timing,
                      SyncMarks.rows(marks) < LEAST_ROWS
                          ? SyncMarks.ruled(baseband, timing)
                          : marks),
                  header,
                  scoring().isAnnounced(header) ? 0 : scoring().jitterNats(marks)));
        });
  }

  private List<Candidate<Fit>> tones(Fit fit) {
    return cancelsTones() && fit.path().tonePower() > 0
        ? List.of(
            candidate(
                "tones cancelled",
                () ->
                    Optional.of(
                        fit.repaired(
                            fit.path().withoutTones(), TONES_NATS * timing.lines().size()))))
        : List.of();
  }

  private List<Candidate<Fit>> declipped(Fit best) {
    Fit fit = best.unrepaired().orElse(best);
    return !Clipping.shows(fit.path().envelope())
        ? List.of()
        : List.of(
            candidate(
                "peaks put back",
                () ->
                    measuredSyncs(baseband)
                        .map(marks -> Clipping.undo(baseband, timing, marks))
                        .flatMap(
                            undone ->
                                measuredSyncs(undone.baseband())
                                    .map(
                                        marks ->
                                            fit.repaired(
                                                PathFit.flat(undone.baseband(), timing, marks),
                                                RECORDER_NATS * timing.lines().size(),
                                                Verdicts.clipped(undone.drive()))))));
  }

  private Optional<List<SyncMarks.Mark>> measuredSyncs(Baseband signal) {
    return Optional.of(SyncMarks.of(signal, timing))
        .filter(marks -> SyncMarks.rows(marks) >= LEAST_ROWS);
  }

  private List<Candidate<Fit>> unpumped(Fit fit) {
    return !Pumping.shows(fit.path().envelope())
        ? List.of()
        : List.of(
            candidate(
                "the gain followed within lines",
                () ->
                    Optional.of(Pumping.undone(fit.path().envelope()))
                        .map(
                            found ->
                                fit.repaired(
                                    fit.path().with(found.envelope()),
                                    RECORDER_NATS * timing.lines().size(),
                                    Verdicts.pumped(found.depthDb())))));
  }

  private boolean cancelsTones() {
    return options.cancelTones() && receiving.repairs().contains(Repair.TONES);
  }

  private List<Candidate<Fit>> equalizers(Fit fit) {

    if (!scoring().showsEchoes(fit.path())
        || !scoring().showsFormat(fit)
        || timing.lines().size() < Layout.BAR_LINES) {

      return List.of();
    }
    boolean oneSided = timing.format().sideband() != Sideband.DSB;
    return equalizer(
            Grid.of(timing, carrier.straightHz(timing.endSeconds())),
            oneSided || header.received().isPresent())
        .map(
            equalizer -> {
              List<Candidate<Fit>> fits = new ArrayList<>();
              fits.add(
                  candidate(
                      "a fixed response undone",
                      () ->
                          equalized(
                              equalizer,
                              Equalizer::fixed,
                              EQUALIZER_NATS + (oneSided ? ONE_SIDED_RESPONSE_NATS : 0))));
              // The weaker rays may be the picture's doing, so the best two are their rival.

              IntStream.of(equalizer.mostRays(), 2)
                  .distinct()
                  .forEach(
                      rays ->
                          fits.add(
                              candidate(
                                  rays + " fading rays undone",
                                  () ->
                                      equalized(
                                          equalizer,
                                          found -> found.fading(rays),
                                          EQUALIZER_NATS * (1 + RAY_SHARE * (rays - 2))))));
              return fits;
            })
        .orElse(List.of());
  }

  private Optional<Equalizer> equalizer(Grid grid, boolean knowsWayUp) {
    return Equalizer.of(baseband, grid, knowsWayUp, cancelsTones(), receiving.workers());
  }

  /**
   * A header that the echoes spoilt may be whole once they are undone, and name another variant of
   * the same lines.
   */
  private Optional<Fit> equalized(
      Equalizer equalizer, Function<Equalizer, Optional<Equalized>> way, double natsPerLine) {
    return way.apply(equalizer)
        .map(
            first -> {
              HeaderReader.Result read = headerThrough(first);
              FastFax assumed = first.grid().format();
              Equalized found =
                  read.format()
                      .filter(
                          format ->
                              !format.equals(assumed)
                                  && new Schedule(format).cycles()
                                      == new Schedule(assumed).cycles())
                      .flatMap(format -> equalizer(first.grid().with(format), true))
                      .flatMap(way)
                      .orElse(first);
              // Of another signal, an equalizer can make syncs, but not rows that resemble each
              // other.
              double unlike =
                  scoring().isAnnounced(read)
                      ? 0
                      : FixedParts.NATS_PER_LINE * StrictMath.log1p(found.rowMismatch() / 0.3);
              return new Fit(
                  PathFit.of(found, timing.rows()),
                  read,
                  (natsPerLine + unlike) * timing.lines().size());
            });
  }

  private HeaderReader.Result headerThrough(Equalized path) {
    if (header.worth() == HeaderReader.WHOLE) {
      return header;
    }
    Grid grid = path.grid();
    HeaderReader.Result again =
        HeaderReader.read(
            baseband,
            grid.offsetsHz(),
            new Baseband.Tuning(grid.pilotHz(), 0, grid.inverted()),
            0,
            grid.seconds(grid.format().geometry().fieldPulse()),
            path.inverseFilter().orElse(UnaryOperator.identity()));
    return again.worth() > header.worth() || !header.sent() ? again : header;
  }
}
