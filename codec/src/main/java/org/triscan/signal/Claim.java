package org.triscan.signal;

/**
 * A stretch of time and a band of a recording that hold one transmission, so that other searches
 * can pass over them. Frequencies are the recording's own.
 */
public record Claim(
    double fromSeconds, double toSeconds, double lowHz, double highHz, Certainty certainty) {
  /** How far others may rely on a claim. */
  public enum Certainty {
    /** It may yet prove to be nothing. Others still listen for a VIS or a start tone. */
    TENTATIVE,
    /**
     * It was announced, and its latest seconds show its syncs and nothing else. Others need not
     * search those, though it may yet give no picture.
     */
    ON_AIR,
    SURE
  }

  public Claim(double fromSeconds, double toSeconds, double lowHz, double highHz) {
    this(fromSeconds, toSeconds, lowHz, highHz, Certainty.SURE);
  }

  public Claim as(Certainty other) {
    return new Claim(fromSeconds, toSeconds, lowHz, highHz, other);
  }

  public Claim tentatively() {
    return as(Certainty.TENTATIVE);
  }

  public boolean tentative() {
    return certainty != Certainty.SURE;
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

  public boolean holds(double seconds) {
    return fromSeconds < seconds && seconds < toSeconds;
  }
}
