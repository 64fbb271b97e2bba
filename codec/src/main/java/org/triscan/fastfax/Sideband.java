package org.triscan.fastfax;

import org.triscan.dsp.Internal;
import org.triscan.dsp.Slope;

/** How much of the lower sideband is sent. */
public enum Sideband {
  DSB,
  VSB,
  SSB;

  /**
   * How far the signal reaches below the carrier. SSB's edge is as steep as a filter of 25 ms
   * allows.
   */
  double lowerHz(double clockHz, double cutoffHz) {
    return switch (this) {
      case DSB -> cutoffHz;
      case VSB -> clockHz / 32;
      case SSB -> clockHz / 400;
    };
  }

  /** The gain at a distance from the carrier, such that gain(f) + gain(−f) = 2. */
  @Internal
  public double gain(double hz, double clockHz) {
    return this == DSB
        ? 1
        : new Slope(this == VSB ? clockHz / 80 : 0, lowerHz(clockHz, 0)).vestigial(hz);
  }

  /** The highest video frequency in a channel of this width. */
  public double cutoffHz(double channelHz, double clockHz) {
    return switch (this) {
      case DSB -> channelHz / 2;
      case VSB -> channelHz - lowerHz(clockHz, 0);
      case SSB -> channelHz;
    };
  }

  /** One unit of z as a fraction of a file's full scale. */
  double unit() {
    return this == DSB ? 1 / 8.0 : 1 / 16.0;
  }
}
