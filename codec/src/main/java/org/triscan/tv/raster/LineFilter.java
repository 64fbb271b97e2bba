package org.triscan.tv.raster;

import org.triscan.dsp.Fir;
import org.triscan.dsp.LineMap;

/**
 * A filter over the active part of held lines. It runs as a map, which is quicker for a batch of
 * lines.
 */
public final class LineFilter {
  private final LineMap map;
  private final int first;

  public LineFilter(Raster raster, Fir filter) {
    first = Raster.MARGIN + (int) raster.timing().activeStart() - filter.reach();
    int end = Raster.MARGIN + (int) raster.timing().activeEnd() + filter.reach();
    map =
        new LineMap(
            raster.heldSamples(),
            end - first,
            i -> new LineMap.Taps(first + i - filter.reach(), filter.taps()));
  }

  /** Filters the first {@code count} lines, and leaves the rest of each output as it is. */
  public void apply(float[][] lines, int count, float[][] out) {
    map.apply(lines, count, out, first);
  }
}
