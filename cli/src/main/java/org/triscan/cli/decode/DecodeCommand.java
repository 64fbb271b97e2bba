package org.triscan.cli.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.batch.BatchOptions;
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
          "The file to write; %%d in it numbers the pictures. - is standard output, FOLDER/ a batch.")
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
      description = "Record the time of reception in an .ffx file's History.")
  boolean stamp;

  @Option(
      names = "--gallery",
      order = 6,
      paramLabel = "OUT.html",
      description = "Write one page with all the pictures, to sort and filter.")
  @Nullable String gallery;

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
    inputs = signalInput.all(inputs);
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
                content.isSignal() || content == Content.FFX || (toFfx && content.isPicture()));
    // At Ctrl-C the page is finished after its last input, which no longer holds the process.
    try (Shutdown.Hold hold = inputs.contains(Environment.PIPE) ? Shutdown.hold() : null;
        Gallery page = gallery == null ? null : new Gallery(gallery, context)) {
      Batch.Task task =
          (job, each) -> {
            try (Input input = each.open(job.input()).live();
                PictureSink sink =
                    new PictureSink(job.outputs(), extension, adjustments, video, each)) {
              if (output != null
                  && (input.content() == Content.FFX
                      || (input.content() == Content.PICTURE && toFfx))) {
                sink.add(Still.read(input), Details.Video.SLIDES, 1, false);
                sink.finish();
              } else {
                new DecodeJob(this, job.input(), sink, Optional.ofNullable(page), each)
                    .receive(input);
              }
            }
          };
      int status =
          output == null ? batch.report(inputs, task) : batch.run(inputs, output, extension, task);
      if (page != null) {
        page.finish();
      }
      return status;
    }
  }
}
