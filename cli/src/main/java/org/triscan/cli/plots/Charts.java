package org.triscan.cli.plots;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.text.NumberFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYDataImageAnnotation;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.measure.Analysis;
import org.triscan.measure.Survey;
import org.triscan.picture.TestPattern;
import org.triscan.signal.PathProfile;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.signal.Trace;

/** The charts of {@code analyze --plot}. */
final class Charts {
  private static final List<Color> INKS =
      List.of(new Color(0x1f5fa8), new Color(0xd1495b), new Color(0x3a8a4d));
  private static final Color GRID = new Color(0xdddddd);
  private static final double RANGE_DB = 80;
  private static final List<String> BAR_NAMES = List.of("", "Yl", "Cy", "G", "Mg", "R", "B");

  private Charts() {}

  static JFreeChart spectrum(Analysis analysis) {
    Survey survey = analysis.survey();
    Spectrum spectrum = survey.spectrum();
    double unit = unit(survey);
    double[][] curve = curve(spectrum, survey.lowestHz(), spectrum.rateHz() / 2, unit);
    double top = Stats.quantile(curve[1], 1);
    DefaultXYDataset data = new DefaultXYDataset();
    data.addSeries("signal", curve);
    analysis
        .mask()
        .ifPresent(
            band -> {
              double floor = top - analysis.maskDepthDb();
              double low = band.lowHz() / unit;
              double high = band.highHz() / unit;
              data.addSeries(
                  "emission mask",
                  new double[][] {
                    {
                      Math.min(low, curve[0][0]),
                      low,
                      low,
                      high,
                      high,
                      Math.max(high, spectrum.rateHz() / 2 / unit)
                    },
                    {floor, floor, top + 3, top + 3, floor, floor}
                  });
            });
    return chart(
        "Spectrum",
        data,
        axis(frequencyLabel(survey), survey.lowestHz() / unit, spectrum.rateHz() / 2 / unit),
        axis("Power (dBFS in " + Text.hertz(spectrum.binHz()) + ")", top - 100, top + 10));
  }

  static JFreeChart zoom(Spectrum spectrum, double centreHz, double spanHz, double seconds) {
    double[][] curve = curve(spectrum, -spanHz / 2, spanHz / 2, 1);
    double top = Stats.quantile(curve[1], 1);
    DefaultXYDataset data = new DefaultXYDataset();
    data.addSeries("signal", curve);
    double resolutionHz = 2 * Math.max(1 / Math.max(seconds, 1e-6), spectrum.binHz());
    return chart(
        "Spectrum around "
            + Text.hertz(centreHz)
            + " (lines "
            + Text.hertz(resolutionHz)
            + " apart are resolved)",
        data,
        axis("Distance from the centre (Hz)", -spanHz / 2, spanHz / 2),
        axis("Power (dBFS)", top - 100, top + 10));
  }

  static JFreeChart spectrogram(Survey survey) {
    List<float[]> columns = survey.spectrogram();
    Spectrum scale = survey.spectrum();
    int first = scale.bin(survey.lowestHz());
    int rows = Math.min(512, scale.power().length - first);
    int group = (scale.power().length - first) / rows;
    double top =
        Stats.db(
            columns.stream()
                .mapToDouble(column -> column[Floats.argMax(column, 0, column.length)])
                .max()
                .orElse(1));
    BufferedImage image =
        new BufferedImage(Math.max(1, columns.size()), rows, BufferedImage.TYPE_INT_RGB);
    for (int x = 0; x < columns.size(); x++) {
      for (int y = 0; y < rows; y++) {
        image.setRGB(
            x,
            rows - 1 - y,
            heat(
                1
                    + (Stats.db(
                                Floats.mean(
                                    columns.get(x), first + y * group, first + (y + 1) * group))
                            - top)
                        / RANGE_DB));
      }
    }
    double unit = unit(survey);
    double seconds = Math.max(1, columns.size()) * survey.columnSeconds();
    JFreeChart chart =
        chart(
            "Spectrogram (" + Text.number(RANGE_DB, 0) + " dB from black to white)",
            new DefaultXYDataset(),
            axis("Time (s)", 0, seconds),
            axis(frequencyLabel(survey), survey.lowestHz() / unit, scale.rateHz() / 2 / unit));
    chart
        .getXYPlot()
        .addAnnotation(
            new XYDataImageAnnotation(
                image,
                0,
                survey.lowestHz() / unit,
                seconds,
                (scale.rateHz() / 2 - survey.lowestHz()) / unit));
    return chart;
  }

  static JFreeChart waveform(Trace line) {
    double scale = line.seconds() < 1e-3 ? 1e6 : 1e3;
    DefaultXYDataset data = new DefaultXYDataset();
    for (int k = 0; k < line.curves().size(); k++) {
      float[] curve = line.curves().get(k);
      data.addSeries(
          line.names().get(k),
          new double[][] {
            IntStream.range(0, curve.length)
                .mapToDouble(i -> scale * line.seconds() * i / curve.length)
                .toArray(),
            Stats.widen(curve)
          });
    }
    NumberAxis level = axis("Level (" + line.unit() + ")", 1000, 2500);
    level.setAutoRange(!line.unit().equals("Hz"));
    return chart(
        "One line",
        data,
        axis(scale > 1e3 ? "Time (µs)" : "Time (ms)", 0, scale * line.seconds()),
        level);
  }

  /** Each ray's level through the picture. */
  public static JFreeChart path(PathProfile path) {
    DefaultXYDataset data = new DefaultXYDataset();
    double endSeconds = path.startSeconds() + path.stepSeconds();
    for (PathProfile.Ray ray : path.rays()) {
      double[] seconds =
          IntStream.range(0, ray.levelsDb().length)
              .mapToDouble(i -> path.startSeconds() + i * path.stepSeconds())
              .toArray();
      data.addSeries(
          "ray at " + Text.number(1000 * ray.delaySeconds(), 2) + " ms",
          new double[][] {seconds, Stats.widen(ray.levelsDb())});
      endSeconds = path.startSeconds() + seconds.length * path.stepSeconds();
    }
    return chart(
        "Path",
        data,
        axis("Time (s)", path.startSeconds(), endSeconds),
        axis("Level (dB from the mean)", -35, 10));
  }

  /** The picture's colours on the mode's own axes, with a box where each full bar belongs. */
  static JFreeChart vectorscope(Reception found) {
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
          (int) Math.min(255, 70 * Math.sqrt(hits[i])) << 24 | (INKS.get(0).getRGB() & 0xFFFFFF));
    }
    JFreeChart chart =
        chart(
            "Vectorscope",
            new DefaultXYDataset(),
            axis("Blue difference (U)", -reach, reach),
            axis("Red difference (V)", -reach, reach));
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
                  INKS.get(1)));
      XYTextAnnotation label = new XYTextAnnotation(BAR_NAMES.get(bar), at[1], at[2] + 2.2 * half);
      label.setFont(font(13));
      chart.getXYPlot().addAnnotation(label);
    }
    return chart;
  }

  private static double[] target(ColorMatrix matrix, int bar) {
    double[] rgb = TestPattern.bar(bar);
    return matrix.of(rgb[0], rgb[1], rgb[2]);
  }

  private static double[][] curve(Spectrum spectrum, double lowHz, double highHz, double unit) {
    int[] bins = IntStream.rangeClosed(spectrum.bin(lowHz), spectrum.bin(highHz)).toArray();
    return new double[][] {
      Arrays.stream(bins).mapToDouble(bin -> spectrum.hz(bin) / unit).toArray(),
      Arrays.stream(bins).mapToDouble(bin -> Stats.db(spectrum.power()[bin])).toArray()
    };
  }

  /** From black through purple and orange to white. */
  private static int heat(double level) {
    double[][] stops = {{0, 90, 220, 255, 255}, {0, 20, 70, 190, 255}, {0, 120, 70, 40, 255}};
    return new Color(
            (int) Curve.between(stops[0], 4 * level),
            (int) Curve.between(stops[1], 4 * level),
            (int) Curve.between(stops[2], 4 * level))
        .getRGB();
  }

  private static double unit(Survey survey) {
    return survey.format().rateHz() > 1e6 ? 1e6 : 1e3;
  }

  private static String frequencyLabel(Survey survey) {
    return unit(survey) > 1e3 ? "Frequency (MHz)" : "Frequency (kHz)";
  }

  private static NumberAxis axis(String label, double from, double to) {
    NumberAxis axis = new NumberAxis(label);
    axis.setRange(from, to);
    axis.setLabelFont(font(14));
    axis.setTickLabelFont(font(12));
    axis.setNumberFormatOverride(NumberFormat.getNumberInstance(Locale.ROOT));
    return axis;
  }

  private static JFreeChart chart(String title, DefaultXYDataset data, NumberAxis x, NumberAxis y) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    for (int k = 0; k < INKS.size(); k++) {
      renderer.setSeriesPaint(k, INKS.get(k));
    }
    XYPlot plot = new XYPlot(data, x, y, renderer);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    JFreeChart chart =
        new JFreeChart(title, font(16).deriveFont(Font.BOLD), plot, data.getSeriesCount() > 1);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new org.jfree.chart.ui.RectangleInsets(4, 4, 4, 14));
    return chart;
  }

  private static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }
}
