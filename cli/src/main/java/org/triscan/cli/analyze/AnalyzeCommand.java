package org.triscan.cli.analyze;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.modes.ModesCommand;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.plots.Plots;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Rereadable;
import org.triscan.cli.run.Subcommand;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.text.Json;
import org.triscan.measure.Analysis;
import org.triscan.measure.Survey;
import org.triscan.measure.Zoom;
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
      "  triscan encode -m pal-fwvga --pattern testcard --frames 24 -o - | triscan analyze - --plot lines.png --zoom 3171780,200",
      "  triscan analyze new.wav --against golden.wav",
      "  triscan analyze signals/ --against golden/ --align --junit report.xml",
      "  triscan analyze got.png --against sent.png --min-psnr 40"
    })
public final class AnalyzeCommand extends Subcommand {
  static final int DIFFERS = 1;

  @Parameters(
      paramLabel = "INPUT",
      arity = "0..1",
      description = "A signal, or with --against a picture or a folder; - for standard input.")
  List<String> given = new ArrayList<>();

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
      names = {"-m", "--mode"},
      order = 8,
      paramLabel = "MODE",
      completionCandidates = ModesCommand.Names.class,
      description = "Look for this mode only.")
  @Nullable String modeName;

  @Mixin AgainstOptions against = new AgainstOptions();

  @Mixin SignalInput signalInput = new SignalInput();

  public AnalyzeCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    String name = signalInput.single(given);
    against.check();
    if (plot == null && (view != Plots.View.SHEET || zoom != null)) {
      throw TriscanException.usage("--view and --zoom choose what is drawn; add --plot OUT.png");
    }
    if (Stream.of(plot, against.diff, against.junit, json ? Environment.PIPE : "")
            .filter(Environment::isStandardOutput)
            .count()
        > 1) {
      throw TriscanException.usage(
          "--json, --plot, --diff and --junit cannot share standard output; write to a file");
    }
    Optional<String> reference = Optional.ofNullable(against.reference);
    signalInput.givenFor(Stream.concat(Stream.of(name), reference.stream()).toList(), environment);
    Optional.ofNullable(against.junit).ifPresent(context::check);
    Decoder decoder = modeName == null ? new Decoder() : new Decoder().mode(Modes.named(modeName));
    decoder.workers(context.workers()).denoise(plot != null || against.leastPsnrDb != null);
    Comparison comparison = new Comparison(against, signalInput, decoder, context);
    return reference.isPresent() && Batch.isFolder(name, environment)
        ? folders(name, reference.get(), comparison)
        : file(name, reference, comparison);
  }

  static PictureType imageType(String file) {
    return Environment.isStandardOutput(file)
        ? PictureType.PNG
        : PictureType.named(Values.extension(file))
            .filter(type -> type != PictureType.FFX)
            .orElseThrow(
                () -> TriscanException.usage("a plot is written as .png, .jpg, .tif or .bmp"));
  }

  private int file(String name, Optional<String> reference, Comparison comparison) {
    Context context = comparison.context();
    Stream.of(plot, against.diff)
        .filter(Objects::nonNull)
        .forEach(
            file -> {
              imageType(file);
              context.check(file);
            });
    try (Rereadable input =
        new Rereadable(
            name, context, reference.isPresent() || zoom != null || view == Plots.View.ZOOM)) {
      FileCheck checked =
          FileCheck.of(input, name, reference, Optional.ofNullable(against.diff), true, comparison);
      if (plot != null) {
        Analysis analysis =
            checked
                .report()
                .orElseThrow(
                    () ->
                        TriscanException.usage(
                            "--plot draws a signal, and " + checked.name() + " is a picture"))
                .analysis();
        context.write(plot, imageType(plot).encode(draw(input, checked.name(), analysis, context)));
      }
      report(List.of(checked.check(checked.name())), context);
      if (json) {
        environment.print(Json.write(checked.json()));
      } else if (hasStandardOutput()) {
        checked
            .report()
            .filter(found -> reference.isEmpty())
            .ifPresent(found -> found.text().forEach(environment::print));
        checked.lines().stream()
            .filter(line -> !checked.passes() || !quiet)
            .forEach(environment::print);
      }
      return checked.passes() ? 0 : DIFFERS;
    }
  }

  private boolean hasStandardOutput() {
    return Stream.of(plot, against.diff, against.junit).noneMatch(Environment::isStandardOutput);
  }

  private int folders(String name, String reference, Comparison comparison) {
    TriscanException.require(plot == null, "--plot draws one signal, and " + name + " is a folder");
    TriscanException.require(
        Batch.isFolder(reference, environment),
        "a folder is held against a folder, and " + reference + " is none");
    if (against.diff != null) {
      TriscanException.require(
          Batch.isFolder(against.diff, environment),
          "folders need a folder for their differences; write --diff FOLDER/");
      Batch.makeFolder(environment.path(against.diff));
    }
    List<FolderCheck.Entry> entries = new FolderCheck(name, reference, comparison).run();
    report(entries.stream().map(FolderCheck.Entry::check).toList(), comparison.context());
    int status = entries.stream().mapToInt(FolderCheck.Entry::exitStatus).max().orElse(0);
    if (json) {
      environment.print(
          Json.write(
              Json.object(
                  "passes",
                  status == 0,
                  "files",
                  entries.stream().map(FolderCheck.Entry::json).toList())));
    } else if (hasStandardOutput()) {
      entries.stream()
          .filter(entry -> entry.exitStatus() == DIFFERS || (entry.exitStatus() == 0 && !quiet))
          .forEach(entry -> environment.print(entry.check().message()));
      if (!quiet) {
        environment.print(
            entries.stream().filter(entry -> entry.exitStatus() == 0).count()
                + " of "
                + entries.size()
                + " files match");
      }
    }
    return status;
  }

  private void report(List<Junit.Check> checks, Context context) {
    if (against.junit != null) {
      context.write(against.junit, Junit.report(checks));
    }
  }

  private BufferedImage draw(Rereadable input, String name, Analysis analysis, Context context) {
    if (zoom == null && view != Plots.View.ZOOM) {
      return Plots.draw(view, analysis, Messages.printable(name));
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
