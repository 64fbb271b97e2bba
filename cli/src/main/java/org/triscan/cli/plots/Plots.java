package org.triscan.cli.plots;

import java.awt.AWTError;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jfree.chart.JFreeChart;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.formats.picture.PictureType;
import org.triscan.measure.Analysis;
import org.triscan.measure.Survey;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.signal.Trace;
import org.triscan.signal.TriscanException;

/** Lays charts out on a sheet, or one alone. No display is needed. */
public final class Plots {
  public enum View {
    SHEET,
    SPECTRUM,
    SPECTROGRAM,
    WAVEFORM,
    VECTORSCOPE,
    PICTURE,
    PATH,
    ZOOM
  }

  private static final int TITLE_HEIGHT = 44;

  private Plots() {}

  /** Takes the time in its file at which the analysis began. */
  public static BufferedImage draw(View view, Analysis analysis, double fromSeconds, String name) {
    if (view != View.SHEET) {
      return image(
          view == View.VECTORSCOPE ? 800 : 1200,
          view == View.VECTORSCOPE ? 800 : 700,
          (graphics, area) -> panel(view, analysis, fromSeconds, graphics, area));
    }
    return image(
        1600,
        analysis.first().isPresent() ? 1240 : 480,
        (graphics, area) -> {
          graphics.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 20));
          graphics.drawString(
              name
                  + ": "
                  + analysis
                      .first()
                      .map(
                          found ->
                              found.mode().description()
                                  + ", SNR "
                                  + Text.number(found.measured().snrDb(), 1)
                                  + " dB, clock "
                                  + Text.number(found.measured().clockErrorPpm(), 1)
                                  + " ppm")
                      .orElse("no known mode"),
              16,
              30);
          panel(
              View.SPECTRUM,
              analysis,
              fromSeconds,
              graphics,
              new Rectangle(0, TITLE_HEIGHT, 800, 420));
          panel(
              View.SPECTROGRAM,
              analysis,
              fromSeconds,
              graphics,
              new Rectangle(800, TITLE_HEIGHT, 800, 420));
          if (analysis.first().isPresent()) {
            boolean hasPath = analysis.first().get().details().path().isPresent();
            panel(
                View.WAVEFORM,
                analysis,
                fromSeconds,
                graphics,
                new Rectangle(0, 470, hasPath ? 800 : 1600, 280));
            if (hasPath) {
              panel(View.PATH, analysis, fromSeconds, graphics, new Rectangle(800, 470, 800, 280));
            }
            panel(
                View.VECTORSCOPE,
                analysis,
                fromSeconds,
                graphics,
                new Rectangle(150, 756, 500, 480));
            panel(View.PICTURE, analysis, fromSeconds, graphics, new Rectangle(800, 756, 800, 480));
          }
        });
  }

  public static BufferedImage zoom(
      Spectrum spectrum, double centreHz, double spanHz, double seconds) {
    return image(
        1200,
        700,
        (graphics, area) -> Charts.zoom(spectrum, centreHz, spanHz, seconds).draw(graphics, area));
  }

  private static void panel(
      View view, Analysis analysis, double fromSeconds, Graphics2D graphics, Rectangle area) {
    Supplier<Reception> found =
        () ->
            analysis
                .first()
                .orElseThrow(
                    () ->
                        new TriscanException(
                            TriscanException.Kind.NO_PICTURE,
                            "no picture found in the signal, so there is no "
                                + Text.name(view)
                                + "; try --view spectrum or spectrogram",
                            null));
    if (view == View.PICTURE) {
      Picture picture = found.get().picture();
      double width = picture.width() * found.get().mode().pixelAspect();
      double scale = Math.min((area.width - 24.0) / width, (area.height - 24.0) / picture.height());
      Picture fitted =
          Fit.STRETCH.apply(
              picture,
              (int) Math.max(1, width * scale),
              (int) Math.max(1, picture.height() * scale));
      graphics.drawImage(
          PictureType.image(fitted),
          area.x + (area.width - fitted.width()) / 2,
          area.y + (area.height - fitted.height()) / 2,
          null);
      return;
    }
    JFreeChart chart =
        switch (view) {
          case SPECTROGRAM -> Charts.spectrogram(analysis, fromSeconds);
          case WAVEFORM -> Charts.waveform(found.get().measured().line(), "One line");
          case PATH ->
              Charts.path(
                  found
                      .get()
                      .details()
                      .path()
                      .orElseThrow(
                          () ->
                              TriscanException.usage(
                                  "only Fast Fax shows its path; choose another --view")),
                  fromSeconds);
          case VECTORSCOPE -> Vectorscope.chart(found.get());
          default -> Charts.spectrum(analysis);
        };
    chart.draw(graphics, area);
  }

  static BufferedImage image(int width, int height, BiConsumer<Graphics2D, Rectangle> painter) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D graphics = withFonts(image);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, width, height);
    graphics.setColor(Color.BLACK);
    painter.accept(graphics, new Rectangle(width, height));
    graphics.dispose();
    return image;
  }

  /** Without fonts or their libraries, Java fails in a different way on each version. */
  private static Graphics2D withFonts(BufferedImage image) {
    try {
      Graphics2D graphics = image.createGraphics();
      graphics.drawString("0", 0, 0);
      return graphics;
    } catch (RuntimeException | LinkageError | InternalError | AWTError e) {
      throw TriscanException.file(
          "a plot needs fonts, and Java finds none; install them, as with 'apt-get install fontconfig fonts-dejavu-core libharfbuzz0b'",
          e);
    }
  }

  public static BufferedImage waveform(Trace samples, String title) {
    return image(
        1200, 700, (graphics, area) -> Charts.waveform(samples, title).draw(graphics, area));
  }

  /** Takes each signal's name. */
  public static BufferedImage spectra(Map<String, Survey> surveys) {
    return image(1200, 700, (graphics, area) -> Charts.spectra(surveys).draw(graphics, area));
  }
}
