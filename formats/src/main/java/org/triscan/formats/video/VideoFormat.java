package org.triscan.formats.video;

import org.triscan.color.ColorMatrix;
import org.triscan.picture.Clip;

/**
 * What a video that is written states of itself. It is in studio range, with the matrix that its
 * size implies.
 *
 * @param depth the bits of a sample, 8 or 10
 */
public record VideoFormat(
    int width,
    int height,
    double framesPerSecond,
    double pixelAspect,
    Clip.Scanning scanning,
    int depth) {
  public VideoFormat with(Clip.Scanning other) {
    return new VideoFormat(width, height, framesPerSecond, pixelAspect, other, depth);
  }

  ColorMatrix matrix() {
    return Y4mFrame.matrixFor(width, height);
  }

  /** ffmpeg's name for its matrix, and for the primaries that go with that. */
  public String colourName() {
    return matrix().equals(ColorMatrix.BT709) ? "bt709" : height == 576 ? "bt470bg" : "smpte170m";
  }
}
