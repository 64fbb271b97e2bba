package org.triscan.sstv.receive;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.triscan.dsp.Cursor;
import org.triscan.dsp.SharedTape;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Demodulation;
import org.triscan.radio.NoiseGate;
import org.triscan.radio.Stereo;
import org.triscan.radio.WhistleCanceller;
import org.triscan.signal.Claim;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.acquire.LineClock;
import org.triscan.sstv.receive.acquire.RhythmFinder;
import org.triscan.sstv.receive.acquire.VisFinder;

/**
 * Finds classic slow-scan pictures in a recording, by their VIS or else by the rhythm of their
 * syncs.
 */
public final class SstvScanner implements Scanner {

  private static final double STEP_SECONDS = 2;
  private static final double RHYTHM_SECONDS = 15;
  private static final double RHYTHM_EVERY_SECONDS = 10;

  /**
   * How much of a picture is heard before its VIS is believed; and how much if its syncs are faint.
   */
  private static final double OPENING_SECONDS = 6;

  private static final double FAINT_SECONDS = 60;

  private static final List<Integer> FAX_LINES_PER_MINUTE = List.of(60, 90, 120, 240);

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
  private final TreeMap<Double, Double> claimed = new TreeMap<>();
  private Optional<Wait> wait = Optional.empty();
  private Optional<Claim> received = Optional.empty();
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

  double positionSeconds() {
    return position;
  }

  @Override
  public Optional<Claim> claim() {
    return received;
  }

  @Override
  public void passOver(Claim claim) {
    if (claim.overlaps(-AudioSegment.HIGH_HZ, AudioSegment.HIGH_HZ)) {
      pass(claim.fromSeconds(), claim.toSeconds());
    }
  }

  private void skipTo(double seconds) {
    position = Math.max(position, seconds - VIS_SECONDS);
    searchedTo = Math.max(searchedTo, seconds);
    rhythmTo = Math.max(rhythmTo, seconds);
  }

  @Override
  public Optional<Reception> step() {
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
                        AudioSegment.HIGH_HZ));
    received.ifPresent(
        own -> {
          skipTo(own.toSeconds());
          position = own.toSeconds() - VIS_SECONDS;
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
    return work.then().get();
  }

  private Optional<Reception> after(
      double fromSeconds, double untilSeconds, Supplier<Optional<Reception>> then) {
    wait = Optional.of(new Wait(fromSeconds, untilSeconds, heard -> {}, then));
    return Optional.empty();
  }

  private Optional<Reception> search() {
    while (!claimed.isEmpty() && claimed.firstKey() < position + 2 * STEP_SECONDS) {
      skipTo(claimed.pollFirstEntry().getValue());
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
    if (!(tonesTo == position || tonesTo > rhythmTo) || !(behind || suits(from))) {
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
        .map(vis -> open(heard, vis))
        .orElseGet(() -> searchRhythms(heard));
  }

  private boolean suits(double from) {
    int count = (int) (0.05 * recording.rateHz());
    return demodulation != Demodulation.AUDIO
        || !recording.format().complex()
        || IntStream.range(0, 3)
            .anyMatch(
                k ->
                    Stereo.isAudio(
                        recording.read(
                            (long) ((from + k * STEP_SECONDS / 3) * recording.rateHz()), count),
                        recording.rateHz()));
  }

  /** Where the station's carrier was during a picture that has just been found. */
  double carrierHz(double from, double to) {
    return channel.orElseThrow().carrierHz(from, to);
  }

  /** Passes over a stretch when the search gets there. */
  void pass(double from, double to) {
    claimed.merge(from, to, Math::max);
  }

  /**
   * Waits for the lines after a VIS: for a few, and for more if those are faint or another mode's.
   */
  private Optional<Reception> open(AudioChannel heard, VisFinder.Found vis) {
    Optional<SstvMode> named = forced.or(vis::mode);
    double scale = vis.view().scale();
    double opening =
        named
            .map(
                mode ->
                    Math.min(mode.seconds(), Math.max(OPENING_SECONDS, 12 * mode.lineSeconds())))
            .orElse(0.0);

    Function<Optional<Sighting>, Optional<Reception>> follow =
        sighting ->
            sighting
                .filter(this::isAllowed)
                .map(found -> receive(heard, found, () -> searchRhythms(heard)))
                .orElseGet(() -> searchRhythms(heard));
    return after(
        vis.startSeconds() / scale,
        (vis.endSeconds() + opening) / scale,
        () -> {
          Optional<Sighting> clear =
              named
                  .flatMap(mode -> confirmOnce(heard, vis, mode, opening, List.of()))
                  .filter(found -> !found.faint());
          return clear.isPresent()
              ? follow.apply(clear)
              : after(
                  vis.startSeconds() / scale,
                  (vis.endSeconds() + FAINT_SECONDS) / scale,
                  () -> follow.apply(afterVis(heard, vis)));
        });
  }

  private Optional<Reception> searchRhythms(AudioChannel heard) {
    if (!ended && position < rhythmTo + RHYTHM_EVERY_SECONDS) {
      return Optional.empty();
    }
    rhythmTo = position;
    List<RhythmFinder.Found> rhythms =
        rhythms(heard, Math.max(searchedTo, position - RHYTHM_SECONDS), position);
    return rhythms.isEmpty()
        ? Optional.empty()
        : after(
            searchedTo,
            position + PictureReceiver.LONGEST_GLANCE_SECONDS,
            () -> tryRhythm(heard, rhythms, 0));
  }

  private Optional<Reception> tryRhythm(
      AudioChannel heard, List<RhythmFinder.Found> rhythms, int index) {
    if (index == rhythms.size()) {
      receiving.seen().accept(describe(rhythms.get(0)));
      return Optional.empty();
    }
    List<String> warnings =
        forced.isPresent()
            ? List.of()
            : List.of("no VIS was heard, so the mode is told from the syncs");
    Supplier<Optional<Reception>> next = () -> tryRhythm(heard, rhythms, index + 1);
    return receiver(heard)
        .choose(
            Sighting.of(rhythms.get(index), modes(), warnings).stream()
                .filter(this::isAllowed)
                .toList(),
            searchedTo)
        .map(sighting -> receive(heard, sighting, next))
        .orElseGet(next);
  }

  /** Waits for a picture's end, with previews on the way, and reads it. */
  private Optional<Reception> receive(
      AudioChannel heard, Sighting sighting, Supplier<Optional<Reception>> otherwise) {
    PictureReceiver receiver = receiver(heard);
    double scale = sighting.view().scale();
    wait =
        Optional.of(
            new Wait(
                receiver.startSeconds(sighting, searchedTo) / scale,
                receiver.endSeconds(sighting) / scale,
                receiver.previewer(sighting, searchedTo),
                () -> {
                  PictureReceiver.Outcome outcome = receiver.receive(sighting, searchedTo);
                  return outcome
                      .instead()
                      .map(other -> receive(heard, other, otherwise))
                      .orElseGet(() -> outcome.reception().or(otherwise));
                }));
    return Optional.empty();
  }

  private PictureReceiver receiver(AudioChannel heard) {
    return new PictureReceiver(heard, modes(), range, receiving);
  }

  /** Each sideband of IQ has a scanner of its own, and FM cannot be mirrored. */
  private boolean isAllowed(Sighting sighting) {
    return demodulation == Demodulation.AUDIO || !sighting.view().mirrored();
  }

  private static List<RhythmFinder.Found> rhythms(AudioChannel heard, double from, double to) {
    return new RhythmFinder(WhistleCanceller.cancel(heard.between(from, to))).find();
  }

  private static Sign describe(RhythmFinder.Found rhythm) {
    double perMinute = 60 / rhythm.periodSeconds();
    boolean fax =
        FAX_LINES_PER_MINUTE.stream().anyMatch(usual -> Math.abs(perMinute / usual - 1) < 0.003);
    return new Sign(
        Text.number(perMinute, 0)
            + " lines a minute, "
            + (fax ? "like weather fax" : "which fit no mode"),
        false);
  }

  private List<SstvMode> modes() {
    return forced.map(List::of).orElse(SstvModes.ALL);
  }

  /**
   * The VIS says where the picture starts. Its mode is believed if the syncs keep that mode's
   * rhythm; otherwise the one that they do keep.
   */
  private Optional<Sighting> afterVis(AudioChannel heard, VisFinder.Found vis) {
    Optional<SstvMode> named = forced.or(vis::mode);
    Optional<Sighting> confirmed =
        named.flatMap(
            mode ->
                confirm(
                    heard,
                    vis,
                    mode,
                    Math.max(OPENING_SECONDS, 12 * mode.lineSeconds()),
                    List.of()));
    if (confirmed.isPresent()) {
      return confirmed;
    }
    double end = vis.endSeconds() / vis.view().scale();
    // Music looks like a VIS every few seconds, and the same stretch need not be searched for each.
    List<RhythmFinder.Found> following =
        end < withoutRhythmTo ? List.of() : rhythms(heard, end, end + RHYTHM_SECONDS);
    withoutRhythmTo =
        following.isEmpty() && end >= withoutRhythmTo
            ? end + RHYTHM_EVERY_SECONDS
            : withoutRhythmTo;
    for (RhythmFinder.Found rhythm : following) {
      for (Sighting kept : Sighting.of(rhythm, modes(), List.of())) {
        String warning =
            named
                .map(mode -> "the VIS says " + mode.name() + ", but the syncs are another mode's")
                .orElse("the VIS names no known mode, so the mode is told from the syncs");
        boolean sameView =
            kept.view().mirrored() == vis.view().mirrored()
                && Math.abs(kept.view().scale() / vis.view().scale() - 1)
                    < LineClock.MOST_ERROR / 4;
        confirmed =
            sameView
                ? confirm(
                    heard,
                    vis,
                    kept.mode(),
                    RHYTHM_SECONDS,
                    named.equals(Optional.of(kept.mode())) ? List.of() : List.of(warning))
                : confirmed;
        if (confirmed.isPresent()) {
          return confirmed;
        }
      }
    }
    if (named.isEmpty() && vis.isAlone()) {
      SstvModes.foreignName(vis.word())
          .ifPresent(
              name ->
                  receiving
                      .seen()
                      .accept(
                          new Sign(
                              "VIS "
                                  + (vis.word() & 0x7F)
                                  + ", "
                                  + name
                                  + ", which triscan does not decode",
                              true)));
    }
    // Syncs that are too faint to show in the first lines may still add up over all of them.
    return named.flatMap(
        mode -> confirm(heard, vis, mode, Math.min(FAINT_SECONDS, mode.seconds()), List.of()));
  }

  private static Optional<Sighting> confirm(
      AudioChannel heard,
      VisFinder.Found vis,
      SstvMode mode,
      double seconds,
      List<String> warnings) {
    Optional<Sighting> found = confirmOnce(heard, vis, mode, seconds, warnings);
    return found.filter(Sighting::faint).isEmpty()
            || seconds >= Math.min(FAINT_SECONDS, mode.seconds())
        ? found
        : confirmOnce(heard, vis, mode, FAINT_SECONDS, warnings).or(() -> found);
  }

  private static Optional<Sighting> confirmOnce(
      AudioChannel heard,
      VisFinder.Found vis,
      SstvMode mode,
      double seconds,
      List<String> warnings) {
    Sighting sighting = Sighting.after(vis, mode, false, warnings);
    AudioSegment audio =
        WhistleCanceller.cancel(
            vis.view()
                .between(
                    heard,
                    vis.endSeconds() - 1,
                    vis.endSeconds() + Math.min(seconds, mode.seconds())));
    LineClock clock =
        LineClock.of(audio, mode, vis.offsetHz(), sighting.syncSeconds(), LineClock.MOST_ERROR);
    if (!clock.holds()) {
      return Optional.empty();
    }
    return Optional.of(
        Sighting.after(vis.faster(clock.ratio()), mode, !clock.isStrong(), warnings));
  }
}
