package org.triscan.tv.receive;

import java.util.Optional;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.receive.Choice;
import org.triscan.receive.Selector;
import org.triscan.signal.Claim;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;
import org.triscan.signal.Sign;
import org.triscan.signal.Warning;
import org.triscan.tv.Separator;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.receive.acquire.Capture;
import org.triscan.tv.receive.acquire.Station;
import org.triscan.tv.receive.track.LineRhythm;

/** Finds television in a capture, composite or RF, and tells its standard by itself. */
public final class TvScanner implements Scanner {
  /** Below this rate not even the syncs and a coarse picture fit. */
  public static final double LEAST_RATE_HZ = 2e6;

  /** A signal's start is known only to a few lines, so its receiver starts this much sooner. */
  private static final double RUN_UP_SECONDS = 0.0005;

  /**
   * Lines that give nothing are probed at every look for this long, and then at least this often.
   */
  private static final double PATIENCE_SECONDS = 0.3;

  private static final double LONGEST_REST_SECONDS = 2;

  /** A station in a standard that was not asked for is only followed to its end. */
  private static final TvOptions UNHEARD =
      new TvOptions(
          Separator.NOTCH,
          PmDetector.PLL,
          false,
          false,
          TvOptions.Motion.FRAMES,
          Optional.empty(),
          Optional.empty(),
          Optional.empty());

  private final Optional<TvMode> wanted;
  private final Capture capture;
  private final TvOptions options;
  private final Receiving receiving;
  private Optional<Broadcast> broadcast = Optional.empty();
  private Optional<Claim> claim = Optional.empty();
  private String lastMode = "";

  /** Where the next look for lines is. */
  private double position;

  /** Where the last signal ended. */
  private double receivedTo;

  /** The earliest start of the next probe, so that none is made twice. */
  private double unprobed;

  /** Since when there have been lines that are no television. */
  private double barrenSince = Double.POSITIVE_INFINITY;

  private double restUntil;
  private double startSeconds;
  private Optional<Broadcast.Ending> ended = Optional.empty();

  public TvScanner(
      SharedTape recording, Optional<TvMode> wanted, TvOptions options, Receiving receiving) {
    Kernels.preferVectors();
    capture = new Capture(recording, wanted);
    this.wanted = wanted;
    this.options = options;
    this.receiving = receiving;
  }

  @Override
  public double reachSeconds() {
    return Math.max(position, capture.readTo()) + Capture.PROBE_SECONDS;
  }

  @Override
  public double pendingSeconds() {
    return broadcast.map(Broadcast::pendingSeconds).orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<Claim> claim() {
    return claim;
  }

  /** Slow scan is narrow, and says nothing of the rest of the band. */
  @Override
  public void passOver(Claim other) {}

  @Override
  public Optional<Reception> step() {
    if (broadcast.isEmpty()) {
      broadcast = search();
      broadcast.ifPresent(next -> ended.ifPresent(next::resume));
    }
    Optional<Reception> found = broadcast.flatMap(Broadcast::step);
    claim = broadcast.map(going -> Claim.wholeBand(startSeconds, going.acceptedTo()));
    receivedTo = broadcast.map(Broadcast::acceptedTo).orElse(receivedTo);
    if (broadcast.map(Broadcast::isOver).orElse(true)) {
      ended = broadcast.map(Broadcast::ending).or(() -> ended);
      broadcast = Optional.empty();
      position = capture.held(Math.max(receivedTo, position + Capture.HOP_SECONDS));
      capture.moveTo(position);
      position =
          capture.reaches(position + LineRhythm.FOLD_SECONDS / 2)
              ? position
              : Double.POSITIVE_INFINITY;
      capture.moveTo(position);
    }
    return found.filter(got -> capture.isWanted((TvMode) got.mode())).map(this::withChange);
  }

  private Reception withChange(Reception next) {
    boolean changed = !lastMode.isEmpty() && !lastMode.equals(next.mode().name());
    lastMode = next.mode().name();
    return changed
        ? next.judged(
            next.details()
                .verdict()
                .with(new Warning(Warning.Code.CHANGE, "the standard changes to " + lastMode)))
        : next;
  }

  private Optional<Broadcast> search() {
    if (position < restUntil) {
      return Optional.empty();
    }
    Optional<Capture.Span> lines = capture.linesAt(position, receivedTo);
    Optional<Broadcast> found = lines.flatMap(this::receive);
    // Carriers that beat repeat as lines do, for hours. The longer such lines give nothing, the
    // less often they are probed.
    barrenSince =
        lines.isPresent() && found.isEmpty()
            ? Math.min(barrenSince, position)
            : Double.POSITIVE_INFINITY;
    restUntil =
        position + Math.min(LONGEST_REST_SECONDS, (position - barrenSince - PATIENCE_SECONDS) / 2);
    return found;
  }

  /** Learns the station from its own lines only, and receives it from their start. */
  private Optional<Broadcast> receive(Capture.Span lines) {
    startSeconds = capture.held(Math.max(receivedTo, lines.from() - RUN_UP_SECONDS));
    double at =
        Math.max(
            unprobed, lines.from() - RUN_UP_SECONDS < receivedTo ? startSeconds : lines.from());
    unprobed = position + Capture.HOP_SECONDS / 2;
    Optional<Choice<Station>> found = capture.identify(at, lines.to(), Selector.at(at, receiving));
    if (found.isEmpty()) {
      receiving
          .seen()
          .accept(
              new Sign(
                  "lines at a television rate, but no syncs that fit a standard; check its sample rate",
                  false));
    }
    Optional<TvMode> unwanted =
        found.map(choice -> choice.model().mode()).filter(mode -> !capture.isWanted(mode));
    unwanted.ifPresent(
        mode -> receiving.seen().accept(Sign.ofOtherMode(mode, wanted.orElseThrow())));
    return found.map(
        choice ->
            new Broadcast(
                capture,
                startSeconds,
                ended.map(Broadcast.Ending::givenSeconds).orElse(0.0),
                capture.startedEarlier(choice.model(), at, startSeconds),
                choice,
                unwanted.isPresent() ? UNHEARD : options,
                receiving));
  }
}
