package org.triscan.cli.analyze;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.batch.Listing;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.modes.ModesCommand;
import org.triscan.cli.options.DetectorOptions;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.plots.Plots;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Rereadable;
import org.triscan.cli.run.Subcommand;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.formats.Content;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.text.Json;
import org.triscan.measure.Analysis;
import org.triscan.measure.Survey;
import org.triscan.signal.TriscanException;
import org.triscan.tv.TvOptions;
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
      description =
          "A signal or a folder of them, or with --against a picture; - for standard input.")
  List<String> given = new ArrayList<>();

  @Option(names = "--json", order = 1, description = "Print a line of JSON for each input.")
  boolean json;

  @Mixin PlotOptions plots = new PlotOptions();
  @Mixin DetectorOptions circuits = new DetectorOptions();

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
    List<String> names = signalInput.all(given);
    String name = names.get(0);
    against.check();
    plots.check(names.size());
    TriscanException.require(
        names.size() == 1 || against.reference == null,
        "give only one INPUT with --against, or hold a folder against a folder");
    if (Stream.of(plots.file, against.diff, against.junit, json ? Environment.PIPE : "")
            .filter(Environment::isStandardOutput)
            .count()
        > 1) {
      throw TriscanException.usage(
          "--json, --plot, --diff and --junit cannot share standard output; write to a file");
    }
    Optional<String> reference = Optional.ofNullable(against.reference);
    signalInput.givenFor(Stream.concat(names.stream(), reference.stream()).toList(), environment);
    Optional.ofNullable(against.junit).ifPresent(context::check);
    Decoder decoder = modeName == null ? new Decoder() : new Decoder().mode(Modes.named(modeName));
    decoder
        .workers(context.workers())
        .denoise(plots.file != null || against.leastPsnrDb != null)
        .fastFax(new FastFaxOptions(circuits.limits(), 0, List.of(), true))
        .television(
            new TvOptions(
                circuits.separator,
                circuits.armstrong(),
                false,
                false,
                TvOptions.Motion.AUTO,
                Optional.empty(),
                Optional.empty(),
                Optional.empty()));
    Comparison comparison = new Comparison(against, signalInput, decoder, context);
    if (reference.isEmpty() && (names.size() > 1 || Batch.isFolder(name, environment))) {
      return several(names, comparison);
    }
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
    Stream.of(plots.file, against.diff)
        .filter(Objects::nonNull)
        .forEach(
            file -> {
              imageType(file);
              context.check(file);
            });
    try (Rereadable input =
        new Rereadable(name, context, reference.isPresent() || plots.rereads())) {
      FileCheck checked =
          FileCheck.of(input, name, reference, Optional.ofNullable(against.diff), true, comparison);
      if (plots.file != null) {
        AnalysisReport report =
            checked
                .report()
                .orElseThrow(
                    () ->
                        TriscanException.usage(
                            "--plot draws a signal, and " + checked.name() + " is a picture"));
        context.write(
            plots.file,
            imageType(plots.file)
                .encode(plots.draw(input, report, signalInput, context.messages())));
      }
      report(List.of(checked.check(checked.name())), context);
      print(checked, reference.isEmpty() && !quiet);
      return checked.passes() ? 0 : DIFFERS;
    }
  }

  private void print(FileCheck checked, boolean withReport) {
    if (json) {
      environment.print(Json.write(checked.json()));
    } else if (hasStandardOutput()) {
      checked
          .report()
          .filter(found -> withReport)
          .ifPresent(found -> found.text().forEach(environment::print));
      checked.lines().stream()
          .filter(line -> !checked.passes() || !quiet)
          .forEach(environment::print);
    }
  }

  /** A file that cannot be read is named, and the rest go on. The worst status is the run's. */
  private int several(List<String> names, Comparison comparison) {
    Context context = comparison.context();
    List<Listing.Item> items = new Listing(context, true, Content::isSignal).of(names);
    plots.check(Math.max(2, items.size()));
    Optional.ofNullable(plots.file).ifPresent(context::check);
    Map<String, Survey> surveys = new LinkedHashMap<>();
    List<Junit.Check> checks = new ArrayList<>();
    int status = 0;
    int known = 0;
    for (Listing.Item item : items) {
      try (Rereadable input = new Rereadable(item.file(), context, false)) {
        FileCheck checked =
            FileCheck.of(input, item.file(), Optional.empty(), Optional.empty(), false, comparison);
        Analysis analysis = checked.report().orElseThrow().analysis();
        print(checked, !quiet);
        checks.add(checked.check(checked.name()));
        status = Math.max(status, checked.passes() ? 0 : DIFFERS);
        known += analysis.first().isPresent() ? 1 : 0;
        if (plots.file != null) {
          surveys.put(Messages.printable(checked.name()), analysis.survey());
        }
      } catch (TriscanException e) {
        checks.add(
            new Junit.Check(item.file(), Junit.Result.ERROR, String.valueOf(e.getMessage())));
        status = Math.max(status, context.messages().failure("", e));
      }
    }
    if (plots.file != null && !surveys.isEmpty()) {
      context.write(plots.file, imageType(plots.file).encode(Plots.spectra(surveys)));
    }
    report(checks, context);
    Function<Junit.Result, Long> count =
        result -> checks.stream().filter(check -> check.result() == result).count();
    context
        .messages()
        .summary(
            checks.size()
                + " files: "
                + known
                + " with pictures, "
                + (against.strict
                    ? count.apply(Junit.Result.FAILURE) + " outside their specification, "
                    : "")
                + count.apply(Junit.Result.ERROR)
                + " unreadable");
    return status;
  }

  private boolean hasStandardOutput() {
    return Stream.of(plots.file, against.diff, against.junit)
        .noneMatch(Environment::isStandardOutput);
  }

  private int folders(String name, String reference, Comparison comparison) {
    TriscanException.require(
        plots.file == null, "--plot draws one signal, and " + name + " is a folder");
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
}
