package org.triscan.fastfax.receive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.triscan.dsp.stream.Cursor;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.acquire.LockFinder;
import org.triscan.radio.NoiseGate;
import org.triscan.radio.Radio;
import org.triscan.signal.Claim;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;

/**
 * Finds Fast Fax transmissions in a recording, and follows them to their ends, a block at a time.
 * The search goes on meanwhile, so that a false lock hides nothing.
 */
public final class FastFaxScanner implements Scanner {
  /**
   * How far back a transmission found by its pulses is read, for its earlier lines and its header.
   */
  private static final double HISTORY_SECONDS = 12;

  /**
   * What the search and the filters read on each side of that and of the present block, at the
   * slowest clock.
   */
  private static final double MARGIN_SECONDS = 6;

  /** The most locks that are followed at once. */
  private static final int MOST_OPEN = 8;

  /**
   * How far from a tuned frequency the carrier may be, in pilots. That of a sideband receiver's
   * audio lies as far from its dial.
   */
  private static final double TUNED_PILOTS = 3;

  /** How far another scanner's growing claim may be behind this one's search. */
  private static final double CLAIM_LAG_SECONDS = 3;

  private final Radio radio;
  private final Cursor recording;
  private final LockFinder finder;
  private final FastFaxOptions options;
  private final Receiving receiving;

  /** In the order in which they were found. */
  private final List<Transmission> open = new ArrayList<>();

  private final Deque<Reception> ended = new ArrayDeque<>();
  private Optional<Claim> claim = Optional.empty();
  private Optional<Claim> othersClaim = Optional.empty();
  private boolean finished;

  public FastFaxScanner(Radio radio, FastFaxOptions options, Receiving receiving) {
    this.radio = radio;
    this.options = options;
    this.receiving = receiving;
    recording = radio.narrowband().cursor(HISTORY_SECONDS + MARGIN_SECONDS, MARGIN_SECONDS);
    finder = new LockFinder(radio, recording);
  }

  @Override
  public double reachSeconds() {
    if (!ended.isEmpty()) {
      return 0;
    }
    return finished
        ? Double.POSITIVE_INFINITY
        : finder.seconds() + (open.isEmpty() ? NoiseGate.CELL_SECONDS : finder.blockSeconds());
  }

  @Override
  public double pendingSeconds() {
    return DoubleStream.concat(
            open.stream().filter(Transmission::hasLines).mapToDouble(Transmission::startSeconds),
            ended.stream().mapToDouble(got -> got.measured().startSeconds()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<Claim> claim() {
    return claim;
  }

  @Override
  public void passOver(Claim other) {
    othersClaim = Optional.of(other).filter(Claim::tentative).or(() -> othersClaim);
    if (other.isWholeBand() && !finished) {
      concludeAll();
      finder.skipTo(other.toSeconds());
    }
  }

  @Override
  public Optional<Reception> step() {
    claim = Optional.empty();
    if (ended.isEmpty() && !finished) {
      recording.moveTo(finder.seconds());
      if (open.isEmpty() && isAnothersAudio()) {
        finder.skipBlock();
      } else if (!open.isEmpty() || !finder.skipNoise()) {
        finder.next(this::isTaken).forEach(this::start);
      }
      finished = finder.isAtEnd();
      follow();
      if (finished) {
        concludeAll();
        recording.close();
      }
    }
    return Optional.ofNullable(ended.poll());
  }

  /** Audio has room for one transmission only. */
  private boolean isAnothersAudio() {
    return !recording.format().complex()
        && othersClaim
            .filter(
                other ->
                    other.certainty() == Claim.Certainty.ON_AIR && other.holds(finder.seconds()))
            .isPresent();
  }

  /** Whether a carrier is that of a transmission in progress, of this system or another. */
  private boolean isTaken(double hz) {
    return open.stream().anyMatch(other -> other.isOnAir() && other.covers(hz))
        || othersClaim
            .filter(
                other ->
                    other.overlaps(radio.centreHz() + hz, radio.centreHz() + hz)
                        && other.toSeconds() > finder.seconds() - CLAIM_LAG_SECONDS)
            .isPresent();
  }

  private void start(Lock lock) {
    if (open.stream().anyMatch(transmission -> transmission.accountsFor(lock))) {
      return;
    }
    if (radio.band().filter(band -> band.tunedHz().isPresent()).isPresent()
        && Math.abs(lock.carrierHz()) > TUNED_PILOTS * lock.pilotHz()) {
      if (lock.exactPilot()) {
        receiving
            .seen()
            .accept(
                new Sign(
                    "Fast Fax at "
                        + Text.number(radio.centreHz() + lock.carrierHz(), 0)
                        + " Hz, away from the tuned frequency",
                    false));
      }
      return;
    }
    if (lock.exactPilot()) {
      open.forEach(transmission -> transmission.hearStartTone(lock));
    }
    if (open.size() == MOST_OPEN) {
      conclude(
          open.stream()
              .filter(transmission -> !transmission.isSure())
              .findFirst()
              .orElse(open.get(0)));
    }
    double from =
        Math.max(finder.searchedTo(), lock.seconds() - (lock.exactPilot() ? 0 : HISTORY_SECONDS));
    boolean stereo = finder.isRealInDisguise(lock);
    open.add(
        new Transmission(
            new Baseband(recording, from, lock, stereo),
            lock,
            stereo || !recording.format().complex(),
            options,
            receiving));
  }

  private void follow() {
    for (Transmission transmission : List.copyOf(open)) {
      if (open.contains(transmission)) {
        transmission.advanceTo(finder.seconds(), finished);
        if (transmission.isSure()) {
          open.removeIf(other -> other != transmission && transmission.accountsFor(other.lock()));
        }
        if (transmission.isSure()) {
          take(transmission.claim(radio.centreHz()));
        } else if (transmission.lock().exactPilot() && claim.isEmpty()) {
          take(transmission.claim(radio.centreHz()).tentatively());
        }
        if (transmission.isOver()) {
          conclude(transmission);
        }
      }
    }
  }

  private void concludeAll() {
    while (!open.isEmpty()) {
      conclude(open.get(0));
    }
  }

  private void conclude(Transmission transmission) {
    open.remove(transmission);
    // What had stopped before this one began is not worth waiting for.
    List.copyOf(open).stream()
        .filter(
            other ->
                transmission.isSure()
                    && transmission.covers(other.lock().carrierHz())
                    && other.endSeconds() <= transmission.startSeconds() + finder.blockSeconds())
        .forEach(
            earlier -> {
              if (open.contains(earlier)) {
                conclude(earlier);
              }
            });
    Optional<Transmission> next = transmission.close();
    Optional<Reception> reception = transmission.conclude();
    if (reception.isPresent()) {
      ended.add(reception.get().with(reception.get().measured().shifted(radio.centreHz())));
      Claim band = transmission.claim(radio.centreHz());
      take(
          new Claim(
              band.fromSeconds(),
              reception.get().measured().endSeconds(),
              band.lowHz(),
              band.highHz()));
      open.removeIf(other -> transmission.accountsFor(other.lock()));
    }
    // The last lines of one that gave no picture must not be taken for another.
    if (reception.isPresent() || transmission.isSure() || transmission.isFollowed()) {
      finder.skipTo(Math.min(finder.seconds(), transmission.endSeconds()));
    }
    if (next.isPresent()) {
      next.get().advanceTo(finder.seconds(), finished);
      open.add(0, next.get());
    }
  }

  private void take(Claim own) {
    claim = Optional.of(own);
    radio
        .band()
        .ifPresent(
            band ->
                band.explain(
                    (own.lowHz() + own.highHz()) / 2,
                    (own.highHz() - own.lowHz()) / 2,
                    own.fromSeconds(),
                    own.toSeconds()));
  }
}
