package org.triscan.fastfax.receive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Stats;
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
import org.triscan.receive.CodeLength;
import org.triscan.receive.Evidence;
import org.triscan.receive.Fitted;
import org.triscan.receive.Repairer;
import org.triscan.receive.Selector;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Sign;
import org.triscan.signal.Warning;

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

  /** The priors. Neither alone makes a picture. */
  private static final double START_TONE_NATS = 10;

  private static final double HEADER_NATS = 15;

  /** For lines that lie within a start tone. Its steady pilot can pass for their syncs. */
  private static final double IN_TONE_NATS = -100;

  /** Deep fades still leave this share of the syncs to be found. */
  private static final double SURELY_TRACKED = 0.7;

  /**
   * With neither, the clock, the geometry and each line's time were searched for, in whatever had a
   * carrier and pulses. A voice has both.
   */
  private static final double SEARCH_NATS = 60;

  private static final double SEARCH_LINE_NATS = 0.5;

  /**
   * Noise moves a sync by up to this many cycles from the line through its neighbours. A voice's
   * pulses wander further.
   */
  private static final double JITTER_CYCLES = 0.15;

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

  /** For each row. Its solver smooths any picture, which shortens the code and loses detail. */
  private static final double SMOOTHING_NATS = 1.5;

  /**
   * For each line. With one sideband only the syncs tell of a long response, which can fit them at
   * the picture's cost.
   */
  private static final double ONE_SIDED_RESPONSE_NATS = 6;

  /** For each row that is filled in. Such rows are smooth, but predict nothing of the true ones. */
  private static final double LOST_ROW_NATS = 40;

  /** The share of the noise that the denoiser leaves. It removes no distortion. */
  private static final double NOISE_LEFT = 0.25;

  /** The bars of a good picture are right to about this mean square, or 30 dB. */
  private static final double BARS_TOLERANCE = 1e-3;

  /**
   * A fitted path, with the header as it reads through that path, the charge for the fit's
   * parameters, and what it measured of the recorder's faults.
   *
   * @param unrepaired the fit that a repair of this path began from
   */
  private record Fit(
      PathFit path,
      HeaderReader.Result header,
      double chargeNats,
      List<Warning> faults,
      Optional<Fit> unrepaired) {
    Fit(PathFit path, HeaderReader.Result header, double chargeNats) {
      this(path, header, chargeNats, List.of(), Optional.empty());
    }

    Fit repaired(PathFit mended, double nats, Warning... found) {
      return new Fit(
          mended,
          header,
          chargeNats + nats,
          Stream.concat(faults.stream(), Stream.of(found)).toList(),
          Optional.of(unrepaired.orElse(this)));
    }
  }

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
      receiving.seen().accept(new Sign("Fast Fax, too distorted or too weak to be read", true));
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

  private Candidate<Fit> candidate(String description, Supplier<Optional<Fit>> fit) {
    return new Candidate<>(timing.format().name(), description, () -> fit.get().map(this::scored));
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
                  isAnnounced(header) ? 0 : jitterNats(marks)));
        });
  }

  private boolean isAnnounced(HeaderReader.Result read) {
    return followsStartTone() || read.sent();
  }

  private boolean followsStartTone() {
    return lock.exactPilot() && timing.first().seconds() > lock.inTone(0.3);
  }

  /**
   * The charge for syncs that are off an even rhythm, by a Cauchy law on the second differences of
   * their times.
   */
  private double jitterNats(List<SyncMarks.Mark> marks) {
    double[] cycles =
        marks.stream()
            .filter(mark -> mark.cycle() == mark.slot().cycle())
            .mapToDouble(mark -> mark.sync().seconds() * timing.pilotHz() - mark.cycle())
            .toArray();
    return IntStream.range(2, cycles.length)
        .mapToDouble(
            i ->
                StrictMath.log1p(
                    Stats.square(
                        Math.min(1, Math.abs(cycles[i] - 2 * cycles[i - 1] + cycles[i - 2]))
                            / JITTER_CYCLES)))
        .sum();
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

  /** Echoes leave a pattern in the syncs, or hide many of them from a flat path. */
  private boolean showsEchoes(PathFit flat) {
    return flat.syncError().patterned()
        || flat.syncError().power() > 1.5
        || flat.placement().rows() <= 0.8 * timing.rows();
  }

  private List<Candidate<Fit>> equalizers(Fit fit) {

    if (!showsEchoes(fit.path()) || timing.lines().size() < Layout.BAR_LINES) {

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
                  isAnnounced(read)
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

  private Fitted<Fit> scored(Fit fit) {
    PathFit path = fit.path();
    FixedParts parts = path.fixedParts();
    double spannedLines =
        (timing.last().slot().cycle() - timing.first().slot().cycle())
            / (double) timing.format().lineCycles();
    // An equalizer reads every line of its span, but only those whose syncs were found are
    // evidence.
    double tracked =
        path.equalized().isPresent()
            ? Math.min(1, timing.lines().size() / (SURELY_TRACKED * spannedLines))
            : 1;
    // A clipper or a gain that is fitted to I hides a second station there. A true one also mends
    // the fixed parts, and otherwise gets no credit for its picture.
    PathFit pictured =
        fit.unrepaired()
            .map(Fit::path)
            .filter(
                plain -> !fit.faults().isEmpty() && plain.fixedParts().forNats() > parts.forNats())
            .orElse(path);
    double[] pictureNats = {Double.NaN};
    Evidence evidence =
        new Evidence(
            parts.forNats() * tracked,
            (lock.exactPilot() ? followsStartTone() ? START_TONE_NATS : IN_TONE_NATS : 0)
                + (fit.header().sent() ? HEADER_NATS : 0),
            parts.againstNats()
                + fit.chargeNats()
                + (isAnnounced(fit.header()) ? 0 : SEARCH_NATS + SEARCH_LINE_NATS * spannedLines),
            () ->
                pictureNats[0] =
                    Double.isNaN(pictureNats[0]) ? pictureNats(pictured) : pictureNats[0]);
    return new Fitted<>(
        fit,
        evidence,
        path.equalized()
            .map(found -> found.isSettled() && path.format().sideband() == Sideband.DSB)
            .orElseGet(
                () ->
                    !showsEchoes(path)
                        && path.tonePower() == 0
                        && !Clipping.shows(path.envelope())));
  }

  /**
   * The code length of the rows that came, less charges for those that did not, and for distortion.
   * A filter that blurs the picture shortens its code, but shows in the syncs, and one that lowers
   * its contrast shows in the bars.
   */
  private double pictureNats(PathFit path) {
    Readout read = Readout.of(path, options, false, receiving.workers());
    int came = (int) Arrays.stream(read.rowNoise(path.format())).filter(Double::isFinite).count();
    double noise =
        NOISE_LEFT * Math.max(0, path.syncError().power() - path.distortion())
            + FixedParts.TOLERANCE;

    return CodeLength.evidence(path.format().height(), () -> read.picture().planes()).getAsDouble()
        - (path.equalized().isPresent() ? SMOOTHING_NATS * came : 0)
        - LOST_ROW_NATS * (path.format().height() - came)
        - FixedParts.NATS_PER_LINE
            * came
            * (StrictMath.log1p(path.distortion() / noise)
                + StrictMath.log1p(read.bars().misfit() / BARS_TOLERANCE));
  }
}
