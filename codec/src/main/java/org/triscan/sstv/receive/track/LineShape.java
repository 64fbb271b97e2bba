package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;

/**
 * Asks whether a mode explains the samples: its syncs of their length, its porches and separators
 * at their pitch, and tones in its scans.
 */
public final class LineShape {
  private static final int LINES_LOOKED_AT = 32;

  /** The shortest part that a radio's filter leaves a pitch of its own. */
  private static final double SHORTEST_SECONDS = 0.0014;

  /** How far a part's pitch may be off, as a share of the range from black to white. */
  private static final double TOLERANCE = 0.15;

  /** How much of a sync's length may be missing or extra. */
  private static final double SYNC_TOLERANCE = 0.3;

  /** A picture at −3 dB SNR reaches this, and music stays far below. */
  private static final double LEVEL_AS_NOISE = 0.35;

  private final AudioSegment audio;
  private final SstvMode mode;
  private final Timing timing;
  private final int[] entries;

  /**
   * How much of a tone's distance from the middle of the band noise leaves, as the syncs show it.
   */
  private final double contrast;

  public LineShape(AudioSegment audio, SstvMode mode, Timing timing) {
    this.audio = audio;
    this.mode = mode;
    this.timing = timing;
    double usual = Stats.quantile(timing.noise(), 0.6);
    int[] quiet =
        IntStream.range(0, timing.starts().length)
            .filter(entry -> timing.noise()[entry] <= usual)
            .toArray();
    entries =
        IntStream.range(0, Math.min(LINES_LOOKED_AT, quiet.length))
            .map(k -> quiet[k * quiet.length / Math.min(LINES_LOOKED_AT, quiet.length)])
            .toArray();
    contrast =
        Floats.clamp(
            (SstvMode.CENTRE_HZ - pitch(mode.start(mode.syncPart()), mode.syncSeconds()))
                / (SstvMode.CENTRE_HZ - SstvMode.SYNC_HZ),
            0.05,
            1);
  }

  /** The mean pitch in the middle of a stretch of the line, over all the lines. */
  private double pitch(double start, double seconds) {
    Complex turn = Complex.ZERO;
    int apart = (int) Math.max(1, Math.round(audio.rateHz() / 4000));
    for (int entry : entries) {
      Block z =
          audio.tuned(
              timing.starts()[entry] + (start + 0.2 * seconds) * timing.stretch(),
              (int) Math.round(0.6 * seconds * audio.rateHz()) + 1,
              SstvMode.CENTRE_HZ + timing.offsetsHz()[entry]);
      turn =
          turn.plus(
              Complex.correlation(z, apart, z, 0, z.length() - apart)
                  .times(1 / (z.meanPower() + 1e-20)));
    }
    return SstvMode.CENTRE_HZ + turn.turns() * audio.rateHz() / apart;
  }

  /** How far a stretch is from a tone, in tolerances. */
  private double error(double start, double seconds, double hz) {
    double expected = SstvMode.CENTRE_HZ + contrast * (hz - SstvMode.CENTRE_HZ);
    double noise = 12 * Math.sqrt(Stats.median(timing.noise()) / seconds / entries.length);
    return Math.abs(pitch(start, seconds) - expected) / SstvMode.SPAN_HZ / (TOLERANCE + noise);
  }

  /** The layout that fits best. Another than the usual one must explain more of the line. */
  public SstvMode layout() {
    SstvMode best = mode;
    for (SstvMode other : SstvModes.layouts(mode)) {
      best = explainedSeconds(other) > explainedSeconds(best) + SHORTEST_SECONDS ? other : best;
    }
    return best;
  }

  /** How much of a line the mode's fixed parts explain, less what they get wrong. */
  public double explainedSeconds() {
    return explainedSeconds(mode) - 2 * Math.abs(syncSeconds() - mode.syncSeconds());
  }

  /** Lines are placed by the end of their sync, so layouts are compared from there. */
  private double explainedSeconds(SstvMode layout) {
    double shift = mode.start(mode.syncPart() + 1) - layout.start(layout.syncPart() + 1);
    double seconds = 0;
    for (int part = 0; part < layout.line().size(); part++) {
      SstvMode.Part tone = layout.line().get(part);
      if (tone.kind() == SstvMode.Kind.TONE
          && tone.seconds() > SHORTEST_SECONDS
          && part != layout.syncPart()) {
        double error = error(layout.start(part) + shift, tone.seconds(), tone.hz());
        seconds += error < 0.5 ? tone.seconds() : error > 1 ? -2 * tone.seconds() : 0;
      }
    }
    return seconds;
  }

  /** The share of the tests of the line's fixed parts that pass. */
  public double fit() {
    int tests = 1;
    int passed =
        Math.abs(syncSeconds() - mode.syncSeconds()) < SYNC_TOLERANCE * mode.syncSeconds() + 0.0005
            ? 1
            : 0;
    for (int part = 0; part < mode.line().size(); part++) {
      SstvMode.Part described = mode.line().get(part);
      if (described.kind().isScan()) {
        double hz =
            SstvMode.CENTRE_HZ
                + (pitch(mode.start(part), described.seconds()) - SstvMode.CENTRE_HZ) / contrast;
        tests++;
        passed += Math.abs(hz - SstvMode.CENTRE_HZ) < (0.5 + TOLERANCE) * SstvMode.SPAN_HZ ? 1 : 0;
      } else if (described.kind() == SstvMode.Kind.TONE
          && described.seconds() > SHORTEST_SECONDS
          && part != mode.syncPart()) {
        tests++;
        passed += error(mode.start(part), described.seconds(), described.hz()) < 1 ? 1 : 0;
      }
    }
    return (double) passed / tests;
  }

  /**
   * Whether the picture's band is as level from moment to moment as noise, whose median is 0.69 of
   * its mean.
   */
  public boolean isMostlyNoise() {
    int size = Fft.sizeFor(0.05 * audio.rateHz());
    return Stats.median(
            Arrays.stream(entries)
                .mapToDouble(
                    entry -> {
                      Spectrum moment =
                          Spectrum.of(
                              audio.tuned(timing.starts()[entry], size, SstvMode.CENTRE_HZ),
                              audio.rateHz(),
                              size);
                      double[] band =
                          Stats.widen(
                              Arrays.copyOfRange(
                                  moment.power(), moment.bin(-800), moment.bin(500)));
                      return Stats.median(band) / (Stats.mean(band) + 1e-30);
                    })
                .toArray())
        > LEVEL_AS_NOISE;
  }

  /** How long the sync tone lasts at half its strength. */
  private double syncSeconds() {
    double margin = mode.syncSeconds();
    int count = (int) (3 * margin * audio.rateHz());
    float[] strength = new float[count];
    for (int entry : entries) {
      Block z =
          audio.tuned(
              timing.starts()[entry] + mode.start(mode.syncPart()) - margin,
              count,
              SstvMode.SYNC_HZ + timing.offsetsHz()[entry]);
      // Over this long, black turns once against the sync and cancels.
      int reach = (int) (audio.rateHz() / (SstvMode.BLACK_HZ - SstvMode.SYNC_HZ) / 2);
      Floats.addScaled(
          strength,
          Blocks.powers(Block.iq(Floats.boxMean(z.re(), reach), Floats.boxMean(z.im(), reach))),
          (float) (1 / (z.meanPower() + 1e-20)),
          count);
    }
    double floor = Stats.quantile(Stats.widen(strength), 0.2);
    double half = floor + 0.45 * (Floats.mean(strength, 4 * count / 9, 5 * count / 9) - floor);
    int from = count / 2;
    int to = count / 2;
    while (from > 0 && strength[from - 1] > half) {
      from--;
    }
    while (to < count && strength[to] > half) {
      to++;
    }
    return (to - from) / audio.rateHz();
  }

  /**
   * Whether the lines hold a tone in the picture's band, about as strong as their syncs. Music with
   * a steady beat has rhythm too.
   */
  public boolean hasTones() {
    double[] ratios =
        Arrays.stream(entries)
            .mapToDouble(
                entry -> {
                  double start = timing.starts()[entry];
                  double offsetHz = timing.offsetsHz()[entry];
                  double sync =
                      audio.tonePower(
                          start + mode.start(mode.syncPart()) + 0.0005,
                          mode.syncSeconds() - 0.001,
                          SstvMode.SYNC_HZ + offsetHz);
                  Spectrum line =
                      Spectrum.of(
                          audio.tuned(
                              start,
                              (int) (mode.lineSeconds() * audio.rateHz()),
                              SstvMode.CENTRE_HZ + offsetHz),
                          audio.rateHz(),
                          128);
                  // Whatever fills the band below the picture's is taken to fill that too.
                  return (line.powerBetween(-480, 480) - 2.2 * line.powerBetween(-1250, -830))
                      / (sync + 1e-20);
                })
            .toArray();
    return Stats.quantile(ratios, 0.6) > 0.2;
  }
}
