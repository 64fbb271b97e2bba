package org.triscan.dsp.stream;

import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;

/**
 * One reader's place on a {@link SharedTape}. It only moves forwards, and reads no further back or
 * ahead of that place than it declared. Anything else is a bug, and throws.
 */
public final class Cursor {
  private static final int PIECE = 1 << 13;

  private final Tape tape;
  private final double lookBackSeconds;
  private final double lookAheadSeconds;
  private final Runnable moved;
  private double seconds;

  Cursor(Tape tape, double lookBackSeconds, double lookAheadSeconds, Runnable moved) {
    this.tape = tape;
    this.lookBackSeconds = lookBackSeconds;
    this.lookAheadSeconds = lookAheadSeconds;
    this.moved = moved;
  }

  public SignalFormat format() {
    return tape.format();
  }

  public double rateHz() {
    return tape.rateHz();
  }

  public double seconds() {
    return seconds;
  }

  /** Moves on, unless it is already past that time. */
  public void moveTo(double later) {
    seconds = Math.max(seconds, later);
    moved.run();
  }

  /** Gives up the rest of the signal. */
  public void close() {
    moveTo(Double.POSITIVE_INFINITY);
  }

  /** The first sample that it may read. */
  public long earliest() {
    return (long) Math.max(0, (seconds - lookBackSeconds) * rateHz());
  }

  /** The sample after the last that it may read. */
  private long limit() {
    return (long) Math.ceil((seconds + lookAheadSeconds) * rateHz() + 1);
  }

  /** Whether the signal has this many samples. */
  public boolean reaches(long count) {
    if (count > limit()) {
      throw new IllegalStateException(
          "a reader at " + seconds + " s looked ahead to " + count / rateHz() + " s");
    }
    return tape.reaches(count);
  }

  /** A copy of some samples; those outside the signal are zero. */
  public Block read(long from, int count) {
    Block out = Block.allocate(count, format().complex());
    read(from, out);
    return out;
  }

  /** As {@link #read(long, int)}, but no further than the signal's end. */
  public Block readUpTo(long from, int count) {
    return read(from, available(from, count));
  }

  /** How many of {@code count} samples the signal has. */
  public int available(long from, int count) {
    reaches(from + count);
    return (int) Math.max(0, Math.min(count, tape.end() - from));
  }

  /** As {@link #read(long, int)}, filling the caller's block. */
  public void read(long from, Block out) {
    if (Math.max(0, from) < earliest()) {
      throw new IllegalStateException(
          "a reader at " + seconds + " s looked back to " + from / rateHz() + " s");
    }
    reaches(from + out.length());
    tape.read(from, out);
  }

  /**
   * The signal from one sample on. Its user keeps the cursor near what it reads. It waits for no
   * more of a live signal than one sample.
   */
  public SampleSource from(long first) {
    long[] at = {first};
    Block block = Block.allocate(PIECE, format().complex());
    return SampleSource.of(
        format(),
        () -> {
          if (!reaches(at[0] + 1)) {
            return Block.END;
          }
          Block part = block.first((int) Math.min(PIECE, Math.min(tape.end(), limit()) - at[0]));
          read(at[0], part);
          at[0] += part.length();
          return part;
        });
  }

  /** As {@link #from}, with the cursor following what is read. */
  public SampleSource followedFrom(long first) {
    long[] at = {first};
    return from(first)
        .map(
            format(),
            block -> {
              at[0] += block.length();
              moveTo(at[0] / rateHz());
              return block;
            });
  }
}
