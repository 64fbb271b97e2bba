package org.triscan.dsp.filter;

import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;

/** Changes a signal's sample rate by any ratio, without delay. */
public final class Resampler {
  private Resampler() {}

  /**
   * The signal at another rate. {@code bandHz} is the highest frequency that must come through
   * unchanged.
   */
  public static SampleSource to(
      double rateHz, SampleSource source, double bandHz, Workers workers) {
    return to(rateHz, source, bandHz, 0, workers);
  }

  /** The same, with the first sample taken at position {@code first} of the input. */
  public static SampleSource to(
      double rateHz, SampleSource source, double bandHz, double first, Workers workers) {
    double inputHz = source.format().rateHz();
    if (rateHz == inputHz) {
      return source;
    }
    double lower = Math.min(rateHz, inputHz);
    double pass = Math.min(bandHz, 0.485 * lower);
    double stop = rateHz < inputHz ? Math.max(0.5 * lower, pass + 0.03 * lower) : lower - pass;
    return through(
        new Interpolator(pass / inputHz, stop / inputHz), rateHz, source, first, workers);
  }

  /** The signal at another rate, through a filter of the caller's. */
  public static SampleSource through(
      Interpolator filter, double rateHz, SampleSource source, double first, Workers workers) {
    double inputHz = source.format().rateHz();
    double step = inputHz / rateHz;
    int chunk = (int) Floats.clamp(rateHz / 16, 256, 1 << 17);
    Tape tape = new Tape(source);
    long[] made = {0};
    Supplier<Optional<Block>> blocks =
        workers.inOrder(
            () -> {
              double start = first + made[0] * step;
              long from = (long) Math.floor(start) - filter.reach();
              Block input = tape.read(from, (int) (chunk * step) + 2 * filter.reach() + 2);
              tape.release(from);
              int count = (int) Math.min(chunk, Math.round(tape.end() / step) - made[0]);
              if (count <= 0) {
                return Optional.empty();
              }
              made[0] += count;
              return Optional.of(() -> filter.read(input, start - from, step, count));
            });
    return SampleSource.of(
        new SignalFormat(rateHz, source.format().complex()), () -> blocks.get().orElse(Block.END));
  }
}
