package org.triscan.signal;

/**
 * A stretch of time and a band of a recording that surely hold one transmission, so that other
 * searches can pass over them. Frequencies are the recording's own.
 *
 * @param tentative whether it may yet prove to be nothing. Others then spare only their search for
 *     bare lines, and still listen for a VIS or a start tone
 */
public record Claim(
    double fromSeconds, double toSeconds, double lowHz, double highHz, boolean tentative) {
  public Claim(double fromSeconds, double toSeconds, double lowHz, double highHz) {
    this(fromSeconds, toSeconds, lowHz, highHz, false);
  }

  public Claim tentatively() {
    return new Claim(fromSeconds, toSeconds, lowHz, highHz, true);
  }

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
