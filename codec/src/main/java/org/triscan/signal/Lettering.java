package org.triscan.signal;

import java.util.Arrays;
import java.util.List;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Internal;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;

/**
 * Text on a picture, large and outlined so that it outlasts noise.
 *
 * @param rgb its colour, as 0xRRGGBB
 */
@Internal
public record Lettering(List<String> lines, Place place, int rgb) {
  /** Where the lines stand. */
  public enum Place {
    TOP_LEFT(0, 0),
    TOP(0.5, 0),
    TOP_RIGHT(1, 0),
    LEFT(0, 0.5),
    CENTER(0.5, 0.5),
    RIGHT(1, 0.5),
    BOTTOM_LEFT(0, 1),
    BOTTOM(0.5, 1),
    BOTTOM_RIGHT(1, 1);

    /** The shares of the spare room that lie to the left and above. */
    private final double across;

    private final double down;

    Place(double across, double down) {
      this.across = across;
      this.down = down;
    }
  }

  /**
   * In the font's units: from one letter to the next, from one line to the next, and half a stroke
   * without and with its outline.
   */
  private static final double PITCH = 6.2;

  private static final double LEADING = 9;
  private static final double STROKE = 0.55;
  private static final double OUTLINE = 1.15;

  /** A line's share of the picture's height, where there is room. */
  private static final double SHARE = 0.16;

  private static final int MOST_LETTERS = 40;
  private static final int MOST_LINES = 10;

  public Lettering {
    lines = lines.stream().flatMap(String::lines).map(StrokeFont::spelt).toList();
    TriscanException.require(
        lines.size() <= MOST_LINES
            && lines.stream().allMatch(line -> line.length() <= MOST_LETTERS),
        "text on a picture has up to "
            + MOST_LINES
            + " lines of "
            + MOST_LETTERS
            + " letters; shorten it, or break it into lines");
    String.join("", lines)
        .codePoints()
        .forEach(
            letter ->
                TriscanException.require(
                    StrokeFont.has(letter),
                    "the font has Latin letters, digits and common marks, and no '"
                        + Character.toString(letter)
                        + "'"));
  }

  /** A copy of a picture, with the text on it. */
  public Picture on(Rows source, double pixelAspect) {
    Picture out = Picture.copyOf(source);
    double width = out.width() * pixelAspect;
    double largest = out.height() / LEADING * Math.min(SHARE, 1.0 / (lines.size() + 1));
    // The font's unit in pixels. Each line is as large as its own length allows.
    double[] units =
        lines.stream()
            .mapToDouble(line -> Math.min(largest, width / (PITCH * (line.length() + 1))))
            .toArray();
    double margin = Arrays.stream(units).min().orElse(0);
    double nextTop =
        place.down * (out.height() - LEADING * Arrays.stream(units).sum() - 2 * margin) + margin;
    for (int row = 0; row < lines.size(); row++) {
      String line = lines.get(row);
      double unit = units[row];
      double left = place.across * (width / unit - PITCH * line.length() - 2) + 1;
      double lineTop = nextTop / unit;
      nextTop += LEADING * unit;
      for (int y = (int) Math.max(0, lineTop * unit);
          y < Math.min(out.height(), (lineTop + LEADING) * unit);
          y++) {
        for (int x = 0; x < out.width(); x++) {
          double across = (x + 0.5) * pixelAspect / unit - left;
          double distance = Double.MAX_VALUE;
          for (int k = Math.max(0, (int) (across / PITCH - 0.2));
              k < Math.min(line.length(), across / PITCH + 0.2);
              k++) {
            distance =
                Math.min(
                    distance,
                    StrokeFont.distance(
                        line.charAt(k),
                        across - k * PITCH - (PITCH - StrokeFont.WIDTH) / 2,
                        (y + 0.5) / unit - lineTop - (LEADING - StrokeFont.HEIGHT) / 2));
          }
          paint(out, x, y, isDark() ? 0xFFFFFF : 0, (OUTLINE - distance) * unit + 0.5);
          paint(out, x, y, rgb, (STROKE - distance) * unit + 0.5);
        }
      }
    }
    return out;
  }

  private boolean isDark() {
    return ColorMatrix.BT601.luma(rgb >> 16, rgb >> 8 & 255, rgb & 255) < 100;
  }

  private static void paint(Picture picture, int x, int y, int colour, double cover) {
    for (int plane = 0; cover > 0 && plane < 3; plane++) {
      float[] row = picture.planes().get(plane)[y];
      row[x] +=
          (float) (Math.min(1, cover) * ((colour >> (16 - 8 * plane) & 255) / 255.0 - row[x]));
    }
  }
}
