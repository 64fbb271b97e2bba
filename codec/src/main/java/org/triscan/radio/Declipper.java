package org.triscan.radio;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;

/**
 * Undoes the clipping of a signal that was sent with a constant envelope. Clipping alone leaves its
 * phase whole, but at a low sample rate the harmonics fold back into the band. Each round takes the
 * phase of the present estimate, works out the harmonics that clipping adds to a cosine of that
 * phase, and subtracts them from the recording.
 */
public final class Declipper {
  /** The peaks that are tried, over the level at which they were cut. */
  private static final double[] DRIVES = {1.2, 1.5, 2, 2.7, 4, 7, 14};

  /** Flattened peaks have less than this; a sine that is cut at a drive of 1.2 has 1.4. */
  private static final double FLAT_KURTOSIS = 1.46;

  private static final double EXCERPT_SECONDS = 0.7;
  private static final int TRIAL_ROUNDS = 8;
  private static final int MAX_ROUNDS = 40;

  /**
   * The share of the envelope's variance that the harmonics must explain in the first round. Chance
   * explains under a hundredth.
   */
  private static final double SYMPTOM = 0.06;

  /** Under this variance, 1 % RMS, nothing shows in a picture. */
  private static final double VISIBLE_RIPPLE = 1e-4;

  /**
   * The phase is taken from the band of the tones alone. In a wider one the harmonics could pass
   * for quick changes of it.
   */
  private static final double MIDDLE_HZ = 1800;

  private static final Slope TONES = new Slope(700, 1150);

  /** A round that changes the estimate by less than this share of its power is the last. */
  private static final double SETTLED = 2e-7;

  private static final Interpolator BETWEEN = new Interpolator(0.42, 0.58);

  private final double recordingHz;
  private final double originSeconds;
  private final KurtosisMeter kurtosis;

  /**
   * Takes the rate at which the audio was sampled after clipping, and the time of the sample from
   * which its band was cut.
   */
  Declipper(double recordingHz, double originSeconds, KurtosisMeter kurtosis) {
    this.kurtosis = kurtosis;
    this.recordingHz = recordingHz;
    this.originSeconds = originSeconds;
  }

  /**
   * How many times over the input was overdriven, if its peaks are flat and its harmonics show in
   * an excerpt.
   */
  public OptionalDouble drive(AudioSegment audio) {
    if (kurtosis.between(audio.startSeconds(), audio.endSeconds()) > FLAT_KURTOSIS) {
      return OptionalDouble.empty();
    }
    double middle = (audio.startSeconds() + audio.endSeconds()) / 2;
    AudioSegment excerpt = audio.between(middle - EXCERPT_SECONDS, middle + EXCERPT_SECONDS);
    double before = ripple(excerpt);
    if (before < VISIBLE_RIPPLE
        || DoubleStream.of(DRIVES[1], DRIVES[4])
            .noneMatch(drive -> ripple(undo(excerpt, drive, 1)) < (1 - SYMPTOM) * before)) {
      return OptionalDouble.empty();
    }
    double[] left =
        Arrays.stream(DRIVES).map(drive -> ripple(undo(excerpt, drive, TRIAL_ROUNDS))).toArray();
    return OptionalDouble.of(
        DRIVES[
            IntStream.range(0, left.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> left[k]))
                .orElseThrow()]);
  }

  /** The audio without the harmonics of that drive. */
  public AudioSegment undo(AudioSegment audio, double drive) {
    return undo(audio, drive, MAX_ROUNDS);
  }

  private AudioSegment undo(AudioSegment audio, double drive, int rounds) {
    AudioSegment estimate = audio;

    for (int round = 0; round < rounds; round++) {
      Block next = audio.samples().slice(0, audio.samples().length());
      Blocks.addScaled(next, harmonics(estimate, drive), -1);
      Block change = estimate.samples().slice(0, next.length());
      Blocks.addScaled(change, next, -1);
      estimate = audio.with(next);
      if (change.meanPower() < SETTLED * next.meanPower()) {
        break;
      }
    }
    return estimate;
  }

  private static double ripple(AudioSegment audio) {
    return BlindEqualizer.ripple(audio.samples(), audio.rateHz());
  }

  private Block harmonics(AudioSegment audio, double drive) {
    int factor = (int) Math.max(1, Math.round(recordingHz / audio.rateHz()));
    int count = audio.samples().length();
    Block narrow =
        BandFilter.apply(
            audio.samples(),
            audio.rateHz(),
            hz -> TONES.lowPass(hz + AudioSegment.CENTRE_HZ - MIDDLE_HZ),
            TONES.width());
    Block z =
        factor == 1
            ? narrow
            : BETWEEN.read(
                narrow.slice(-BETWEEN.reach(), count + 2 * BETWEEN.reach() + 1),
                BETWEEN.reach(),
                1.0 / factor,
                count * factor);
    double startTurns = (audio.startSeconds() - originSeconds) * AudioSegment.CENTRE_HZ;
    Mixer.rotate(z, startTurns, AudioSegment.CENTRE_HZ / audio.rateHz() / factor);
    float[] sizes = Envelopes.sizes(z);
    float[] level = Floats.boxMean(sizes, (int) (0.05 * audio.rateHz() * factor));
    // The fundamental of a unit cosine that is cut at ±limit.
    float limit = (float) (1 / drive);
    float fundamental =
        (float) (2 / Math.PI * (StrictMath.asin(limit) + limit * Math.sqrt(1 - limit * limit)));
    float[] added = new float[z.length()];
    for (int i = 0; i < added.length; i++) {
      float cosine = z.re()[i] / sizes[i];
      added[i] = level[i] * (Floats.clamp(cosine, -limit, limit) / fundamental - cosine);
    }
    Block band =
        AudioSegment.band(SampleSource.of(audio.rateHz() * factor, Block.real(added)))
            .readAll()
            .slice(0, count);
    Mixer.rotate(band, -startTurns, 0);
    return band;
  }
}
