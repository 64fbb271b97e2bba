package org.triscan.fastfax.receive.acquire;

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
}
