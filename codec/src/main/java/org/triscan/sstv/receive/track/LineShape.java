package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;

/**
 * Measures the mean of a picture's lines against a mode: its syncs' length, its porches' and
 * separators' pitch, and the tones in its scans.
 */
public final class LineShape {
  private static final int LINES_LOOKED_AT = 32;

  /** The shortest part that a radio's filter leaves a pitch of its own. */
  private static final double SHORTEST_SECONDS = 0.0014;

  /** How far a part's pitch may be off, as a share of the range from black to white. */
  private static final double TOLERANCE = 0.15;

  /** What a radio's filter adds to a sync's length, or takes from it. */
  private static final double SYNC_SLACK_SECONDS = 0.0005;

  /**
   * The share of the syncs' evidence that a porch of the wrong pitch takes away, and a scan outside
   * the picture's band.
   */
  private static final double WRONG_TONE = 0.35;

  private static final double WRONG_SCAN = 0.5;

  /** The least power in the picture's band, beside the sync's, that a radio's filter leaves. */
  private static final double MIN_PICTURE_POWER = 0.2;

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
    return pitch(entries, start, seconds);
  }

  /**
   * How far a part's pitch swings from even lines to odd ones, as a share of the range from black
   * to white.
   */
  private double alternation(int part) {
    IntToDoubleFunction on =
        parity ->
            pitch(
                Arrays.stream(entries)
                    .map(
                        entry ->
                            Math.min(
                                timing.lines().length - 1,
                                entry + ((timing.lines()[entry] + parity) & 1)))
                    .toArray(),
                mode.start(part),
                mode.line().get(part).seconds());
    return Math.abs(on.applyAsDouble(1) - on.applyAsDouble(0)) / SstvMode.SPAN_HZ;
  }

  private double pitch(int[] entries, double start, double seconds) {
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

  /**
   * The share of the syncs' evidence that the rest of the line takes away: about 0 if all is as the
   * mode says, and over 1 if the lines are something else.
   */
  public double misfit() {
    double misfit =
        Math.min(
            1.2,
            Math.max(0, Math.abs(syncSeconds() - mode.syncSeconds()) - SYNC_SLACK_SECONDS)
                / (0.0025 + mode.syncSeconds() / 4));
    for (int part = 0; part < mode.line().size(); part++) {
      SstvMode.Part described = mode.line().get(part);
      if (described.kind().isScan()) {
        double fromCentreHz =
            (pitch(mode.start(part), described.seconds()) - SstvMode.CENTRE_HZ) / contrast;
        misfit +=
            WRONG_SCAN
                * Floats.clamp(
                    (Math.abs(fromCentreHz) / SstvMode.SPAN_HZ - 0.55) / TOLERANCE, 0, 1);
      } else if (described.kind() == SstvMode.Kind.PARITY) {
        // A mode of as long a line without this mark cannot tell it from picture, so it counts in
        // favour too.
        misfit += WRONG_TONE * (0.5 - Floats.clamp(alternation(part) / contrast, 0, 1));
      } else if (described.kind() == SstvMode.Kind.TONE
          && described.seconds() > SHORTEST_SECONDS
          && part != mode.syncPart()) {
        misfit +=
            WRONG_TONE
                * Floats.clamp(
                    error(mode.start(part), described.seconds(), described.hz()) - 0.5, 0, 1);
      }
    }
    return misfit
        + Floats.clamp(Stats.db(MIN_PICTURE_POWER / Math.max(1e-9, picturePower())) / 10, 0, 1.5);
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
   * The power in the picture's band over the sync's. It is about 1 in a picture, and far less
   * between the clicks of a steady beat.
   */
  private double picturePower() {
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
    return Stats.quantile(ratios, 0.6);
  }
}
