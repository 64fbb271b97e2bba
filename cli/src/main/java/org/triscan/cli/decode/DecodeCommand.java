package org.triscan.cli.decode;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.messages.Reports;
import org.triscan.cli.options.HeaderOptions;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.cli.run.Subcommand;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.Recording;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.text.Json;
import org.triscan.picture.Adjustments;
import org.triscan.picture.Picture;
import org.triscan.signal.Details;
import org.triscan.signal.Header;
import org.triscan.signal.History;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.signal.Text;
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
      "  sox -d -t wav - | triscan decode - --preview live.png -o got.ffx"
    })
public final class DecodeCommand extends Subcommand {
  private static final int MOST_SIGNS = 100;

  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description =
          "A signal (WAV, FLAC, MP3, Ogg, AU, AIFF, SigMF, raw samples), an .ffx file, a folder of them, or - for standard input.")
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
          "The output's format, in place of its extension: png, jpeg, tiff, bmp, ffx or y4m.")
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

  @Mixin ReceiverOptions receiver = new ReceiverOptions();
  @Mixin TvOutputs.Options tvOutputs = new TvOutputs.Options();
  @Mixin Controls controls = new Controls();
  @Mixin SignalInput signalInput = new SignalInput();

  public DecodeCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    if (output == null && !json) {
      throw TriscanException.usage(
          "say where the picture goes, as in -o picture.png; see 'triscan decode --help'");
    }
    if (Stream.concat(tvOutputs.names().stream(), Stream.of(output, json ? Environment.PIPE : ""))
            .filter(Environment::isStandardOutput)
            .count()
        > 1) {
      throw TriscanException.usage(
          "only one of -o, --json, --audio, --sap and --data can have standard output; write the others to files");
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
    boolean toFfx =
        !extension.equals(PictureSink.VIDEO) && PictureSink.typeOf(extension) == PictureType.FFX;
    if ((preview != null || !tvOutputs.names().isEmpty())
        && (inputs.size() > 1 || Batch.isFolder(inputs.get(0), environment))) {
      throw TriscanException.usage(
          "--preview, --audio, --sap and --data each name one file; give only one input");
    }
    return Batch.run(
        inputs,
        output == null ? Environment.PIPE : output,
        extension,
        output == null,
        context,
        (job, each) -> {
          try (Input input = each.open(job.input()).live();
              PictureSink sink = new PictureSink(job.outputs(), extension, adjustments, each)) {
            if (output != null
                && (input.content() == Content.FFX
                    || (input.content() == Content.PICTURE && toFfx))) {
              sink.add(Still.read(input), new Details.Video(1, false), false);
              sink.finish();
            } else {
              receive(job, input, sink, each);
            }
          }
        });
  }

  private void receive(Batch.Job job, Input input, PictureSink sink, Context context) {
    Decoder decoder = receiver.decoder(context);
    Consumer<Picture> viewer = viewer(context);
    if (preview != null) {
      decoder.preview(viewer);
    }
    Recording recording = signalInput.open(input, context.messages());
    receiver.tune(decoder, recording);
    SampleSource signal = recording.samples();
    Set<String> said = new HashSet<>();
    Set<Sign> seen = new LinkedHashSet<>();
    decoder.seen(
        sign -> {
          if (seen.size() < MOST_SIGNS) {
            seen.add(sign);
          }
        });
    AtomicInteger count = new AtomicInteger();
    try (TvOutputs extras = new TvOutputs(tvOutputs, signal.format(), context)) {
      decoder
          .television(receiver.television(sink.wantsFrames(), extras))
          .decode(signal)
          .forEachOrdered(
              reception -> {
                boolean video = reception.mode().isVideo() && sink.wantsFrames();
                viewer.accept(reception.picture());
                // Slow-scan pictures make a slide show.
                Details.Video pace =
                    reception.details().video().orElse(new Details.Video(1, false));
                String name = output == null ? "" : sink.add(stored(reception), pace, video);
                reception.warnings().stream()
                    .filter(warning -> said.add(warning) || !video)
                    .forEach(
                        warning ->
                            context
                                .messages()
                                .warn(Environment.display(job.input()) + ": " + warning));
                boolean heard =
                    report(
                        job,
                        reception,
                        name,
                        count.incrementAndGet() == 1 || !video,
                        context.messages());
                if ((output == null ? !heard : sink.isUnread() && !json)
                    && tvOutputs.names().isEmpty()
                    && preview == null) {
                  throw new Output.PipeClosed();
                }
              });
      if (count.get() == 0) {
        input.requireWhole();
        throw ReceiverOptions.noPicture(signal.format(), seen);
      }
      seen.stream()
          .filter(Sign::isPicture)
          .forEach(
              sign ->
                  context
                      .messages()
                      .warn(Environment.display(job.input()) + ": passed over " + sign.what()));
      sink.finish();
      extras.finish(Environment.display(job.input()));
      input.requireWhole();
    }
  }

  private Still stored(Reception reception) {
    String when = stamp ? " at " + HeaderOptions.now(environment) : "";
    Header header = History.received(reception, when);
    return new Still(
        reception.picture(), header, reception.dropouts(), reception.mode().pixelAspect());
  }

  private Consumer<Picture> viewer(Context context) {
    String file = preview;
    if (file == null) {
      return picture -> {};
    }
    PictureType type = PictureSink.typeOf(Values.extension(file));
    context.check(file);
    return picture -> environment.write(file, true, type.encode(picture));
  }

  /** Returns false if its JSON has no reader. */
  private boolean report(
      Batch.Job job, Reception reception, String name, boolean describe, Messages messages) {
    String input = Environment.display(job.input());
    if (!reception.dropouts().isEmpty()) {
      messages.warn(
          input
              + ": "
              + reception.dropouts().size()
              + " dropout(s) filled in, the first in "
              + Reports.describe(reception.dropouts().get(0)));
    }
    Measurements measured = reception.measured();
    if (describe) {
      messages.note(
          (output == null ? input : name)
              + ": "
              + reception.mode().name()
              + ", "
              + reception.picture().width()
              + "x"
              + reception.picture().height()
              + ", from "
              + Text.number(measured.startSeconds(), 2)
              + " s, SNR "
              + Text.number(measured.snrDb(), 1)
              + " dB");
    }
    if (json) {
      Map<String, Object> line =
          Json.object(
              "input", job.input(), "output", Optional.ofNullable(output == null ? null : name));
      line.putAll(Reports.picture(reception));
      return environment.offer(Json.write(line));
    }
    return true;
  }
}
