package org.triscan.tv.receive;

import java.util.ArrayDeque;
import java.util.Deque;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.stream.Tape;

/**
 * Keeps a copy of FM video as it was detected, with its sound subcarrier, until the frames ask for
 * it.
 */
final class SoundTap {
  private final Deque<Block> waiting = new ArrayDeque<>();
  private final SampleSource detected;
  private final Tape copy;
  private boolean keeping = true;

  SoundTap(SampleSource detected) {
    this.detected = detected;
    copy =
        new Tape(
            Mixer.asComplex(
                SampleSource.of(
                    detected.format(), () -> waiting.isEmpty() ? Block.END : waiting.remove())));
  }

  /** The detected signal, as it passes. */
  SampleSource video() {
    return detected.map(
        detected.format(),
        block -> {
          if (keeping) {
            waiting.add(block.slice(0, block.length()));
          }
          return block;
        });
  }

  /** Fills a block with samples that have passed. Those well before its end are forgotten. */
  Block read(long from, Block out) {
    copy.read(from, out);
    copy.release(from + out.length() - out.length() / 8 - (long) (1e-3 * copy.rateHz()));
    return out;
  }

  void stopKeeping() {
    keeping = false;
    waiting.clear();
  }
}
