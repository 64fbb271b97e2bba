package org.triscan.fastfax.receive.path;

import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Convolver;

/**
 * A path as a sum of rays: each is a fixed response, and then a gain that changes with time.
 *
 * @param responses each ray's delay, with the filters that all share
 * @param gains each ray's, at each sample
 */
record Multipath(Convolver convolver, List<Block> responses, List<Block> gains) {
  Block apply(Block sent) {
    List<Block> copies = convolver.spread(sent, responses);
    Block sum = Block.allocate(sent.length(), true);
    for (int ray = 0; ray < gains.size(); ray++) {
      Blocks.addProduct(sum, copies.get(ray), gains.get(ray), false);
    }
    return sum;
  }

  /** The matched filter. */
  Block adjoint(Block received) {
    return convolver.gather(
        gains.stream().map(gain -> Blocks.product(received, gain, true)).toList(), responses);
  }

  /** The power gain at a sample, for a bin of the responses' tables. */
  float power(int sample, int bin) {
    float re = 0;
    float im = 0;
    for (int ray = 0; ray < gains.size(); ray++) {
      Block gain = gains.get(ray);
      Block response = responses.get(ray);
      re += gain.re()[sample] * response.re()[bin] - gain.im()[sample] * response.im()[bin];
      im += gain.re()[sample] * response.im()[bin] + gain.im()[sample] * response.re()[bin];
    }
    return re * re + im * im;
  }

  /** The same path, and then a real gain at each sample. */
  Multipath times(float[] weights) {
    Block factor = Block.iq(weights, new float[weights.length]);
    return new Multipath(
        convolver,
        responses,
        gains.stream().map(gain -> Blocks.product(gain, factor, false)).toList());
  }
}
