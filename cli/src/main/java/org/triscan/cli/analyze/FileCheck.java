package org.triscan.cli.analyze;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.plots.DiffSheet;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Rereadable;
import org.triscan.formats.Recording;
import org.triscan.formats.text.Json;
import org.triscan.measure.Analysis;
import org.triscan.picture.Picture;

/**
 * One input, analysed and judged.
 *
 * @param report empty for a picture
 * @param outside the measurements that are outside their specification, if that counts
 */
record FileCheck(
    String name,
    String reference,
    Optional<AnalysisReport> report,
    Optional<Verdict> verdict,
    Optional<List<String>> outside,
    Map<String, Object> size) {
  /**
   * Compares if there is a reference, and draws the difference if it has a name and there is one to
   * draw.
   */
  static FileCheck of(
      Rereadable input,
      String name,
      Optional<String> reference,
      Optional<String> diff,
      boolean alwaysDraws,
      Comparison comparison) {
    Context context = comparison.context();
    boolean isPicture =
        reference.isPresent() && input.named(source -> source.content().isPicture());
    Optional<AnalysisReport> report =
        isPicture
            ? Optional.empty()
            : Optional.of(
                input.named(
                    source -> {
                      Recording recording =
                          comparison.signalInput().open(source, context.messages());
                      return new AnalysisReport(
                          Environment.display(name),
                          Analysis.of(
                              recording.samples(), recording.facts().marks(), comparison.decoder()),
                          recording,
                          comparison.signalInput().startSeconds());
                    }));
    Map<String, Object> size = new LinkedHashMap<>();
    Optional<Verdict> verdict =
        reference.map(
            other -> {
              try (Rereadable golden = new Rereadable(other, context, true)) {
                Comparison.Outcome outcome =
                    comparison.of(input, report.map(AnalysisReport::analysis), golden);
                outcome
                    .picture()
                    .get()
                    .ifPresent(
                        picture ->
                            size.putAll(
                                Json.object("width", picture.width(), "height", picture.height())));
                diff.filter(file -> alwaysDraws || !outcome.verdict().passes())
                    .ifPresent(file -> draw(outcome, file, context));
                return outcome.verdict();
              }
            });
    return new FileCheck(
        Environment.display(name),
        reference.orElse(""),
        report,
        verdict,
        report
            .filter(found -> comparison.options().strict)
            .map(
                found ->
                    Stream.concat(
                            found.analysis().outsideSpec().stream(),
                            Stream.of("a damaged file").filter(unused -> input.isDamaged()))
                        .toList()),
        size);
  }

  private static void draw(Comparison.Outcome outcome, String file, Context context) {
    Optional<Picture> reference = outcome.reference().get();
    Optional<Picture> picture = outcome.picture().get();
    if (reference.isEmpty() || picture.isEmpty()) {
      context.messages().warn(file + " is not drawn, since one of the signals holds no picture");
    } else {
      context.write(
          file,
          AnalyzeCommand.imageType(file).encode(DiffSheet.draw(reference.get(), picture.get())));
    }
  }

  boolean passes() {
    return verdict.map(Verdict::passes).orElse(true) && outside.map(List::isEmpty).orElse(true);
  }

  /** A line for the comparison, and one for the specification. */
  List<String> lines() {
    return Stream.concat(
            verdict.map(found -> found.text(name, reference)).stream(),
            outside
                .map(
                    names ->
                        Messages.printable(name)
                            + (names.isEmpty()
                                ? " is within its specification"
                                : " is outside its specification: " + String.join(", ", names)))
                .stream())
        .toList();
  }

  Map<String, Object> json() {
    Map<String, Object> all = new LinkedHashMap<>(report.map(AnalysisReport::json).orElse(size));
    verdict.ifPresent(found -> all.put("against", found.json()));
    outside.ifPresent(names -> all.put("outsideSpec", names));
    return all;
  }

  Junit.Check check(String title) {
    return new Junit.Check(
        title, passes() ? Junit.Result.PASS : Junit.Result.FAILURE, String.join("; ", lines()));
  }
}
