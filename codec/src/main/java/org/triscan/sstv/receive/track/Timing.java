package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Steps;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Where each line of a picture lies, fitted over all its syncs, and how the signal is tuned there.
 *
 * @param lines the line of each entry
 * @param starts when each starts
 * @param stretch the line time over the mode's own
 * @param offsetsHz the mistuning of the middle tone
 * @param toneScale how much further apart the tones lie than they should
 * @param noise the noise's density over the signal's power, in each sync
 */
public record Timing(
    int[] lines,
    double[] starts,
    double stretch,
    double[] offsetsHz,
    double toneScale,
    double[] noise) {

  /** The band in which noise is measured. */
  public static final double NOISE_BAND_HZ = 2000;

  public static Timing fit(AudioSegment audio, SstvMode mode, Extent extent, double roughOffsetHz) {
    List<SyncPath.Mark> marks = extent.marks();
    double[] numbers = Arrays.stream(extent.lines()).asDoubleStream().toArray();
    // Where most syncs are faint, the stronger ones are only those that the noise helped.
    double least =
        Stats.quantile(Stats.values(marks, SyncPath.Mark::score), 0.7) < SyncPath.PRESENT
            ? 0
            : SyncPath.PRESENT;
    double[] weights =
        Stats.values(marks, mark -> mark.score() < least ? 1e-4 : 1.2 / (1.15 - mark.score()));
    double[] syncs = Stats.values(marks, SyncPath.Mark::seconds);
    double[] offsets = new double[syncs.length];
    Arrays.fill(offsets, roughOffsetHz);
    offsets = retuned(audio, mode, syncs, offsets, numbers, weights, Integer.MAX_VALUE / 4);
    double[] rough = offsets;
    double[] measured =
        IntStream.range(0, syncs.length)
            .mapToDouble(
                i -> syncs[i] + SyncMatch.peak(SyncMatch.of(audio, mode, syncs[i], rough[i])))
            .toArray();
    double period = period(measured, numbers, weights, mode, marks);
    double[] fitted =
        straightened(measured, numbers, weights, period, marks, leastStepSeconds(mode));
    offsets = retuned(audio, mode, fitted, offsets, numbers, weights, 4);
    // One line's best match is skewed by noise, but the sum of all the lines' matches is not.
    float[] sum = new float[SyncMatch.SHIFTS];
    double[] noise = new double[fitted.length];
    for (int i = 0; i < fitted.length; i++) {
      Floats.addScaled(
          sum, SyncMatch.of(audio, mode, fitted[i], offsets[i]), (float) weights[i], sum.length);
    }
    double shift = SyncMatch.peak(sum);
    for (int i = 0; i < fitted.length; i++) {
      noise[i] = noise(audio, mode, fitted[i] + shift, offsets[i], false);
      noise[i] = Math.min(noise[i], mostNoise(audio, mode, fitted[i] + shift));
      fitted[i] += shift - mode.start(mode.syncPart()) * period / mode.lineSeconds();
    }
    return new Timing(extent.lines(), fitted, period / mode.lineSeconds(), offsets, 1, noise);
  }

  /**
   * The smallest jump that counts. It hardly shows; but where no porch follows the sync, the
   * picture's own edge moves that by more.
   */
  static double leastStepSeconds(SstvMode mode) {
    return mode.line().get(mode.syncPart() + 1).kind().isScan() ? 7e-4 : 1.2e-4;
  }

  /** The same lines at even steps from a time. */
  public Timing ruled(double firstSeconds, double otherStretch, SstvMode mode) {
    return new Timing(
        lines,
        Arrays.stream(lines)
            .mapToDouble(line -> firstSeconds + line * mode.lineSeconds() * otherStretch)
            .toArray(),
        otherStretch,
        offsetsHz,
        toneScale,
        noise);
  }

  /**
   * With the noise measured on the syncs' phase alone, for audio whose amplitude a clipper has
   * steadied.
   */
  public Timing withPhaseNoise(AudioSegment audio, SstvMode mode) {
    return new Timing(
        lines,
        starts,
        stretch,
        offsetsHz,
        toneScale,
        IntStream.range(0, starts.length)
            .mapToDouble(
                i ->
                    Math.max(
                        noise[i],
                        noise(
                            audio,
                            mode,
                            starts[i] + mode.start(mode.syncPart()) * stretch,
                            offsetsHz[i],
                            true)))
            .toArray());
  }

  /**
   * With the VIS leader as a second known tone. Some transmitters' oscillators are right in the
   * middle and off at the sync.
   */
  public Timing calibrated(double leaderOffsetHz) {
    double extraHz = leaderOffsetHz - offsetsHz[0];
    boolean credible =
        Math.abs(extraHz) > 8
            && Math.abs(extraHz) < 40
            && Math.abs(offsetsHz[offsetsHz.length - 1] - offsetsHz[0]) < Math.abs(extraHz) / 2;
    return !credible
        ? this
        : new Timing(
            lines,
            starts,
            stretch,
            Arrays.stream(offsetsHz).map(hz -> hz + extraHz).toArray(),
            1 + extraHz / (SstvMode.CENTRE_HZ - SstvMode.SYNC_HZ),
            noise);
  }

  /**
   * The median over pairs of lines with no jump between them, as far apart as leaves enough pairs.
   */
  private static double period(
      double[] times,
      double[] numbers,
      double[] weights,
      SstvMode mode,
      List<SyncPath.Mark> marks) {
    for (int reach = Math.max(1, Math.min(64, times.length / 3)); ; reach = (reach + 1) / 2) {
      int apart = reach;
      int[] ends =
          IntStream.range(apart, times.length)
              .filter(
                  i ->
                      marks.subList(i - apart + 1, i + 1).stream().noneMatch(SyncPath.Mark::jumped))
              .toArray();
      if (2 * ends.length >= times.length - apart || apart == 1) {
        double[] periods =
            Arrays.stream(ends)
                .filter(i -> weights[i] > 1 && weights[i - apart] > 1)
                .mapToDouble(i -> (times[i] - times[i - apart]) / (numbers[i] - numbers[i - apart]))
                .filter(period -> Math.abs(period / mode.lineSeconds() - 1) < 0.006)
                .toArray();
        return periods.length == 0 ? mode.lineSeconds() : Stats.median(periods);
      }
    }
  }

  /**
   * A line, or as gentle a curve as the syncs ask for, through each stretch between two losses of
   * samples.
   */
  private static double[] straightened(
      double[] times,
      double[] numbers,
      double[] weights,
      double period,
      List<SyncPath.Mark> marks,
      double leastStep) {
    double[] late = new double[times.length];
    Arrays.setAll(late, i -> times[i] - numbers[i] * period);
    int[] good = IntStream.range(0, late.length).filter(i -> weights[i] > 1).toArray();
    TreeSet<Integer> bounds = new TreeSet<>(List.of(0, late.length));
    IntStream.range(1, late.length).filter(i -> marks.get(i).jumped()).forEach(bounds::add);
    Arrays.stream(
            Steps.bounds(Arrays.stream(good).mapToDouble(i -> late[i]).toArray(), leastStep, 6))
        .filter(k -> k > 0 && k < good.length)
        .map(k -> good[k])
        .filter(i -> bounds.subSet(i - 3, i + 4).isEmpty())
        .forEach(bounds::add);
    double[] out = new double[times.length];
    int from = 0;
    for (int to : bounds.tailSet(1)) {
      double[] part = Arrays.copyOfRange(late, from, to);
      double[] x = Arrays.copyOfRange(numbers, from, to);
      double[] fit =
          part.length < 12
              ? Stats.runningMedian(part, part.length)
              : robust(x, part, Arrays.copyOfRange(weights, from, to), 16);
      for (int i = from; i < to; i++) {
        out[i] = fit[i - from] + numbers[i] * period;
      }
      from = to;
    }
    return out;
  }

  /** A smooth fit in which values far from their neighbours hardly count. */
  private static double[] robust(double[] x, double[] y, double[] weights, int leastReach) {
    double[] middle = new Smoother(x, Stats.runningMedian(y, 5), weights).over(12);
    double[] distance = new double[y.length];
    Arrays.setAll(distance, i -> Math.abs(y[i] - middle[i]));
    double usual =
        3
                * Stats.median(
                    IntStream.range(0, y.length)
                        .filter(i -> weights[i] > 1)
                        .mapToDouble(i -> distance[i])
                        .toArray())
            + 1e-9;
    double[] trust = new double[y.length];
    Arrays.setAll(trust, i -> weights[i] / Stats.square(1 + Stats.square(distance[i] / usual)));
    return new Smoother(x, y, trust).best(Math.min(leastReach, y.length));
  }

  /** The sync tone's frequency on each line. */
  private static double[] retuned(
      AudioSegment audio,
      SstvMode mode,
      double[] syncs,
      double[] offsetsHz,
      double[] numbers,
      double[] weights,
      int leastReach) {
    double[] hz = new double[syncs.length];
    Arrays.setAll(hz, i -> offsetsHz[i] + pitchErrorHz(audio, mode, syncs[i], offsetsHz[i]));
    return robust(numbers, hz, weights, leastReach);
  }

  /** How much higher one sync is than a tuning has it, from its turn between pieces of the sync. */
  static double pitchErrorHz(
      AudioSegment audio, SstvMode mode, double syncSeconds, double offsetHz) {
    double inner = mode.syncSeconds() - 0.001;
    int pieces = (int) Math.max(2, Math.round(inner / 0.004));
    int piece = (int) (inner * audio.rateHz() / pieces);
    Block z =
        audio.tuned(
            syncSeconds + (mode.syncSeconds() - (pieces * piece - 1) / audio.rateHz()) / 2,
            pieces * piece,
            SstvMode.SYNC_HZ + offsetHz);
    Block means = Block.allocate(pieces, true);
    for (int p = 0; p < pieces; p++) {
      Blocks.mean(z, p * piece, (p + 1) * piece).store(means, p);
    }
    return Complex.correlation(means, 1, means, 0, pieces - 1).turns() * audio.rateHz() / piece;
  }

  private static double noise(
      AudioSegment audio,
      SstvMode mode,
      double syncSeconds,
      double offsetHz,
      boolean inPhaseAlone) {
    int span = (int) Math.round(audio.rateHz() / NOISE_BAND_HZ);
    Block z =
        audio.tuned(
            syncSeconds + 0.0008,
            (int) ((mode.syncSeconds() - 0.0016) * audio.rateHz()),
            SstvMode.SYNC_HZ + offsetHz);
    Complex tone = Blocks.mean(z);
    double power = 0;
    for (int i = 0; i + span <= z.length(); i++) {
      Complex error = Blocks.mean(z, i, i + span).minus(tone);
      power +=
          (inPhaseAlone
                  ? 2 * Stats.square(error.times(tone.conjugate()).im()) / (tone.power() + 1e-20)
                  : error.power())
              / (z.length() - span + 1);
    }
    return power
        / (1 - (double) span / z.length())
        * span
        / audio.rateHz()
        / (tone.power() + 1e-20);
  }

  /**
   * Echoes and filters spoil a sync as noise does. But noise would ripple the envelope of the whole
   * line too.
   */
  private static double mostNoise(AudioSegment audio, SstvMode mode, double syncSeconds) {
    Block z =
        audio
            .samples()
            .slice(
                (int) audio.position(syncSeconds + mode.syncSeconds()),
                (int) (Math.min(0.04, mode.lineSeconds() / 2) * audio.rateHz()));
    double ripple = Blocks.ripple(z);
    // Deep in noise the ripple grows no more.
    return ripple > 0.15 || ripple < 0 ? Double.MAX_VALUE : ripple / NOISE_BAND_HZ;
  }
}
