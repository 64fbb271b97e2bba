package org.triscan.dsp.stream;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;

/**
 * A signal with several readers. It holds what the hindmost {@link Cursor} may still look back at,
 * so no reader can take another's input.
 */
public final class SharedTape {
  private final Tape tape;
  private final List<Cursor> cursors = new ArrayList<>();

  public SharedTape(SampleSource source) {
    tape = new Tape(source);
  }

  public SignalFormat format() {
    return tape.format();
  }

  public double rateHz() {
    return tape.rateHz();
  }

  /** A new reader at the signal's start. Every reader must be made before any moves on. */
  public Cursor cursor(double lookBackSeconds, double lookAheadSeconds) {
    if (tape.start() > 0) {
      throw new IllegalStateException("a reader came after samples were released");
    }
    Cursor cursor = new Cursor(tape, lookBackSeconds, lookAheadSeconds, this::releaseUnwanted);
    cursors.add(cursor);
    return cursor;
  }

  /**
   * Reads on until {@code count} samples have come, for the readers to find there, and says whether
   * the source has that many.
   */
  public boolean fill(long count) {
    return tape.reaches(count);
  }

  /** How many samples it holds for its readers. */
  public long held() {
    return Math.max(0, tape.end() - tape.start());
  }

  private void releaseUnwanted() {
    tape.release(cursors.stream().mapToLong(Cursor::earliest).min().orElseThrow());
  }
}
