package org.triscan.tv.rf;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.math.Floats;

/**
 * Makes video of locked RF: the real part of what a {@link VideoFilter} passes. That takes a filter
 * on I and one on Q. The steep upper edge is the same for both, so where the rate leaves room it is
 * a third filter, after two short ones.
 */
final class SidebandFilter {
  /** So many samples are filtered at a time, to stay in the cache. */
  private static final int TILE = 2048;

  private final Fir inPhase;
  private final Fir quadrature;
  private final Fir upperEdge;

  SidebandFilter(VideoFilter filter, double rateHz) {
    Slope upper = filter.upper();
    int steep = Fir.reachFor(upper, rateHz);
    // Past the upper edge the two sidebands' gains may be anything, and are brought to meet gently.
    Slope fade = new Slope(upper.zero(), rateHz - upper.zero());
    int gentle =
        Fir.reachFor(
            new Slope(0, Math.min(filter.vestigeHz(), Math.max(1, rateHz - 2 * upper.zero()))),
            rateHz);
    if (2 * gentle < steep) {
      DoubleUnaryOperator sidebands =
          hz ->
              filter.sidebands().applyAsDouble(hz) * fade.at(Math.abs(hz))
                  + filter.sidebands().applyAsDouble(-hz) * (1 - fade.at(Math.abs(hz)));
      inPhase = Fir.of(sidebands, rateHz, gentle);
      quadrature = Fir.quadratureOf(sidebands, rateHz, gentle);
      upperEdge = Fir.lowPass(upper, rateHz);
    } else {
      inPhase = Fir.of(filter::gain, rateHz, steep);
      quadrature = Fir.quadratureOf(filter::gain, rateHz, steep);
      upperEdge = new Fir(new float[] {1});
    }
  }

  /** How many samples it needs on each side. */
  int reach() {
    return inPhase.reach() + upperEdge.reach();
  }

  /** Fills {@code video} from the samples that begin at {@code start}. */
  void apply(Block locked, int start, Block video) {
    int margin = upperEdge.reach();
    float[] sum = new float[TILE + 2 * margin];
    float[] other = new float[sum.length];
    for (int at = 0; at < video.length(); at += TILE) {
      int part = Math.min(TILE, video.length() - at);
      inPhase.apply(locked.re(), start + at - margin, sum, 0, part + 2 * margin);
      quadrature.apply(locked.im(), start + at - margin, other, 0, part + 2 * margin);
      Floats.addScaled(sum, other, -1, part + 2 * margin);
      upperEdge.apply(sum, margin, video.re(), at, part);
    }
  }
}
