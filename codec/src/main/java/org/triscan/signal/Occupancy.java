package org.triscan.signal;

/**
 * The part of a file's spectrum that a mode's signal fills.
 *
 * @param aboutCarrier whether the band is counted from the carrier; otherwise it is from 0 Hz
 * @param noiseHz the bandwidth in which an SNR is stated
 * @param maskDepthDb how far below the signal everything outside the band is kept
 * @param detailHz where the spectrum's fine structure is best seen, from the carrier
 */
public record Occupancy(
    Mode.Band band, boolean aboutCarrier, double noiseHz, double maskDepthDb, double detailHz) {
  /** The mask of a transmitter that filters its signal. */
  public static final double FILTERED_DB = 50;

  public static Occupancy of(Mode.Band channel, double maskDepthDb) {
    return new Occupancy(channel, true, channel.widthHz(), maskDepthDb, 0);
  }
}
