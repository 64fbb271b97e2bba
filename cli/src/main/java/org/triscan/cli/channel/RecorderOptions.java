package org.triscan.cli.channel;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.triscan.channel.Recorder;
import org.triscan.cli.options.Values;
import org.triscan.dsp.SampleSource;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** The options for the faults of sound cards, links and web receivers. */
final class RecorderOptions {
  /** What is repeated or inserted is held whole. */
  private static final double MAX_GLITCH_SAMPLES = 1 << 26;

  @Option(
      names = "--repeat",
      order = 20,
      paramLabel = "START,SECONDS",
      description = "Samples that the recorder plays twice, ending at this time. May be repeated.")
  List<String> repeats = new ArrayList<>();

  @Option(
      names = "--insert",
      order = 20,
      paramLabel = "START,SECONDS",
      description = "Zeros that the recorder inserts. May be repeated.")
  List<String> inserts = new ArrayList<>();

  @Option(
      names = "--glitches",
      order = 20,
      paramLabel = "N[,SECONDS]",
      description =
          "Random losses, repeats and insertions a second, each up to this long (default: 0.05 s).")
  String glitches = "0";

  @Option(
      names = "--pump",
      order = 23,
      paramLabel = "SECONDS",
      description = "An automatic gain control with this time constant, such as 0.005.")
  @Nullable Double pumpSeconds;

  Recorder recorder() {
    double[] random = Values.numbers("--glitches", glitches, 2, 0.05);
    return new Recorder(
        pumpSeconds == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(Values.within("--pump", pumpSeconds, 1e-6, 100)),
        Stream.concat(
                glitches("--repeat", repeats, Recorder.Kind.REPEAT),
                glitches("--insert", inserts, Recorder.Kind.INSERT))
            .toList(),
        Values.within("--glitches", random[0], 0, 100),
        Values.within("--glitches' length", random[1], 0, 60));
  }

  /** The signal as it is recorded. */
  SampleSource recorded(SampleSource signal, double seconds, long seed) {
    Recorder recorder = recorder();
    double longest =
        recorder.glitches().stream()
            .mapToDouble(Recorder.Glitch::seconds)
            .reduce(recorder.glitchesPerSecond() > 0 ? recorder.glitchSeconds() : 0, Math::max);
    TriscanException.require(
        longest * signal.format().rateHz() <= MAX_GLITCH_SAMPLES,
        "a glitch may last " + (long) MAX_GLITCH_SAMPLES + " samples at most; make it shorter");
    return recorder.apply(signal, seconds, seed);
  }

  private static Stream<Recorder.Glitch> glitches(
      String option, List<String> texts, Recorder.Kind kind) {
    return texts.stream()
        .map(text -> Values.numbers(option, text, 2))
        .map(
            n ->
                new Recorder.Glitch(
                    kind, Values.within(option, n[0], 0, 1e6), Values.within(option, n[1], 0, 60)));
  }
}
