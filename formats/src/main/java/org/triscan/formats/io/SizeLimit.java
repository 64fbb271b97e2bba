package org.triscan.formats.io;

import org.triscan.picture.Picture;
import org.triscan.signal.TriscanException;

/** The largest picture that a file may claim to hold. */
public final class SizeLimit {
  private SizeLimit() {}

  /** Refuses a claimed size before any memory is taken for it. */
  public static void check(long width, long height) {
    if (width < 1
        || height < 1
        || width > Picture.MAX_SIDE
        || height > Picture.MAX_SIDE
        || width * height > Picture.MAX_PIXELS) {
      throw TriscanException.file(
          "claims a size of "
              + width
              + "x"
              + height
              + "; the limits are "
              + Picture.MAX_SIDE
              + " a side and "
              + Picture.MAX_PIXELS
              + " pixels");
    }
  }
}
