package org.triscan.cli.encode;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.batch.BatchOptions;
import org.triscan.cli.batch.Listing;
import org.triscan.cli.batch.Numbered;
import org.triscan.cli.modes.ModesCommand;
import org.triscan.cli.options.HeaderOptions;
import org.triscan.cli.options.InputOptions;
import org.triscan.cli.options.SignalOutput;
import org.triscan.cli.options.TimeSpan;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.cli.run.Subcommand;
import org.triscan.dsp.SampleSource;
import org.triscan.fastfax.FastFax;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalType;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.text.Json;
import org.triscan.formats.video.VideoFacts;
import org.triscan.picture.Fit;
import org.triscan.picture.Rows;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Emission;
import org.triscan.signal.Header;
import org.triscan.signal.History;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.sstv.Range;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.send.SstvExtras;
import org.triscan.tv.TvMode;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.send.TvSettings;
import org.triscan.wefax.FaxMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Pictures to signals. */
@Command(
    name = "encode",
    description = "Turns pictures into a signal.",
    footer = {
      "  triscan encode photo.jpg -o photo.wav",
      "  triscan encode photo.jpg --clock 4.8k --meta title=\"Harbour\" -o voice.wav",
      "  triscan encode photos/ -o signals/",
      "  triscan encode -m pal-fwvga clip.y4m --audio clip.wav -r 10M -o tv.cs8",
      "  triscan encode photo.jpg -o photo.ffx"
    })
public final class EncodeCommand extends Subcommand {
  enum Signal {
    AUDIO,
    IQ,
    COMPOSITE,
    RF,
    FM
  }

  @Parameters(
      paramLabel = "INPUT",
      description =
          "A picture (PNG, JPEG, WebP, TIFF, BMP, GIF, .ffx), a folder of them, or - for standard input. Television also takes numbered pictures, .y4m video, and with ffmpeg any video.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-m", "--mode"},
      order = 0,
      paramLabel = "MODE",
      completionCandidates = ModesCommand.Names.class,
      description = "The mode (default: fastfax); 'triscan modes' lists them.")
  String modeName = "fastfax";

  @Mixin SignalOutput output = new SignalOutput();

  @Option(
      names = {"-r", "--rate"},
      order = 10,
      paramLabel = "RATE",
      description = "The sample rate, such as 48000, 48k or 13.5M (default: the mode's own).")
  @Nullable Double rateHz;

  @Option(
      names = "--signal",
      order = 11,
      paramLabel = "KIND",
      description = "Slow scan: audio (default) or iq. Television: composite (default), rf or fm.")
  @Nullable Signal signal;

  @Option(
      names = "--fit",
      order = 12,
      paramLabel = "WAY",
      description = "For a picture of another size: pad (default), crop or stretch.")
  Fit fit = Fit.PAD;

  @Option(
      names = "--pattern",
      order = 13,
      paramLabel = "NAME",
      description =
          "A test pattern in place of INPUT: bars, testcard, multiburst, chromaburst, zoneplate or hues.")
  @Nullable TestPattern pattern;

  @Option(
      names = "--range",
      order = 150,
      paramLabel = "RANGE",
      description = "Send YCbCr in studio (default) or full range.")
  Range range = Range.STUDIO;

  @Option(
      names = "--lpm",
      order = 17,
      paramLabel = "N",
      description = "Weather fax's lines a minute: 60, 90, 120 (default) or 240.")
  @Nullable Integer linesPerMinute;

  @Option(names = "--json", order = 3, description = "Print a line of JSON for each signal.")
  boolean json;

  @Mixin TextOptions text = new TextOptions();
  @Mixin HeaderOptions headerOptions = new HeaderOptions();
  @Mixin FastFaxFlags fastFax = new FastFaxFlags();

  @Mixin SstvFlags classic = new SstvFlags();

  @Mixin InputOptions naming = new InputOptions();

  @Mixin BatchOptions batches = new BatchOptions();

  @Mixin TvFlags television = new TvFlags();

  public EncodeCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    Mode mode = Modes.named(modeName);
    output.orElse(() -> naming.trailingOutput(inputs));
    inputs = naming.with(inputs);
    TriscanException.require(
        linesPerMinute == null || mode instanceof FaxMode,
        "--lpm is an option of weather fax; leave it out, or add -m wefax576");
    TriscanException.require(
        !json || !Environment.isStandardOutput(output.name),
        "only one of -o and --json can have standard output");
    TimeSpan span = naming.span();
    TriscanException.require(
        mode.isVideo() || span.equals(TimeSpan.ALL),
        "-ss, -t and -to choose a part of a video, and " + mode.name() + " sends a still");
    Batch batch = batches.batch(context, content -> content.isPicture() || content == Content.Y4M);
    if (inputs.isEmpty() == (pattern == null)) {
      throw TriscanException.usage(
          "give either a picture or --pattern; see 'triscan encode --help'");
    }
    UnaryOperator<Header> editor = headerOptions.editor(context);
    List<String> names = pattern == null ? inputs : List.of(Text.name(pattern));
    String format = output.formatName(environment);
    requireOwnOptions(mode, format.equals("ffx"));
    if (format.equals("ffx")) {
      return batch.run(names, output.name, format, (job, each) -> convert(job, mode, editor, each));
    }
    try (SideFiles files = new SideFiles(context, span)) {
      // Options that do not go together are refused once, before any file is read.
      encoder(mode, files, Optional.empty()).variant();
    }
    boolean oneClip =
        mode.isVideo() && pattern == null && !Batch.isFolder(output.name, environment);
    List<String> frames =
        oneClip
            ? Numbered.inOrder(batch.listing().of(inputs).stream().map(Listing.Item::file).toList())
            : List.of();
    return batch.run(
        !frames.isEmpty()
            ? frames.subList(0, 1)
            : pattern != null || mode.isVideo()
                ? names
                : Source.withPatternsSpelledOut(names, environment),
        output.name,
        format,
        (job, each) -> {
          output.check(job.output(), each);
          open(
              job,
              frames,
              mode,
              each,
              (source, sound) ->
                  send(
                      source.with(
                          span.of(
                              source.clip(),
                              television.framesPerSecond != null
                                  ? television.framesPerSecond
                                  : 1 / mode.seconds())),
                      sound,
                      mode,
                      editor,
                      job,
                      each));
        });
  }

  /** A video file's own sound, and how long after its picture that starts. */
  private record OwnSound(String file, double lateSeconds) {}

  /** A video's sound goes with it if none is named. Where it cannot, the user is told. */
  private Optional<OwnSound> ownSound(String file, Input input, VideoFacts facts, Mode mode) {
    if (facts.soundSeconds().isEmpty() || television.audio != null) {
      return Optional.empty();
    }
    double leastFmHz = FmVideo.leastRateHz(FmVideo.soundAbove(((TvMode) mode).videoHz()).hz());
    String obstacle =
        !isComplex(mode)
            ? "composite video has no room for it; add --signal rf or fm"
            : input.path().isEmpty()
                ? "a pipe cannot be read twice; give the file's name, or --audio"
                : signal == Signal.FM && rateHz != null && rateHz < leastFmHz
                    ? "FM video needs " + Text.hertz(leastFmHz) + " for it; raise -r"
                    : "";
    if (!obstacle.isEmpty()) {
      input.note("its sound is left out, since " + obstacle);
    }
    return Optional.of(new OwnSound(file, facts.soundSeconds().getAsDouble()))
        .filter(sound -> obstacle.isEmpty());
  }

  private Encoder encoder(Mode mode, SideFiles files, Optional<OwnSound> ownSound) {
    TvSettings settings = television.settings(files).fm(signal == Signal.FM);
    ownSound.ifPresent(
        sound -> {
          if (television.sound == TvSettings.Sound.OPUS) {
            settings.opus(files.opus(sound.file(), sound.lateSeconds()));
          } else {
            settings.audio(() -> files.sound(sound.file(), sound.lateSeconds()));
          }
        });
    Encoder encoder =
        new Encoder(mode)
            .iq(isComplex(mode))
            .fit(fit)
            .range(range)
            .classic(new SstvExtras(classic.vox, classic.morse))
            .fastFax(fastFax.settings())
            .television(settings);
    text.lettering().ifPresent(encoder::lettering);
    Optional.ofNullable(linesPerMinute).ifPresent(encoder::linesPerMinute);
    return rateHz == null ? encoder : encoder.rate(Math.rint(Values.rate("-r", rateHz)));
  }

  private boolean isComplex(Mode mode) {
    SignalType type = output.type(environment);
    if (signal != null
        && (signal == Signal.COMPOSITE || signal == Signal.RF || signal == Signal.FM)
            != mode.isVideo()) {
      throw TriscanException.usage(
          mode.name()
              + " is sent as --signal "
              + (mode.isVideo() ? "composite, rf or fm" : "audio or iq"));
    }
    return signal == null
        ? type.isComplexOnly()
        : signal == Signal.IQ || signal == Signal.RF || signal == Signal.FM;
  }

  /** An option of one system is refused with another, where it would do nothing. */
  private void requireOwnOptions(Mode mode, boolean converting) {
    for (Map.Entry<Object, String> given : firstOptions.entrySet()) {
      boolean foreign =
          (given.getKey().equals(classic) && !SstvModes.ALL.contains(mode))
              || (given.getKey().equals(television) && !mode.isVideo())
              || (given.getKey().equals(fastFax) && !mode.equals(FastFax.DEFAULT) && !converting);
      if (foreign) {
        throw TriscanException.usage(
            given.getValue()
                + " is not an option of "
                + mode.name()
                + "; leave it out, or choose another mode with -m");
      }
    }
  }

  /**
   * Hands over a job's pictures while their file is open. Several pictures for one output are the
   * frames of a clip.
   */
  private void open(
      Batch.Job job,
      List<String> frames,
      Mode mode,
      Context context,
      BiConsumer<Source, Optional<OwnSound>> sender) {
    Numbered numbered = new Numbered(job.input(), !Files.exists(environment.path(job.input())));
    if (pattern != null || !mode.isVideo()) {
      sender.accept(Source.of(read(job, mode, context)), Optional.empty());
    } else if (frames.size() > 1 || numbered.isPattern()) {
      sender.accept(
          Source.sequence(
              frames.size() > 1 ? frames : Source.numbered(numbered, environment), context),
          Optional.empty());
    } else {
      try (Input input = context.open(job.input())) {
        boolean other = input.content() == Content.UNKNOWN || input.content() == Content.VORBIS;
        VideoFacts facts = other ? Ffmpeg.facts(input) : VideoFacts.UNKNOWN;
        sender.accept(
            other || input.content() == Content.Y4M
                ? Source.video(input, facts, context.messages())
                : Source.of(headerOptions.read(input)),
            ownSound(job.input(), input, facts, mode));
        input.requireWhole();
      }
    }
  }

  private Still read(Batch.Job job, Mode mode, Context context) {
    if (pattern != null) {
      if (!mode.equals(FastFax.DEFAULT)) {
        return Still.of(pattern.draw(mode.width(), mode.height()));
      }
      FastFax sized = fastFax.settings().variant(FastFax.DEFAULT, Optional.empty(), Header.EMPTY);
      return Still.of(
          sized.portrait()
              ? pattern.draw(sized.height(), sized.width())
              : pattern.draw(sized.width(), sized.height()));
    }
    try (Input input = context.open(job.input())) {
      return headerOptions.read(input);
    }
  }

  private void send(
      Source source,
      Optional<OwnSound> ownSound,
      Mode mode,
      UnaryOperator<Header> editor,
      Batch.Job job,
      Context context) {
    Header header = editor.apply(History.closed(source.header(), source.dropouts()));
    if (History.wasReceived(source.header())) {
      header = History.retransmitted(header, mode, editor.apply(Header.EMPTY));
    }
    try (SideFiles files = new SideFiles(context, naming.span())) {
      Emission sent =
          encoder(mode, files, ownSound)
              .header(header)
              .workers(context.workers())
              .warnings(context.messages()::warn)
              .send(source.clip());
      Integer frames = television.frames;
      SampleSource watched =
          context
              .messages()
              .watched(
                  sent.samples(),
                  seconds ->
                      frames != null
                          ? OptionalDouble.of(seconds / (frames * mode.seconds()))
                          : source.progress().get());
      long[] samples = {0};
      output.write(
          watched.map(
              watched.format(),
              block -> {
                samples[0] += block.length();
                return block;
              }),
          job.output(),
          SampleType.S16,
          Optional.of(sent.mode()),
          header.text(),
          context);
      files.requireWhole();
      if (json) {
        environment.print(
            Json.write(
                Json.object(
                    "input",
                    job.input(),
                    "output",
                    job.output(),
                    "mode",
                    sent.mode().name(),
                    "width",
                    sent.mode().width(),
                    "height",
                    sent.mode().height(),
                    "sampleRate",
                    Json.rounded(watched.format().rateHz(), 3),
                    "complex",
                    watched.format().complex(),
                    "samples",
                    samples[0],
                    "seconds",
                    Json.rounded(samples[0] / watched.format().rateHz(), 6))));
      }
    }
  }

  /** To .ffx, at the picture's own size unless one is asked for. */
  private void convert(Batch.Job job, Mode mode, UnaryOperator<Header> editor, Context context) {
    context.check(job.output());
    Still still = read(job, mode, context);
    Values.Size size = fastFax.size;
    if (size != null
        && (size.width() < 1
            || size.height() < 1
            || Math.max(size.width(), size.height()) > FastFax.MAX_SIDE)) {
      throw TriscanException.usage("--size must be 1 to " + FastFax.MAX_SIDE + " a side");
    }
    Rows picture =
        size == null ? still.picture() : fit.apply(still.picture(), size.width(), size.height());
    Header header = size == null ? still.header() : still.header().text();
    context.write(
        job.output(),
        new Ffx(
                text.lettering().<Rows>map(words -> words.on(picture, 1)).orElse(picture),
                editor.apply(header),
                size == null ? still.dropouts() : List.of())
            .toBytes());
    if (json) {
      environment.print(
          Json.write(
              Json.object(
                  "input",
                  job.input(),
                  "output",
                  job.output(),
                  "width",
                  picture.width(),
                  "height",
                  picture.height())));
    }
  }
}
