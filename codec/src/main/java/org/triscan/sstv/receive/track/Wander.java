package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * How far each sync lies from where the timing has it, in time and in pitch. A tape's wow and hum
 * on an oscillator show here.
 *
 * @param longSeconds by how much each line outlasts the length at which all are read
 */
public record Wander(double[] lateSeconds, double[] longSeconds, double[] highHz) {
  /** Wander repeats or persists over at most this many lines. */
  private static final int MOST_LAG = 6;

  public static Wander of(AudioSegment audio, SstvMode mode, Timing timing) {
    int count = timing.starts().length;
    Set<Integer> beforeJumps =
        Jump.of(timing, mode).stream().map(Jump::entry).collect(Collectors.toSet());
    double[] syncs =
        Arrays.stream(timing.starts())
            .map(start -> start + mode.start(mode.syncPart()) * timing.stretch())
            .toArray();
    return new Wander(
        IntStream.range(0, count)
            .mapToDouble(
                i -> SyncMatch.peak(SyncMatch.of(audio, mode, syncs[i], timing.offsetsHz()[i])))
            .toArray(),
        IntStream.range(1, count)
            .filter(i -> !beforeJumps.contains(i - 1))
            .mapToDouble(
                i ->
                    syncs[i]
                        - syncs[i - 1]
                        - (timing.lines()[i] - timing.lines()[i - 1])
                            * mode.lineSeconds()
                            * timing.stretch())
            .toArray(),
        IntStream.range(0, count)
            .mapToDouble(i -> Timing.pitchErrorHz(audio, mode, syncs[i], timing.offsetsHz()[i]))
            .toArray());
  }

  /** The RMS by which a pixel is out of place, apart from noise. */
  public double seconds() {
    return Math.sqrt(
        Stats.square(beyondNoise(lateSeconds)) + Stats.square(beyondNoise(longSeconds)) / 3);
  }

  /**
   * Whether the times can be trusted. Where no porch follows the sync, the picture's own edge moves
   * it.
   */
  public static boolean isTimed(SstvMode mode) {
    return !mode.line().get(mode.syncPart() + 1).kind().isScan();
  }

  /** The RMS of the pitches, apart from noise. */
  public double hz() {
    return beyondNoise(highHz);
  }

  /**
   * Noise is new in every sync, so the largest autocovariance, less three standard errors, holds
   * none. The wildest values are cut, since a dropout is no wander.
   */
  private static double beyondNoise(double[] errors) {
    if (errors.length <= 2 * MOST_LAG) {
      return 0;
    }
    double middle = Stats.median(errors);
    double limit =
        Stats.quantile(Arrays.stream(errors).map(error -> Math.abs(error - middle)).toArray(), 0.8);
    double[] cut =
        Arrays.stream(errors).map(error -> Floats.clamp(error - middle, -limit, limit)).toArray();
    IntToDoubleFunction covariance =
        lag ->
            IntStream.range(lag, cut.length).mapToDouble(i -> cut[i] * cut[i - lag]).sum()
                / cut.length;
    double most =
        IntStream.rangeClosed(1, MOST_LAG)
            .mapToDouble(covariance)
            .map(Math::abs)
            .max()
            .orElseThrow();
    return Math.sqrt(Math.max(0, most - 3 * covariance.applyAsDouble(0) / Math.sqrt(cut.length)));
  }
}
