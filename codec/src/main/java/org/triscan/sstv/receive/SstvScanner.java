package org.triscan.sstv.receive;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Demodulation;
import org.triscan.radio.NoiseGate;
import org.triscan.radio.Stereo;
import org.triscan.radio.WhistleCanceller;
import org.triscan.receive.Choice;
import org.triscan.signal.Claim;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.acquire.RhythmFinder;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.path.SstvFit;

/**
 * Finds classic slow-scan pictures in a recording, by their VIS or else by the rhythm of their
 * syncs.
 */
public final class SstvScanner implements Scanner {

  private static final double STEP_SECONDS = 2;
  private static final double RHYTHM_SECONDS = 15;
  private static final double RHYTHM_EVERY_SECONDS = 10;

  /**
   * How much of a picture is heard before its mode is first chosen; and how much if its syncs are
   * faint.
   */
  private static final double OPENING_SECONDS = 6;

  private static final double FAINT_SECONDS = 60;

  private static final double PREVIEW_SECONDS = 2;

  /** That of one tone at about 13 dB SNR. Noise has 2. */
  private static final double STEADY_KURTOSIS = 1.1;

  /**
   * How far ahead of its picture a VIS reaches, which must not be skipped with the picture before.
   */
  private static final double VIS_SECONDS = 0.3;

  /** A rhythm's stretch, and the steps in which the gate was shut. */
  private static final double LOOK_BACK_SECONDS = RHYTHM_SECONDS + 4 * STEP_SECONDS;

  /** A step, and the call sign or the further lines that are looked for after a picture. */
  private static final double LOOK_AHEAD_SECONDS = 14;

  /**
   * Work that must wait for more of the recording.
   *
   * @param fromSeconds when the transmission that it concerns began
   * @param meanwhile takes each time that the recording has reached
   */
  private record Wait(
      double fromSeconds,
      double untilSeconds,
      DoubleConsumer meanwhile,
      Supplier<Optional<Reception>> then) {}

  private final Cursor recording;
  private final Demodulation demodulation;
  private final NoiseGate gate;
  private final Optional<SstvMode> forced;
  private final Optional<Range> range;
  private final Receiving receiving;
  private Optional<AudioChannel> channel = Optional.empty();
  private final OthersClaims claims = new OthersClaims();
  private Optional<Wait> wait = Optional.empty();
  private Optional<Claim> received = Optional.empty();
  private Optional<PictureReceiver> inPicture = Optional.empty();
  private double onAirSince;
  private boolean ended;

  /** How far it has searched. While it waits, only the channel goes on, to {@link #heardTo}. */
  private double position;

  private double searchedTo;
  private double heardTo;
  private double rhythmTo;
  private double withoutRhythmTo;
  private double tonesTo = Double.NEGATIVE_INFINITY;

  public SstvScanner(
      SharedTape recording,
      Demodulation demodulation,
      NoiseGate gate,
      Optional<SstvMode> forced,
      Optional<Range> range,
      Receiving receiving) {
    this.recording =
        recording.cursor(LOOK_BACK_SECONDS, LOOK_AHEAD_SECONDS + demodulation.leadSeconds());
    this.demodulation = demodulation;
    this.gate = gate;
    this.forced = forced;
    this.range = range;
    this.receiving = receiving;
  }

  @Override
  public double reachSeconds() {
    double next =
        wait.map(work -> Math.min(work.untilSeconds(), heardTo + STEP_SECONDS))
            .orElse(position + STEP_SECONDS + VisFinder.LONGEST_SECONDS);
    return ended && wait.isEmpty()
        ? Double.POSITIVE_INFINITY
        : next + demodulation.leadSeconds() - 1;
  }

  @Override
  public double pendingSeconds() {
    return wait.map(Wait::fromSeconds)
        .orElse(position + STEP_SECONDS < heardTo && !ended ? position : Double.POSITIVE_INFINITY);
  }

  /** The time before which no picture of its own is still to be found. */
  double settledSeconds() {
    return ended && wait.isEmpty()
        ? Double.POSITIVE_INFINITY
        : Math.min(pendingSeconds(), position - RHYTHM_SECONDS - RHYTHM_EVERY_SECONDS);
  }

  /** From when to when it has so far been receiving a picture whose mode is chosen, if it is. */
  Optional<Claim> inProgress() {
    return wait.filter(work -> inPicture.isPresent())
        .map(
            work ->
                new Claim(
                    work.fromSeconds(), heardTo, -AudioSegment.HIGH_HZ, AudioSegment.HIGH_HZ));
  }

  /** Whether the picture in progress had a VIS, and so is seldom a false one. */
  boolean isAnnounced() {
    return inPicture
        .filter(picture -> picture.opening().model().proposal().isAnnounced())
        .isPresent();
  }

  double positionSeconds() {
    return position;
  }

  @Override
  public Optional<Claim> claim() {
    return received.or(() -> inProgress().filter(so -> isOneToneAtATime()).map(this::asHeard));
  }

  /** Only what has just been checked is claimed as on the air. */
  private Claim asHeard(Claim whole) {
    double from = Math.max(whole.fromSeconds(), heardTo - STEP_SECONDS);
    if (!inPicture.orElseThrow().hasSyncsBetween(from, heardTo)) {
      onAirSince = heardTo;
      return whole.tentatively();
    }
    return new Claim(
        Math.max(whole.fromSeconds(), onAirSince),
        heardTo,
        whole.lowHz(),
        whole.highHz(),
        Claim.Certainty.ON_AIR);
  }

  /**
   * Whether the latest audio has slow scan's constant envelope, which leaves no room for another
   * system's signal.
   */
  private boolean isOneToneAtATime() {
    Block z = channel.orElseThrow().between(heardTo - STEP_SECONDS, heardTo).samples();
    return Block.real(Blocks.powers(z)).meanPower() < STEADY_KURTOSIS * Stats.square(z.meanPower());
  }

  @Override
  public void passOver(Claim claim) {
    if (claim.overlaps(-AudioSegment.HIGH_HZ, AudioSegment.HIGH_HZ)) {
      pass(claim.fromSeconds(), claim.toSeconds(), claim.tentative());
    }
  }

  private void skipTo(double seconds) {
    position = Math.max(position, seconds - VIS_SECONDS);
    searchedTo = Math.max(searchedTo, seconds);
    rhythmTo = Math.max(rhythmTo, seconds);
  }

  @Override
  public Optional<Reception> step() {
    received = Optional.empty();
    Optional<Reception> found = wait.isPresent() ? resume(wait.get()) : search();
    received =
        found
            .map(Reception::measured)
            .map(
                span ->
                    new Claim(
                        span.startSeconds(),
                        span.endSeconds(),
                        -AudioSegment.HIGH_HZ,
                        AudioSegment.HIGH_HZ))
            .or(() -> received);
    found.ifPresent(
        picture -> {
          // A picture that broke off may have done so within its last line, where the next then
          // begins.
          double end =
              picture.measured().endSeconds()
                  - (picture.complete() ? 0 : ((SstvMode) picture.mode()).lineSeconds());
          skipTo(end);
          position = end - VIS_SECONDS;
          ended = false;
        });
    if (ended && wait.isEmpty()) {
      recording.close();
    }
    return found;
  }

  private Optional<Reception> resume(Wait work) {
    if (heardTo < work.untilSeconds()) {
      heardTo = Math.min(work.untilSeconds(), heardTo + STEP_SECONDS);
      boolean more = channel.orElseThrow().reaches(heardTo);
      recording.moveTo(heardTo);
      if (more && heardTo < work.untilSeconds()) {
        work.meanwhile().accept(heardTo);
        return Optional.empty();
      }
    }
    wait = Optional.empty();
    inPicture = Optional.empty();
    return work.then().get();
  }

  private Optional<Reception> after(
      double fromSeconds, double untilSeconds, Supplier<Optional<Reception>> then) {
    wait = Optional.of(new Wait(fromSeconds, untilSeconds, heard -> {}, then));
    return Optional.empty();
  }

  private Optional<Reception> search() {
    OptionalDouble claimedSeconds = claims.firstBefore(position + STEP_SECONDS);
    if (claimedSeconds.isPresent()) {
      Supplier<Optional<Reception>> skip =
          () -> {
            skipTo(claims.takeFirst());
            return Optional.empty();
          };
      return tonesTo > rhythmTo && channel.isPresent() && position <= heardTo
          ? searchBefore(claimedSeconds.getAsDouble(), skip)
          : skip.get();
    }
    double from = position;
    position += STEP_SECONDS;
    recording.moveTo(from);
    ended = !recording.reaches((long) (position * recording.rateHz()));
    // What was heard during a wait has left the recording, so the gate cannot be asked about it.
    boolean behind = from < recording.seconds();
    tonesTo =
        behind || gate.mayHoldTones(recording, from - VIS_SECONDS, position + VIS_SECONDS)
            ? position
            : tonesTo;
    // The search for a rhythm comes only now and then, and must still get to see the last tones.
    if (!(tonesTo == position || tonesTo > rhythmTo)) {
      return Optional.empty();
    }
    if (!behind && !suits(from)) {
      // A picture in IQ is its station's, and must not be found by looking back from later audio.
      searchedTo =
          glimpses(from).allMatch(Stereo::isIq)
              ? Math.max(searchedTo, from + STEP_SECONDS / 2)
              : searchedTo;
      return Optional.empty();
    }
    // After a long skip it is cheaper to tune in afresh than to catch up.
    if (channel.isEmpty() || from > heardTo + RHYTHM_SECONDS) {
      channel =
          Optional.of(
              new AudioChannel(
                  recording, demodulation, Math.max(searchedTo - 1, from - RHYTHM_SECONDS)));
    }
    AudioChannel heard = channel.orElseThrow();
    heard.forgetLongBefore(from);
    heardTo = Math.max(heardTo, position);
    AudioSegment stretch =
        WhistleCanceller.cancel(
            heard.between(from - VIS_SECONDS, position + VisFinder.LONGEST_SECONDS - VIS_SECONDS));
    return VisFinder.clearest(stretch, position)
        .filter(vis -> demodulation == Demodulation.AUDIO || !vis.view().mirrored())
        .map(this::firstLook)
        .orElseGet(this::searchRhythms);
  }

  private boolean suits(double from) {
    return demodulation != Demodulation.AUDIO
        || !recording.format().complex()
        || glimpses(from).anyMatch(piece -> Stereo.isAudio(piece, recording.rateHz()));
  }

  /** Three short pieces of the step that starts at a time. */
  private Stream<Block> glimpses(double from) {
    return IntStream.range(0, 3)
        .mapToObj(
            k ->
                recording.read(
                    (long) ((from + k * STEP_SECONDS / 3) * recording.rateHz()),
                    (int) (0.05 * recording.rateHz())));
  }

  /** Where the station's carrier was during a picture that has just been found. */
  double carrierHz(double from, double to) {
    return channel.orElseThrow().carrierHz(from, to);
  }

  /** Passes over a stretch when the search gets there. */
  void pass(double from, double to, boolean tentative) {
    claims.forgetTentativeBefore(position - LOOK_BACK_SECONDS);
    claims.add(from, to, tentative);
  }

  private ModeSearch modeSearch() {
    return new ModeSearch(
        channel.orElseThrow(), forced, demodulation == Demodulation.AUDIO, receiving);
  }

  /** Most pictures show within a few lines that they are what their VIS says. */
  private Optional<Reception> firstLook(VisFinder.Found vis) {
    double seconds =
        forced
            .or(vis::mode)
            .map(mode -> Math.max(OPENING_SECONDS, 12 * mode.lineSeconds()))
            .orElse(0.0);
    return look(
        vis,
        seconds,
        to -> modeSearch().afterVis(vis, to, List.of(), false),
        () -> modeSearch().mayHideSyncs(vis) ? secondLook(vis) : searchRhythms());
  }

  /**
   * The syncs may be another mode's. Music looks like a VIS every few seconds, so a stretch without
   * a rhythm is not searched for one again.
   */
  private Optional<Reception> secondLook(VisFinder.Found vis) {
    double end = vis.endSeconds() / vis.view().scale();
    return look(
        vis,
        RHYTHM_SECONDS,
        to -> {
          List<RhythmFinder.Found> rhythms =
              end < withoutRhythmTo ? List.of() : modeSearch().rhythms(end, to);
          withoutRhythmTo =
              rhythms.isEmpty() && end >= withoutRhythmTo
                  ? end + RHYTHM_EVERY_SECONDS
                  : withoutRhythmTo;
          return rhythms.isEmpty()
              ? Optional.empty()
              : modeSearch().afterVis(vis, to, rhythms, false);
        },
        () -> lastLook(vis));
  }

  /** Syncs that are too faint to show in the first lines may still add up over many. */
  private Optional<Reception> lastLook(VisFinder.Found vis) {
    SstvModes.foreign(vis.word())
        .filter(mode -> vis.isAlone())
        .ifPresent(mode -> passForeign(vis, mode));
    double seconds =
        forced.or(vis::mode).map(mode -> Math.min(FAINT_SECONDS, mode.seconds())).orElse(0.0);
    return look(
        vis, seconds, to -> modeSearch().afterVis(vis, to, List.of(), true), this::searchRhythms);
  }

  /** The lines after such a VIS are that mode's, whatever else they may resemble. */
  private void passForeign(VisFinder.Found vis, SstvModes.Foreign mode) {
    receiving
        .seen()
        .accept(
            new Sign(
                "VIS "
                    + (vis.word() & 0x7F)
                    + ", "
                    + mode.name()
                    + ", which triscan does not decode",
                true));
    double from = vis.startSeconds() / vis.view().scale();
    double to = (vis.endSeconds() + mode.seconds()) / vis.view().scale();
    pass(from, to, true);
    received = Optional.of(new Claim(from, to, -AudioSegment.HIGH_HZ, AudioSegment.HIGH_HZ));
  }

  /** Waits for so many seconds after a VIS, and receives the picture if a mode is then chosen. */
  private Optional<Reception> look(
      VisFinder.Found vis,
      double seconds,
      DoubleFunction<Optional<Choice<SstvFit>>> choose,
      Supplier<Optional<Reception>> otherwise) {
    double start = vis.startSeconds() / vis.view().scale();
    double to = (vis.endSeconds() + seconds) / vis.view().scale();
    return after(
        start,
        to,
        () ->
            choose
                .apply(to)
                .map(
                    opening ->
                        searchBefore(
                            start, () -> receive(opening, Double.POSITIVE_INFINITY, otherwise)))
                .orElseGet(otherwise));
  }

  private Optional<Reception> searchRhythms() {
    return ended || position >= rhythmTo + RHYTHM_EVERY_SECONDS
        ? searchRhythms(position, Double.POSITIVE_INFINITY, Optional::empty)
        : Optional.empty();
  }

  /**
   * A short picture without a VIS may lie between the last search for a rhythm and another
   * transmission.
   */
  private Optional<Reception> searchBefore(
      double seconds, Supplier<Optional<Reception>> otherwise) {
    return seconds > rhythmTo + 1 ? searchRhythms(seconds, seconds, otherwise) : otherwise.get();
  }

  /** Searches the stretch before a time. A picture that is found there ends by the limit. */
  private Optional<Reception> searchRhythms(
      double toSeconds, double limitSeconds, Supplier<Optional<Reception>> otherwise) {
    rhythmTo = toSeconds;
    double from = Math.max(searchedTo, toSeconds - RHYTHM_SECONDS);
    List<RhythmFinder.Found> rhythms =
        claims.tentativelyCover((from + toSeconds) / 2)
            ? List.of()
            : modeSearch().rhythms(from, toSeconds);
    if (rhythms.isEmpty()) {
      return otherwise.get();
    }
    double until = Math.min(limitSeconds, toSeconds + OPENING_SECONDS);
    return after(
        from,
        until,
        () ->
            modeSearch()
                .unannounced(rhythms, from - 0.05, until)
                .map(opening -> receive(opening, limitSeconds, otherwise))
                .orElseGet(
                    () -> {
                      receiving.seen().accept(Lookalikes.describe(rhythms.get(0)));
                      return otherwise.get();
                    }));
  }

  /** Whether a picture's mode is one that was asked for. If not, the user is told of it. */
  private boolean isWanted(SstvMode mode) {
    Optional<SstvMode> missed = forced.filter(wanted -> !wanted.isNamedAs(mode));
    missed.ifPresent(wanted -> receiving.seen().accept(Sign.ofOtherMode(mode, wanted)));
    return missed.isEmpty();
  }

  /** Receives the picture whose first lines have been chosen. */
  private Optional<Reception> receive(
      Choice<SstvFit> opening, double limitSeconds, Supplier<Optional<Reception>> otherwise) {
    SstvMode mode = opening.model().proposal().mode();
    // Without a VIS, only the whole picture shows whether another mode is really there.
    if (opening.model().proposal().isAnnounced() && !isWanted(mode)) {
      return Optional.empty();
    }
    PictureReceiver receiver =
        new PictureReceiver(
            channel.orElseThrow(), opening, searchedTo, limitSeconds, range, receiving);
    return awaitEnd(receiver, receiver.dueSeconds(), otherwise);
  }

  /** Waits for a picture's end, with previews on the way, and reads it. */
  private Optional<Reception> awaitEnd(
      PictureReceiver receiver, double dueSeconds, Supplier<Optional<Reception>> otherwise) {
    double every = Math.max(PREVIEW_SECONDS, receiver.opening().model().mode().seconds() / 24);
    inPicture = Optional.of(receiver);
    double[] shownTo = {0};
    DoubleConsumer previews =
        to ->
            receiving
                .preview()
                .filter(viewer -> to >= shownTo[0] + every)
                .ifPresent(
                    viewer -> {
                      shownTo[0] = to;
                      receiver.preview(to).ifPresent(viewer);
                    });
    wait =
        Optional.of(
            new Wait(
                receiver.startSeconds(),
                dueSeconds,
                previews,
                () -> {
                  PictureReceiver.Progress progress = receiver.follow(dueSeconds);
                  boolean goesOn =
                      progress.dueSeconds() > dueSeconds + 0.02
                          && channel.orElseThrow().reaches(dueSeconds);
                  return goesOn
                      ? awaitEnd(receiver, progress.dueSeconds(), otherwise)
                      : progress
                          .fit()
                          .filter(fit -> !isClaimed(fit))
                          .flatMap(receiver::conclude)
                          .filter(picture -> isWanted((SstvMode) picture.mode()))
                          .or(otherwise);
                }));
    return Optional.empty();
  }

  /**
   * Whether another scanner has meanwhile received the same signal, as happens in stereo audio that
   * also passes for IQ.
   */
  private boolean isClaimed(SstvFit fit) {
    double scale = fit.proposal().view().scale();
    double start = fit.lines().timing().starts()[0];
    double middle = (start + fit.picture().endSeconds()) / 2 / scale;
    // A VIS that came before the claim began is another signal's.
    return fit.proposal().vis().isPresent()
        ? claims.surelyCover(middle)
            && claims.surelyCover((start + fit.mode().lineSeconds()) / scale)
        : claims.surelyCover(middle) || claims.tentativelyCover(middle);
  }
}
