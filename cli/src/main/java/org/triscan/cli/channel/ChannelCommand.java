package org.triscan.cli.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.triscan.Decoder;
import org.triscan.channel.Channel;
import org.triscan.channel.Level;
import org.triscan.channel.RadioPath;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.batch.BatchOptions;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.options.SignalOutput;
import org.triscan.cli.options.Values;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Rereadable;
import org.triscan.cli.run.Subcommand;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.io.Notice;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A simulated radio path. */
@Command(
    name = "channel",
    description = "Passes a signal through a simulated, repeatable radio path.",
    footer = {
      "  triscan channel clean.wav -o noisy.wav --snr 10",
      "  triscan channel clean.wav -o hf.wav --fading mid-quiet --dropout 12,2 --seed 7"
    })
public final class ChannelCommand extends Subcommand {
  @Parameters(
      paramLabel = "INPUT",
      description = "A signal, a folder of them, or - for standard input.")
  List<String> inputs = new ArrayList<>();

  @Mixin SignalOutput output = new SignalOutput();

  @Option(
      names = "--snr",
      order = 10,
      paramLabel = "DB",
      description =
          "White noise: mean signal power over the noise in the mode's channel (3 kHz for classic SSTV).")
  @Nullable Double snrDb;

  @Option(
      names = "--bandwidth",
      order = 11,
      paramLabel = "HZ",
      description = "The band that --snr is stated in (default: the channel of the mode found).")
  @Nullable Double bandwidthHz;

  @Option(
      names = "--seed",
      order = 12,
      paramLabel = "N",
      description = "The same seed gives the same path (default: 1).")
  long seed = 1;

  @Option(names = "--offset", order = 13, paramLabel = "HZ", description = "Carrier offset.")
  double offsetHz;

  @Option(
      names = "--drift",
      order = 14,
      paramLabel = "HZ/S",
      description = "Carrier drift, passing the offset at the recording's middle.")
  double driftHzPerSecond;

  @Option(
      names = "--retune",
      order = 14,
      paramLabel = "START,HZ",
      description = "A step in the tuning at this time. May be repeated.")
  List<String> retunes = new ArrayList<>();

  @Option(
      names = "--clock-error",
      order = 15,
      paramLabel = "PPM",
      description = "How much faster the signal runs.")
  double clockErrorPpm;

  @Option(names = "--invert", order = 16, description = "Mirror the spectrum about the carrier.")
  boolean invert;

  @Option(
      names = "--fading",
      order = 17,
      paramLabel = "PATH",
      description =
          "Two-path HF fading (ITU-R F.1487): DELAY_MS,SPREAD_HZ, or low-, mid- or high- (latitude) with quiet, moderate or disturbed.")
  @Nullable String fading;

  @Option(
      names = "--rays",
      order = 17,
      paramLabel = "N",
      description = "How many rays --fading has, each its delay after the one before (default: 2).")
  int rays = 2;

  @Option(
      names = "--fade",
      order = 18,
      paramLabel = "DB[,SECONDS]",
      description = "Flat fades of this depth, once in each period (default: 5 s).")
  @Nullable String fade;

  @Option(
      names = "--dropout",
      order = 19,
      paramLabel = "START,SECONDS",
      description = "A stretch without signal. May be repeated.")
  List<String> dropouts = new ArrayList<>();

  @Option(
      names = "--lose",
      order = 20,
      paramLabel = "START,SECONDS",
      description = "Samples that the recorder loses. May be repeated.")
  List<String> losses = new ArrayList<>();

  @Option(
      names = "--impulses",
      order = 21,
      paramLabel = "N",
      description = "Static crashes a second.")
  double impulsesPerSecond;

  @Option(
      names = {"--whistle", "--co-channel"},
      order = 22,
      paramLabel = "HZ[,DB]",
      description =
          "A steady carrier this far from the signal's, at this level (default: -15 dB): kilohertz away it whistles, hertz away it beats. May be repeated.")
  List<String> tones = new ArrayList<>();

  @Option(
      names = "--clip",
      order = 23,
      paramLabel = "DB",
      description = "Clip the waveform this far above its RMS level.")
  @Nullable Double clipDb;

  @Mixin RecorderOptions recorder = new RecorderOptions();
  @Mixin ResponseOptions fixed = new ResponseOptions();

  @Mixin EquipmentOptions equipment = new EquipmentOptions();

  @Mixin BatchOptions batches = new BatchOptions();

  @Mixin SignalInput signalInput = new SignalInput();

  public ChannelCommand(Environment environment) {
    super(environment);
  }

  @Override
  protected int run(Context context) {
    output.orElse(() -> signalInput.trailingOutput(inputs));
    inputs = signalInput.all(inputs);
    RadioPath path = path();
    recorder.recorder();
    TriscanException.require(rays == 2 || fading != null, "--rays needs --fading");
    output.type(environment);
    signalInput.givenFor(inputs, environment);
    return batches
        .batch(context, Content::isSignal)
        .run(
            inputs,
            output.name,
            output.formatName(environment),
            (job, each) -> {
              output.check(job.output(), each);
              try (Rereadable source = new Rereadable(job.input(), each, true)) {
                pass(source, path, job, each);
              }
            });
  }

  private void pass(Rereadable source, RadioPath path, Batch.Job job, Context context) {
    Function<Input, Recording> open = input -> signalInput.open(input, context.messages());
    Level level = source.read(input -> Level.of(open.apply(input).samples()));
    if (level.power() == 0) {
      throw TriscanException.file("is silent, so there is no signal to measure the path against");
    }
    Optional<Reception> found =
        source.read(
            input ->
                new Decoder()
                    .workers(context.workers())
                    .denoise(false)
                    .decode(open.apply(input).samples())
                    .findFirst());
    source.read(
        input -> {
          Recording recording = open.apply(input);
          SignalFormat format = recording.samples().format();
          if (recording.centreHz().isPresent() || recording.facts().at(0).start().isPresent()) {
            context
                .messages()
                .notice(
                    Environment.display(job.input()),
                    new Notice(false, "its frequency and time are not carried to the output"));
          }
          double wholeBandHz = format.rateHz() / (format.complex() ? 1 : 2);
          if (found.isEmpty() && snrDb != null && bandwidthHz == null) {
            context
                .messages()
                .warn(
                    Environment.display(job.input())
                        + ": no known mode, so the SNR is stated in the whole band; --bandwidth sets another");
          }
          double channelHz =
              bandwidthHz != null
                  ? Values.within("--bandwidth", bandwidthHz, 1, wholeBandHz)
                  : found
                      .map(reception -> reception.mode().occupancy(format.complex()).noiseHz())
                      .orElse(wholeBandHz);
          Channel channel =
              new Channel(
                  path,
                  level,
                  found
                      .map(reception -> reception.measured().carrierHz())
                      .orElse(format.complex() ? 0 : wholeBandHz / 2),
                  channelHz);
          output.write(
              equipment
                  .radio()
                  .apply(
                      recorder.recorded(
                          channel.apply(equipment.played(recording.samples(), found, seed)),
                          level.seconds(),
                          seed),
                      seed),
              job.output(),
              recording.type(),
              found.map(Reception::mode),
              Header.EMPTY,
              context);
          return true;
        });
  }

  private RadioPath path() {
    return new RadioPath(
        invert,
        offsetHz,
        driftHzPerSecond,
        retunes.stream()
            .map(text -> Values.numbers("--retune", text, 2))
            .map(n -> new RadioPath.Retune(n[0], n[1]))
            .toList(),
        Optional.ofNullable(fading)
            .map(ChannelCommand::fading)
            .map(
                two ->
                    new RadioPath.Fading(
                        two.delayMs(), two.spreadHz(), (int) Values.within("--rays", rays, 1, 8))),
        fixed.responses(),
        Optional.ofNullable(fade)
            .map(text -> Values.numbers("--fade", text, 2, 5))
            .map(
                n ->
                    new RadioPath.Fades(
                        Values.within("--fade", n[0], 0, 200),
                        Values.within("--fade's period", n[1], 0.001, 1e6))),
        Values.within("--clock-error", clockErrorPpm, -1e5, 1e5),
        spans("--dropout", dropouts),
        tones.stream()
            .map(text -> Values.numbers("--whistle", text, 2, -15))
            .map(n -> new RadioPath.Tone(n[0], Values.within("a tone's level", n[1], -200, 60)))
            .toList(),
        Values.within("--impulses", impulsesPerSecond, 0, 1e5),
        decibels("--snr", snrDb),
        decibels("--clip", clipDb),
        spans("--lose", losses),
        seed);
  }

  private static OptionalDouble decibels(String option, @Nullable Double value) {
    return value == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(Values.within(option, value, -60, 200));
  }

  private static RadioPath.Fading fading(String text) {
    if (!text.matches("[\\d.].*")) {
      return Text.choose("fading", text, List.of(RadioPath.Condition.values()), Text::name)
          .fading();
    }
    double[] n = Values.numbers("--fading", text, 2);
    return new RadioPath.Fading(
        Values.within("--fading's delay", n[0], 0, 100),
        Values.within("--fading's spread", n[1], 0, 100));
  }

  private static List<RadioPath.Span> spans(String option, List<String> texts) {
    return texts.stream()
        .map(text -> Values.numbers(option, text, 2))
        .map(
            n ->
                new RadioPath.Span(
                    Values.within(option, n[0], 0, 1e6), Values.within(option, n[1], 0, 1e6)))
        .toList();
  }
}
