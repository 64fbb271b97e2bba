package org.triscan.sstv.receive.acquire;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.triscan.radio.View;
import org.triscan.signal.Text;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * A picture that may be there: its mode, clock, tuning and polarity. Times and tuning are the
 * view's.
 *
 * @param syncSeconds where one of its syncs starts: the first, if a VIS was heard
 * @param faint whether single syncs are lost in noise
 */
public record Proposal(
    SstvMode mode,
    View view,
    double offsetHz,
    double syncSeconds,
    Optional<VisFinder.Found> vis,
    boolean faint) {
  /** The furthest that a clock is followed, with a little to spare. */
  private static final double MAX_CLOCK_ERROR = 0.105;

  private static final double MAX_OFFSET_HZ = 750;

  /**
   * A VIS gives the clock to within this, and a rhythm that is further off is not its picture's.
   */
  private static final double VIS_CLOCK_ERROR = 0.03;

  /** Sound cards are within about this of their rate. */
  private static final double USUAL_CLOCK_ERROR = 0.001;

  private static final double WRONG_RATE_NATS = 2;
  private static final double MIRRORED_NATS = 4;

  /**
   * For the lines' phase, and for all the places at which a picture could have started unannounced.
   */
  private static final double PHASE_NATS = 6;

  private static final double UNANNOUNCED_NATS = 8;

  /** Less than the selector's threshold, so that a VIS alone is never a picture. */
  private static final double MAX_VIS_NATS = 20;

  /**
   * The picture after a VIS, if its lines come {@code ratio} times as fast as the VIS made them
   * seem.
   */
  public static Proposal after(VisFinder.Found heard, SstvMode mode, double ratio, boolean faint) {
    VisFinder.Found vis = heard.faster(ratio);
    return new Proposal(
        mode,
        vis.view(),
        vis.offsetHz(),
        vis.endSeconds() + mode.leadSeconds() + mode.start(mode.syncPart()),
        Optional.of(vis),
        faint);
  }

  /**
   * The modes that may have a rhythm, likeliest first. Of those that differ only in their number of
   * lines, the first stands for all.
   */
  public static List<Proposal> of(RhythmFinder.Found rhythm, List<SstvMode> modes) {
    return modes.stream()
        .filter(
            mode ->
                modes.stream()
                    .filter(other -> other.line().equals(mode.line()))
                    .findFirst()
                    .orElseThrow()
                    .equals(mode))
        .map(
            mode -> {
              View view = new View(mode.lineSeconds() / rhythm.periodSeconds(), !rhythm.isLowest());
              return new Proposal(
                  mode,
                  view,
                  view.hz(rhythm.hz()) - SstvMode.SYNC_HZ,
                  rhythm.middleSeconds() * view.scale() - mode.syncSeconds() / 2,
                  Optional.empty(),
                  rhythm.score() < SyncPath.PRESENT);
            })
        .filter(
            proposal ->
                Math.abs(proposal.view.scale() - 1) < MAX_CLOCK_ERROR
                    && Math.abs(proposal.offsetHz) < MAX_OFFSET_HZ)
        .sorted(Comparator.comparingDouble(Proposal::chargeNats))
        .toList();
  }

  /** The same lines, as those that follow a VIS; nothing if its clock or polarity is another. */
  public Optional<Proposal> announcedBy(VisFinder.Found heard) {
    double ratio = view.scale() / heard.view().scale();
    SstvMode named = heard.mode().filter(other -> other.line().equals(mode.line())).orElse(mode);
    return view.mirrored() == heard.view().mirrored() && Math.abs(ratio - 1) < VIS_CLOCK_ERROR
        ? Optional.of(after(heard, named, ratio, faint))
        : Optional.empty();
  }

  /** Whether a VIS was heard that names its mode. One that does not still says where it starts. */
  public boolean isNamed() {
    return vis.flatMap(VisFinder.Found::mode).filter(mode::isNamedAs).isPresent();
  }

  /**
   * Whether a clear VIS names it, or a faint one and its clock is a usual one. Then nothing else
   * that has lines need be weighed against it.
   */
  public boolean isAnnounced() {
    return isNamed() && (hasUsualClock() || vis.orElseThrow().isAlone());
  }

  /** From its VIS, by how clear that was. */
  public double priorNats() {
    return vis.map(heard -> Math.min(MAX_VIS_NATS, 60 * heard.score()) * (isNamed() ? 1 : 0.5))
        .orElse(0.0);
  }

  /**
   * For its start, clock, tuning and polarity. Large errors are rare but do occur, so the charge
   * grows as their logarithm.
   */
  public double chargeNats() {
    return PHASE_NATS
        + (vis.isPresent()
            ? 0
            : UNANNOUNCED_NATS
                + StrictMath.log1p(Math.abs(offsetHz) / 30)
                + (view.mirrored() ? MIRRORED_NATS : 0))
        + (isNamed() ? 1 : 3) * clockSurprise();
  }

  /**
   * Whether its clock is within a few usual errors of the true rate, or of a sound card's other
   * rate.
   */
  public boolean hasUsualClock() {
    return clockSurprise() < WRONG_RATE_NATS + 0.5;
  }

  /**
   * The logarithm of the clock's error in usual errors, from the true rate or from 44.1 kHz taken
   * for 48 or the reverse.
   */
  public double clockSurprise() {
    return DoubleStream.of(1, 48 / 44.1, 44.1 / 48)
        .map(
            usual ->
                StrictMath.log1p(Math.abs(view.scale() / usual - 1) / USUAL_CLOCK_ERROR)
                    + (usual == 1 ? 0 : WRONG_RATE_NATS))
        .min()
        .orElseThrow();
  }

  public String description() {
    return (vis.isPresent() ? "after a VIS" : "by its syncs")
        + ", clock "
        + Text.number(1e6 * (view.scale() - 1), 0)
        + " ppm, tuning "
        + Text.number(offsetHz, 0)
        + " Hz"
        + (view.mirrored() ? ", mirrored" : "");
  }
}
