package org.triscan.cli.decode;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.batch.BatchOptions;
import org.triscan.cli.batch.Numbered;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.cli.run.Subcommand;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.io.Shutdown;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Adjustments;
import org.triscan.signal.Details;
import org.triscan.signal.Field;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Signals to pictures. */
@Command(
    name = "decode",
    description = "Finds the pictures in a signal, or converts an .ffx file.",
    footer = {
      "  triscan decode recording.wav -o picture.png",
      "  triscan decode night.flac -o pass-%%03d.png --json",
      "  triscan decode recordings/ -o pictures/",
      "  triscan decode night/ --gallery night.html",
      "  triscan decode --combine pass1.wav pass2.wav -o best.png",
      "  sox -d -t wav - | triscan decode - --preview live.png -o got.ffx"
    })
public final class DecodeCommand extends Subcommand {

  @Parameters(
      paramLabel = "INPUT",
      description =
          "A signal (WAV, FLAC, MP3, Ogg, Opus, AU, AIFF, SigMF, raw samples), an .ffx file, a folder of them, or - for standard input.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      order = 1,
      paramLabel = "OUTPUT",
      description =
          "The file to write; %%d in it numbers the pictures. - is standard output, FOLDER/ a batch. A name with {date}, {time}, {frequency}, {mode}, {callsign}, {input} or {n} never replaces a file.")
  @Nullable String output;

  @Option(
      names = {"-f", "--format"},
      order = 2,
      paramLabel = "FORMAT",
      description =
          "The output's format, in place of its extension: png, jpeg, tiff, bmp, ffx or y4m; with ffmpeg, mp4 or mkv.")
  @Nullable String format;

  @Option(names = "--json", order = 3, description = "Print a line of JSON for each picture.")
  boolean json;

  @Option(
      names = "--preview",
      order = 4,
      paramLabel = "FILE",
      description = "Rewrite this file as a slow-scan picture builds up.")
  @Nullable String preview;

  @Option(
      names = "--stamp",
      order = 5,
      description = "Record the time of reception: in the History, and for a pipe in the JSON.")
  boolean stamp;

  @Option(
      names = "--gallery",
      order = 6,
      paramLabel = "OUT.html",
      description =
          "Write one page with all the pictures, to sort and filter. Without -o, PNGs that triscan wrote are inputs too.")
  @Nullable String gallery;

  @Option(
      names = "--exec",
      order = 6,
      paramLabel = "COMMAND",
      description =
          "Run this after each picture is written, with no shell. {} is the file, and the fields of -o work too.")
  @Nullable String command;

  @Option(
      names = "--combine",
      order = 6,
      description =
          "The inputs are receptions of one slow-scan picture; write the best of them all.")
  boolean combine;

  @Mixin BatchOptions batches = new BatchOptions();
  @Mixin ReceiverOptions receiver = new ReceiverOptions();
  @Mixin TvOutputs.Options tvOutputs = new TvOutputs.Options();
  @Mixin VideoOptions video = new VideoOptions();
  @Mixin Controls controls = new Controls();
  @Mixin SignalInput signalInput = new SignalInput();

  public DecodeCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    if (output == null && inputs.size() == 1 && isOutputName(inputs.get(0))) {
      output = signalInput.trailingOutput(inputs).orElse(null);
    }
    inputs = signalInput.all(inputs);
    TriscanException.require(
        command == null || (output != null && !environment.isStream(output)),
        "--exec needs pictures in files; add -o with a name");
    TriscanException.require(
        !Fields.areIn(output) || !Objects.requireNonNull(output).endsWith("/"),
        "a name with fields must end in a file's, as in 'rx/{date}/{time}.png'");
    if (output == null && !json && gallery == null) {
      throw TriscanException.usage(
          "say where the picture goes, as in -o picture.png; see 'triscan decode --help'");
    }
    if (Stream.concat(
                tvOutputs.names().stream(),
                Stream.of(output, gallery, json ? Environment.PIPE : ""))
            .filter(Environment::isStandardOutput)
            .count()
        > 1) {
      throw TriscanException.usage(
          "only one of -o, --json, --audio, --sap, --data and --captions can have standard output; write the others to files");
    }
    Adjustments adjustments = controls.adjustments();
    receiver.decoder(context);
    signalInput.givenFor(inputs, environment);
    String extension =
        format != null
            ? format.toLowerCase(Locale.ROOT)
            : output == null
                    || Batch.isFolder(output, environment)
                    || (environment.isStream(output) && Values.extension(output).isEmpty())
                ? "png"
                : Values.extension(output);
    video.check(extension);
    boolean toFfx =
        !PictureSink.isVideo(extension) && PictureSink.typeOf(extension) == PictureType.FFX;
    if ((preview != null || !tvOutputs.names().isEmpty())
        && (inputs.size() > 1 || Batch.isFolder(inputs.get(0), environment))) {
      throw TriscanException.usage(
          "--preview, --audio, --sap, --data and --captions each name one file; give only one input");
    }
    Batch batch =
        batches.batch(
            context,
            content ->
                content.isSignal()
                    || content == Content.FFX
                    || (content.isPicture() && (toFfx || (gallery != null && output == null))));
    // At Ctrl-C the page is finished after its last input, which no longer holds the process.
    try (Shutdown.Hold hold = inputs.contains(Environment.PIPE) ? Shutdown.hold() : null;
        Gallery page = gallery == null ? null : new Gallery(gallery, context);
        Hook hook = command == null ? null : new Hook(command, context)) {
      Outputs outputs =
          new Outputs(extension, adjustments, Optional.ofNullable(page), Optional.ofNullable(hook));
      Batch.Task task = (job, each) -> decode(job, outputs, toFfx, each);
      int status =
          combine
              ? combine(batch, outputs, context)
              : output == null || Fields.areIn(output)
                  ? batch.report(inputs, task)
                  : batch.run(inputs, output, extension, task);
      if (page != null) {
        page.finish();
      }
      return status;
    }
  }

  /**
   * A name after {@code -i} is a second input unless it can be a picture's, or nothing else is to
   * be written.
   */
  private boolean isOutputName(String name) {
    return PictureType.named(Values.extension(name))
            .filter(type -> type != PictureType.FFX || !Files.exists(environment.path(name)))
            .isPresent()
        || (!json && gallery == null);
  }

  /** What all the inputs of a run share. */
  private record Outputs(
      String extension, Adjustments adjustments, Optional<Gallery> page, Optional<Hook> hook) {}

  private PictureSink sink(Numbered numbered, Outputs outputs, Context context) {
    Names names =
        output != null && Fields.areIn(output)
            ? new Names(
                new Numbered(output, false),
                true,
                new Context(environment, context.messages(), context.workers(), false))
            : new Names(numbered, false, context);
    return new PictureSink(
        names,
        (file, fields) -> outputs.hook().ifPresent(hook -> hook.run(file, fields)),
        outputs.extension(),
        outputs.adjustments(),
        video);
  }

  private void decode(Batch.Job job, Outputs outputs, boolean toFfx, Context context) {
    try (Input input = context.open(job.input()).live();
        PictureSink sink = sink(job.outputs(), outputs, context)) {
      if (output != null
          && (input.content() == Content.FFX || (input.content() == Content.PICTURE && toFfx))) {
        Still still = Still.read(input);
        sink.add(
            still,
            Fields.of(
                job.input(), 1, Optional.empty(), 0, "ffx", still.header().get(Field.CALL_SIGN)),
            Details.Video.SLIDES,
            1,
            false);
        sink.finish();
      } else if (output == null
          && outputs.page().isPresent()
          && input.content() == Content.PICTURE) {
        outputs.page().get().add(Environment.display(job.input()), input);
      } else {
        new DecodeJob(this, job.input(), sink, outputs.page(), context).receive(input);
      }
    } catch (TriscanException e) {
      throw job.input().equals(Environment.PIPE) && e.remedy().equals(Optional.of(Remedy.REPLACE))
          ? e.with(Remedy.NAME_BY_TIME)
          : e;
    }
  }

  private int combine(Batch batch, Outputs outputs, Context context) {
    TriscanException.require(
        output == null || !Batch.isFolder(output, environment),
        "--combine writes one picture; give -o a file's name");
    try (PictureSink sink =
        sink(
            new Numbered(Objects.requireNonNullElse(output, Environment.PIPE), true),
            outputs,
            context)) {
      return new CombineJob(this, sink, outputs.page(), context).run(batch);
    }
  }
}
