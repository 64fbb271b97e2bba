package org.triscan.cli.encode;

import java.util.ArrayList;
import java.util.List;
import org.triscan.cli.run.Environment;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Tape;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;

/** The sound files of one television signal. */
final class Soundtrack implements AutoCloseable {
  private final Environment environment;
  private final List<Input> inputs = new ArrayList<>();
  private final List<Tape> tapes = new ArrayList<>();

  Soundtrack(Environment environment) {
    this.environment = environment;
  }

  SampleSource open(String name) {
    return Environment.naming(
        name,
        () -> {
          Input input = environment.open(name);
          inputs.add(input);
          Tape tape = new Tape(SignalReader.open(input).samples());
          tapes.add(tape);
          return tape.consumedFrom(0, 0);
        });
  }

  /** Whether there is sound after a time. */
  boolean lastsBeyond(double seconds) {
    return tapes.stream().anyMatch(tape -> tape.reaches(Math.round(seconds * tape.rateHz()) + 1));
  }

  @Override
  public void close() {
    inputs.forEach(Input::close);
  }
}
