package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.Demodulation;
import org.triscan.radio.View;
import org.triscan.receive.Choice;
import org.triscan.receive.Fitted;
import org.triscan.signal.Claim;
import org.triscan.signal.Forced;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.LineClock;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.acquire.RhythmFinder;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.track.Lines;
import org.triscan.sstv.receive.track.Track;

/**
 * Reads one picture of a given mode from the signal's start, for a user who knows better than the
 * search.
 */
public final class ForcedScanner implements Scanner {
  private static final double STEP_SECONDS = 2;
  private static final double LOOK_AHEAD_SECONDS = 14;

  /** The slant that is measured, and the mistuning. */
  private static final double MAX_CLOCK_ERROR = 0.012;

  private static final double MAX_OFFSET_HZ = 680;

  private final Cursor recording;
  private final SstvMode mode;
  private final Forced forced;
  private final View view;
  private final Optional<Range> range;
  private final Receiving receiving;
  private final List<AudioChannel> channels = new ArrayList<>();

  /**
   * Takes the ways in which the recording may hold the audio. The one with the clearest syncs is
   * read.
   */
  public ForcedScanner(
      SharedTape tape,
      List<Demodulation> ways,
      SstvMode mode,
      Forced forced,
      Optional<Range> range,
      Receiving receiving) {
    recording = tape.cursor(STEP_SECONDS, LOOK_AHEAD_SECONDS);
    this.mode = mode;
    this.forced = forced;
    this.range = range;
    this.receiving = receiving;
    view = new View(1 + forced.slantPpm().orElse(0) / 1e6, false);
    ways.forEach(way -> channels.add(new AudioChannel(recording, way, 0)));
  }

  @Override
  public double reachSeconds() {
    return recording.seconds() + STEP_SECONDS;
  }

  @Override
  public void passOver(Claim claim) {}

  @Override
  public Optional<Reception> step() {
    double end = (mode.lines() + 2) * mode.lineSeconds() * (1 + MAX_CLOCK_ERROR) / view.scale();
    double to = Math.min(end, reachSeconds());
    boolean more = channels.stream().filter(channel -> channel.reaches(to)).count() > 0;
    recording.moveTo(to);
    if (more && to < end) {
      return Optional.empty();
    }
    Optional<Reception> found =
        channels.stream()
            .flatMap(channel -> place(channel, view.of(channel.between(0, end))).stream())
            .max(Comparator.comparingDouble(report -> report.choice().fitted().evidence().nats()))
            .map(report -> report.reception(range, receiving));
    recording.close();
    return found;
  }

  private Optional<SstvReport> place(AudioChannel channel, AudioSegment audio) {
    double offsetHz =
        new RhythmFinder(audio.between(0, 15))
            .find().stream()
                .limit(1)
                .mapToDouble(rhythm -> rhythm.hz() - SstvMode.SYNC_HZ)
                .filter(hz -> Math.abs(hz) < MAX_OFFSET_HZ)
                .sum();
    double toSync = mode.start(mode.syncPart());
    LineClock clock =
        LineClock.alongLine(
            audio,
            mode,
            offsetHz,
            toSync,
            mode.lineSeconds() / 2,
            forced.slantPpm().isPresent() ? 0 : MAX_CLOCK_ERROR);
    double pixelSeconds =
        mode.line().stream()
                .filter(part -> part.kind().isScan())
                .findFirst()
                .orElseThrow()
                .seconds()
            / mode.width();
    // The tuning is measured on the syncs, wherever the user then puts the picture.
    Proposal proposal =
        new Proposal(
            mode, view, offsetHz, toSync + clock.lateSeconds(), Optional.empty(), clock.faint());
    return Track.ruled(proposal, audio, mode.lineSeconds() / clock.ratio())
        .map(
            track -> {
              Lines measured = Lines.of(proposal, track);
              boolean given = forced.slantPpm().isPresent() || forced.shiftPixels().isPresent();
              double stretch = forced.slantPpm().isPresent() ? 1 : measured.timing().stretch();
              double firstSeconds =
                  forced.shiftPixels().isPresent()
                      ? -forced.shiftPixels().getAsDouble() * pixelSeconds
                      : measured.timing().starts()[0]
                          + (measured.timing().stretch() - stretch)
                              * mode.lines()
                              * mode.lineSeconds()
                              / 2;
              Lines lines =
                  given
                      ? Lines.measured(
                          audio,
                          measured.layout(),
                          measured.timing().ruled(firstSeconds, stretch, mode))
                      : measured;
              Fitted<SstvFit> fitted =
                  new SstvFit(
                          proposal, List.of(mode), audio, track, lines, 0, 0, receiving.workers())
                      .scored(true);
              return new SstvReport(new Choice<>(fitted, Set.of(), 1), 1, channel, true);
            });
  }
}
