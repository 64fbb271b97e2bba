package org.triscan.sstv.receive;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.triscan.dsp.Tape;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Demodulation;
import org.triscan.radio.NoiseGate;
import org.triscan.radio.Stereo;
import org.triscan.radio.WhistleCanceller;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.sync.LineClock;
import org.triscan.sstv.receive.sync.RhythmFinder;
import org.triscan.sstv.receive.sync.VisFinder;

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

  private final Tape recording;
  private final Demodulation demodulation;
  private final NoiseGate gate;
  private final Optional<SstvMode> forced;
  private final Optional<Range> range;
  private final Receiving receiving;
  private Optional<AudioChannel> channel = Optional.empty();
  private final TreeMap<Double, Double> claimed = new TreeMap<>();
  private double position;
  private double searchedTo;
  private double heardTo;
  private double rhythmTo;
  private double withoutRhythmTo;
  private double tonesTo = Double.NEGATIVE_INFINITY;

  public SstvScanner(
      Tape recording,
      Demodulation demodulation,
      NoiseGate gate,
      Optional<SstvMode> forced,
      Optional<Range> range,
      Receiving receiving) {
    this.recording = recording;
    this.demodulation = demodulation;
    this.gate = gate;
    this.forced = forced;
    this.range = range;
    this.receiving = receiving;
  }

  @Override
  public double positionSeconds() {
    return position;
  }

  @Override
  public void skipTo(double seconds) {
    position = Math.max(position, seconds - VIS_SECONDS);
    searchedTo = Math.max(searchedTo, seconds);
    rhythmTo = Math.max(rhythmTo, seconds);
  }

  @Override
  public Optional<Reception> step() {
    while (!claimed.isEmpty() && claimed.firstKey() < position + 2 * STEP_SECONDS) {
      skipTo(claimed.pollFirstEntry().getValue());
    }
    double from = position;
    position += STEP_SECONDS;
    boolean last = !recording.reaches((long) (position * recording.rateHz()));
    Optional<Reception> found = Optional.empty();
    tonesTo = gate.mayHoldTones(from - VIS_SECONDS, position + VIS_SECONDS) ? position : tonesTo;
    // The search for a rhythm comes only now and then, and must still get to see the last tones.
    if ((tonesTo == position || tonesTo > rhythmTo) && suits(from)) {
      // After a long skip it is cheaper to tune in afresh than to catch up.
      if (channel.isEmpty() || from > heardTo + 2 * RHYTHM_SECONDS) {
        channel =
            Optional.of(
                new AudioChannel(
                    recording, demodulation, Math.max(searchedTo - 1, from - RHYTHM_SECONDS)));
      }
      AudioChannel heard = channel.orElseThrow();
      heard.forgetLongBefore(from);
      heardTo = position;
      found = search(heard, from, last);
    }
    found.ifPresent(
        reception -> {
          heardTo = reception.measured().endSeconds();
          skipTo(heardTo);
          position = heardTo - VIS_SECONDS;
        });
    position = last && found.isEmpty() ? Double.POSITIVE_INFINITY : position;
    return found;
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
    claimed.put(from, to);
  }

  private Optional<Reception> search(AudioChannel heard, double from, boolean last) {
    PictureReceiver receiver = new PictureReceiver(heard, modes(), range, receiving);
    AudioSegment stretch =
        WhistleCanceller.cancel(
            heard.between(from - VIS_SECONDS, position + VisFinder.LONGEST_SECONDS - VIS_SECONDS));
    Optional<Reception> found =
        VisFinder.clearest(stretch, position)
            .flatMap(vis -> afterVis(heard, vis))
            .filter(this::isAllowed)
            .flatMap(sighting -> receiver.receive(sighting, searchedTo));
    if (found.isPresent() || (!last && position < rhythmTo + RHYTHM_EVERY_SECONDS)) {
      return found;
    }
    rhythmTo = position;
    List<RhythmFinder.Found> rhythms =
        rhythms(heard, Math.max(searchedTo, position - RHYTHM_SECONDS), position);
    List<String> warnings =
        forced.isPresent()
            ? List.of()
            : List.of("no VIS was heard, so the mode is told from the syncs");
    for (RhythmFinder.Found rhythm : rhythms) {
      found =
          receiver
              .choose(
                  Sighting.of(rhythm, modes(), warnings).stream().filter(this::isAllowed).toList(),
                  searchedTo)
              .flatMap(sighting -> receiver.receive(sighting, searchedTo));
      if (found.isPresent()) {
        return found;
      }
    }
    rhythms.stream().findFirst().ifPresent(rhythm -> receiving.seen().accept(describe(rhythm)));
    return Optional.empty();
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
    Optional<Sighting> found =
        Optional.of(Sighting.after(vis.faster(clock.ratio()), mode, !clock.isStrong(), warnings));
    return clock.isStrong() || seconds >= Math.min(FAINT_SECONDS, mode.seconds())
        ? found
        : confirm(heard, vis, mode, FAINT_SECONDS, warnings).or(() -> found);
  }
}
