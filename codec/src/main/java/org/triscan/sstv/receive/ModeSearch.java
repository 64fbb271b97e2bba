package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.WhistleCanceller;
import org.triscan.receive.Candidate;
import org.triscan.receive.Choice;
import org.triscan.receive.Repairer;
import org.triscan.receive.Selector;
import org.triscan.signal.Receiving;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.acquire.LineClock;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.acquire.RhythmFinder;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.path.SstvRepairs;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * Proposes the modes that a VIS or a rhythm may belong to, and has the selector choose among them
 * on a few seconds of audio. That spares a whole picture's work on the others.
 *
 * @param mayBeMirrored false for FM, and for a sideband of IQ, whose twin has a search of its own
 */
record ModeSearch(
    AudioChannel channel, Optional<SstvMode> forced, boolean mayBeMirrored, Receiving receiving) {
  /** A room, and programs that leave out Scottie's first sync, move the first one by this much. */
  private static final double SLACK_SECONDS = 0.02;

  /** Over many faint lines, only the clocks near the VIS's own are worth the time. */
  private static final double FAINT_CLOCK_ERROR = 0.012;

  /** The user's word counts for more than a VIS. */
  private static final double FORCED_NATS = 25;

  /**
   * And it outweighs this much misfit, so that only a mode that fits clearly better is named in its
   * place.
   */
  private static final double FORCED_MISFIT = 0.3;

  /**
   * A spectrum's median over its mean: 0.69 for noise, half of that with a picture as strong, and
   * under 0.01 for notes.
   */
  private static final double LEAST_FLATNESS = 0.02;

  /** The rhythms in a stretch of the recording. */
  List<RhythmFinder.Found> rhythms(double fromSeconds, double toSeconds) {
    return new RhythmFinder(WhistleCanceller.cancel(channel.between(fromSeconds, toSeconds)))
        .find();
  }

  /**
   * Whether the syncs after a VIS may be hidden, by a room or by noise. A chord can pass for a
   * faint VIS, but what follows it is not level across the band, as noise is.
   */
  boolean mayHideSyncs(VisFinder.Found vis) {
    double end = vis.endSeconds() / vis.view().scale();
    AudioSegment audio = channel.between(end, end + 1);
    int size = Fft.sizeFor(0.05 * audio.rateHz());
    return vis.isAlone()
        || Stats.median(
                IntStream.range(0, audio.samples().length() / size)
                    .mapToDouble(
                        k -> {
                          Spectrum moment =
                              Spectrum.of(
                                  audio.samples().slice(k * size, size), audio.rateHz(), size);
                          double low = SstvMode.SYNC_HZ - AudioSegment.CENTRE_HZ;
                          double high = SstvMode.WHITE_HZ - AudioSegment.CENTRE_HZ;
                          return moment.floor(low, high)
                              * (high - low)
                              / moment.binHz()
                              / (moment.powerBetween(low, high) + 1e-30);
                        })
                    .toArray())
            > LEAST_FLATNESS;
  }

  /**
   * The lines between a VIS and a time, as the mode that it names or as that of any of some
   * rhythms.
   */
  Optional<Choice<SstvFit>> afterVis(
      VisFinder.Found vis, double toSeconds, List<RhythmFinder.Found> rhythms, boolean faintOnly) {
    AudioSegment recorded =
        WhistleCanceller.cancel(
            channel.between((vis.endSeconds() - 1) / vis.view().scale(), toSeconds));
    AudioSegment audio = vis.view().copyOf(recorded);
    List<Proposal> proposals = new ArrayList<>();
    for (SstvMode mode :
        modes().stream()
            .filter(
                each ->
                    Stream.concat(forced.stream(), vis.mode().stream()).anyMatch(each::isNamedAs))
            .toList()) {
      double first = Proposal.after(vis, mode, 1, false).syncSeconds();
      Stream.concat(
              Stream.of(
                  LineClock.alongLine(
                      audio,
                      mode,
                      vis.offsetHz(),
                      first,
                      SLACK_SECONDS,
                      faintOnly ? FAINT_CLOCK_ERROR : VisFinder.CLOCK_ERROR)),
              LineClock.betweenNeighbours(audio, mode, vis.offsetHz(), first, VisFinder.CLOCK_ERROR)
                  .stream())
          .forEach(clock -> proposals.add(Proposal.after(vis, mode, clock.ratio(), clock.faint())));
    }
    rhythms.stream()
        .flatMap(rhythm -> Proposal.of(rhythm, modes()).stream())
        .flatMap(proposal -> proposal.announcedBy(vis).stream())
        .forEach(proposals::add);
    return select(proposals, recorded, List.of());
  }

  /** The lines of some rhythms, between two times. */
  Optional<Choice<SstvFit>> unannounced(
      List<RhythmFinder.Found> rhythms, double fromSeconds, double toSeconds) {
    List<Proposal> proposals =
        rhythms.stream().flatMap(rhythm -> Proposal.of(rhythm, modes()).stream()).toList();
    // A room spoils the shape of the lines, and without a VIS that is all there is to go by.
    return select(
        proposals,
        WhistleCanceller.cancel(channel.between(fromSeconds, toSeconds)),
        rhythms.get(0).score() > SyncPath.PRESENT ? List.of(SstvRepairs.BLIND_ECHOES) : List.of());
  }

  private List<SstvMode> modes() {
    return Stream.concat(forced.stream(), SstvModes.RECEIVED.stream()).distinct().toList();
  }

  /** The modes whose lines are as long as a proposal's, its own first. */
  private List<SstvMode> alike(SstvMode mode) {
    return forced.filter(mode::isNamedAs).isPresent()
        ? List.of(mode)
        : Stream.concat(
                Stream.of(mode),
                SstvModes.ALL.stream()
                    .filter(
                        other ->
                            Math.abs(other.lineSeconds() - mode.lineSeconds()) < 1e-6
                                && Math.abs(other.syncSeconds() - mode.syncSeconds()) < 0.002
                                && other.has(SstvMode.Kind.PARITY)
                                    == mode.has(SstvMode.Kind.PARITY)))
            .distinct()
            .toList();
  }

  private Optional<Choice<SstvFit>> select(
      List<Proposal> proposals, AudioSegment recorded, List<Repairer<SstvFit>> repairers) {
    List<Candidate<SstvFit>> candidates =
        proposals.stream()
            .filter(proposal -> mayBeMirrored || !proposal.view().mirrored())
            .map(
                proposal ->
                    new Candidate<>(
                        proposal.mode().name(),
                        proposal.description(),
                        () ->
                            SstvFit.of(
                                    proposal,
                                    alike(proposal.mode()),
                                    proposal.view().copyOf(recorded),
                                    receiving.workers())
                                .map(fit -> fit.scored(false))
                                .map(
                                    fitted ->
                                        forced.filter(proposal.mode()::isNamedAs).isPresent()
                                                && fitted.evidence().nats()
                                                    > Selector.THRESHOLD_NATS / 2
                                            ? fitted.charged(
                                                -FORCED_NATS
                                                    - FORCED_MISFIT * fitted.evidence().nats())
                                            : fitted)))
            .toList();
    return candidates.isEmpty()
        ? Optional.empty()
        : Selector.at(recorded.startSeconds(), receiving).select(candidates, repairers);
  }
}
