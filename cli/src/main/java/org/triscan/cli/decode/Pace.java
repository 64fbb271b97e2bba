package org.triscan.cli.decode;

import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;

/**
 * Tells whether a decoder keeps up with a live source. The time that it spends waiting for samples
 * does not count against it.
 */
final class Pace {
  /** The first seconds are slow in any case, while the code is compiled. */
  private static final double WARM_SECONDS = 2;

  /** So much signal is judged at the least. */
  private static final double JUDGED_SECONDS = 2;

  private final LongSupplier nanos;
  private double signalSeconds;
  private long busyNanos;
  private long readAt;

  Pace(LongSupplier nanos) {
    this.nanos = nanos;
  }

  SampleSource watch(SampleSource signal) {
    return SampleSource.of(
        signal.format(),
        () -> {
          busyNanos += signalSeconds >= WARM_SECONDS ? nanos.getAsLong() - readAt : 0;
          Block block = signal.next();
          readAt = nanos.getAsLong();
          signalSeconds += block.length() / signal.format().rateHz();
          return block;
        });
  }

  /** The decoder's speed over real time, once that is known to be under 1. */
  OptionalDouble tooSlow() {
    double judged = signalSeconds - WARM_SECONDS;
    return judged >= JUDGED_SECONDS && busyNanos / 1e9 > judged
        ? OptionalDouble.of(judged / (busyNanos / 1e9))
        : OptionalDouble.empty();
  }
}
