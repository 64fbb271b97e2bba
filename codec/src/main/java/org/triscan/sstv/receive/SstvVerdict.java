package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.BlindEqualizer;
import org.triscan.receive.Choice;
import org.triscan.receive.Damage;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;
import org.triscan.signal.Warning;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.path.SstvFit;
import org.triscan.sstv.receive.path.SstvRepairs;
import org.triscan.sstv.receive.read.SstvPicture;
import org.triscan.sstv.receive.track.Timing;
import org.triscan.sstv.receive.track.Wander;

/** Measures what the chosen fit leaves over: clipping, echoes and wander. */
record SstvVerdict(Choice<SstvFit> choice, AudioChannel channel, SstvPicture lines) {
  /**
   * Fitted on the sweep: the error in a picture for each unit of ripple that is left, and of ripple
   * that was equalized, both times the root of its detail.
   */
  private static final double RIPPLE_ERROR = 5.6;

  private static final double EQUALIZED_ERROR = 0.08;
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

  Reception judge(Reception got, SstvPicture.Read read, List<Warning> own) {
    AudioSegment recorded = SstvRepairs.recorded(choice.model(), channel);
    List<Warning> warnings = new ArrayList<>(own);
    channel.declipper().stream()
        .flatMapToDouble(declipper -> declipper.drive(recorded).stream())
        .filter(drive -> drive > SLIGHT_DRIVE)
        .forEach(drive -> warnings.add(Verdicts.clipped(drive)));
    double detail = Damage.detail(read.picture());
    double echoes =
        Math.sqrt(detail)
            * (RIPPLE_ERROR * echoRipple(betweenDropouts(got))
                + (choice.repairs().contains(Repair.ECHOES)
                    ? EQUALIZED_ERROR * echoRipple(recorded)
                    : 0));
    if (got.measured().snrDb() < NOISY_DB && !isNoiseBesideTheTones()) {
      echoes =
          Math.max(
              echoes,
              Stats.median(Arrays.stream(read.rowNoise()).filter(Double::isFinite).toArray()) / 3);
    }
    Wander wander = Wander.of(lines.audio(), lines.mode(), lines.timing());
    double unsteady = error(wander, detail);
    return Verdicts.judge(
        got,
        new Damage(read.rowNoise(), read.denoised(), BAND_LOSS, echoes + unsteady),
        choice.repairs(),
        warnings,
        unsteady > 3 * echoes ? unsteady(wander) : ECHOES);
  }

  /** The picture's audio, less the lines in which a glitch or a gap ripples the envelope. */
  private AudioSegment betweenDropouts(Reception got) {
    double scale = choice.model().proposal().view().scale();
    return lines
        .audio()
        .between(lines.timing().starts()[0], lines.endSeconds())
        .without(
            seconds ->
                got.dropouts().stream()
                    .anyMatch(
                        drop ->
                            Math.abs(seconds / scale - drop.startSeconds() - drop.seconds() / 2)
                                < drop.seconds() / 2 + lines.mode().lineSeconds()));
  }

  /**
   * The envelope's variance beyond what noise gives it. The signal was sent with none, so this is
   * the path's.
   */
  private static double echoRipple(AudioSegment audio) {
    BlindEqualizer.Ripple ripple = BlindEqualizer.rippleRates(audio);
    return Math.max(0, ripple.slow() - 1.2 * ripple.fast());
  }

  /**
   * Strong echoes spoil the syncs as noise does, but noise also fills the bands below and above the
   * tones.
   */
  private boolean isNoiseBesideTheTones() {
    Timing timing = lines.timing();
    AudioSegment audio =
        lines
            .audio()
            .between(timing.starts()[0], Math.min(lines.endSeconds(), timing.starts()[0] + 20));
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
  private double error(Wander wander, double detail) {
    SstvMode mode = lines.mode();
    double pixelSeconds =
        mode.line().stream()
                .filter(part -> part.kind().isScan())
                .mapToDouble(SstvMode.Part::seconds)
                .max()
                .orElseThrow()
            / mode.width();
    double pixels = Wander.isTimed(mode) ? wander.seconds() / pixelSeconds : 0;
    return detail * Math.min(pixels * pixels, 2 * pixels)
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
