package org.triscan.sstv.receive.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.BlindEqualizer;
import org.triscan.radio.WhistleCanceller;
import org.triscan.receive.Candidate;
import org.triscan.receive.Repairer;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.track.Jump;
import org.triscan.sstv.receive.track.Lines;
import org.triscan.sstv.receive.track.SyncPath;
import org.triscan.sstv.receive.track.Timing;
import org.triscan.sstv.receive.track.TuningPath;
import org.triscan.sstv.receive.track.UnevenLines;
import org.triscan.sstv.receive.track.Wander;
import org.triscan.sstv.receive.track.Wow;

/** The repairs that a fit may need, in the order in which they are undone. */
public final class SstvRepairs {
  public static final Repairer<SstvFit> TONES = new Repairer<>(Repair.TONES, SstvRepairs::whistles);
  public static final Repairer<SstvFit> TUNING =
      new Repairer<>(Repair.TUNING, SstvRepairs::retunings);
  public static final Repairer<SstvFit> ECHOES =
      new Repairer<>(Repair.ECHOES, SstvRepairs::equalizers);

  /** Only the equalizer that knows nothing of the syncs, and so cannot invent them. */
  public static final Repairer<SstvFit> BLIND_ECHOES =
      new Repairer<>(Repair.ECHOES, fit -> equalizers(fit).stream().limit(1).toList());

  /** What mending a jump's line gains, which is too local for the picture's code length to show. */
  private static final double SPLICE_NATS = 2;

  /**
   * For each line. A blind filter can always smooth a picture a little, so it must gain about half
   * a decibel; one that follows the path can do more.
   */
  private static final double FILTER_NATS = 0.5;

  private static final double FOLLOWING_NATS = 1.5;

  /** For each line. Taking out a part of the picture's own spectrum smooths it too. */
  private static final double WHISTLE_NATS = 0.2;

  /** For each line, whose time is then a parameter. */
  private static final double WOW_NATS = 0.5;

  /** A picture's edges and a radio's filter move the syncs by about this much. */
  private static final double STEADY_SECONDS = 1e-4;

  /**
   * For a curve of the tuning; and for each line that it puts this far off, where a tone of the
   * picture may pass for the sync.
   */
  private static final double RETUNING_NATS = 15;

  private static final double FAR_HZ = 500;

  /** Syncs that all score this much are in tune. */
  private static final double IN_TUNE = 0.7;

  /** With less misfit than this, a filter has left the picture in place against its syncs. */
  private static final double IN_PLACE = 0.1;

  private static final double PILOT_SECONDS = 0.01;

  private SstvRepairs() {}

  /** Takes the channel that the fit's audio came from. */
  public static List<Repairer<SstvFit>> all(AudioChannel channel) {
    return List.of(
        new Repairer<>(Repair.CLIPPING, fit -> declipped(fit, channel)),
        TONES,
        ECHOES,
        TUNING,
        new Repairer<>(Repair.TIMING, SstvRepairs::retimings),
        new Repairer<>(Repair.TIMING, SstvRepairs::spliced));
  }

  /** The audio of a fit as it was recorded. */
  public static AudioSegment recorded(SstvFit fit, AudioChannel channel) {
    double scale = fit.proposal().view().scale();
    return channel.between(fit.heard().startSeconds() / scale, fit.heard().endSeconds() / scale);
  }

  private static List<Candidate<SstvFit>> declipped(SstvFit fit, AudioChannel channel) {
    AudioSegment recorded = recorded(fit, channel);
    return channel.declipper().stream()
        .flatMap(
            declipper ->
                declipper.drive(recorded).stream()
                    .mapToObj(
                        drive ->
                            candidate(
                                fit,
                                "declipped from " + Text.number(drive, 1) + " times full scale",
                                () ->
                                    fit.refitted(
                                            fit.proposal()
                                                .view()
                                                .of(declipper.undo(recorded, drive)),
                                            fit.track().driftHz(),
                                            WHISTLE_NATS * fit.track().extent().count())
                                        .map(SstvRepairs::withPhaseNoise))))
        .toList();
  }

  private static SstvFit withPhaseNoise(SstvFit fit) {
    Lines lines = fit.lines();
    return fit.with(
        new Lines(
            lines.layout(),
            lines.timing().withPhaseNoise(fit.track().audio(), lines.layout()),
            lines.misfit(),
            lines.located()));
  }

  /** Two models of syncs that wander. The wander that they explain counts in their favour. */
  private static List<Candidate<SstvFit>> retimings(SstvFit fit) {
    SstvMode mode = fit.lines().layout();
    double wander =
        Wander.of(fit.track().audio(), mode, fit.lines().timing()).seconds() / STEADY_SECONDS;
    double nats =
        Wander.isTimed(mode) ? StrictMath.log1p(wander * wander) * fit.track().extent().count() : 0;
    boolean shows = wander > 0.5 || Jump.of(fit.lines().timing(), mode).size() > 1;
    return Stream.concat(
            lineByLine(fit, nats).stream(), shows ? withoutWow(fit, nats).stream() : Stream.empty())
        .toList();
  }

  private static List<Candidate<SstvFit>> lineByLine(SstvFit fit, double nats) {
    AudioSegment audio = fit.track().audio();
    return UnevenLines.of(
            audio,
            fit.lines().layout(),
            fit.lines().timing(),
            fit.track().extent().marks(),
            fit.proposal().view().scale())
        .stream()
        .map(
            timing ->
                candidate(
                    fit,
                    "each line timed by itself",
                    () ->
                        Optional.of(
                            fit.with(
                                    new Lines(
                                        fit.lines().layout(),
                                        timing,
                                        fit.lines().misfit(),
                                        List.of()))
                                .credited(nats))))
        .toList();
  }

  private static List<Candidate<SstvFit>> withoutWow(SstvFit fit, double nats) {
    return Wow.of(
            fit.track().audio(),
            fit.lines().layout(),
            fit.lines().timing(),
            fit.track().extent().marks())
        .stream()
        .map(
            late ->
                candidate(
                    fit,
                    "a changing speed followed",
                    () ->
                        fit.refitted(
                                Wow.undone(fit.heard(), late),
                                fit.track().driftHz(),
                                WOW_NATS * fit.track().extent().count())
                            .map(found -> found.credited(nats))))
        .toList();
  }

  private static List<Candidate<SstvFit>> spliced(SstvFit fit) {
    int jumps = Jump.of(fit.lines().timing(), fit.lines().layout()).size();
    return jumps == 0
        ? List.of()
        : List.of(
            candidate(
                fit,
                jumps + " jump(s) placed within their lines",
                () ->
                    Optional.of(
                        fit.with(fit.lines().with(fit.picture().locateJumps()))
                            .credited(SPLICE_NATS * jumps))));
  }

  private static Candidate<SstvFit> candidate(
      SstvFit fit, String description, Supplier<Optional<SstvFit>> repaired) {
    return new Candidate<>(
        fit.mode().name(), description, () -> repaired.get().map(found -> found.scored(false)));
  }

  private static List<Candidate<SstvFit>> whistles(SstvFit fit) {
    return WhistleCanceller.cancelled(fit.heard())
        .map(
            quiet ->
                candidate(
                    fit,
                    "whistles cancelled",
                    () ->
                        fit.refitted(
                            quiet,
                            fit.track().driftHz(),
                            WHISTLE_NATS * fit.track().extent().count())))
        .stream()
        .toList();
  }

  private static List<Candidate<SstvFit>> retunings(SstvFit fit) {
    Proposal proposal = fit.proposal();
    if (proposal.faint() || isInTune(fit)) {
      return List.of();
    }
    return TuningPath.proposals(fit.track(), proposal.mode(), proposal.offsetHz()).stream()
        .map(
            curve ->
                candidate(
                    fit,
                    "tuning followed",
                    () ->
                        fit.refitted(
                            fit.heard(),
                            curve,
                            RETUNING_NATS
                                + fit.track().extent().marks().stream()
                                    .mapToDouble(
                                        mark ->
                                            Math.min(
                                                1, Math.abs(curve.at(mark.seconds())) / FAR_HZ))
                                    .sum())))
        .toList();
  }

  private static boolean isInTune(SstvFit fit) {
    return Stats.quantile(Stats.values(fit.track().path(), SyncPath.Mark::score), 0.05) > IN_TUNE;
  }

  private static List<Candidate<SstvFit>> equalizers(SstvFit fit) {
    // A room can hide the later syncs, so after a VIS the whole picture's time is equalized.
    AudioSegment own =
        fit.proposal().vis().isPresent()
            ? fit.heard()
            : fit.heard()
                .between(fit.lines().timing().starts()[0] - 2, fit.picture().endSeconds() + 2);
    if (!BlindEqualizer.isDistorted(own)) {
      return List.of();
    }
    BlindEqualizer blind = new BlindEqualizer(List.of(), fit.workers());
    return List.of(
        equalized(fit, "a fixed blind equalizer", FILTER_NATS, () -> blind.fixed(own)),
        equalized(
            fit,
            "a fixed equalizer with the syncs as pilots",
            FILTER_NATS,
            () -> new BlindEqualizer(pilots(fit), fit.workers()).fixed(own)),
        equalized(
            fit,
            "a blind equalizer that follows the path",
            FOLLOWING_NATS,
            () -> blind.following(own)));
  }

  private static Candidate<SstvFit> equalized(
      SstvFit fit,
      String description,
      double natsPerLine,
      Supplier<Optional<AudioSegment>> filter) {
    return new Candidate<>(
        fit.mode().name(),
        description,
        () ->
            filter
                .get()
                .flatMap(
                    audio ->
                        fit.refitted(
                            audio,
                            fit.track().driftHz(),
                            natsPerLine * fit.track().extent().count()))
                .map(found -> found.with(found.lines().byEdges(found.track().audio())))
                .map(
                    found ->
                        found.scored(
                            found.lines().misfit() < IN_PLACE
                                && isInTune(found)
                                && Jump.of(found.lines().timing(), found.lines().layout())
                                    .isEmpty())));
  }

  /** The middle of each sync, in pieces short enough for the tuning's error not to matter. */
  private static List<BlindEqualizer.Pilot> pilots(SstvFit fit) {
    SstvMode mode = fit.lines().layout();
    Timing timing = fit.lines().timing();
    double inner = mode.syncSeconds() - 0.0015;
    int pieces = (int) Math.ceil(inner / PILOT_SECONDS);
    List<BlindEqualizer.Pilot> pilots = new ArrayList<>();
    for (int entry = 0; entry < timing.starts().length; entry++) {
      double start =
          timing.starts()[entry] + mode.start(mode.syncPart()) + (mode.syncSeconds() - inner) / 2;
      double hz = SstvMode.SYNC_HZ + timing.offsetsHz()[entry] + fit.track().driftHz().at(start);
      for (int piece = 0; piece < pieces; piece++) {
        pilots.add(new BlindEqualizer.Pilot(start + piece * inner / pieces, inner / pieces, hz));
      }
    }
    return pilots;
  }
}
