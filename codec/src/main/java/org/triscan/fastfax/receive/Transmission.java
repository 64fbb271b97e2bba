package org.triscan.fastfax.receive;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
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

  /** The rhythm is looked for anew until it has held for this many lines, and this long. */
  private static final int SETTLED_LINES = 20;

  private static final int SETTLED_CYCLES = 4000;

  /**
   * The mean strength of syncs that nothing but Fast Fax has, over what counts as none. Clean ones
   * have 0.65.
   */
  private static final double SURE_STRENGTH = 0.25;

  private final Baseband baseband;
  private final Lock lock;

  /** Whether the recording is audio, and so has room for no other station. */
  private final boolean alone;

  private final FastFaxOptions options;
  private final Receiving receiving;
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

  Transmission(
      Baseband baseband, Lock lock, boolean alone, FastFaxOptions options, Receiving receiving) {
    this.alone = alone;
    this.baseband = baseband;
    this.lock = lock;
    this.options = options;
    this.receiving = receiving;
    strength = new SyncStrength(baseband, lock, Geometry.USUAL);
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
    return header.parameters().isPresent()
        || (lines() >= SETTLED_LINES
            && runs.stream().mapToDouble(Run::strength).sum()
                > SURE_STRENGTH * lines() * tracker.orElseThrow().rhythm().syncsPerLine());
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
    if (isSure() && (other.exactPilot() ? other.inTone(0.5) : other.seconds()) < endSeconds()) {
      return true;
    }
    return lock.isNear(other)
        && (other.exactPilot()
            ? lock.exactPilot() && other.seconds() < lock.inTone(1)
            : runs.isEmpty() ? lock.exactPilot() : other.seconds() < endSeconds());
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
              receiver().preview().ifPresent(preview);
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
    runs = tracker.map(LineTracker::runs).orElse(List.of());
    if (!settled && isSettled()) {
      readHeaderBeforeLines();
    }
  }

  /** A short burst of weak syncs, as a start tone can give, settles nothing. */
  private boolean isSettled() {
    return lines() >= SETTLED_LINES
        && ((isSure() ? trackedSeconds() : endSeconds()) - runs.get(0).firstSeconds())
                * lock.pilotHz()
            > SETTLED_CYCLES;
  }

  private void readHeaderBeforeLines() {
    if (header.worth() < HeaderReader.WHOLE && headerSeconds != runs.get(0).firstSeconds()) {
      readHeader(
          0, runs.get(0).firstSeconds(), lock.exactPilot() ? lock.pilotHz() : timing().pilotHz());
    }
  }

  private void readHeader(double fromSeconds, double beforeSeconds, double pilotHz) {
    headerSeconds = beforeSeconds;
    HeaderReader.Result read =
        HeaderReader.read(
            baseband,
            strength.carrier().offsetsHz(),
            new Baseband.Tuning(
                pilotHz, 0, header.sent() ? header.inverted() : lock.balance() < 0.25),
            fromSeconds,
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
      strength = new SyncStrength(baseband, lock, format.geometry());
      while (strength.cycles() < cycles) {
        strength.advance();
      }
      tracker = Optional.empty();
    }
    tracker = LineTracker.best(strength, Optional.of(format)).or(() -> tracker);
    runs = tracker.map(LineTracker::runs).orElse(List.of());
  }

  /**
   * Whether the schedule has run out, or has no place for the latest lines. It is laid over the
   * lines anew at each field pulse or jump, and when it is due.
   */
  private boolean hasEnded() {
    if ((isSettled() || (hasLines() && announced().isPresent()))
        && (runs.size() != dueRuns || trackedSeconds() > dueSeconds)
        && (runs.size() > 2 || announced().isPresent())) {
      LineTiming timing = timing();
      dueRuns = runs.size();
      boolean another =
          runs.get(dueRuns - 1).firstSeconds() - timing.endSeconds()
              > Layout.BAR_LINES * lineSeconds();
      dueSeconds =
          another && lines() - timing.lines().size() > Layout.BAR_LINES
              ? timing.endSeconds()
              : timing.heightKnown() ? timing.dueSeconds() : Double.POSITIVE_INFINITY;
    }
    return trackedSeconds() > dueSeconds;
  }

  /**
   * Whether more lines are not worth waiting for. The more there have been, the longer they are.
   */
  private boolean hasStopped() {
    double now = trackedSeconds();
    if (nextTone
        .filter(tone -> now > tone.inTone(0.7) && endSeconds() < tone.inTone(0.5))
        .isPresent()) {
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

  /** Lets go of the recording, and gives the picture of the lines that came, if they make one. */
  Optional<Reception> conclude() {

    baseband.close();
    if (hasLines()) {
      readHeaderBeforeLines();
    }
    header
        .parameters()
        .flatMap(HeaderParameters::problem)
        .ifPresent(
            why ->
                receiving
                    .seen()
                    .accept(new Sign("a Fast Fax header that cannot be followed: " + why, false)));
    return hasLines() ? receiver().receive() : Optional.empty();
  }

  private Receiver receiver() {
    return new Receiver(baseband, lock, timing(), strength.carrier(), header, options, receiving);
  }

  private LineTiming timing() {
    TimingFit fit = new TimingFit(baseband, lock, strength, tracker.orElseThrow().rhythm(), runs);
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
