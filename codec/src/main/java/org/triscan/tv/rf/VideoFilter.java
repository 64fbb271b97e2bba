package org.triscan.tv.rf;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Slope;

/**
 * What a receiver does to the locked RF to make flat video of its real part.
 *
 * @param sidebands the response within the upper edge, by signed distance from the vision carrier
 * @param vestigeHz the width of that response's edge
 * @param upper the edge of the video, on both sides of the carrier
 * @param topHz the highest frequency wanted, sound included
 * @param noiseHz the width of channel whose noise reaches the video, weighted by the gain
 */
public record VideoFilter(
    DoubleUnaryOperator sidebands, double vestigeHz, Slope upper, double topHz, double noiseHz) {
  /** Enough for the syncs of any system. */
  public static final VideoFilter SYNCS =
      new VideoFilter(hz -> 1, 1.4e6, new Slope(0.6e6, 2e6), 2e6, 2.5e6);

  private static final Slope NYQUIST = new Slope(0.65e6, -0.65e6);

  /**
   * For a capture in a system; {@code sound} says whether a sound carrier lies just above the
   * video.
   */
  public static VideoFilter of(Vision vision, RfSystem system, boolean sound) {
    double rateHz = vision.spectrum().rateHz();
    double videoHz =
        system.boosted() ? system.upper().full() - (sound ? 0.2e6 : 0) : system.upper().full();
    Slope top =
        !sound
            ? new Slope(
                system.boosted() ? videoHz : 6e6, (system.boosted() ? videoHz : 6e6) + 0.6e6)
            : new Slope(
                videoHz,
                system.aural().map(RfSystem.Aural::hz).orElse(system.channel().highHz() - 0.25e6)
                    - 0.13e6);
    top =
        !system.boosted() && top.zero() > 6e6 && vision.hasNicam() ? new Slope(5.1e6, 5.5e6) : top;
    boolean folded = vision.symmetric() && Math.abs(vision.carrierHz()) < rateHz / 8;
    // With both sidebands in a narrow capture, what lies past its edge is the other sideband and
    // not more of this one.
    double limitHz = folded ? 0.495 * rateHz : rateHz - 0.8e6;
    Slope upper = top.zero() <= limitHz ? top : new Slope(limitHz - 0.22e6, limitHz);
    double topHz = Math.min(limitHz, Math.max(upper.zero(), sound ? system.channel().highHz() : 0));
    if (!system.boosted() && !vision.sloped()) {
      return new VideoFilter(
          hz -> 2 * NYQUIST.at(hz), NYQUIST.width(), upper, topHz, 4 * (upper.full() - 0.1e6));
    }
    Slope lower = vision.symmetric() ? upper : new Slope(0.8e6, 1.4e6);
    return new VideoFilter(
        hz -> vision.symmetric() ? 1 : lower.at(-hz),
        vision.symmetric() ? Double.POSITIVE_INFINITY : lower.width(),
        upper,
        topHz,
        upper.full() + lower.full() + 0.3e6);
  }

  /** The whole response. */
  public double gain(double hz) {
    return sidebands.applyAsDouble(hz) * upper.lowPass(hz);
  }
}
