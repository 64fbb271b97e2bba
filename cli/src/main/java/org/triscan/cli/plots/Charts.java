package org.triscan.cli.plots;

import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.text.NumberFormat;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYDataImageAnnotation;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYDataset;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.measure.Analysis;
import org.triscan.measure.Survey;
import org.triscan.signal.Mode;
import org.triscan.signal.PathProfile;
import org.triscan.signal.Text;
import org.triscan.signal.Trace;

/** The charts of {@code analyze --plot}. */
final class Charts {
  static final List<Color> INKS =
      List.of(new Color(0x1f5fa8), new Color(0xd1495b), new Color(0x3a8a4d));
  private static final Color GRID = new Color(0xdddddd);
  private static final double RANGE_DB = 80;

  private Charts() {}

  static JFreeChart spectrum(Analysis analysis) {
    Survey survey = analysis.survey();
    Spectrum spectrum = survey.spectrum();
    double unit = unit(survey);
    Mode.Band shown = shown(analysis);
    double[][] curve = curve(spectrum, shown.lowHz(), shown.highHz(), unit);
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
        axis(frequencyLabel(survey), shown.lowHz() / unit, shown.highHz() / unit),
        axis("Power (dBFS in " + Text.hertz(spectrum.binHz()) + ")", top - 100, top + 10));
  }

  /** The channel, or else what holds the power, with a margin in which splatter would show. */
  private static Mode.Band shown(Analysis analysis) {
    Survey survey = analysis.survey();
    Mode.Band band = analysis.mask().orElseGet(survey::occupied);
    double margin = Math.max(0.3 * band.widthHz(), 16 * survey.spectrum().binHz());
    return new Mode.Band(
        Math.max(survey.lowestHz(), band.lowHz() - margin),
        Math.min(survey.format().rateHz() / 2, band.highHz() + margin));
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

  static JFreeChart spectrogram(Analysis analysis, double fromSeconds) {
    Survey survey = analysis.survey();
    Mode.Band shown = shown(analysis);
    List<float[]> columns = survey.spectrogram();
    Spectrum scale = survey.spectrum();
    int first = scale.bin(shown.lowHz());
    int group = 1 + (scale.bin(shown.highHz()) - first) / 512;
    int rows = Math.max(1, (scale.bin(shown.highHz()) - first) / group);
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
    double low = scale.hz(first - 0.5) / unit;
    double high = scale.hz(first + rows * group - 0.5) / unit;
    JFreeChart chart =
        chart(
            "Spectrogram",
            new DefaultXYDataset(),
            axis("Time (s)", fromSeconds, fromSeconds + seconds),
            axis(frequencyLabel(survey), low, high));
    chart
        .getXYPlot()
        .addAnnotation(new XYDataImageAnnotation(image, fromSeconds, low, seconds, high - low));
    chart.addSubtitle(colorBar(top));
    return chart;
  }

  private static PaintScaleLegend colorBar(double topDb) {
    LookupPaintScale colors = new LookupPaintScale(topDb - RANGE_DB, topDb, Color.BLACK);
    for (int db = 0; db < RANGE_DB; db++) {
      colors.add(topDb - RANGE_DB + db, new Color(heat(db / RANGE_DB)));
    }
    PaintScaleLegend bar =
        new PaintScaleLegend(colors, axis("Power (dBFS)", topDb - RANGE_DB, topDb));
    bar.setPosition(RectangleEdge.RIGHT);
    bar.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    bar.setMargin(8, 8, 44, 0);
    return bar;
  }

  /** As densities, so that signals of different rates can be compared. */
  static JFreeChart spectra(Map<String, Survey> surveys) {
    Survey fastest =
        Collections.max(
            surveys.values(), Comparator.comparingDouble(survey -> survey.format().rateHz()));
    double lowHz = surveys.values().stream().mapToDouble(Survey::lowestHz).min().orElseThrow();
    DefaultXYDataset data = new DefaultXYDataset();
    double top = -200;
    for (Map.Entry<String, Survey> each : surveys.entrySet()) {
      Spectrum spectrum = each.getValue().spectrum();
      double[][] curve =
          curve(spectrum, each.getValue().lowestHz(), spectrum.rateHz() / 2, unit(fastest));
      Arrays.setAll(curve[1], bin -> curve[1][bin] - Stats.db(spectrum.binHz()));
      top = Math.max(top, Stats.quantile(curve[1], 1));
      data.addSeries(each.getKey(), curve);
    }
    return chart(
        "Spectra",
        data,
        axis(
            frequencyLabel(fastest),
            lowHz / unit(fastest),
            fastest.format().rateHz() / 2 / unit(fastest)),
        axis("Power (dBFS in 1 Hz)", top - 100, top + 10));
  }

  static JFreeChart waveform(Trace line, String title) {
    double scale = line.seconds() < 1e-3 ? 1e6 : 1e3;
    DefaultXYDataset data = new DefaultXYDataset();
    for (int k = 0; k < line.curves().size(); k++) {
      // At four samples a cycle, straight lines between them would miss a burst's peaks.
      float[] samples = line.curves().get(k);
      float[] curve =
          !line.unit().equals("Hz") && samples.length < 20_000
              ? LineMap.resampling(samples.length, 8 * samples.length, 0, 0.125, 12)
                  .apply(new float[][] {samples})[0]
              : samples;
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
        title,
        data,
        axis(scale > 1e3 ? "Time (µs)" : "Time (ms)", 0, scale * line.seconds()),
        level);
  }

  /** Each ray's level through the picture. */
  public static JFreeChart path(PathProfile path, double fromSeconds) {
    DefaultXYDataset data = new DefaultXYDataset();
    double startSeconds = fromSeconds + path.startSeconds();
    double endSeconds = startSeconds + path.stepSeconds();
    for (PathProfile.Ray ray : path.rays()) {
      double[] seconds =
          IntStream.range(0, ray.levelsDb().length)
              .mapToDouble(i -> startSeconds + i * path.stepSeconds())
              .toArray();
      data.addSeries(
          "ray at " + Text.number(1000 * ray.delaySeconds(), 2) + " ms",
          new double[][] {seconds, Stats.widen(ray.levelsDb())});
      endSeconds = startSeconds + seconds.length * path.stepSeconds();
    }
    return chart(
        "Path",
        data,
        axis("Time (s)", startSeconds, endSeconds),
        axis("Level (dB from the mean)", -35, 10));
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

  static NumberAxis axis(String label, double from, double to) {
    NumberAxis axis = new NumberAxis(label);
    axis.setRange(from, to);
    axis.setLabelFont(font(14));
    axis.setTickLabelFont(font(12));
    axis.setTickLabelInsets(new org.jfree.chart.ui.RectangleInsets(4, 12, 4, 12));
    axis.setNumberFormatOverride(NumberFormat.getNumberInstance(Locale.ROOT));
    return axis;
  }

  static JFreeChart chart(String title, DefaultXYDataset data, NumberAxis x, NumberAxis y) {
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

  static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }
}
