package org.triscan.fastfax.receive;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.fastfax.receive.track.LineTracker;
import org.triscan.fastfax.receive.track.Rhythm;
import org.triscan.fastfax.receive.track.Run;
import org.triscan.fastfax.receive.track.SyncStrength;
import org.triscan.fastfax.receive.track.TimingFit;
import org.triscan.signal.Claim;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.signal.Vis;

/**
 * A lock that is being followed: its own baseband, its header, and its lines so far. It reads the
 * recording only as far as it is told.
 */
final class Transmission {
  private static final int PREVIEW_LINES = 32;

  /** The start tone, and the header as far as its parameters at half speed. */
  private static final int PARAMETERS_CYCLES = Layout.START_TONE + 8000;

  /** How long after a lock on pulses the lines must have shown: seven of the longest. */
  private static final int PULSES_CYCLES = 12_000;

  private static final double GIVE_UP_SECONDS = 12;
  private static final int GIVE_UP_LINES = 30;

  /** The tracker needs this many lines to show that they go on after a jump. */
  private static final int AWAITED_LINES = 8;

  /** The rhythm is looked for anew until it has held for this many lines, and this long. */
  private static final int SETTLED_LINES = 20;

  private static final int SETTLED_CYCLES = 4000;

  /**
   * The mean strength of syncs that nothing but Fast Fax has, over what counts as none. Clean ones
   * have 0.65.
   */
  private static final double SURE_STRENGTH = 0.25;

  /** Under a stronger station's start tone, syncs keep less than this share of their strength. */
  private static final double BURIED = 0.3;

  private final Baseband baseband;
  private final Lock lock;

  /** Whether the recording is audio, and so has room for no other station. */
  private final boolean alone;

  private final FastFaxOptions options;
  private final Receiving receiving;

  /** When the station before it stopped, if it came by that one's baseband. */
  private final OptionalDouble takeoverSeconds;

  private SyncStrength strength;
  private Optional<LineTracker> tracker = Optional.empty();
  private List<Run> runs = List.of();
  private HeaderReader.Result header = HeaderReader.Result.NONE;

  /** The time before which the header was last looked for. */
  private double headerSeconds = Double.NEGATIVE_INFINITY;

  private Optional<Lock> nextTone = Optional.empty();

  /** When the schedule ends, and the runs that said so. */
  private double dueSeconds = Double.POSITIVE_INFINITY;

  private int dueRuns;
  private int previewed;
  private boolean over;
  private boolean followed;

  /** Its own lines start between these times. The tracker's other lines are other stations'. */
  private double fromSeconds = Double.NEGATIVE_INFINITY;

  private double toSeconds = Double.POSITIVE_INFINITY;

  private Optional<LineTiming> finished = Optional.empty();

  Transmission(
      Baseband baseband, Lock lock, boolean alone, FastFaxOptions options, Receiving receiving) {
    this(baseband, lock, alone, options, receiving, OptionalDouble.empty());
  }

  private Transmission(
      Baseband baseband,
      Lock lock,
      boolean alone,
      FastFaxOptions options,
      Receiving receiving,
      OptionalDouble takeoverSeconds) {
    this.alone = alone;
    this.baseband = baseband;
    this.lock = lock;
    this.options = options;
    this.receiving = receiving;
    this.takeoverSeconds = takeoverSeconds;
    strength = newStrength(Geometry.USUAL);
  }

  private SyncStrength newStrength(Geometry geometry) {
    return takeoverSeconds.isPresent()
        ? new SyncStrength(baseband, lock, geometry, takeoverSeconds.getAsDouble())
        : new SyncStrength(baseband, lock, geometry);
  }

  Lock lock() {
    return lock;
  }

  /** Whether a carrier at this frequency would be on the same channel. */
  boolean covers(double hz) {
    return alone || lock.covers(hz);
  }

  boolean hasLines() {
    return !runs.isEmpty();
  }

  /** Whether it ended because lines came that have no place in its schedule. */
  boolean isFollowed() {
    return followed;
  }

  boolean isOver() {
    return over;
  }

  double startSeconds() {
    return lock.exactPilot() || runs.isEmpty() ? lock.seconds() : runs.get(0).firstSeconds();
  }

  /** Where its last line so far ends. */
  double endSeconds() {
    return runs.isEmpty()
        ? lock.seconds()
        : Math.min(dueSeconds, runs.get(runs.size() - 1).lastSeconds() + lineSeconds());
  }

  /** Whether it has a header, or many strong syncs. */
  boolean isSure() {
    return header.parameters().isPresent() || (lines() >= SETTLED_LINES && hasStrongSyncs());
  }

  /** Whether what is surely its own is still coming. */
  boolean isOnAir() {
    return trackedSeconds() - ownSeconds()
            < 3 * lineSeconds() + SyncStrength.CHUNK_CYCLES / lock.pilotHz()
        && ownSeconds() > lock.seconds();
  }

  /**
   * The end of what is surely its own: its lines, and the preamble for as long as a start tone's
   * carrier holds.
   */
  private double ownSeconds() {
    double preambleSeconds =
        Math.min(
            strength.carrier().heardSeconds(),
            header.sent() && !hasLines() ? Double.POSITIVE_INFINITY : parametersSeconds());
    return Math.max(
        lock.exactPilot() ? preambleSeconds : 0, isSure() ? endSeconds() : lock.seconds());
  }

  /**
   * Whether a lock is only another sight of this transmission: of its preamble, or of something in
   * its lines.
   */
  boolean accountsFor(Lock other) {
    if (other.seconds() < startSeconds() || !covers(other.carrierHz())) {
      return false;
    }
    if (isSure() && (other.exactPilot() ? goesOnThrough(other) : other.seconds() < endSeconds())) {
      return true;
    }
    return lock.isNear(other)
        && (other.exactPilot()
            ? lock.exactPilot() && other.seconds() < lock.inTone(1)
            : runs.isEmpty() ? lock.exactPilot() : other.seconds() < endSeconds());
  }

  /**
   * Whether its lines go on during a start tone, and are not buried by it. Then the tone is a
   * weaker station's, or a pattern in the picture.
   */
  private boolean goesOnThrough(Lock tone) {
    double before =
        meanStrength(Double.NEGATIVE_INFINITY, tone.seconds())
            .orElse(tracker.map(found -> found.rhythm().syncsPerLine()).orElse(1));
    return tone.inTone(0.5) < endSeconds()
        && meanStrength(tone.inTone(0.1), tone.inTone(0.7)).orElse(0) > BURIED * before;
  }

  private OptionalDouble meanStrength(double afterSeconds, double beforeSeconds) {
    return runs.stream()
        .flatMap(run -> run.between(afterSeconds, beforeSeconds).stream())
        .flatMapToDouble(run -> Arrays.stream(run.strengths()))
        .average();
  }

  /** Whether another station's start tone has ended it. */
  private boolean isReplaced() {
    return nextTone
        .filter(tone -> trackedSeconds() > tone.inTone(0.7) && !goesOnThrough(tone))
        .isPresent();
  }

  /** The lines that follow a start tone of this clock are not this transmission's. */
  void hearStartTone(Lock tone) {
    nextTone = lock.hasClockOf(tone) && covers(tone.carrierHz()) ? Optional.of(tone) : nextTone;
  }

  /** It takes either side of the carrier, since the spectrum may be mirrored. */
  Claim claim(double centreHz) {
    double reachHz =
        header.format().map(format -> format.video().zero()).orElse(2 * lock.pilotHz());
    return new Claim(
        startSeconds(),
        ownSeconds(),
        centreHz + lock.carrierHz() - reachHz,
        centreHz + lock.carrierHz() + reachHz);
  }

  /** Follows it up to a time, which may be the recording's end. */
  void advanceTo(double seconds, boolean last) {
    int chunk = SyncStrength.CHUNK_CYCLES;
    while (!over
        && strength.seconds(
                strength.cycles() + (last ? -2 * chunk : chunk + strength.geometry().syncGroup()))
            < seconds) {
      strength.advance();
      double measured = strength.seconds(strength.cycles());
      if (lock.exactPilot()
          && Double.isInfinite(headerSeconds)
          && (measured > parametersSeconds() || measured > seconds)) {
        // Where a whole start tone puts the header is quickest to search.
        readHeader(lock.inTone(0.95) + Vis.SECONDS, measured, lock.pilotHz());
        if (header.parameters().isEmpty()) {
          readHeader(0, measured, lock.pilotHz());
        }
      }
      track(measured > seconds);
      over = hasEnded() || hasStopped();
    }
    receiving
        .preview()
        .filter(preview -> !over && lines() >= previewed + PREVIEW_LINES)
        .ifPresent(
            preview -> {
              previewed = lines();
              receiver(timing()).preview().ifPresent(preview);
            });
  }

  private void track(boolean last) {
    tracker.ifPresent(LineTracker::advance);
    boolean settled = isSettled();
    if (!settled && (last || strength.cycles() % (2 * SyncStrength.CHUNK_CYCLES) == 0)) {
      double held = tracker.map(LineTracker::score).orElse(0.0);
      tracker =
          LineTracker.best(strength, header.format())
              .filter(tried -> tried.score() > held)
              .or(() -> tracker);
    }
    runs = ownRuns();
    if (isInPreambleReach() && runs.size() > 1) {
      fromSeconds =
          fit().barsAfterFaintLines().orElse(fromSeconds + lineSeconds() / 2) - lineSeconds() / 2;
      runs = ownRuns();
    }
    if (!settled && isSettled()) {
      readHeaderBeforeLines();
    }
  }

  /** Whether its own lines may be yet to come, after a start tone and the longest header. */
  private boolean isInPreambleReach() {
    return lock.exactPilot()
        && (trackedSeconds() - lock.seconds()) * lock.pilotHz()
            < HeaderReader.LONGEST_PREAMBLE_CYCLES;
  }

  /** Whether the lines so far may be those of a weaker station, beneath its preamble. */
  private boolean mayBeAnothers() {
    return isInPreambleReach() && !hasStrongSyncs();
  }

  private boolean hasStrongSyncs() {
    return hasLines()
        && runs.stream().mapToDouble(Run::strength).sum()
            > SURE_STRENGTH * lines() * tracker.orElseThrow().rhythm().syncsPerLine();
  }

  /** A short burst of weak syncs, as a start tone can give, settles nothing. */
  private boolean isSettled() {
    return lines() >= SETTLED_LINES
        && !mayBeAnothers()
        && ((isSure() ? trackedSeconds() : endSeconds()) - runs.get(0).firstSeconds())
                * lock.pilotHz()
            > SETTLED_CYCLES;
  }

  private void readHeaderBeforeLines() {
    if (header.worth() < HeaderReader.WHOLE && headerSeconds != runs.get(0).firstSeconds()) {
      readHeader(
          takeoverSeconds.orElse(0),
          runs.get(0).firstSeconds(),
          lock.exactPilot() ? lock.pilotHz() : timing().pilotHz());
    }
  }

  private void readHeader(double afterSeconds, double beforeSeconds, double pilotHz) {
    headerSeconds = beforeSeconds;
    HeaderReader.Result read =
        HeaderReader.read(
            baseband,
            strength.carrier().offsetsHz(),
            new Baseband.Tuning(
                pilotHz, 0, header.sent() ? header.inverted() : lock.balance() < 0.25),
            afterSeconds,
            beforeSeconds,
            UnaryOperator.identity());
    Optional<FastFax> before = header.format();
    header = read.worth() > header.worth() || !header.sent() ? read : header;
    header.format().filter(format -> before.isEmpty()).ifPresent(this::trackAs);
  }

  /**
   * Measures the lines anew, if a header's variant has other syncs or another rhythm than were
   * assumed.
   */
  private void trackAs(FastFax format) {
    if (!format.geometry().equals(strength.geometry())) {
      int cycles = strength.cycles();
      strength = newStrength(format.geometry());
      while (strength.cycles() < cycles) {
        strength.advance();
      }
      tracker = Optional.empty();
    }
    tracker = LineTracker.best(strength, Optional.of(format)).or(() -> tracker);
    runs = ownRuns();
  }

  private List<Run> ownRuns() {
    return tracker.map(LineTracker::runs).orElse(List.of()).stream()
        .flatMap(run -> run.between(fromSeconds, toSeconds).stream())
        .toList();
  }

  /**
   * Whether the schedule has run out, or has no place for the latest lines. It is laid over the
   * lines anew at each field pulse or jump, and when it is due.
   */
  private boolean hasEnded() {
    if (mayBeAnothers()) {
      return false;
    }
    if ((isSettled() || (hasLines() && announced().isPresent()))
        && (runs.size() != dueRuns || trackedSeconds() > dueSeconds)
        && (runs.size() > 2 || announced().isPresent())) {
      LineTiming timing = timing();
      dueRuns = runs.size();
      boolean another =
          IntStream.range(1, dueRuns)
              .anyMatch(
                  k ->
                      runs.get(k).firstSeconds() > timing.endSeconds()
                          && runs.get(k).firstSeconds() - runs.get(k - 1).lastSeconds()
                              > Layout.BAR_LINES * lineSeconds());
      followed = another && lines() - timing.lines().size() > Layout.BAR_LINES;
      // After a jump the numbering may be ahead of the lines, so those that still come are waited
      // for.
      double runningSeconds = fit().clearUntilSeconds() + AWAITED_LINES * lineSeconds();
      boolean overrun = lines() - timing.lines().size() > timing.format().height();
      dueSeconds =
          followed || overrun
              ? timing.endSeconds()
              : timing.heightKnown()
                  ? Math.max(
                      timing.dueSeconds(),
                      runs.size() > Layout.FIELDS + 1
                              || timing.endSeconds() < runs.get(dueRuns - 1).lastSeconds()
                          ? runningSeconds
                          : 0)
                  : Double.POSITIVE_INFINITY;
    }
    return trackedSeconds() > dueSeconds;
  }

  /**
   * Whether more lines are not worth waiting for. The more there have been, the longer they are.
   */
  private boolean hasStopped() {
    double now = trackedSeconds();
    if (isReplaced()) {
      return true;
    }
    double shownBy =
        lock.seconds()
            + (lock.exactPilot() && (lines() < SETTLED_LINES || !(isSure() || isSettled()))
                    ? HeaderReader.LONGEST_PREAMBLE_CYCLES
                    : PULSES_CYCLES)
                / lock.pilotHz();
    double patience =
        Math.min(
            Math.max(GIVE_UP_SECONDS, GIVE_UP_LINES * lineSeconds()),
            (6 + 4.0 * lines()) * lineSeconds());
    boolean tooLong =
        lines() > FastFax.MAX_SIDE + 2 * Layout.BAR_LINES || strength.cycles() > FastFax.MAX_PIXELS;
    return tooLong || now > Math.max(shownBy, endSeconds() + patience);
  }

  /**
   * Ends it. If its later lines are another station's, it gives them up, with the recording, to a
   * transmission of their own.
   */
  Optional<Transmission> close() {

    if (isReplaced()) {
      double toneSeconds = nextTone.orElseThrow().seconds();
      runs = runs.stream().flatMap(run -> run.between(fromSeconds, toneSeconds).stream()).toList();
    }
    while (hasLines() && finished.isEmpty()) {
      readHeaderBeforeLines();
      if (hasLines()) {
        TimingFit.Finished found = fit().finished(timing());
        finished = Optional.of(found.timing()).filter(timing -> found.nextSeconds().isEmpty());
        toSeconds = found.nextSeconds().orElse(toSeconds);
        runs = ownRuns();
      }
    }
    if (Double.isInfinite(toSeconds)) {
      baseband.close();
      return Optional.empty();
    }
    Transmission next =
        new Transmission(
            baseband,
            new Lock(toSeconds, lock.carrierHz(), lock.pilotHz(), false, lock.balance()),
            alone,
            options,
            receiving,
            OptionalDouble.of(
                hasLines()
                    ? Math.min(toSeconds, runs.get(runs.size() - 1).lastSeconds() + lineSeconds())
                    : toSeconds - lineSeconds() / 2));
    next.nextTone = nextTone;
    return Optional.of(next);
  }

  /** The picture of the lines that came before it was closed, if they make one. */
  Optional<Reception> conclude() {
    header
        .parameters()
        .flatMap(HeaderParameters::problem)
        .ifPresent(
            why ->
                receiving
                    .seen()
                    .accept(new Sign("a Fast Fax header that cannot be followed: " + why, false)));
    return finished.flatMap(timing -> receiver(timing).receive());
  }

  private TimingFit fit() {
    return new TimingFit(baseband, lock, strength, tracker.orElseThrow().rhythm(), runs);
  }

  private Receiver receiver(LineTiming timing) {
    return new Receiver(baseband, lock, timing, strength.carrier(), header, options, receiving);
  }

  private LineTiming timing() {
    TimingFit fit = fit();
    return announced()
        .map(format -> fit.announced(format, header.inverted()))
        .orElseGet(fit::measured);
  }

  /** The header's variant, if the lines are of its length. */
  private Optional<FastFax> announced() {
    return header
        .format()
        .filter(
            format ->
                Math.abs(lineSeconds() * lock.pilotHz() / format.lineCycles() - 1)
                    < Rhythm.PILOT_ERROR);
  }

  private double parametersSeconds() {
    return lock.seconds() + Vis.SECONDS + PARAMETERS_CYCLES / lock.pilotHz();
  }

  private int lines() {
    return runs.stream().mapToInt(Run::count).sum();
  }

  private double lineSeconds() {
    return tracker.map(found -> found.rhythm().period() / lock.pilotHz()).orElse(0.0);
  }

  private double trackedSeconds() {
    return tracker.map(LineTracker::seconds).orElse(strength.seconds(strength.cycles()));
  }
}
