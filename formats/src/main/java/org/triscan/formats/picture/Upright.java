package org.triscan.formats.picture;

import org.triscan.formats.ffx.FfxPixels;
import org.triscan.picture.Rows;

/** A picture turned and mirrored as its EXIF orientation asks. */
final class Upright {
  private Upright() {}

  static Rows of(Rows stored, int orientation) {
    if (orientation < 2 || orientation > 8) {
      return stored;
    }
    // Packed words take a third of the memory of float planes, which counts for a phone's
    // photograph.
    FfxPixels from = FfxPixels.of(stored);
    boolean transposed = orientation >= 5;
    boolean mirrorX = orientation == 2 || orientation == 3 || orientation >= 7;
    boolean mirrorY = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    int width = transposed ? from.height() : from.width();
    int[] words = new int[from.words().length];
    for (int y = 0; y < from.height(); y++) {
      for (int x = 0; x < from.width(); x++) {
        int across = mirrorX ? from.width() - 1 - x : x;
        int down = mirrorY ? from.height() - 1 - y : y;
        words[transposed ? across * width + down : down * width + across] =
            from.words()[y * from.width() + x];
      }
    }
    return new FfxPixels(width, words.length / width, words);
  }
}
