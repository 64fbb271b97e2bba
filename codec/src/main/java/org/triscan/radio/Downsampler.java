package org.triscan.radio;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.signal.Claim;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;

/**
 * Narrows a fast real recording to the rate of a sound card. What television has claimed becomes
 * silence, and costs nothing.
 */
final class Downsampler implements Scanner {
  private static final double RATE_HZ = 192e3;
  private static final double KEPT_HZ = 60e3;
  private static final int CHUNK = 12_000;

  /** Television's scanner gets this far ahead, and so claims its signal before any is filtered. */
  private static final double LOOK_AHEAD_SECONDS = 1;

  private final Cursor input;
  private final Interpolator filter;
  private final SharedTape output;
  private Optional<Claim> television = Optional.empty();
  private long made;
  private boolean ended;

  Downsampler(SharedTape recording) {
    filter = new Interpolator(KEPT_HZ / recording.rateHz(), RATE_HZ / 2 / recording.rateHz());
    input = recording.cursor((filter.reach() + 2) / recording.rateHz(), LOOK_AHEAD_SECONDS);
    output = new SharedTape(SampleSource.of(SignalFormat.real(RATE_HZ), this::next));
  }

  SharedTape output() {
    return output;
  }

  private Block next() {
    double step = input.rateHz() / RATE_HZ;
    double start = made * step;
    long from = (long) Math.floor(start) - filter.reach();
    int available = ended ? 0 : input.available((long) start, (int) Math.ceil(CHUNK * step));
    int count = (int) Math.min(CHUNK, Math.round(available / step));
    Block out =
        count == 0 || isClaimed()
            ? Block.allocate(count, false)
            : filter.read(
                input.read(from, (int) (count * step) + 2 * filter.reach() + 2),
                start - from,
                step,
                count);
    made += count;
    ended = count < CHUNK;
    input.moveTo(ended ? Double.POSITIVE_INFINITY : made / RATE_HZ);
    return out;
  }

  private boolean isClaimed() {
    return television
        .filter(
            claim ->
                claim.fromSeconds() <= (made + CHUNK) / RATE_HZ
                    && (made + CHUNK) / RATE_HZ <= claim.toSeconds())
        .isPresent();
  }

  @Override
  public double reachSeconds() {
    return input.seconds() + LOOK_AHEAD_SECONDS;
  }

  @Override
  public Optional<Reception> step() {
    output.fill(made + 1);
    return Optional.empty();
  }

  @Override
  public void passOver(Claim claim) {
    if (claim.isWholeBand()) {
      television = Optional.of(claim);
      while (!ended && isClaimed()) {
        step();
      }
    }
  }
}
