package org.triscan.cli.analyze;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.options.Values;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** The options of a comparison. */
final class AgainstOptions {
  @Option(
      names = "--against",
      order = 500,
      paramLabel = "REFERENCE",
      description =
          "Compare with another signal, picture or folder; the exit status is 1 if they differ.")
  @Nullable String reference;

  @Option(
      names = "--tolerance",
      order = 501,
      paramLabel = "N",
      description =
          "The largest difference allowed in a sample or pixel, as a fraction of full scale (default: 0.001).")
  double tolerance = 0.001;

  @Option(
      names = "--min-psnr",
      order = 502,
      paramLabel = "DB",
      description =
          "Judge by the PSNR over all samples or pixels instead. With it a signal can be held against a picture.")
  @Nullable Double leastPsnrDb;

  @Option(
      names = "--align",
      order = 503,
      description =
          "First match the signal's delay, gain, polarity and sample rate to the reference's.")
  boolean align;

  @Option(
      names = "--diff",
      order = 504,
      paramLabel = "OUT.png",
      description =
          "Draw the reference's picture, the new one and their difference. For folders, a FOLDER/ that gets one for each file that differs.")
  @Nullable String diff;

  @Option(
      names = "--junit",
      order = 505,
      paramLabel = "FILE",
      description = "Write a JUnit report, with a test for each file.")
  @Nullable String junit;

  @Option(
      names = "--strict",
      order = 506,
      description = "Exit 1 if a measurement is outside its specification.")
  boolean strict;

  OptionalDouble leastPsnr() {
    return leastPsnrDb == null ? OptionalDouble.empty() : OptionalDouble.of(leastPsnrDb);
  }

  void check() {
    Values.within("--tolerance", tolerance, 0, 2);
    TriscanException.require(
        reference != null || (!align && diff == null),
        "--align and --diff belong to a comparison; add --against REFERENCE");
  }
}
