package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.View;
import org.triscan.receive.Choice;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Warning;
import org.triscan.sstv.FskId;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Extent;

/**
 * Makes a reception of the chosen fit: its picture, its call sign, its measurements and its
 * verdict.
 *
 * @param modeConfidence how sure the choice of its mode was
 * @param forced whether the user named the mode and its place
 */
record SstvReport(
    Choice<SstvFit> choice, double modeConfidence, AudioChannel channel, boolean forced) {
  /** The shortest call sign's tones last for two of these. */
  private static final double LEVEL_SECONDS = 0.3;

  /** A radio's passband moves the level of those tones by less. */
  private static final double LEVEL_STEP_DB = 5;

  Reception reception(Optional<Range> range, Receiving receiving) {
    SstvFit fit = choice.model();
    SstvMode mode = fit.mode();
    SstvPicture lines =
        new SstvPicture(
            fit.track().audio(),
            fit.lines().layout(),
            fit.lines().timing(),
            fit.lines().located(),
            forced);
    View view = fit.proposal().view();
    Extent extent = fit.track().extent();
    boolean complete = extent.lines()[0] <= 1 && extent.count() >= mode.lines() - 2;
    SstvPicture.Read read = lines.read(receiving.denoise(), range, receiving.workers());
    Measurements measured =
        lines.measure(
            fit.proposal()
                .vis()
                .map(VisFinder.Found::startSeconds)
                .orElse(lines.timing().starts()[0]),
            view,
            fit.track().driftHz());
    List<Warning> warnings = new ArrayList<>();
    modeWarning(fit).filter(unused -> !forced).ifPresent(warnings::add);
    if (!complete) {
      warnings.add(Verdicts.incomplete((long) extent.count() * mode.rowsPerLine(), mode.height()));
    }
    Reception got =
        new Reception(
            mode,
            read.picture(),
            Header.EMPTY.withSize(mode.width(), mode.height()).with(Field.CALL_SIGN, callSign(fit)),
            complete,
            lines.dropouts(view),
            measured,
            List.of(),
            view.mirrored() ? List.of("from the other sideband") : List.of(),
            Details.NONE
                .withScans(Optional.of(read.scans()))
                .withConfidence(Math.min(modeConfidence, choice.confidence())));
    return new SstvVerdict(choice, channel, lines).judge(got, read, warnings);
  }

  private String callSign(SstvFit fit) {
    double endSeconds = fit.picture().endSeconds();
    double[] offsetsHz = fit.lines().timing().offsetsHz();
    return FskId.read(
            (from, to) -> fit.proposal().view().between(channel, from, to),
            endSeconds,
            offsetsHz[offsetsHz.length - 1] + fit.track().driftHz().at(endSeconds))
        .filter(unused -> keepsLevel(endSeconds / fit.proposal().view().scale()))
        .orElse("");
  }

  /**
   * Whether what follows the picture is as strong as its last seconds were, give or take their
   * fading. Otherwise it is another station.
   */
  private boolean keepsLevel(double endSeconds) {
    DoubleUnaryOperator levelDb =
        from -> Stats.db(channel.between(from, from + LEVEL_SECONDS).samples().meanPower() + 1e-30);
    double[] before =
        IntStream.rangeClosed(1, 16)
            .mapToDouble(k -> levelDb.applyAsDouble(endSeconds - k * LEVEL_SECONDS))
            .toArray();
    double fadingDb = Stats.quantile(before, 0.95) - Stats.quantile(before, 0.05);
    return Math.abs(levelDb.applyAsDouble(endSeconds + LEVEL_SECONDS) - before[0])
        < LEVEL_STEP_DB + 2 * fadingDb;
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
}
