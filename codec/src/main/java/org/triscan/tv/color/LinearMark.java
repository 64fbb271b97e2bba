package org.triscan.tv.color;

import org.triscan.tv.raster.Raster;

/**
 * The faint mark by which triscan says that SÉCAM in 7 MHz has linear deviation. The paper gives
 * the signal no sign of that.
 */
public final class LinearMark {
  /** In units of white. No receiver is disturbed, and no golden check. */
  public static final double AMPLITUDE = 0.002;

  private LinearMark() {}

  /**
   * The mark is the subcarrier on the lines before the picture, turned over on every second pair,
   * which no echo of a burst is.
   */
  public static double turns(int line) {
    return (line & 2) / 4.0;
  }

  public static boolean isOn(Raster raster, int line) {
    return raster.rowOf(line) < 0
        && !raster.startsInPulses(line)
        && !raster.startsInPulses(line + 1);
  }
}
