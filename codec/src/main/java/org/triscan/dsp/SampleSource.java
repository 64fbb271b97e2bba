package org.triscan.dsp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A signal that is read once, from start to end, a block at a time. */
public interface SampleSource {
  SignalFormat format();

  /**
   * The next samples, or a block of length 0 at the end. The source may reuse the block's arrays on
   * the next call, and until then the caller may change them.
   */
  Block next();

  static SampleSource of(SignalFormat format, Supplier<Block> blocks) {
    return new SampleSource() {
      @Override
      public SignalFormat format() {
        return format;
      }

      @Override
      public Block next() {
        return blocks.get();
      }
    };
  }

  /** Plays samples held in memory, and leaves them unchanged. */
  static SampleSource of(double rateHz, Block samples) {
    int[] at = {0};
    Block piece = Block.allocate(Math.min(1 << 15, samples.length()), samples.complex());
    return of(
        new SignalFormat(rateHz, samples.complex()),
        () -> {
          Block block = piece.first(Math.min(piece.length(), samples.length() - at[0]));
          Blocks.slice(samples, at[0], block);
          at[0] += block.length();
          return block;
        });
  }

  /** This signal with each block passed through a stage. */
  default SampleSource map(SignalFormat result, UnaryOperator<Block> stage) {
    return of(
        result,
        () -> {
          Block block = next();
          return block.length() == 0 ? Block.END : stage.apply(block);
        });
  }

  /** Everything that is left, in memory. For signals known to be short. */
  default Block readAll() {
    List<Block> pieces = new ArrayList<>();
    int length = 0;
    for (Block block = next(); block.length() > 0; block = next()) {
      pieces.add(block.slice(0, block.length()));
      length = Math.addExact(length, block.length());
    }
    Block all = Block.allocate(length, format().complex());
    int at = 0;
    for (Block piece : pieces) {
      piece.copyTo(0, all, at, piece.length());
      at += piece.length();
    }
    return all;
  }
}
