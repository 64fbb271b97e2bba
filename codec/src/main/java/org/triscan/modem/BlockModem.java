package org.triscan.modem;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;

/**
 * Sends symbols in blocks with a cyclic prefix, and a training block before and after each group of
 * them. As COFDM each symbol has its own carrier. Spread by a DFT first, they leave one after
 * another on a single carrier, and the same equalizer serves both.
 *
 * @param size samples in a block without its prefix, a power of two
 * @param prefix samples in the cyclic prefix
 * @param firstBin the lowest carrier, in cycles a block
 * @param carriers symbols in a block
 * @param group data blocks between two training blocks
 */
public record BlockModem(
    int size, int prefix, int firstBin, int carriers, int group, boolean singleCarrier) {
  /** Equalized symbols, each with a weight that grows with its SNR. */
  public record Symbols(Block values, float[] confidence) {
    public Symbols slice(int from, int count) {
      return new Symbols(
          values.slice(from, count), Arrays.copyOfRange(confidence, from, from + count));
    }
  }

  /** The same signal with more samples. */
  public BlockModem oversampled(int factor) {
    return new BlockModem(size * factor, prefix * factor, firstBin, carriers, group, singleCarrier);
  }

  public int blockSamples() {
    return size + prefix;
  }

  /** How many samples carry this many symbols. The last group is always whole. */
  public int samplesFor(int symbols) {
    return (groupsFor(symbols) * (group + 1) + 1) * blockSamples();
  }

  /** One training block, with its prefix. */
  public Block training() {
    Block out = Block.allocate(blockSamples(), true);
    write(chirp(), out, 0);
    return out;
  }

  /**
   * The signal, at a mean power of 1. Blocks left over in the last group repeat the training block.
   */
  public Block modulate(Block symbols) {
    Block out = Block.allocate(samplesFor(symbols.length()), true);
    for (int block = 0, sent = 0; block < out.length() / blockSamples(); block++) {
      boolean data = block % (group + 1) != 0 && sent < symbols.length();
      write(data ? spread(symbols.slice(sent, carriers), false) : chirp(), out, block);
      sent += data ? carriers : 0;
    }
    return out;
  }

  /**
   * The first {@code count} symbols of a signal that starts with its first training block. It may
   * be real.
   */
  public Symbols demodulate(Block signal, int count) {
    Symbols out = new Symbols(Block.allocate(count, true), new float[count]);
    Channel before = measure(signal, 0);
    for (int g = 0, done = 0; done < count; g++) {
      Channel after = measure(signal, (g + 1) * (group + 1));
      for (int b = 1; b <= group && done < count; b++, done += carriers) {
        equalize(
            read(signal, g * (group + 1) + b), before, after, (double) b / (group + 1), out, done);
      }
      before = after;
    }
    return out;
  }

  private record Channel(Block gains, double noise) {}

  private Channel measure(Block signal, int block) {
    Block raw = read(signal, block);
    Block known = chirp();
    for (int k = 0; k < carriers; k++) {
      Complex.at(raw, k).over(Complex.at(known, k)).store(raw, k);
    }
    Block gains = Blocks.smoothed(raw, 1);
    double noise = 0;
    for (int k = 0; k < carriers; k++) {
      noise += Complex.at(raw, k).minus(Complex.at(gains, k)).power();
    }
    // Smoothing takes a third of each carrier's own noise with it.
    return new Channel(gains, 1.75 * noise / carriers + 1e-4 * gains.meanPower() + 1e-20);
  }

  private void equalize(
      Block bins, Channel before, Channel after, double along, Symbols out, int at) {
    double noise = (before.noise() + after.noise()) / 2;
    double passed = 0;
    for (int k = 0; k < carriers; k++) {
      Complex gain =
          Complex.at(before.gains(), k)
              .times(1 - along)
              .plus(Complex.at(after.gains(), k).times(along));
      double divisor = gain.power() + (singleCarrier ? noise : 1e-20);
      Complex.at(bins, k).times(gain.conjugate()).times(1 / divisor).store(bins, k);
      out.confidence()[at + k] = (float) (gain.power() / noise);
      passed += gain.power() / divisor / carriers;
    }
    if (singleCarrier) {
      bins.scale((float) (1 / Math.max(1e-6, passed)));
      Arrays.fill(out.confidence(), at, at + carriers, (float) (passed / (1 - passed)));
    }
    spread(bins, true).copyTo(0, out.values(), at, carriers);
  }

  private Block spread(Block values, boolean undo) {
    if (!singleCarrier) {
      return values;
    }
    float[] pairs = new float[2 * carriers];
    // The middle carrier is the single carrier's own frequency.
    for (int k = 0; k < carriers; k++) {
      int slot = undo ? (k + carriers / 2) % carriers : k;
      pairs[2 * slot] = values.re()[k];
      pairs[2 * slot + 1] = values.im()[k];
    }
    if (undo) {
      Fft.inverse(pairs);
    } else {
      Fft.forward(pairs);
    }
    Block out = Block.allocate(carriers, true);
    for (int k = 0; k < carriers; k++) {
      int slot = undo ? k : (k + carriers / 2) % carriers;
      new Complex(pairs[2 * slot], pairs[2 * slot + 1])
          .times(1 / Math.sqrt(carriers))
          .store(out, k);
    }
    return out;
  }

  private void write(Block bins, Block out, int block) {
    Block spectrum = Block.allocate(size, true);
    bins.copyTo(0, spectrum, firstBin, carriers);
    Block samples = Fft.inverseOf(spectrum);
    samples.scale((float) (size / Math.sqrt(carriers)));
    samples.copyTo(size - prefix, out, block * blockSamples(), prefix);
    samples.copyTo(0, out, block * blockSamples() + prefix, size);
  }

  private Block read(Block signal, int block) {
    // Part of the prefix stands in for the block's end, which the next block rings into.
    int early = prefix / 3;
    Block bins =
        Fft.of(signal.slice(block * blockSamples() + prefix - early, size), size)
            .slice(firstBin, carriers);
    Mixer.rotate(bins, (double) firstBin * early / size, (double) early / size);
    bins.scale((float) (Math.sqrt(carriers) / size));
    return bins;
  }

  private Block chirp() {
    Block out = Block.allocate(carriers, true);
    for (int k = 0; k < carriers; k++) {
      Complex.unit(k * (double) k / (2 * carriers)).store(out, k);
    }
    return out;
  }

  private int groupsFor(int symbols) {
    return (symbols + carriers * group - 1) / (carriers * group);
  }
}
