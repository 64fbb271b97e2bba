package org.triscan.cli.plots;

import java.awt.BasicStroke;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYDataImageAnnotation;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.data.xy.DefaultXYDataset;
import org.triscan.color.ColorMatrix;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Reception;

/** The vectorscope. */
final class Vectorscope {
  private static final List<String> BAR_NAMES = List.of("", "Yl", "Cy", "G", "Mg", "R", "B");
  private static final Map<ColorMatrix, List<String>> AXES =
      Map.of(ColorMatrix.BT601, List.of("Cb", "Cr"), ColorMatrix.YDBDR, List.of("D′B", "D′R"));

  private Vectorscope() {}

  /** The picture's colours on the mode's own axes, with a box where each full bar belongs. */
  static JFreeChart chart(Reception found) {
    ColorMatrix matrix = found.mode().matrix();
    double reach =
        1.25
            * IntStream.range(1, 7)
                .mapToDouble(
                    bar ->
                        Math.max(
                            Math.abs(target(matrix, bar)[1]), Math.abs(target(matrix, bar)[2])))
                .max()
                .orElse(1);
    List<String> names = AXES.getOrDefault(matrix, List.of("U", "V"));
    int size = 400;
    int[] hits = new int[size * size];
    List<float[][]> planes = found.picture().planes(matrix);
    for (int y = 0; y < found.picture().height(); y++) {
      for (int x = 0; x < found.picture().width(); x++) {
        int column = (int) ((1 + planes.get(1)[y][x] / reach) * size / 2);
        int row = (int) ((1 - planes.get(2)[y][x] / reach) * size / 2);
        if (column >= 0 && column < size && row >= 0 && row < size) {
          hits[row * size + column]++;
        }
      }
    }
    BufferedImage image = new BufferedImage(size, size, BufferedImage.TYPE_INT_ARGB);
    for (int i = 0; i < hits.length; i++) {
      image.setRGB(
          i % size,
          i / size,
          (int) Math.min(255, 70 * Math.sqrt(hits[i])) << 24
              | (Charts.INKS.get(0).getRGB() & 0xFFFFFF));
    }
    JFreeChart chart =
        Charts.chart(
            "Vectorscope",
            new DefaultXYDataset(),
            Charts.axis("Blue difference (" + names.get(0) + ")", -reach, reach),
            Charts.axis("Red difference (" + names.get(1) + ")", -reach, reach));
    chart
        .getXYPlot()
        .addAnnotation(new XYDataImageAnnotation(image, -reach, -reach, 2 * reach, 2 * reach));
    double half = reach / 24;
    for (int bar = 1; bar < 7; bar++) {
      double[] at = target(matrix, bar);
      chart
          .getXYPlot()
          .addAnnotation(
              new XYShapeAnnotation(
                  new Rectangle2D.Double(at[1] - half, at[2] - half, 2 * half, 2 * half),
                  new BasicStroke(1.5f),
                  Charts.INKS.get(1)));
      XYTextAnnotation label = new XYTextAnnotation(BAR_NAMES.get(bar), at[1], at[2] + 2.2 * half);
      label.setFont(Charts.font(13));
      chart.getXYPlot().addAnnotation(label);
    }
    return chart;
  }

  private static double[] target(ColorMatrix matrix, int bar) {
    double[] rgb = TestPattern.bar(bar);
    return matrix.of(rgb[0], rgb[1], rgb[2]);
  }
}
