package org.triscan.cli.analyze;

import java.awt.image.BufferedImage;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.plots.Plots;
import org.triscan.cli.run.Rereadable;
import org.triscan.measure.Analysis;
import org.triscan.measure.Oscillogram;
import org.triscan.measure.Survey;
import org.triscan.measure.Zoom;
import org.triscan.signal.Text;
import org.triscan.signal.Trace;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** The options that draw a signal. */
final class PlotOptions {
  @Option(
      names = "--plot",
      order = 2,
      paramLabel = "OUT.png",
      description = "Draw the signal; of several inputs, their spectra together.")
  @Nullable String file;

  @Option(
      names = "--view",
      order = 3,
      paramLabel = "NAME",
      description =
          "What --plot draws: sheet (default), spectrum, spectrogram, waveform, vectorscope, picture, path or zoom.")
  Plots.View view = Plots.View.SHEET;

  @Option(
      names = "--zoom",
      order = 4,
      paramLabel = "HZ[,SPAN]",
      description = "Draw the zoom view around this frequency (default: the carrier, 200 Hz wide).")
  @Nullable String zoom;

  @Option(
      names = "--line",
      order = 5,
      paramLabel = "N[,COUNT]",
      description =
          "Draw the waveform of this line of the first picture, counted from 1, or of several.")
  @Nullable String line;

  @Option(
      names = "--span",
      order = 6,
      paramLabel = "START,SECONDS",
      description =
          "Draw the waveform of this stretch of the file. -t or -to with --view waveform does so too.")
  @Nullable String span;

  void check(int inputs) {
    TriscanException.require(
        file != null || (view == Plots.View.SHEET && zoom == null && line == null && span == null),
        "--view and --zoom, --line and --span choose what is drawn; add --plot OUT.png");
    TriscanException.require(
        Stream.of(zoom, line, span).filter(Objects::nonNull).count() < 2
            && (view == Plots.View.SHEET
                || view == Plots.View.WAVEFORM
                || (line == null && span == null)),
        "--line and --span each choose the waveform view's stretch; give one, and no other view");
    TriscanException.require(
        inputs == 1
            || file == null
            || (!rereads() && (view == Plots.View.SHEET || view == Plots.View.SPECTRUM)),
        "several inputs share only --view spectrum; draw the other views one at a time");
  }

  /** Whether the signal is read again for the plot. */
  boolean rereads() {
    return zoom != null
        || line != null
        || span != null
        || view == Plots.View.ZOOM
        || view == Plots.View.WAVEFORM;
  }

  /** Takes a way to read the signal again, and to make something of it. */
  BufferedImage draw(
      Rereadable input, AnalysisReport report, SignalInput signalInput, Messages messages) {
    Analysis analysis = report.analysis();
    Optional<double[]> stretch = stretch(analysis, report.fromSeconds(), signalInput.hasEnd());
    if (stretch.isPresent()) {
      Trace trace =
          input.named(
              source ->
                  Oscillogram.of(
                      signalInput.open(source, messages).samples(),
                      stretch.get()[0],
                      stretch.get()[1],
                      analysis.first().filter(found -> found.mode().isVideo()).stream()
                          .flatMapToDouble(found -> found.measured().line().fullScale().stream())
                          .findFirst()));
      boolean fm =
          !analysis.survey().format().complex()
              && analysis
                  .first()
                  .filter(found -> found.measured().line().unit().equals("Hz"))
                  .isPresent();
      return Plots.waveform(
          fm ? Oscillogram.tone(trace) : trace,
          (line == null ? "From " : "From line " + line.split(",", -1)[0] + ", at ")
              + Text.number(report.fromSeconds() + stretch.get()[0], 6)
              + " s");
    }
    if (zoom == null && view != Plots.View.ZOOM) {
      return Plots.draw(view, analysis, report.fromSeconds(), Messages.printable(report.name()));
    }
    double usualHz =
        analysis
            .first()
            .map(
                found ->
                    found.measured().carrierHz()
                        + found.mode().occupancy(analysis.survey().format().complex()).detailHz())
            .orElseGet(
                () ->
                    analysis.survey().tones().stream()
                        .findFirst()
                        .map(Survey.Tone::hz)
                        .orElse(0.0));
    double[] band =
        zoom == null ? new double[] {usualHz, 200} : Values.numbers("--zoom", zoom, 2, 200);
    double rateHz = analysis.survey().format().rateHz();
    Values.within("--zoom", band[0], analysis.survey().lowestHz(), rateHz / 2);
    Values.within("--zoom's span", band[1], 1, rateHz / 2);
    return Plots.zoom(
        input.named(
            source -> Zoom.of(signalInput.open(source, messages).samples(), band[0], band[1])),
        band[0],
        band[1],
        analysis.survey().seconds());
  }

  /** The start and the end of the samples to draw, from where the reading began. */
  private Optional<double[]> stretch(Analysis analysis, double fromSeconds, boolean cut) {
    if (span != null) {
      double[] given = Values.numbers("--span", span, 2);
      double start = given[0] - fromSeconds;
      TriscanException.require(
          start >= 0, "--span is in the file's own time, and may not start before -ss or 0");
      return Optional.of(
          new double[] {start, start + Values.within("--span's length", given[1], 1e-9, 1e9)});
    }
    if (line == null) {
      return Optional.of(new double[] {0, analysis.survey().seconds()})
          .filter(all -> cut && view == Plots.View.WAVEFORM);
    }
    double[] given = Values.numbers("--line", line, 2, 1);
    double[] one =
        Oscillogram.line(
            analysis
                .first()
                .orElseThrow(
                    () ->
                        new TriscanException(
                            TriscanException.Kind.NO_PICTURE,
                            "no picture found in the signal, so it has no lines; try --span",
                            null)),
            (int) Values.within("--line", given[0], 1, 20_000));
    return Optional.of(
        new double[] {
          one[0], one[0] + (one[1] - one[0]) * Values.within("--line's count", given[1], 1, 1000)
        });
  }
}
