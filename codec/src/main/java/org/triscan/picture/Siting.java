package org.triscan.picture;

/** Where a row's colour differences lie among its pixels. */
public enum Siting {
  /** One on every pixel. */
  FULL,
  /** One on the first pixel of each pair. */
  COSITED,
  /** One amid each pair of pixels. */
  CENTRED;

  /** How many there are in a row of pixels. */
  public int count(int width) {
    return this == FULL ? width : (width + 1) / 2;
  }

  /** Where a pixel lies, counted in colour differences. */
  public double position(int pixel) {
    return this == FULL ? pixel : (pixel - (this == CENTRED ? 0.5 : 0)) / 2;
  }
}
