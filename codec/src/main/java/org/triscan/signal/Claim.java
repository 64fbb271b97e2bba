package org.triscan.signal;

/**
 * A stretch of time and a band of a recording that surely hold one transmission, so that other
 * searches can pass over them. Frequencies are the recording's own.
 */
public record Claim(double fromSeconds, double toSeconds, double lowHz, double highHz) {
  /** For a signal that leaves room for no other, as television does. */
  public static Claim wholeBand(double fromSeconds, double toSeconds) {
    return new Claim(fromSeconds, toSeconds, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  public boolean isWholeBand() {
    return Double.isInfinite(highHz);
  }

  public boolean overlaps(double fromHz, double toHz) {
    return lowHz < toHz && fromHz < highHz;
  }
}
