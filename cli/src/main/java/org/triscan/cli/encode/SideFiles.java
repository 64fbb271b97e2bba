package org.triscan.cli.encode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.SampleSource;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;
import org.triscan.signal.TriscanException;
import org.triscan.tv.sound.DataChannel;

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
