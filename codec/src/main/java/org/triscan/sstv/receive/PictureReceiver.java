package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Picture;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.receive.Candidate;
import org.triscan.receive.Choice;
import org.triscan.receive.Fitted;
import org.triscan.receive.Selector;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.path.SstvRepairs;
import org.triscan.sstv.receive.track.Breaks;
import org.triscan.sstv.receive.track.Extent;
import org.triscan.sstv.receive.track.LineNumbers;
import org.triscan.sstv.receive.track.SyncPath;
import org.triscan.sstv.receive.track.Track;

/**
 * Receives one picture whose mode has been chosen from its first lines. Times are the recording's.
 *
 * @param earliestSeconds nothing before this belongs to it
 * @param latestSeconds nor anything after this
 */
record PictureReceiver(
    AudioChannel channel,
    Choice<SstvFit> opening,
    double earliestSeconds,
    double latestSeconds,
    Optional<Range> range,
    Receiving receiving) {
  /** How many lines beyond a mode's length show that the picture is a longer mode's. */
  private static final int LINES_RUN_ON = 8;

  /** Without a VIS, the audio goes on this far, to show what follows the last line. */
  private static final double TAIL_SECONDS = 1.5;

  /**
   * How far a picture has come.
   *
   * @param dueSeconds when it will have ended, as far as can be told now
   */
  record Progress(double dueSeconds, Optional<SstvFit> fit) {}

  private Proposal proposal() {
    return opening.model().proposal();
  }

  private double scale() {
    return proposal().view().scale();
  }

  /** The earliest that the picture can start. */
  double startSeconds() {
    SstvMode mode = proposal().mode();
    double longest =
        mode.lineSeconds()
            * opening.model().alike().stream().mapToInt(SstvMode::lines).max().orElseThrow();
    return proposal()
        .vis()
        .map(vis -> (vis.endSeconds() - 1) / scale())
        .orElse(
            Math.max(
                earliestSeconds - 0.05,
                (opening.model().lines().timing().starts()[0] - longest) / scale()));
  }

  /**
   * When it will end, going by its first lines. One sync more is waited for, which shows whether
   * lines came twice.
   */
  double dueSeconds() {
    return dueSeconds(opening.model().track());
  }

  private double dueSeconds(Track track) {
    Extent extent = track.extent();
    SstvMode mode = extent.mode();
    boolean mayBeLonger =
        opening.model().alike().stream().anyMatch(other -> other.lines() > mode.lines());
    int linesLeft =
        mode.lines()
            - extent.count()
            + (mayBeLonger ? LINES_RUN_ON : 0)
            + (extent.hasGlitch()
                ? (int) (LineNumbers.MAX_GLITCH_SECONDS / mode.lineSeconds()) + 2
                : 0);
    double lastEnd = extent.last().seconds() - mode.start(mode.syncPart()) + mode.lineSeconds();
    double due =
        lastEnd
            + (track.closed() ? 0 : linesLeft * mode.lineSeconds() * 1.001)
            + (proposal().vis().isPresent()
                ? mode.start(mode.syncPart() + 1) + 0.03
                : TAIL_SECONDS);
    return Math.min(latestSeconds, due / scale());
  }

  /**
   * Follows its syncs up to a time, or to the next picture's VIS if that comes first. Inserted
   * samples, or a longer mode of the same lines, put its end off.
   */
  Progress follow(double toSeconds) {
    AudioSegment audio = proposal().view().of(channel.between(startSeconds(), toSeconds));
    Optional<SstvFit> fit = fit(audio);
    if (fit.isEmpty()) {
      return new Progress(toSeconds, fit);
    }
    Track track = fit.get().track();
    OptionalDouble next =
        Breaks.nextVisSeconds(
            track.path(),
            audio,
            proposal().mode(),
            track.extent().marks().get(0).seconds() + proposal().mode().lineSeconds());
    if (next.isPresent()) {
      return new Progress(toSeconds, fit(audio.between(audio.startSeconds(), next.getAsDouble())));
    }
    if (proposal().vis().isPresent() && track.runsOn()) {
      // What looks like a second picture may be this one's rest after a repeat. Where the syncs end
      // will tell.
      return new Progress(
          Math.min(
              latestSeconds,
              startSeconds()
                  + (proposal().mode().seconds() + LineNumbers.MAX_GLITCH_SECONDS + 1) / scale()),
          fit);
    }
    boolean mayGoOn =
        track.isOngoing()
            || (track.extent().count() == track.extent().mode().lines()
                && track.extent().hasGlitch())
            || proposal().vis().isEmpty();
    return new Progress(mayGoOn ? dueSeconds(track) : toSeconds, fit);
  }

  private Optional<SstvFit> fit(AudioSegment audio) {
    return SstvFit.of(proposal(), opening.model().alike(), audio, receiving.workers());
  }

  /**
   * Whether a VIS named it, and a clear sync at its tuning comes in every line between two times.
   */
  boolean hasSyncsBetween(double fromSeconds, double toSeconds) {
    SstvMode mode = proposal().mode();
    int line = (int) Math.ceil(1000 * mode.lineSeconds());
    int lines = (int) ((toSeconds - fromSeconds) * scale() / (mode.lineSeconds() + 0.002));
    if (!proposal().isNamed() || lines == 0) {
      return false;
    }
    AudioSegment audio = proposal().view().of(channel.between(fromSeconds, toSeconds));
    float[] scores =
        SyncPath.scores(
            audio, mode, proposal().offsetHz(), audio.startSeconds(), 0.001, lines * line);
    // A fax's black may lie at the sync's pitch, and then does for much of a line.
    return Floats.mean(scores, 0, scores.length) < SyncPath.PRESENT
        && IntStream.range(0, lines)
            .allMatch(
                k ->
                    scores[Floats.argMax(scores, k * line, (k + 1) * line)] > 2 * SyncPath.PRESENT);
  }

  /** The picture so far, unrepaired. */
  Optional<Picture> preview(double toSeconds) {
    return follow(toSeconds)
        .fit()
        .map(fit -> fit.picture().read(false, range, receiving.workers()).picture());
  }

  /**
   * Repairs and reads the picture, unless its whole length shows it to be none, or something else.
   */
  Optional<Reception> conclude(SstvFit plain) {
    Selector selector = Selector.at(plain.lines().timing().starts()[0] / scale(), receiving);
    // At an odd clock most lines are a fax's, and repairs would only be wasted on them.
    if (!proposal().hasUsualClock()
        && !proposal().isAnnounced()
        && isOutdone(plain.scored(false), selector)) {
      return Optional.empty();
    }
    return selector
        .select(
            List.of(
                new Candidate<>(
                    plain.mode().name(),
                    "the whole picture, with no repair",
                    () -> Optional.of(plain.scored(false)))),
            SstvRepairs.all(channel))
        .flatMap(
            choice ->
                proposal().isAnnounced()
                    ? Optional.of(choice)
                    : againstLookalikes(choice, selector))
        .map(
            choice ->
                new SstvReport(choice, opening.confidence(), channel, false)
                    .reception(range, receiving));
  }

  private Optional<Choice<SstvFit>> againstLookalikes(Choice<SstvFit> picture, Selector selector) {
    Choice<Optional<Sign>> winner =
        contest(picture.fitted(), Lookalikes.of(picture.fitted(), channel.keepsPitch()), selector)
            .orElseThrow();
    return winner.model().isPresent()
        ? Optional.empty()
        : Optional.of(
            new Choice<>(
                picture.fitted(),
                picture.repairs(),
                Math.min(picture.confidence(), winner.confidence())));
  }

  private boolean isOutdone(Fitted<SstvFit> picture, Selector selector) {
    return contest(picture, Lookalikes.faxes(picture.model(), channel.keepsPitch()), selector)
        .flatMap(Choice::model)
        .isPresent();
  }

  /**
   * A picture against other things that have its lines. If one of those wins, the user is told of
   * it.
   */
  private Optional<Choice<Optional<Sign>>> contest(
      Fitted<SstvFit> picture, List<Candidate<Optional<Sign>>> others, Selector selector) {
    List<Candidate<Optional<Sign>>> all = new ArrayList<>(others);
    all.add(
        0,
        new Candidate<>(
            picture.model().mode().name(),
            "",
            () -> Optional.of(new Fitted<>(Optional.empty(), picture.evidence(), false))));
    Optional<Choice<Optional<Sign>>> winner = selector.select(all, List.of());
    winner.flatMap(Choice::model).ifPresent(receiving.seen());
    return winner;
  }
}
