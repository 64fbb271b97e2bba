package org.triscan.fastfax.receive.track;

/**
 * Lines that follow each other with no field pulse or jump between them.
 *
 * @param seconds where each starts, to within a cycle
 * @param strength the sum of their syncs' strengths, over what counts as none
 */
public record Run(double[] seconds, double strength) {
  public int count() {
    return seconds.length;
  }

  public double firstSeconds() {
    return seconds[0];
  }

  public double lastSeconds() {
    return seconds[seconds.length - 1];
  }
}
