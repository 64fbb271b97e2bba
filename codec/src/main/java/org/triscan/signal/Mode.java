package org.triscan.signal;

import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Internal;

/** A way to send a picture. */
public interface Mode {
  /** The name that users type. */
  String name();

  String description();

  int width();

  int height();

  /** How long one picture takes: a whole transmission, or a television frame. */
  double seconds();

  Band channel();

  /** The colour differences that it sends. */
  ColorMatrix matrix();

  /** A pixel's width over its height. */
  default double pixelAspect() {
    return 1;
  }

  /** Whether it sends moving pictures. */
  default boolean isVideo() {
    return false;
  }

  @Internal
  default Occupancy occupancy(boolean complex) {
    return Occupancy.of(channel(), Occupancy.FILTERED_DB);
  }

  /** The band that a mode may fill, from its {@link Measurements#carrierHz carrier}. */
  record Band(double lowHz, double highHz) {
    public double widthHz() {
      return highHz - lowHz;
    }
  }
}
