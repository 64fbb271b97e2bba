package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Stats;
import org.triscan.picture.Picture;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.BlindEqualizer;
import org.triscan.radio.View;
import org.triscan.receive.Choice;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Verdict;
import org.triscan.signal.Warning;
import org.triscan.sstv.FskId;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Extent;
import org.triscan.sstv.receive.track.LineShape;
import org.triscan.sstv.receive.track.SyncPath;

/**
 * Makes a reception of the chosen fit: its picture, its call sign, its measurements and its
 * verdict.
 *
 * @param modeConfidence how sure the choice of its mode was
 */
record SstvReport(Choice<SstvFit> choice, double modeConfidence, AudioChannel channel) {
  /**
   * Where echoes leave the sync tone less than this share of its syncs, or the envelope more than
   * that variance, a picture is under about 20 dB.
   */
  private static final double SMEARED = 0.65;

  private static final double SMEARED_RIPPLE = 0.08;

  Reception reception(Optional<Range> range, Receiving receiving) {
    SstvFit fit = choice.model();
    SstvMode mode = fit.mode();
    SstvPicture lines = fit.picture();
    View view = fit.proposal().view();
    Extent extent = fit.track().extent();
    boolean complete = extent.lines()[0] <= 1 && extent.count() >= mode.lines() - 2;
    Picture picture = lines.picture(receiving.denoise(), range, receiving.workers());
    Measurements measured =
        lines.measure(
            fit.proposal()
                .vis()
                .map(VisFinder.Found::startSeconds)
                .orElse(lines.timing().starts()[0]),
            view,
            fit.track().driftHz());
    List<Warning> warnings = new ArrayList<>();
    modeWarning(fit).ifPresent(warnings::add);
    if (!complete) {
      warnings.add(
          new Warning(
              Warning.Code.INCOMPLETE,
              "the picture is cut short: "
                  + extent.count() * mode.rowsPerLine()
                  + " of "
                  + mode.height()
                  + " rows came"));
    }
    if (isSmeared(fit)) {
      warnings.add(
          new Warning(Warning.Code.ECHOES, "echoes that could not be undone smear the picture"));
    }
    return new Reception(
            mode,
            picture,
            Header.EMPTY.withSize(mode.width(), mode.height()).with(Field.CALL_SIGN, callSign(fit)),
            complete,
            lines.dropouts(view),
            measured,
            List.of(),
            view.mirrored() ? List.of("from the other sideband") : List.of(),
            Details.NONE.withConfidence(Math.min(modeConfidence, choice.confidence())))
        .judged(new Verdict(0, choice.repairs(), warnings));
  }

  private String callSign(SstvFit fit) {
    double endSeconds = fit.picture().endSeconds();
    double[] offsetsHz = fit.lines().timing().offsetsHz();
    return FskId.read(
            (from, to) -> fit.proposal().view().between(channel, from, to),
            endSeconds,
            offsetsHz[offsetsHz.length - 1] + fit.track().driftHz().at(endSeconds))
        .orElse("");
  }

  private static Optional<Warning> modeWarning(SstvFit fit) {
    Optional<VisFinder.Found> first = fit.proposal().vis();
    Optional<SstvMode> named = first.flatMap(VisFinder.Found::mode);
    // A room smears the bits of a VIS, and the equalizer mends them.
    boolean agrees =
        named.equals(Optional.of(fit.mode()))
            || first
                .flatMap(
                    vis ->
                        VisFinder.clearest(
                            fit.track().audio().between(vis.startSeconds(), vis.endSeconds() + 0.5),
                            vis.endSeconds()))
                .flatMap(VisFinder.Found::mode)
                .equals(Optional.of(fit.mode()));
    String why =
        first.isEmpty()
            ? "no VIS was heard"
            : named
                .map(other -> "the VIS says " + other.name())
                .orElse("the VIS names no known mode");
    return agrees || !fit.mode().hasVis()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.MODE_FROM_SYNCS,
                why + ", so " + fit.mode().name() + " is told from the syncs"));
  }

  private static boolean isSmeared(SstvFit fit) {
    AudioSegment audio =
        fit.track().audio().between(fit.lines().timing().starts()[0], fit.picture().endSeconds());
    return BlindEqualizer.isDistorted(audio)
        && !new LineShape(audio, fit.lines().layout(), fit.lines().timing()).isMostlyNoise()
        && (Stats.mean(Stats.values(fit.track().extent().marks(), SyncPath.Mark::score)) < SMEARED
            || BlindEqualizer.ripple(audio.samples(), audio.rateHz()) > SMEARED_RIPPLE);
  }
}
