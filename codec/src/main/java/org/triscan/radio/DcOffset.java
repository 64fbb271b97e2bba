package org.triscan.radio;

import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Mixer;

/**
 * Takes a receiver's DC offset out of the band of one station that was sent with a constant
 * envelope. The samples then lie on a circle around the offset, which Kåsa's least-squares fit
 * finds. A notch would not do, since the station's own carrier may lie at 0 Hz.
 */
final class DcOffset {
  /**
   * Noise draws the fit towards a carrier at 0 Hz. So the offset must leave less than this share of
   * the envelope's ripple.
   */
  private static final double WORTHWHILE = 0.7;

  /**
   * While the station is silent, the offset leaves less than this share of the power, and that has
   * about the ripple of noise, which is 1.
   */
  private static final double ALONE = 0.2;

  private static final double NOISELIKE = 0.8;

  private DcOffset() {}

  /** Mends a block in place. The offset turns in it by {@code step} a sample, from a phase. */
  static void remove(Block block, double turns, double step) {
    Block rest = block.slice(0, block.length());
    Mixer.rotate(rest, -turns, -step);
    Blocks.subtract(rest, Blocks.mean(rest));
    Blocks.subtract(rest, centre(rest));
    if (Blocks.ripple(rest) < WORTHWHILE * Blocks.ripple(block)
        || (rest.meanPower() < ALONE * block.meanPower() && Blocks.ripple(rest) > NOISELIKE)) {
      Mixer.rotate(rest, turns, step);
      rest.copyTo(0, block, 0, block.length());
    }
  }

  /** For samples whose mean is 0, it solves E|z|²z = c·E|z|² + c*·Ez² for c. */
  private static Complex centre(Block z) {
    double power = z.meanPower();
    Complex square = Blocks.mean(Blocks.product(z, z, false));
    Complex skew =
        Blocks.mean(Blocks.product(z, Block.iq(Blocks.powers(z), new float[z.length()]), false));
    double determinant = power * power - square.power();
    return determinant > 1e-6 * power * power
        ? skew.times(power).minus(square.times(skew.conjugate())).times(1 / determinant)
        : Complex.ZERO;
  }
}
