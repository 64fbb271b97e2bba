package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;

/**
 * What a guess at a fixed response gets wrong in folded lines, and how that changes with the guess.
 * Whatever the picture, I must come out as it was sent, and Q must be empty between the rows.
 * Everything here is a spectrum.
 */
final class ResponseErrors {
  private final FoldedLines lines;
  private final int size;

  /**
   * The filters whose real part shows the error on I, and whose imaginary part that on Q, each with
   * white noise.
   */
  private final Block toI;

  private final Block toQ;

  /**
   * For each mean of lines: what was sent, as best known, and what the guess leaves of the signal.
   */
  private final List<Block> sent = new ArrayList<>();

  private final List<Block> rests = new ArrayList<>();

  /**
   * Takes the sideband filter, the guess, and the video's power over the noise at each frequency.
   */
  ResponseErrors(FoldedLines lines, Block sideband, Block guess, float[] videoOverNoise) {
    this.lines = lines;
    size = lines.size();
    Block response = Blocks.product(guess, sideband, false);
    toI = Block.allocate(size, true);
    toQ = Block.allocate(size, true);
    for (int bin = 0; bin < size; bin++) {
      double power = response.power(bin) + response.power(mirror(bin));
      Complex.at(response, mirror(bin))
          .conjugate()
          .times(1 / Math.sqrt(power + 1e-12))
          .store(toI, bin);
      Complex.at(response, bin)
          .conjugate()
          .times(1 / (power + 1 / videoOverNoise[bin]))
          .store(toQ, bin);
    }
    for (Block received : lines.received()) {
      Block rest = received.slice(0, size);
      Blocks.addScaled(rest, Blocks.product(response, lines.known(), false), -1);
      Block whole = lines.known().slice(0, size);
      Blocks.addScaled(whole, imaginary(Blocks.product(rest, toQ, false), false), 2);
      sent.add(Blocks.product(whole, sideband, false));
      rests.add(rest);
    }
    toQ.scale((float) (1 / Math.sqrt(2 * toQ.meanPower())));
  }

  private int mirror(int bin) {
    return (size - bin) % size;
  }

  /** j times the signal's imaginary part, either between the rows or in them. */
  private Block imaginary(Block spectrum, boolean betweenRows) {
    Block signal = Fft.inverseOf(spectrum);
    Arrays.fill(signal.re(), 0);
    for (int i = 0; i < size; i++) {
      signal.im()[i] *= betweenRows ? lines.fixedParts()[i] : 1 - lines.fixedParts()[i];
    }
    return Fft.of(signal, size);
  }

  /**
   * The part of a signal that counts as error, weighted as an error and brought back to the signal.
   */
  private Block weighed(Block rest) {
    Block onI = Blocks.product(rest, toI, false);
    Block real = Block.allocate(size, true);
    for (int bin = 0; bin < size; bin++) {
      real.re()[bin] = (onI.re()[bin] + onI.re()[mirror(bin)]) / 2;
      real.im()[bin] = (onI.im()[bin] - onI.im()[mirror(bin)]) / 2;
    }
    Block out = Blocks.product(real, toI, true);
    Blocks.addProduct(out, imaginary(Blocks.product(rest, toQ, false), true), toQ, true);
    return out;
  }

  /** The variance of the errors, as that of a complex sample. */
  double noise() {
    double sum = 0;
    for (Block rest : rests) {
      sum += Complex.correlation(weighed(rest), 0, rest, 0, size).re();
    }
    return 4 * sum / size / size / rests.size() / (1 + Floats.mean(lines.fixedParts(), 0, size));
  }

  Block gradient() {
    return backToResponse(rests::get);
  }

  /** What a change of the response does to the gradient. */
  Block curvature(Block change) {
    return backToResponse(k -> Blocks.product(change, sent.get(k), false));
  }

  private Block backToResponse(IntFunction<Block> rest) {
    Block sum = Block.allocate(size, true);
    for (int k = 0; k < sent.size(); k++) {
      Blocks.addProduct(sum, weighed(rest.apply(k)), sent.get(k), true);
    }
    return sum;
  }

  /** About how stiff each frequency is by itself. */
  float[] stiffness() {
    float share = (float) Floats.mean(lines.fixedParts(), 0, size);
    float[] out = new float[size];
    for (Block signal : sent) {
      for (int bin = 0; bin < size; bin++) {
        out[bin] += signal.power(bin) * (toI.power(bin) + share * toQ.power(bin)) / 2;
      }
    }
    return out;
  }
}
