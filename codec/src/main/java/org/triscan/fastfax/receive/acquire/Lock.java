package org.triscan.fastfax.receive.acquire;

import org.triscan.fastfax.Layout;

/**
 * A first sight of a transmission.
 *
 * @param seconds when it was seen
 * @param exactPilot whether the pilot was measured on the start tone; otherwise it may be 2 % off
 * @param balance the power above the carrier over that below it, at the pilot's distance
 */
public record Lock(
    double seconds, double carrierHz, double pilotHz, boolean exactPilot, double balance) {
  static final double LOWEST_PILOT_HZ = 590;
  public static final double HIGHEST_PILOT_HZ = 12_200;

  /** Whether another lock has about this clock. */
  public boolean hasClockOf(Lock other) {
    return Math.abs(pilotHz / other.pilotHz - 1) < 0.05;
  }

  /** Whether another lock may be of the same station. */
  public boolean isNear(Lock other) {
    return hasClockOf(other) && Math.abs(carrierHz - other.carrierHz) < pilotHz / 20;
  }

  /** The time at which a share of the start tone has passed. */
  public double inTone(double share) {
    return seconds + share * Layout.START_TONE / pilotHz;
  }

  /** Whether a frequency lies in the usual channel of this clock. */
  public boolean covers(double hz) {
    return Math.abs(hz - carrierHz) < 2.2 * pilotHz;
  }
}
