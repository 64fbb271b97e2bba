package org.triscan.tv.receive.acquire;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Stats;
import org.triscan.receive.Candidate;
import org.triscan.receive.Choice;
import org.triscan.receive.Evidence;
import org.triscan.receive.Fitted;
import org.triscan.receive.Repairer;
import org.triscan.receive.Selector;
import org.triscan.signal.Repair;
import org.triscan.tv.TvMode;
import org.triscan.tv.receive.path.Cancelling;
import org.triscan.tv.receive.path.FlatParts;
import org.triscan.tv.receive.path.Ghosts;
import org.triscan.tv.receive.path.Residue;
import org.triscan.tv.receive.path.Tones;
import org.triscan.tv.receive.track.RasterFinder;

/** Puts the detectors and the repairs before the {@link Selector}, and weighs what each gives. */
final class StationFinder {
  /** What a frame's line syncs count for, and its vertical syncs too, however distorted. */
  private static final double SYNC_NATS = 100;

  /** What they gain each time that the distortion falls by a factor of e. */
  private static final double SHAPE_NATS = 12;

  /** Distortion of a hundredth of the sync's depth, which a transmitter's own filters leave. */
  private static final double LEAST_DISTORTION = 1e-4;

  /** Bursts that all agree with a colour system. */
  private static final double BURST_NATS = 100;

  /**
   * The charge for the first ghost or tone, and for each further one. A path that has one echo is
   * likely to have more.
   */
  private static final double REPAIR_NATS = 5;

  private static final double FURTHER_NATS = 1.5;

  /** The share of the bursts that agree when colour is surely locked. */
  private static final double LOCKED = 0.95;

  /** A probe, with what was learnt from it. */
  private record Model(
      VideoProbe probe,
      FlatParts parts,
      Station station,
      double priorNats,
      double chargeNats,
      double nats) {}

  private StationFinder() {}

  /** The station in the first few frames of a capture, if it is of one of some modes. */
  static Optional<Choice<Station>> identify(
      Block capture, double rateHz, List<TvMode> modes, Selector selector) {
    boolean[] tuned = {false};
    List<Candidate<Model>> candidates = new ArrayList<>();
    for (Detectors.Detector detector : new Detectors(capture, rateHz, modes).all()) {
      candidates.add(
          new Candidate<>(
              "television",
              detector.name(),
              () -> {
                Optional<Fitted<Model>> fitted =
                    tuned[0]
                        ? Optional.empty()
                        : detector.probe().get().map(probe -> fit(probe, detector.priorNats(), 0));
                tuned[0] |=
                    fitted.filter(found -> isOnVisionCarrier(found.model().station())).isPresent();
                return fitted;
              }));
    }
    Repairer<Model> tones = repairer(Repair.TONES, Tones::proposals);
    // A strong tone hides ghosts, and ghosts hide a weak one.
    return selector
        .select(candidates, List.of(tones, repairer(Repair.ECHOES, Ghosts::proposals), tones))
        .map(
            choice ->
                new Choice<>(
                    new Fitted<>(
                        withResidue(choice.fitted()),
                        choice.fitted().evidence(),
                        choice.fitted().onlyNoiseLeft()),
                    choice.repairs(),
                    choice.confidence()));
  }

  /**
   * Good syncs and locked colour come from no other line of the spectrum, so the other detectors
   * need not be tried.
   */
  private static boolean isOnVisionCarrier(Station station) {
    return station.radio().isPresent()
        && station.raster().quality() > RasterFinder.GOOD
        && station.confidence() > LOCKED;
  }

  /**
   * The proposals are given up once two in a row have gained nothing, and a model is looked at only
   * once.
   */
  private static Repairer<Model> repairer(
      Repair kind, Function<FlatParts, List<Cancelling>> finder) {
    Set<Model> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return new Repairer<>(
        kind,
        model -> {
          List<Double> scores = new ArrayList<>(List.of(model.nats()));
          List<Candidate<Model>> proposals = new ArrayList<>();
          for (Cancelling found :
              seen.add(model) ? finder.apply(model.parts()) : List.<Cancelling>of()) {
            double chargeNats =
                model.chargeNats() + REPAIR_NATS + FURTHER_NATS * (found.count() - 1);
            proposals.add(
                new Candidate<>(
                    "television",
                    found.stage().name(),
                    () -> {
                      Optional<Fitted<Model>> fitted =
                          scores.size() - scores.indexOf(Collections.max(scores)) > 2
                              ? Optional.empty()
                              : model
                                  .probe()
                                  .then(found.stage())
                                  .map(probe -> fit(probe, model.priorNats(), chargeNats));
                      fitted.ifPresent(after -> scores.add(after.model().nats()));
                      return fitted;
                    }));
          }
          return proposals;
        });
  }

  /**
   * Syncs that are in place count for, and those that are not against, each by more the truer their
   * shape is. Noise does not enter, so no detector wins by merely filtering it.
   */
  private static Fitted<Model> fit(VideoProbe probe, double priorNats, double chargeNats) {
    FlatParts parts = FlatParts.of(probe.frame(), probe.found().raster());
    Station station = probe.station();
    double quality = probe.found().quality();
    double distortion = parts.distortion() / Stats.square(probe.found().depth());
    double syncNats =
        (quality - 0.5)
            * Math.max(0, SYNC_NATS - SHAPE_NATS * StrictMath.log(distortion + LEAST_DISTORTION));
    boolean colourMayBeOpposite =
        station.confidence() == 0
            && station.radio().filter(radio -> radio.vision().hidesSideband()).isPresent();
    Evidence evidence =
        new Evidence(syncNats + BURST_NATS * station.confidence(), priorNats, chargeNats);
    return new Fitted<>(
        new Model(probe, parts, station, priorNats, chargeNats, evidence.nats()),
        evidence,
        quality > RasterFinder.GOOD && distortion < LEAST_DISTORTION && !colourMayBeOpposite);
  }

  private static Station withResidue(Fitted<Model> fitted) {
    Station station = fitted.model().station();
    double white =
        station.hints().whiteGain()
            * station.raster().depth()
            / station.mode().raster().levels().sync();
    return fitted.onlyNoiseLeft()
        ? station
        : station.with(Residue.of(fitted.model().parts(), white));
  }
}
