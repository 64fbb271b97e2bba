package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.triscan.dsp.Tape;
import org.triscan.picture.Picture;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Demodulation;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.sstv.FskId;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.sync.Extent;
import org.triscan.sstv.receive.sync.RhythmFinder;
import org.triscan.sstv.receive.sync.SyncPath;
import org.triscan.sstv.receive.sync.Timing;
import org.triscan.sstv.receive.sync.VisFinder;

/**
 * Finds classic slow-scan pictures in a recording, by their VIS or else by the rhythm of their
 * syncs.
 */
public final class SstvScanner implements Scanner {

  private static final double STEP_SECONDS = 2;
  private static final double RHYTHM_SECONDS = 15;
  private static final double RHYTHM_EVERY_SECONDS = 10;
  private static final int FEWEST_SYNCS = 5;

  /**
   * How far ahead of its picture a VIS reaches, which must not be skipped with the picture before.
   */
  private static final double VIS_SECONDS = 0.3;

  private final Tape recording;
  private final Demodulation demodulation;
  private final Optional<SstvMode> forced;
  private final Optional<Range> range;
  private final Receiving receiving;
  private Optional<AudioChannel> channel = Optional.empty();
  private double position;
  private double searchedTo;
  private double heardTo;
  private double rhythmTo;

  public SstvScanner(
      Tape recording,
      Demodulation demodulation,
      Optional<SstvMode> forced,
      Optional<Range> range,
      Receiving receiving) {
    this.recording = recording;
    this.demodulation = demodulation;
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
    double from = position;
    position += STEP_SECONDS;
    boolean last = !recording.reaches((long) (position * recording.rateHz()));
    Optional<Reception> found = Optional.empty();
    if (suits(from)) {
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
      found =
          VisFinder.first(
                  heard.between(
                      from - VIS_SECONDS, position + VisFinder.LONGEST_SECONDS - VIS_SECONDS),
                  position)
              .flatMap(vis -> afterVis(heard, vis));
      if (found.isEmpty() && (last || position >= rhythmTo + RHYTHM_EVERY_SECONDS)) {
        rhythmTo = position;
        found =
            new RhythmFinder(
                    heard.between(Math.max(searchedTo, position - RHYTHM_SECONDS), position))
                .best(modes())
                .flatMap(rhythm -> inRhythm(heard, rhythm));
      }
    }
    found.ifPresent(
        reception -> {
          heardTo = reception.measured().endSeconds();
          position = heardTo - VIS_SECONDS;
        });
    position = last && found.isEmpty() ? Double.POSITIVE_INFINITY : position;
    return found;
  }

  private boolean suits(double from) {
    int count = (int) (0.05 * recording.rateHz());
    return IntStream.range(0, 3)
        .anyMatch(
            k ->
                demodulation.suits(
                    recording.read(
                        (long) ((from + k * STEP_SECONDS / 3) * recording.rateHz()), count)));
  }

  private List<SstvMode> modes() {
    return forced.map(List::of).orElse(SstvModes.ALL);
  }

  /**
   * The VIS says where the picture starts. Its mode is believed if the syncs keep that mode's
   * rhythm, or keep none.
   */
  private Optional<Reception> afterVis(AudioChannel heard, VisFinder.Found vis) {
    Optional<SstvMode> named = forced.or(vis::mode);
    List<String> warnings = new ArrayList<>();
    if (forced.isEmpty()) {
      double seconds =
          named.map(mode -> Math.max(3, 10 * mode.lineSeconds())).orElse(RHYTHM_SECONDS);
      RhythmFinder opening =
          new RhythmFinder(heard.between(vis.endSeconds(), vis.endSeconds() + seconds));
      if (named.isEmpty() || !confirms(opening, named.get(), vis.offsetHz())) {
        Optional<SstvMode> kept =
            new RhythmFinder(heard.between(vis.endSeconds(), vis.endSeconds() + RHYTHM_SECONDS))
                .best(modes())
                .map(RhythmFinder.Found::mode);
        if (kept.isPresent()
            && named
                .filter(mode -> Math.abs(mode.lineSeconds() - kept.get().lineSeconds()) < 1e-3)
                .isEmpty()) {
          warnings.add(
              "the VIS "
                  + named.map(mode -> "says " + mode.name()).orElse("names no known mode")
                  + ", but the syncs are "
                  + kept.get().name()
                  + "'s");
          named = kept;
        }
      }
    }
    return named.flatMap(
        mode -> {
          double firstSync = vis.endSeconds() + mode.leadSeconds() + mode.start(mode.syncPart());
          receiving.preview().ifPresent(viewer -> preview(heard, mode, vis, firstSync, viewer));
          return receive(
              heard,
              mode,
              vis.offsetHz(),
              Optional.of(vis),
              warnings,
              fromStart(heard, mode, vis, firstSync, mode.lines()));
        });
  }

  /**
   * A mode whose line is a multiple of the true one also finds a sync on each line, so the
   * fractions are tried too.
   */
  private boolean confirms(RhythmFinder opening, SstvMode mode, double offsetHz) {
    double score = opening.score(mode, offsetHz);
    return score > 0
        && modes().stream()
            .filter(
                other ->
                    other.lineSeconds() < 0.6 * mode.lineSeconds()
                        && RhythmFinder.divides(other, mode))
            .noneMatch(other -> opening.score(other, offsetHz) > 0.7 * score);
  }

  private record Span(AudioSegment audio, Extent extent) {}

  private Span fromStart(
      AudioChannel heard, SstvMode mode, VisFinder.Found vis, double firstSync, int lines) {
    AudioSegment audio =
        heard.between(
            vis.endSeconds() - 1,
            vis.endSeconds() + mode.leadSeconds() + lines * mode.lineSeconds() * 1.002 + 0.03);
    int count =
        (int)
            Math.min(
                lines,
                (audio.endSeconds() - firstSync - mode.syncSeconds()) / mode.lineSeconds() + 1);
    return new Span(
        audio,
        count < 1
            ? new Extent(List.of(), new int[0])
            : Extent.fromStart(
                SyncPath.find(audio, mode, vis.offsetHz(), firstSync, count, 0), mode));
  }

  private void preview(
      AudioChannel heard,
      SstvMode mode,
      VisFinder.Found vis,
      double firstSync,
      Consumer<Picture> viewer) {
    int step = (int) Math.max(mode.lines() / 24.0, 3 / mode.lineSeconds());
    for (int lines = step;
        lines < mode.lines() && heard.reaches(firstSync + lines * mode.lineSeconds());
        lines += step) {
      Span span = fromStart(heard, mode, vis, firstSync, lines);
      if (span.extent().present() >= FEWEST_SYNCS) {
        viewer.accept(
            new SstvPicture(
                    span.audio(),
                    mode,
                    Timing.fit(span.audio(), mode, span.extent(), vis.offsetHz()))
                .picture(false, range, receiving.workers()));
      }
    }
  }

  private Optional<Reception> inRhythm(AudioChannel heard, RhythmFinder.Found rhythm) {
    SstvMode mode = rhythm.mode();
    // Some modes keep the same rhythm, and differ only in when they stop.
    List<SstvMode> alike =
        modes().stream()
            .filter(other -> Math.abs(other.lineSeconds() - mode.lineSeconds()) < 1e-6)
            .toList();
    SstvMode longest = Collections.max(alike, Comparator.comparingInt(SstvMode::lines));
    double length = longest.lines() * mode.lineSeconds();
    AudioSegment audio =
        heard.between(
            Math.max(searchedTo - 0.05, rhythm.syncSeconds() - length),
            rhythm.syncSeconds() + length);
    int before = (int) ((rhythm.syncSeconds() - audio.startSeconds()) / mode.lineSeconds());
    int count =
        before + (int) ((audio.endSeconds() - rhythm.syncSeconds()) / mode.lineSeconds()) + 1;
    List<SyncPath.Mark> path =
        SyncPath.find(
            audio,
            mode,
            rhythm.offsetHz(),
            rhythm.syncSeconds() - before * mode.lineSeconds(),
            count,
            before);
    int run = Extent.runLength(path, before);
    SstvMode exact =
        alike.stream()
            .filter(other -> Math.abs(other.lines() - run) <= 2)
            .findFirst()
            .orElse(run > mode.lines() ? longest : mode);
    Extent extent = Extent.around(path, before, exact);
    boolean convincing = extent.present() >= Math.max(12, 0.5 * extent.marks().size());
    List<String> warnings =
        new ArrayList<>(
            forced.isPresent()
                ? List.of()
                : List.of("no VIS was heard, so the mode is told from the syncs"));
    return convincing
        ? receive(
            heard, exact, rhythm.offsetHz(), Optional.empty(), warnings, new Span(audio, extent))
        : Optional.empty();
  }

  private Optional<Reception> receive(
      AudioChannel heard,
      SstvMode mode,
      double offsetHz,
      Optional<VisFinder.Found> vis,
      List<String> warnings,
      Span span) {
    Extent extent = untilNextVis(span, mode);
    if (extent.present() < FEWEST_SYNCS) {
      return Optional.empty();
    }
    Timing timing = Timing.fit(span.audio(), mode, extent, offsetHz);
    SstvPicture found =
        new SstvPicture(
            span.audio(),
            mode,
            vis.map(known -> timing.calibrated(VisFinder.leaderOffsetHz(span.audio(), known)))
                .orElse(timing));
    if (!found.hasTones()) {
      return Optional.empty();
    }
    boolean complete = extent.lines()[0] <= 1 && extent.count() >= mode.lines() - 2;
    if (!complete) {
      warnings.add(
          "the picture is cut short: "
              + extent.count() * mode.rowsPerLine()
              + " of "
              + mode.height()
              + " rows came");
    }
    Picture picture = found.picture(receiving.denoise(), range, receiving.workers());
    Header header =
        Header.EMPTY
            .withSize(mode.width(), mode.height())
            .with(
                Field.CALL_SIGN,
                FskId.read(heard::between, found.endSeconds(), found.offsetHz()).orElse(""));
    return Optional.of(
        new Reception(
            mode,
            picture,
            header,
            complete,
            found.dropouts(),
            found.measure(
                vis.map(VisFinder.Found::startSeconds).orElse(found.timing().starts()[0])),
            warnings,
            demodulation == Demodulation.AUDIO
                ? List.of()
                : List.of("demodulated as " + demodulation),
            demodulation == Demodulation.AUDIO ? Details.NONE : Details.NONE.fromStation()));
  }

  /**
   * A picture that is broken off and begun again would otherwise run on into the new one. A VIS
   * takes the place of some syncs.
   */
  private static Extent untilNextVis(Span span, SstvMode mode) {
    List<SyncPath.Mark> marks = span.extent().marks();
    double checkedTo = 0;
    for (int i = 2; i < marks.size(); i++) {
      double seconds = marks.get(i).seconds();
      if ((marks.get(i).jumped() || marks.get(i).score() < SyncPath.PRESENT)
          && seconds > checkedTo) {
        checkedTo = seconds + STEP_SECONDS;
        Optional<VisFinder.Found> vis =
            VisFinder.first(
                span.audio()
                    .between(
                        Math.max(marks.get(1).seconds(), seconds - 2 - mode.lineSeconds()),
                        checkedTo + 1),
                checkedTo);
        if (vis.isPresent() && vis.get().mode().isPresent()) {
          return span.extent().before(vis.get().startSeconds() - mode.lineSeconds() / 2);
        }
      }
    }
    return span.extent();
  }
}
