package org.triscan.radio;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Undoes a room, a loudspeaker or a radio's filter for a signal that was sent with a constant
 * envelope. A filter is kept only if it steadies the envelope by more than it could by chance.
 */
public final class BlindEqualizer {
  /** Ripple below this variance, 4 % RMS, harms a picture less than a blind filter does. */
  private static final double VISIBLE_RIPPLE = 1.5e-3;

  /** Above this the filter can seem stuck for many rounds before it finds its way. */
  private static final double GROSS_RIPPLE = 0.02;

  /** Below this a filter that follows harms a picture as often as it helps. */
  private static final double SETTLED_RIPPLE = 0.05;

  /**
   * Noise ripples the envelope alike at all rates, and a path mostly at the slow rates of the
   * picture.
   */
  private static final double SLOW_OVER_FAST = 2;

  /** Flat fading slower than this is left to the demodulator, which needs it to know the noise. */
  private static final double LEVEL_SECONDS = 0.4;

  /** With fewer frames than this a filter would learn the picture. */
  private static final double FEWEST_FRAMES = 48;

  /**
   * One kind of filter.
   *
   * @param seconds about how long it is
   * @param holdSeconds how long each way the path is taken to hold
   * @param worthwhile the share of the ripple that it may leave
   */
  private record Stage(double seconds, double holdSeconds, int rounds, double worthwhile) {}

  private static final Stage FIXED = new Stage(0.7, 1e6, 100, 0.5);

  /** It can follow the picture too, which alone takes away half the ripple. */
  private static final Stage FOLLOWING = new Stage(0.04, 1.5, 20, 0.3);

  /** A stretch in which a steady tone is known to have been sent. */
  public record Pilot(double startSeconds, double seconds, double hz) {}

  private final List<Pilot> pilots;
  private final Workers workers;

  /**
   * The envelope alone can leave a tone that is far from the others, as a sync is, with a path of
   * its own. Pilots prevent that.
   */
  public BlindEqualizer(List<Pilot> pilots, Workers workers) {
    this.pilots = pilots;
    this.workers = workers;
  }

  /**
   * The envelope's variance in two bands of equal width: at the slow rates of a picture's changes,
   * and at rates that only noise reaches.
   */
  public record Ripple(double slow, double fast) {
    /** The slow part beyond what noise gives it. */
    public double excess() {
      return Math.max(0, slow - 1.2 * fast);
    }

    /** Whether it is unlike that of noise. */
    public boolean isOfPath() {
      return slow > SLOW_OVER_FAST * fast;
    }
  }

  /** Whether a path shows in the envelope. */
  public static boolean isDistorted(AudioSegment audio) {
    Ripple ripple = rippleRates(audio);
    return ripple.isOfPath() && ripple.excess() > VISIBLE_RIPPLE;
  }

  /** It looks at only a few seconds. */
  public static Ripple rippleRates(AudioSegment audio) {
    int size = 256;
    int length = Math.min(audio.samples().length(), 16 * size);
    int looks = 12;
    double[] slow = new double[looks];
    double[] fast = new double[looks];
    for (int look = 0; look < looks; look++) {
      Block part =
          audio
              .samples()
              .slice(
                  (int) ((look + 1.0) / (looks + 1) * (audio.samples().length() - length)), length);
      Spectrum ripple =
          Spectrum.of(
              Block.real(Envelopes.ripple(part, (int) (0.05 * audio.rateHz()))),
              audio.rateHz(),
              size);
      slow[look] = 2 * ripple.powerBetween(20, 220);
      fast[look] = 2 * ripple.powerBetween(450, 650);
    }
    return new Ripple(Stats.median(slow), Stats.median(fast));
  }

  /** Through one long filter; nothing, if the audio is best left as it is. */
  public Optional<AudioSegment> fixed(AudioSegment audio) {
    return run(FIXED, audio);
  }

  /** Through a short filter that follows the path; likewise. */
  public Optional<AudioSegment> following(AudioSegment audio) {
    return ripple(audio.samples(), audio.rateHz()) > SETTLED_RIPPLE
        ? run(FOLLOWING, audio)
        : Optional.empty();
  }

  private Optional<AudioSegment> run(Stage stage, AudioSegment audio) {
    Block output = audio.samples();
    int frame =
        Fft.sizeFor(Math.min(stage.seconds() * audio.rateHz(), output.length() / FEWEST_FRAMES));
    BlindFilter filter =
        new BlindFilter(
            output,
            frame,
            (int) Math.min(1 << 28, 2 * stage.holdSeconds() * audio.rateHz() / frame),
            workers);
    double before = ripple(output, audio.rateHz());
    double left = before;
    for (int round = 0; round < stage.rounds(); round++) {
      filter.improve(excess(audio.with(output)));
      output = filter.output();
      double was = left;
      left = ripple(output, audio.rateHz());
      if (left > (left > GROSS_RIPPLE ? 0.997 : 0.98) * was) {
        break;
      }
    }
    return left < stage.worthwhile() * before ? Optional.of(audio.with(output)) : Optional.empty();
  }

  /** What the output has beyond a constant envelope, and in a pilot beyond its tone. */
  private Block excess(AudioSegment output) {
    Block z = output.samples();
    Block excess = Envelopes.excess(z, (int) (LEVEL_SECONDS * output.rateHz()));
    for (Pilot pilot : pilots) {
      int from = (int) output.position(pilot.startSeconds());
      int count = (int) (pilot.seconds() * output.rateHz());
      if (from >= 0 && from + count <= z.length()) {
        double step = (pilot.hz() - AudioSegment.CENTRE_HZ) / output.rateHz();
        double level = Complex.at(z, from).minus(Complex.at(excess, from)).abs();
        Block part = z.slice(from, count);
        Mixer.rotate(part, 0, -step);
        Complex tone = Blocks.mean(part);
        Blocks.subtract(part, tone.times(level / (tone.abs() + 1e-20)));
        Mixer.rotate(part, 0, step);
        part.copyTo(0, excess, from, count);
      }
    }
    // Otherwise the filter would lower its error by shrinking, and its slowest parts would come to
    // rule.
    double along =
        Complex.correlation(excess, 0, z, 0, z.length()).re()
            / (z.meanPower() * z.length() + 1e-30);
    Blocks.addScaled(excess, z, (float) -along);
    return excess;
  }

  /**
   * The envelope's variance, as a geometric mean over short stretches, so that neither a fade nor
   * the noise after the picture decides.
   */
  public static double ripple(Block z, double rateHz) {
    int step = (int) (0.1 * rateHz);
    float[] ripple = Envelopes.ripple(z, step / 2);
    Floats.multiply(ripple, ripple, ripple, ripple.length);
    return Stats.powerRatio(
        Stats.mean(
            IntStream.range(0, ripple.length / step)
                .mapToDouble(k -> Stats.db(Floats.mean(ripple, k * step, (k + 1) * step) + 1e-6))
                .toArray()));
  }
}
