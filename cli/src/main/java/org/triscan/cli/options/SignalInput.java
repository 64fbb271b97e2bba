package org.triscan.cli.options;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.SignalReader;
import org.triscan.formats.SignalType;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe raw samples. */
public final class SignalInput {
  @Option(
      names = "--input-format",
      order = 900,
      paramLabel = "FORMAT",
      description =
          "What raw samples are: cf32, cs16, cs8, cu8 (IQ), or f32, s16, u16, s8, u8 (real).")
  @Nullable String format;

  @Option(
      names = "--input-rate",
      order = 901,
      paramLabel = "RATE",
      description = "The rate of raw samples. With a single input it overrides any file's own.")
  @Nullable Double rateHz;

  @Mixin InputOptions naming = new InputOptions();

  private boolean single;

  /** The inputs, however they were named. */
  public List<String> all(List<String> positional) {
    TriscanException.require(
        !naming.with(positional).isEmpty(),
        "an INPUT is needed; name a file, or - for standard input");
    return naming.with(positional);
  }

  /** Where in its file the signal that is read starts. */
  public double startSeconds() {
    return naming.span().fromSeconds();
  }

  /** Checks the options. Among several inputs, a rate is meant for those that have none. */
  public void givenFor(List<String> inputs, Environment environment) {
    hints();
    naming.span();
    single = inputs.size() == 1 && !Batch.isFolder(inputs.get(0), environment);
  }

  private SignalReader.Hints hints() {
    Optional<SignalType> type =
        Optional.ofNullable(format)
            .map(
                name ->
                    SignalType.named(name)
                        .orElseGet(
                            () ->
                                Text.choose(
                                    "input format",
                                    name,
                                    List.of(SignalType.values()),
                                    Text::name)));
    return new SignalReader.Hints(
        type,
        rateHz == null
            ? OptionalDouble.empty()
            : OptionalDouble.of(Values.rate("--input-rate", rateHz)));
  }

  /** Opens a signal, and moves the progress bar as it is read. */
  public Recording open(Input input, Messages messages) {
    Recording recording = SignalReader.open(input, hints());
    recording.facts().marks().skip(startSeconds());
    return recording.with(
        naming
            .span()
            .of(
                messages.watched(
                    atGivenRate(recording.samples(), input), seconds -> input.progress())));
  }

  private SampleSource atGivenRate(SampleSource signal, Input input) {
    SignalFormat stated = signal.format();
    if (!single || rateHz == null || rateHz == stated.rateHz()) {
      return signal;
    }
    input.note(
        "taken at " + Text.hertz(rateHz) + ", in place of its own " + Text.hertz(stated.rateHz()));
    return SampleSource.of(new SignalFormat(rateHz, stated.complex()), signal::next);
  }

  /** See {@link InputOptions#trailingOutput}. */
  public Optional<String> trailingOutput(List<String> positional) {
    return naming.trailingOutput(positional);
  }

  /** Whether the reading stops at a given time. */
  public boolean hasEnd() {
    return Double.isFinite(naming.span().toSeconds());
  }

  public String single(List<String> positional) {
    TriscanException.require(all(positional).size() == 1, "give only one INPUT");
    return all(positional).get(0);
  }
}
