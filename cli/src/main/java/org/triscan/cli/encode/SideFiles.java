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
import org.triscan.signal.TriscanException;
import org.triscan.tv.sound.DataChannel;
import org.triscan.tv.sound.Timed;

/** The sound and data files of one television signal. */
final class SideFiles implements AutoCloseable {
  private final Context context;
  private final List<Input> inputs = new ArrayList<>();

  SideFiles(Context context) {
    this.context = context;
  }

  SampleSource sound(String name) {
    return Environment.naming(
        name,
        () -> {
          Input input = context.open(name);
          inputs.add(input);
          return SignalReader.open(input).samples();
        });
  }

  Optional<SampleSource> soundIfAny(String video) {
    try {
      return Optional.of(sound(video));
    } catch (TriscanException silent) {
      return Optional.empty();
    }
  }

  /** It is opened when the first packet is wanted. */
  Supplier<Optional<Timed>> opus(String name, TimeSpan span) {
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
                            .map(span::of)
                            .toList()));
              }
              return opened.get(0).get();
            });
  }

  List<Timed> captions(String name) {
    return context.read(name, Captions::read);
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
