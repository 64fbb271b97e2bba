package org.triscan.cli.plots;

import java.awt.Font;
import java.awt.image.BufferedImage;
import java.util.List;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;

/** A reference picture, a new one and their difference, side by side. */
public final class DiffSheet {
  private static final int GAP = 12;
  private static final int LABEL_HEIGHT = 30;
  private static final int LEAST_WIDTH = 240;

  /** Small differences are what a golden check is about. */
  private static final int GAIN = 8;

  private DiffSheet() {}

  public static BufferedImage draw(Picture reference, Picture picture) {
    Picture same = Fit.STRETCH.apply(picture, reference.width(), reference.height());
    Picture difference = Picture.copyOf(reference);
    for (int plane = 0; plane < 3; plane++) {
      for (int y = 0; y < reference.height(); y++) {
        float[] row = difference.planes().get(plane)[y];
        for (int x = 0; x < row.length; x++) {
          row[x] = GAIN * Math.abs(row[x] - same.planes().get(plane)[y][x]);
        }
      }
    }
    List<Picture> panels = List.of(reference, same, difference);
    List<String> labels = List.of("Reference", "New", "Difference, times " + GAIN);
    int pitch = Math.max(LEAST_WIDTH, reference.width()) + GAP;
    return Plots.image(
        GAP + 3 * pitch,
        LABEL_HEIGHT + reference.height() + GAP,
        (graphics, area) -> {
          graphics.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 16));
          for (int k = 0; k < panels.size(); k++) {
            graphics.drawString(labels.get(k), GAP + k * pitch, LABEL_HEIGHT - 9);
            graphics.drawImage(
                PictureType.image(panels.get(k)), GAP + k * pitch, LABEL_HEIGHT, null);
          }
        });
  }
}
