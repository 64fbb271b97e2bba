package org.triscan.sstv.receive.path;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Curve;
import org.triscan.radio.AudioSegment;
import org.triscan.receive.CodeLength;
import org.triscan.receive.Evidence;
import org.triscan.receive.Fitted;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Lines;
import org.triscan.sstv.receive.track.Track;

/**
 * A proposal, fitted to some audio.
 *
 * @param alike the modes that its lines may belong to, the preferred one first
 * @param heard the audio after any repairs, but before its drift is taken out
 * @param repairNats the charge for those repairs
 * @param creditNats what they gain in the picture that its code length does not show. It weighs a
 *     repair, and is no evidence of the mode
 */
public record SstvFit(
    Proposal proposal,
    List<SstvMode> alike,
    AudioSegment heard,
    Track track,
    Lines lines,
    double repairNats,
    double creditNats,
    Workers workers) {
  /**
   * After a VIS, a line that is not as it should be is more likely the path's doing than another
   * signal, so its misfit counts for less.
   */
  private static final double ANNOUNCED_MISFIT = 0.5;

  private static final double MAX_ANNOUNCED_MISFIT = 0.7;

  /**
   * Small errors of shape are common to all lines and would outweigh the clock's prior, so that is
   * charged on every line too.
   */
  private static final double CLOCK_MISFIT = 0.06;

  /**
   * Likewise the wrong sideband, in which a picture's white can pass for syncs. At some clock it
   * fits one mode or another, so there the clock counts twice.
   */
  private static final double MIRRORED_MISFIT = 0.15;

  /**
   * And the original mode, which has no VIS. Its lines are much like those of B&W 8, which is sent
   * far more.
   */
  private static final double RARE_MISFIT = 0.04;

  public static Optional<SstvFit> of(
      Proposal proposal, List<SstvMode> alike, AudioSegment heard, Workers workers) {
    return Track.of(proposal, alike, heard, Track.NO_DRIFT)
        .map(
            track ->
                new SstvFit(
                    proposal, alike, heard, track, Lines.of(proposal, track), 0, 0, workers));
  }

  /** The same proposal, fitted afresh to audio that was repaired at a charge. */
  Optional<SstvFit> refitted(AudioSegment repaired, Curve driftHz, double nats) {
    return Track.of(proposal, alike, repaired, driftHz)
        .map(
            again ->
                new SstvFit(
                    proposal,
                    alike,
                    repaired,
                    again,
                    Lines.of(proposal, again),
                    repairNats + nats,
                    creditNats,
                    workers));
  }

  SstvFit with(Lines other) {
    return new SstvFit(proposal, alike, heard, track, other, repairNats, creditNats, workers);
  }

  /** As the table has it. */
  public SstvMode mode() {
    return SstvModes.listed(track.extent().mode());
  }

  public SstvPicture picture() {
    return new SstvPicture(track.audio(), lines.layout(), lines.timing(), lines.located(), false);
  }

  SstvFit credited(double nats) {
    return new SstvFit(
        proposal, alike, heard, track, lines, repairNats, creditNats + nats, workers);
  }

  public Fitted<SstvFit> scored(boolean onlyNoiseLeft) {
    double syncNats = track.extent().nats();
    double misfit =
        (proposal.vis().isPresent()
                ? Math.min(MAX_ANNOUNCED_MISFIT, ANNOUNCED_MISFIT * lines.misfit())
                : lines.misfit())
            + (proposal.isNamed() ? 0 : CLOCK_MISFIT * proposal.clockSurprise())
            + (mode().hasVis() ? 0 : RARE_MISFIT)
            + (proposal.vis().isEmpty() && proposal.view().mirrored()
                ? MIRRORED_MISFIT + CLOCK_MISFIT * proposal.clockSurprise()
                : 0);
    DoubleSupplier codeNats =
        CodeLength.evidence(mode().lines(), () -> picture().plainPlanes(workers));
    return new Fitted<>(
        this,
        new Evidence(
            syncNats,
            proposal.priorNats(),
            proposal.chargeNats() + misfit * Math.max(0, syncNats) + repairNats,
            () -> codeNats.getAsDouble() + creditNats),
        onlyNoiseLeft);
  }
}
