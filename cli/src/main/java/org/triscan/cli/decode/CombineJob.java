package org.triscan.cli.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.cli.batch.Batch;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.formats.Input;
import org.triscan.measure.Combination;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** Receives all the inputs of {@code decode --combine}, and writes their one picture. */
record CombineJob(
    DecodeCommand options, PictureSink sink, Optional<Gallery> page, Context context) {
  /** Inputs that give no picture are named, and the rest are combined. Gives the exit status. */
  int run(Batch batch) {
    List<DecodeJob.Heard> heard = new ArrayList<>();
    int status = batch.report(options.inputs, (job, each) -> receive(job.input(), each, heard));
    if (heard.isEmpty()) {
      return status;
    }
    Combination best = Combination.of(heard.stream().map(DecodeJob.Heard::found).toList());
    IntStream.range(0, heard.size())
        .filter(k -> !best.used().contains(k))
        .mapToObj(heard::get)
        .forEach(this::warnLeftOut);
    DecodeJob.Heard first =
        heard.stream()
            .filter(one -> one.found().measured().equals(best.reception().measured()))
            .findFirst()
            .orElseThrow();
    new DecodeJob(options, first.input(), sink, page, context)
        .write(new DecodeJob.Heard(first.input(), best.reception(), first.recording()));
    return status;
  }

  private void receive(String name, Context own, List<DecodeJob.Heard> heard) {
    try (Input input = own.open(name)) {
      new DecodeJob(options, name, sink, Optional.empty(), own)
          .receive(
              input,
              one -> {
                TriscanException.require(
                    !one.found().mode().isVideo(),
                    "holds television, and --combine is for slow scan");
                heard.add(one);
              });
    }
  }

  private void warnLeftOut(DecodeJob.Heard other) {
    context
        .messages()
        .warn(
            Environment.display(other.input())
                + ": its "
                + other.found().mode().name()
                + " picture at "
                + Text.number(other.found().measured().startSeconds(), 1)
                + " s does not match the others, and is left out");
  }
}
