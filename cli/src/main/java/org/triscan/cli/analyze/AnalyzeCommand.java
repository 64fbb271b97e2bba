package org.triscan.cli.analyze;

import java.awt.image.BufferedImage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.modes.ModesCommand;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.plots.Plots;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Rereadable;
import org.triscan.cli.run.Subcommand;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.text.Json;
import org.triscan.measure.Analysis;
import org.triscan.measure.Difference;
import org.triscan.measure.Survey;
import org.triscan.measure.Zoom;
import org.triscan.picture.Picture;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures, plots and compares. */
@Command(
    name = "analyze",
    description =
        "Says what a signal is and how it measures, plots it, or compares it with another.",
    footer = {
      "  triscan analyze recording.wav --plot sheet.png",
      "  triscan analyze tv.wav --plot lines.png --view zoom --zoom 3171780,200",
      "  triscan analyze new.wav --against golden.wav",
      "  triscan analyze got.png --against sent.png --min-psnr 40"
    })
public final class AnalyzeCommand extends Subcommand {
  private static final int DIFFERS = 1;

  @Parameters(
      paramLabel = "INPUT",
      description = "A signal, or with --against a picture; - for standard input.")
  String name = "";

  @Option(names = "--json", order = 1, description = "Print one JSON object.")
  boolean json;

  @Option(names = "--plot", order = 2, paramLabel = "OUT.png", description = "Draw the signal.")
  @Nullable String plot;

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
      names = "--against",
      order = 5,
      paramLabel = "REFERENCE",
      description = "Compare with another signal or picture; the exit status is 1 if they differ.")
  @Nullable String reference;

  @Option(
      names = "--tolerance",
      order = 6,
      paramLabel = "N",
      description =
          "The largest difference allowed in a sample or pixel, as a fraction of full scale (default: 0.001).")
  double tolerance = 0.001;

  @Option(
      names = "--min-psnr",
      order = 7,
      paramLabel = "DB",
      description = "Judge by the PSNR over all samples or pixels instead.")
  @Nullable Double leastPsnrDb;

  @Option(
      names = {"-m", "--mode"},
      order = 8,
      paramLabel = "MODE",
      completionCandidates = ModesCommand.Names.class,
      description = "Look for this mode only.")
  @Nullable String modeName;

  @Mixin SignalInput signalInput = new SignalInput();

  public AnalyzeCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    Values.within("--tolerance", tolerance, 0, 2);
    if (plot == null && (view != Plots.View.SHEET || zoom != null)) {
      throw TriscanException.usage("--view and --zoom choose what is drawn; add --plot OUT.png");
    }
    if (Environment.PIPE.equals(plot) && json) {
      throw TriscanException.usage("--json and --plot - both need standard output; plot to a file");
    }
    Optional<PictureType> plotType =
        Optional.ofNullable(plot)
            .map(
                file ->
                    file.equals(Environment.PIPE)
                        ? PictureType.PNG
                        : PictureType.named(Values.extension(file))
                            .filter(type -> type != PictureType.FFX)
                            .orElseThrow(
                                () ->
                                    TriscanException.usage(
                                        "a plot is written as .png, .jpg, .tif or .bmp")));
    Optional.ofNullable(plot).ifPresent(context::check);
    signalInput.givenFor(reference == null ? List.of(name) : List.of(name, reference), environment);
    Decoder decoder = modeName == null ? new Decoder() : new Decoder().mode(Modes.named(modeName));
    decoder.workers(context.workers()).denoise(plot != null);
    try (Rereadable input =
        new Rereadable(
            name, context, reference != null || zoom != null || view == Plots.View.ZOOM)) {
      if (reference != null && input.named(source -> source.content().isPicture())) {
        return comparePictures(input, reference, context);
      }
      AnalysisReport report =
          input.named(
              source -> {
                Recording recording = signalInput.open(source, context.messages());
                return new AnalysisReport(
                    Environment.display(name),
                    Analysis.of(recording.samples(), decoder),
                    recording.centreHz());
              });
      Optional<Verdict> verdict =
          Optional.ofNullable(reference)
              .map(other -> compareSignals(input, other, report.analysis(), decoder, context));
      plotType.ifPresent(
          type ->
              context.write(
                  Objects.requireNonNull(plot),
                  type.encode(draw(input, report.analysis(), context))));
      if (verdict.isEmpty() && !json && !Environment.PIPE.equals(plot)) {
        report.text().forEach(environment::print);
      }
      return finish(json ? report.json() : Map.of(), verdict);
    }
  }

  private int finish(Map<String, Object> facts, Optional<Verdict> verdict) {
    if (json) {
      Map<String, Object> all = new LinkedHashMap<>(facts);
      verdict.ifPresent(found -> all.put("against", found.json()));
      environment.print(Json.write(all));
    } else {
      verdict
          .filter(found -> !found.passes() || !quiet)
          .ifPresent(
              found ->
                  environment.print(
                      found.text(Environment.display(name), String.valueOf(reference))));
    }
    return verdict.filter(found -> !found.passes()).isPresent() ? DIFFERS : 0;
  }

  private int comparePictures(Rereadable input, String other, Context context) {
    if (plot != null) {
      throw TriscanException.usage(
          "--plot draws a signal, and " + Environment.display(name) + " is a picture");
    }
    Picture picture = Picture.copyOf(input.named(PictureReader::read));
    Difference difference =
        Difference.of(picture, Picture.copyOf(context.read(other, PictureReader::read)), tolerance);
    return finish(
        Json.object("width", picture.width(), "height", picture.height()),
        Optional.of(Verdict.ofPictures(difference, picture.width(), leastPsnr())));
  }

  private Verdict compareSignals(
      Rereadable input, String other, Analysis analysis, Decoder decoder, Context context) {
    try (Rereadable golden = new Rereadable(other, context, true)) {
      Function<Input, SampleSource> open =
          source -> signalInput.open(source, context.messages()).samples();
      Difference difference =
          golden.named(
              theirs ->
                  input.read(
                      ours -> Difference.of(open.apply(ours), open.apply(theirs), tolerance)));
      // A signal that is too broken to decode is placed by its reference.
      return Verdict.ofSignals(
          difference,
          analysis.survey().format().rateHz(),
          seconds ->
              analysis
                  .place(seconds)
                  .or(
                      () ->
                          golden
                              .named(theirs -> Analysis.of(open.apply(theirs), decoder))
                              .place(seconds)),
          leastPsnr());
    }
  }

  private OptionalDouble leastPsnr() {
    return leastPsnrDb == null ? OptionalDouble.empty() : OptionalDouble.of(leastPsnrDb);
  }

  private BufferedImage draw(Rereadable input, Analysis analysis, Context context) {
    if (zoom == null && view != Plots.View.ZOOM) {
      return Plots.draw(view, analysis, Messages.printable(Environment.display(name)));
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
            source ->
                Zoom.of(signalInput.open(source, context.messages()).samples(), band[0], band[1])),
        band[0],
        band[1],
        analysis.survey().seconds());
  }
}
