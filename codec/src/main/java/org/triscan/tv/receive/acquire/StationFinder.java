package org.triscan.tv.receive.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
import org.triscan.tv.receive.path.FrontEnd;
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

  /** The charge for each ghost or tone. */
  private static final double REPAIR_NATS = 5;

  /** A probe, with what was learnt from it. */
  private record Model(
      VideoProbe probe, FlatParts parts, Station station, double priorNats, double chargeNats) {}

  private StationFinder() {}

  /** The station in the first few frames of a capture, if it is of one of some modes. */
  static Optional<Choice<Station>> identify(
      Block capture, double rateHz, List<TvMode> modes, Selector selector) {
    List<Candidate<Model>> candidates =
        new Detectors(capture, rateHz, modes)
            .all().stream()
                .map(
                    detector ->
                        new Candidate<Model>(
                            "television",
                            detector.name(),
                            () ->
                                detector
                                    .probe()
                                    .get()
                                    .map(probe -> fit(probe, detector.priorNats(), 0))))
                .toList();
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

  private static Repairer<Model> repairer(
      Repair kind, Function<FlatParts, List<Cancelling>> finder) {
    return new Repairer<>(
        kind,
        model -> {
          List<Candidate<Model>> proposals = new ArrayList<>();
          for (Cancelling found : finder.apply(model.parts())) {
            FrontEnd stage = found.stage();
            double chargeNats = model.chargeNats() + REPAIR_NATS * found.count();
            proposals.add(
                new Candidate<>(
                    "television",
                    stage.name(),
                    () ->
                        model
                            .probe()
                            .then(stage)
                            .map(probe -> fit(probe, model.priorNats(), chargeNats))));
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
    return new Fitted<>(
        new Model(probe, parts, station, priorNats, chargeNats),
        new Evidence(syncNats + BURST_NATS * station.confidence(), priorNats, chargeNats),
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
