package org.triscan.sstv.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Floats;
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
import org.triscan.sstv.receive.track.Wander;

/** Measures what the chosen fit leaves over: clipping, echoes and wander. */
record SstvVerdict(Choice<SstvFit> choice, AudioChannel channel, SstvPicture lines) {
  /**
   * Fitted on the sweep, and on codecs and interference: the error in a picture for each unit of
   * the envelope's ripple, beyond what the syncs show as noise.
   */
  private static final double RIPPLE_ERROR = 0.06;

  /** A blind filter learns a little of the picture too, and loses this share of its detail. */
  private static final double EQUALIZED_LOSS = 0.065;

  /** Ripple from which the picture is visibly worse than its noise would make it. */
  private static final double PLAIN_RIPPLE = 3e-3;

  /**
   * An equalizer takes at least this share of the ripple from so many seconds, if echoes made it.
   */
  private static final double ECHO_SHARE = 0.75;

  private static final double EXCERPT_SECONDS = 10;

  private static final double BAND_LOSS = 0.01;

  /**
   * The error in RGB for each unit of variance in the syncs' pitch, on the scale from black to
   * white.
   */
  private static final double PITCH_ERROR = 3;

  /** Clipping of less than this costs under a decibel. */
  private static final double SLIGHT_DRIVE = 1.3;

  private static final Warning ECHOES =
      new Warning(
          Warning.Code.ECHOES,
          "echoes or a filter that could not be undone smear the picture; record through a cable, or nearer the loudspeaker");

  private static final Warning RIPPLE =
      new Warning(
          Warning.Code.DISTORTED,
          "the signal's strength ripples throughout, as multipath, another signal or a lossy codec would make it; record through a cable, and without compression");

  Reception judge(Reception got, SstvPicture.Read read, List<Warning> own) {
    AudioSegment recorded = SstvRepairs.recorded(choice.model(), channel);
    List<Warning> warnings = new ArrayList<>(own);
    channel.declipper().stream()
        .flatMapToDouble(declipper -> declipper.drive(recorded).stream())
        .filter(drive -> drive > SLIGHT_DRIVE)
        .forEach(drive -> warnings.add(Verdicts.clipped(drive)));
    double detail = Damage.detail(read.picture());
    AudioSegment audio = betweenDropouts(got);
    BlindEqualizer.Ripple ripple = BlindEqualizer.rippleRates(audio);
    boolean equalized = choice.repairs().contains(Repair.ECHOES);
    boolean plain = ripple.excess() > PLAIN_RIPPLE && ripple.isOfPath();
    Warning rippled =
        equalized || (plain && (repeatsWithTheLines(audio) || isEchoes(audio))) ? ECHOES : RIPPLE;
    // Echoes spoil the syncs as noise does, so much of their harm is counted as noise and would get
    // no warning.
    if (plain) {
      warnings.add(rippled);
    }
    double echoes = RIPPLE_ERROR * ripple.excess();
    Wander wander = Wander.of(lines.audio(), lines.mode(), lines.timing());
    double unsteady = error(wander, detail);
    return Verdicts.judge(
        got,
        new Damage(
            read.rowNoise(),
            read.denoised(),
            BAND_LOSS + (equalized ? EQUALIZED_LOSS : 0),
            echoes + unsteady),
        choice.repairs(),
        warnings,
        unsteady > 3 * echoes ? unsteady(wander) : rippled);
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
   * A path gives like lines a like envelope. Two lines apart, they have the same colour difference
   * too.
   */
  private boolean repeatsWithTheLines(AudioSegment audio) {
    float[] ripple = Blocks.powers(audio.samples());
    Floats.affine(ripple, 1, (float) -audio.samples().meanPower(), ripple.length);
    DoubleUnaryOperator alike =
        count ->
            Floats.dot(
                ripple,
                Block.real(ripple)
                    .slice(
                        (int)
                            Math.round(
                                count
                                    * lines.mode().lineSeconds()
                                    * lines.timing().stretch()
                                    * audio.rateHz()),
                        ripple.length)
                    .re());
    // A fade makes all times alike that are near each other.
    return alike.applyAsDouble(2) - Math.max(0, alike.applyAsDouble(1.37))
        > ECHO_SHARE / 2 * Floats.dot(ripple, ripple);
  }

  /**
   * Whether a filter can steady the envelope, which it cannot do against another signal or a codec.
   */
  private static boolean isEchoes(AudioSegment audio) {
    double middle = (audio.startSeconds() + audio.endSeconds()) / 2;
    AudioSegment excerpt =
        audio.between(middle - EXCERPT_SECONDS / 2, middle + EXCERPT_SECONDS / 2);
    double most = (1 - ECHO_SHARE) * BlindEqualizer.rippleRates(excerpt).excess();
    return new BlindEqualizer(List.of(), Workers.NONE)
        .fixed(excerpt)
        .filter(after -> BlindEqualizer.rippleRates(after).excess() < most)
        .isPresent();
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
