package org.triscan.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;

/** The kinds of case. */
enum Suite {
  /** Every variant of Fast Fax, on no path. */
  FASTFAX_CLEAN,
  FASTFAX,
  SSTV,
  TV,
  /** Glitches, clipping, pumping and more rays. */
  RECORDER_FASTFAX,
  RECORDER_SSTV,
  /** The laws, on clean signals. A slow-scan signal may be joined by one of another system. */
  LAWS_FASTFAX,
  LAWS_SSTV,
  LAWS_WEFAX,
  LAWS_TV,
  LAWS_MEMORY,
  /** The laws of repairs and warnings, on the cases of the three suites with paths. */
  VERDICT_FASTFAX,
  VERDICT_SSTV,
  VERDICT_TV;

  /** Draws a case and runs it, with its files in an empty folder. */
  Trial attempt(Draw draw, List<Path> pictures, Path folder) throws IOException {
    return switch (this) {
      case FASTFAX_CLEAN -> Trial.run(FastFaxCases.clean(draw), draw.oneOf(pictures), folder);
      case FASTFAX -> Trial.run(FastFaxCases.onPath(draw), draw.oneOf(pictures), folder);
      case SSTV -> Trial.run(SstvCases.onPath(draw), draw.oneOf(pictures), folder);
      case TV -> Trial.run(TvCases.onPath(draw), draw.oneOf(pictures), folder);
      case RECORDER_FASTFAX -> Trial.run(RecorderCases.fastFax(draw), draw.oneOf(pictures), folder);
      case RECORDER_SSTV -> Trial.run(RecorderCases.sstv(draw), draw.oneOf(pictures), folder);
      case LAWS_FASTFAX -> slowScanLaws(draw, draw.spread(8000, 60_000), Sent::fastFax, folder);
      case LAWS_SSTV -> slowScanLaws(draw, 8000, Sent::sstv, folder);
      case LAWS_WEFAX -> slowScanLaws(draw, 8000, Sent::weatherFax, folder);
      case LAWS_TV -> {
        Medium medium = Medium.forTelevision(draw);
        yield new LawCase(draw, medium, folder)
            .run(Sent.television(draw, medium), Sent.television(draw, medium));
      }
      case VERDICT_FASTFAX ->
          new VerdictCase(FastFaxCases.onPath(draw), draw.oneOf(pictures), folder).run();
      case VERDICT_SSTV ->
          new VerdictCase(SstvCases.onPath(draw), draw.oneOf(pictures), folder).run();
      case VERDICT_TV -> new VerdictCase(TvCases.onPath(draw), draw.oneOf(pictures), folder).run();
      case LAWS_MEMORY -> MemoryCase.draw(draw).run();
    };
  }

  private static Trial slowScanLaws(
      Draw draw, double leastRateHz, BiFunction<Draw, Medium, Sent> system, Path folder)
      throws IOException {
    Medium medium = Medium.forSlowScan(draw, leastRateHz);
    return new LawCase(draw, medium, folder)
        .run(system.apply(draw, medium), Sent.slowScan(draw, medium));
  }
}
