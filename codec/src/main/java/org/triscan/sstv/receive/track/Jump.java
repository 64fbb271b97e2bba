package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.sstv.SstvMode;

/**
 * A break in the lines' rhythm, where a recorder lost, repeated or inserted samples.
 *
 * @param entry the line whose sync comes last before it
 * @param lateSeconds how much later than due the next sync comes; negative where samples were lost
 * @param atSeconds how long after that first sync's start it lies, on the transmitter's clock
 */
public record Jump(int entry, double lateSeconds, double atSeconds) {

  /** Fading moves the syncs by up to this, as it leaves one ray or another the strongest. */
  private static final double ECHO_SECONDS = 0.006;

  /** Syncs with less noise than this, about 12 dB SNR, are not moved by fading. */
  private static final double STEADY_NOISE = 2e-5;

  /** The jumps of a timing, each taken to lie just before the next sync. */
  public static List<Jump> of(Timing timing, SstvMode mode) {
    double period = mode.lineSeconds() * timing.stretch();
    double[] late =
        IntStream.range(0, timing.lines().length - 1)
            .mapToDouble(
                i ->
                    timing.starts()[i + 1]
                        - timing.starts()[i]
                        - (timing.lines()[i + 1] - timing.lines()[i]) * period)
            .toArray();
    double least =
        Math.max(
            Stats.quantile(timing.noise(), 0.8) < STEADY_NOISE
                ? Timing.leastStepSeconds(mode)
                : ECHO_SECONDS,
            6 * Stats.median(Arrays.stream(late).map(Math::abs).toArray()));
    return IntStream.range(0, late.length)
        .filter(i -> Math.abs(late[i]) > least)
        .mapToObj(i -> new Jump(i, late[i], mode.lineSeconds()))
        .toList();
  }

  public double lostSeconds() {
    return Math.max(0, -lateSeconds);
  }
}
