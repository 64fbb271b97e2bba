package org.triscan.tv.rf;

import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.tv.raster.Raster;

/**
 * Vestigial-sideband AM of whole frames. It is linear, so frames are filtered apart and their
 * overlaps added.
 */
public final class VisionModulator {
  /** The vision carrier's peak, as a fraction of full scale. */
  public static final float PEAK = 0.5f;

  private final Raster raster;
  private final Fir inPhase;
  private final Fir quadrature;

  public VisionModulator(Raster raster, RfSystem system) {
    this.raster = raster;
    int reach =
        Math.min(
            Raster.MARGIN - 8,
            (int)
                raster.samples(
                    system.boosted() && system.upper().zero() > system.channel().highHz() - 1e5
                        ? 8
                        : 6.5));
    inPhase = Fir.of(system::gain, raster.rateHz(), reach);
    quadrature = Fir.quadratureOf(system::gain, raster.rateHz(), reach);
  }

  /**
   * Fills {@code out} with the signal of a frame of video that has {@code margin} samples before
   * and after it, half of them still empty.
   */
  public void modulate(float[] video, int margin, RfSystem.Modulation carrier, Block out) {
    double slope = (carrier.white() - carrier.sync()) / (1 + raster.levels().sync());
    float gain = (float) (PEAK * slope);
    float blanking = (float) (PEAK * (carrier.white() - slope));
    Floats.affine(video, gain, blanking, video.length);
    // The margins lie over the neighbouring frames, which bring their own carrier.
    for (int i = 0; i < margin; i++) {
      video[i] -= blanking;
      video[video.length - 1 - i] -= blanking;
    }
    int reach = inPhase.reach();
    for (float[] part : List.of(out.re(), out.im())) {
      Arrays.fill(part, 0, reach, 0);
      Arrays.fill(part, part.length - reach, part.length, 0);
    }
    Kernels.get()
        .firPair(
            video,
            0,
            inPhase.taps(),
            quadrature.taps(),
            out.re(),
            out.im(),
            reach,
            video.length - 2 * reach);
  }
}
