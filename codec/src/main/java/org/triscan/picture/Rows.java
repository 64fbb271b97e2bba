package org.triscan.picture;

import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Internal;

/**
 * A picture that is read a row at a time, so that a video frame need not be converted all at once.
 */
public interface Rows {
  int width();

  int height();

  /** A pixel's width over its height. */
  @Internal
  default double pixelAspect() {
    return 1;
  }

  /**
   * Fills the first {@link #width} elements with gamma-encoded sRGB, nominally 0 to 1. Threads may
   * call it at once.
   */
  void row(int y, float[] red, float[] green, float[] blue);

  /** As {@link #row(int, float[], float[], float[])}, but as luma and two colour differences. */
  default void row(int y, ColorMatrix matrix, float[][] yuv) {
    row(y, yuv[0], yuv[1], yuv[2]);
    matrix.fromRgb(yuv[0], yuv[1], yuv[2], width());
  }

  /**
   * The same, but with only as many colour differences as the picture stores. Returns where they
   * lie.
   */
  default Siting storedRow(int y, ColorMatrix matrix, float[][] yuv) {
    row(y, matrix, yuv);
    return Siting.FULL;
  }
}
