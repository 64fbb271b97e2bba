package org.triscan.fastfax.receive;

import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Sideband;

/**
 * The variant of a transmission without a header, which is taken as landscape, unstretched and of
 * the usual bandwidth.
 */
public final class MeasuredFormat {
  /**
   * The clocks of the paper's table and the ends of the range, which a measured clock is taken for
   * if it is near.
   */
  private static final double[] USUAL_CLOCKS_KHZ = {
    40, 38, 32, 30, 25, 20, 15, 13.5, 12, 9.6, 4.8, 48, 96
  };

  private MeasuredFormat() {}

  public static FastFax of(
      double pilotHz, int lumaCycles, int linesPerField, boolean color, Sideband sideband) {
    double clockHz = nominalClockHz(pilotHz * Layout.TICKS);
    return new FastFax(
        clockHz,
        4 * lumaCycles,
        Layout.FIELDS * linesPerField,
        lumaCycles,
        color,
        false,
        sideband,
        FastFax.videoFor(clockHz / 4));
  }

  private static double nominalClockHz(double measuredHz) {
    for (double kHz : USUAL_CLOCKS_KHZ) {
      if (Math.abs(measuredHz / (1000 * kHz) - 1) < 0.003) {
        return 1000 * kHz;
      }
    }
    return 100 * Math.rint(measuredHz / 100);
  }
}
