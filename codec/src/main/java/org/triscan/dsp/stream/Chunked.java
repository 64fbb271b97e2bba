package org.triscan.dsp.stream;

import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;

/** Runs a stream through a stage that needs some samples on each side of those it gives. */
public final class Chunked {
  private static final int CHUNK = 1 << 17;

  /**
   * Gives a block as long as the window, whose first sample is sample {@code first} of the stream.
   */
  public interface Stage {
    Block apply(Block window, long first);
  }

  private Chunked() {}

  public static SampleSource map(SampleSource source, int margin, Stage stage) {
    Tape tape = new Tape(source);
    long[] position = {0};
    return SampleSource.of(
        source.format(),
        () -> {
          long first = position[0] - margin;
          Block window = tape.read(first, CHUNK + 2 * margin);
          int count = (int) Math.min(CHUNK, tape.end() - position[0]);
          position[0] += count;
          tape.release(position[0] - margin);
          return count <= 0 ? Block.END : stage.apply(window, first).slice(margin, count);
        });
  }
}
