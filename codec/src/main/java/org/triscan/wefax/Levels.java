package org.triscan.wefax;

import java.util.Arrays;
import java.util.Optional;
import org.triscan.dsp.math.Stats;

/**
 * The tones of black and white. White is the lower on the other sideband.
 *
 * @param doubtful whether only the picture's brightness tells which is which
 */
record Levels(double blackHz, double whiteHz, boolean doubtful) {
  /** The share of a chart that is its paper, at the least. */
  private static final double PAPER = 0.55;

  private static final double LEAST_DRIFT_HZ = 20;

  /** Takes the frequencies of patches all over the picture. */
  static Levels of(Extent extent, Optional<Phasing> phasing, double[] patchesHz) {
    Levels upright =
        phasing
            .map(
                lines ->
                    around(
                        (lines.lowHz() + lines.highHz()) / 2, (lines.highHz() - lines.lowHz()) / 2))
            .or(
                () ->
                    extent
                        .start()
                        .or(extent::stop)
                        .map(tone -> around(tone.meanHz(), 1.3 * tone.shiftHz())))
            .orElseGet(() -> guessed(patchesHz));
    int pulse = phasing.map(Phasing::sign).orElse(0);
    // The surest witness decides: the usual phasing, the black after the stop tone, or the paper.
    boolean witnessed =
        pulse > 0
            || extent.tailHz().isPresent()
            || Math.max(upright.share(patchesHz, 0), upright.share(patchesHz, 1)) > PAPER;
    boolean mirrored =
        pulse <= 0
            && (extent.tailHz().isPresent()
                ? upright.level(extent.tailHz().getAsDouble()) > 0.5
                : (witnessed || pulse < 0) && upright.level(Stats.median(patchesHz)) < 0.5);
    return new Levels(
        mirrored ? upright.whiteHz : upright.blackHz,
        mirrored ? upright.blackHz : upright.whiteHz,
        !witnessed && pulse < 0);
  }

  private static Levels around(double centreHz, double measuredShiftHz) {
    double shiftHz =
        measuredShiftHz < (FaxMode.SHIFT_HZ + FaxMode.NARROW_SHIFT_HZ) / 2
            ? FaxMode.NARROW_SHIFT_HZ
            : FaxMode.SHIFT_HZ;
    return new Levels(centreHz - shiftHz, centreHz + shiftHz, false);
  }

  /**
   * From the picture alone: the usual tones if it lies within them, and otherwise by its paper or
   * its middle.
   */
  private static Levels guessed(double[] patchesHz) {
    double low = Stats.quantile(patchesHz, 0.002);
    double high = Stats.quantile(patchesHz, 0.998);
    double usual = Stats.median(patchesHz);
    Levels nominal = around(FaxMode.CENTRE_HZ, FaxMode.SHIFT_HZ);
    boolean paper =
        Arrays.stream(patchesHz).filter(hz -> Math.abs(hz - usual) < 40).count()
                > PAPER * patchesHz.length
            && Math.min(high - usual, usual - low) < 0.25 * (high - low);
    return paper
        ? around(usual + Math.copySign(FaxMode.SHIFT_HZ, low + high - 2 * usual), FaxMode.SHIFT_HZ)
        : nominal.level(low) > -0.04 && nominal.level(high) < 1.04
            ? nominal
            : around((low + high) / 2, FaxMode.SHIFT_HZ);
  }

  /**
   * How far the tuning has moved by the stop tone, if that shows. The stop tone's mean may be off,
   * by its sender's keying, but the black after it then disagrees.
   */
  double driftHz(Extent extent) {
    double byTone = extent.stop().map(tone -> tone.meanHz() - (blackHz + whiteHz) / 2).orElse(0.0);
    double byBlack = extent.tailHz().orElse(blackHz + byTone) - blackHz;
    return Math.abs(byTone) > LEAST_DRIFT_HZ && Math.abs(byBlack - byTone) < Math.abs(byTone) / 2
        ? byBlack
        : 0;
  }

  private double share(double[] patchesHz, double level) {
    return Arrays.stream(patchesHz).filter(hz -> Math.abs(level(hz) - level) < 0.12).count()
        / (double) patchesHz.length;
  }

  double level(double hz) {
    return (hz - blackHz) / (whiteHz - blackHz);
  }
}
