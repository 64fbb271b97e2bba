package org.triscan.cli.encode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.cli.options.TimeSpan;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;
import org.triscan.formats.audio.OpusSender;
import org.triscan.formats.text.Captions;
import org.triscan.tv.sound.DataChannel;
import org.triscan.tv.sound.Timed;

/** The sound and data files of one television signal. */
final class SideFiles implements AutoCloseable {
  private final Context context;
  private final List<Input> inputs = new ArrayList<>();

  private final TimeSpan span;

  /** Each is cut to the span of the picture. */
  SideFiles(Context context, TimeSpan span) {
    this.context = context;
    this.span = span;
  }

  SampleSource sound(String name, double lateSeconds) {
    return Environment.naming(
        name,
        () -> {
          Input input = context.open(name);
          inputs.add(input);
          return span.ofSound(SignalReader.open(input).samples(), lateSeconds);
        });
  }

  /** It is opened when the first packet is wanted. */
  Supplier<Optional<Timed>> opus(String name, double lateSeconds) {
    List<OpusSender> opened = new ArrayList<>();
    return () ->
        Environment.naming(
            name,
            () -> {
              if (opened.isEmpty()) {
                inputs.add(context.open(name));
                opened.add(
                    new OpusSender(
                        OpusSender.channels(inputs.get(inputs.size() - 1)).stream()
                            .map(channel -> span.ofSound(channel, lateSeconds))
                            .toList()));
              }
              return opened.get(0).get();
            });
  }

  List<Timed> captions(String name) {
    return span.of(context.read(name, Captions::read));
  }

  void requireWhole() {
    inputs.forEach(Input::requireWhole);
  }

  byte[] data(String name) {
    return context.read(name, input -> input.readAll(DataChannel.MAX_FILE_BYTES));
  }

  @Override
  public void close() {
    inputs.forEach(Input::close);
  }
}
