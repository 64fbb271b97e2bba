package org.triscan.signal;

import java.util.List;
import java.util.OptionalDouble;
import org.triscan.dsp.Internal;

/**
 * One demodulated line, for a plot: one or more named curves over the same time.
 *
 * @param fullScale what the file's full scale is in this unit, where the curve is the file's own
 *     samples
 */
public record Trace(
    String unit,
    double seconds,
    List<String> names,
    List<float[]> curves,
    @Internal OptionalDouble fullScale) {
  public Trace(String unit, double seconds, List<String> names, List<float[]> curves) {
    this(unit, seconds, names, curves, OptionalDouble.empty());
  }
}
