package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Picture;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.BlindEqualizer;
import org.triscan.radio.View;
import org.triscan.receive.Choice;
import org.triscan.receive.Damage;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;
import org.triscan.signal.Warning;
import org.triscan.sstv.FskId;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.path.SstvRepairs;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Extent;
import org.triscan.sstv.receive.track.Timing;
import org.triscan.sstv.receive.track.Wander;

/**
 * Makes a reception of the chosen fit: its picture, its call sign, its measurements and its
 * verdict.
 *
 * @param modeConfidence how sure the choice of its mode was
 * @param forced whether the user named the mode and its place
 */
record SstvReport(
    Choice<SstvFit> choice, double modeConfidence, AudioChannel channel, boolean forced) {
  /**
   * Fitted on the sweep: the error in a picture for each unit of ripple that is left, and of ripple
   * that was equalized, both times the root of its detail.
   */
  private static final double RIPPLE_ERROR = 5.6;

  private static final double EQUALIZED_ERROR = 0.06;
  private static final double BAND_LOSS = 0.01;

  /**
   * The error in RGB for each unit of variance in the syncs' pitch, on the scale from black to
   * white.
   */
  private static final double PITCH_ERROR = 3;

  /** Below this SNR the envelope cannot tell noise from strong echoes. */
  private static final double NOISY_DB = 15;

  /** Clipping of less than this costs under a decibel. */
  private static final double SLIGHT_DRIVE = 1.3;

  private static final Warning ECHOES =
      new Warning(
          Warning.Code.ECHOES,
          "echoes or a filter that could not be undone smear the picture; record through a cable, or nearer the loudspeaker");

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
            Details.NONE.withConfidence(Math.min(modeConfidence, choice.confidence())));
    OptionalDouble drive =
        channel
            .declipper()
            .map(declipper -> declipper.drive(SstvRepairs.recorded(fit, channel)))
            .orElse(OptionalDouble.empty());
    drive.stream()
        .filter(times -> times > SLIGHT_DRIVE)
        .forEach(times -> warnings.add(Verdicts.clipped(times)));
    double distortion =
        RIPPLE_ERROR
                * echoRipple(
                    fit.track().audio().between(lines.timing().starts()[0], lines.endSeconds()))
            + (choice.repairs().contains(Repair.ECHOES)
                ? EQUALIZED_ERROR * echoRipple(SstvRepairs.recorded(fit, channel))
                : 0);
    distortion *= Math.sqrt(Damage.detail(read.picture()));
    if (measured.snrDb() < NOISY_DB && !isNoiseBesideTheTones(fit)) {
      distortion = Math.max(distortion, Stats.median(read.rowNoise()) / 3);
    }
    Wander wander = Wander.of(lines.audio(), lines.mode(), lines.timing());
    double unsteady = error(wander, lines.mode(), read.picture());
    return Verdicts.judge(
        got,
        new Damage(read.rowNoise(), read.denoised(), BAND_LOSS, distortion + unsteady),
        choice.repairs(),
        warnings,
        unsteady > 3 * distortion ? unsteady(wander) : ECHOES);
  }

  /**
   * The envelope's variance beyond what noise gives it. The signal was sent with none, so this is
   * the path's.
   */
  private static double echoRipple(AudioSegment audio) {
    BlindEqualizer.Ripple ripple = BlindEqualizer.rippleRates(audio);
    return Math.max(0, ripple.slow() - 1.2 * ripple.fast());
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

  /**
   * Strong echoes spoil the syncs as noise does, but noise also fills the bands below and above the
   * tones.
   */
  private static boolean isNoiseBesideTheTones(SstvFit fit) {
    Timing timing = fit.lines().timing();
    AudioSegment audio =
        fit.track()
            .audio()
            .between(
                timing.starts()[0], Math.min(fit.picture().endSeconds(), timing.starts()[0] + 20));
    Spectrum spectrum = Spectrum.of(audio.samples(), audio.rateHz(), 256);
    double zeroHz = timing.offsetsHz()[0] - AudioSegment.CENTRE_HZ;
    double density =
        Math.max(
                spectrum.powerBetween(zeroHz + 600, zeroHz + 800),
                spectrum.powerBetween(zeroHz + 2700, zeroHz + 2900))
            / 200;
    return 5 * density
        > Stats.median(timing.noise()) * spectrum.powerBetween(zeroHz + 1100, zeroHz + 2400);
  }

  /**
   * What wander adds to a picture's squared error: by moving its pixels, and by changing its
   * levels, which a colour difference magnifies.
   */
  private static double error(Wander wander, SstvMode mode, Picture picture) {
    double pixelSeconds =
        mode.line().stream()
                .filter(part -> part.kind().isScan())
                .mapToDouble(SstvMode.Part::seconds)
                .max()
                .orElseThrow()
            / mode.width();
    double pixels = Wander.isTimed(mode) ? wander.seconds() / pixelSeconds : 0;
    return Damage.detail(picture) * Math.min(pixels * pixels, 2 * pixels)
        + PITCH_ERROR * Stats.square(wander.hz() / SstvMode.SPAN_HZ);
  }

  private static Warning unsteady(Wander wander) {
    return new Warning(
        Warning.Code.DISTORTED,
        "the syncs wander throughout, by "
            + Text.number(1000 * wander.seconds(), 2)
            + " ms and "
            + Text.number(wander.hz(), 0)
            + " Hz more than noise explains; a steadier source or path would help");
  }
}
