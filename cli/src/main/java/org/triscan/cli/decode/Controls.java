package org.triscan.cli.decode;

import java.util.List;
import org.triscan.cli.options.Values;
import org.triscan.picture.Adjustments;
import picocli.CommandLine.Option;

/** The picture controls of {@code decode}. */
final class Controls {
  @Option(
      names = "--brightness",
      order = 300,
      paramLabel = "N",
      description = "Added to luma, where white is 1 (default: 0).")
  double brightness;

  @Option(
      names = "--contrast",
      order = 301,
      paramLabel = "N",
      description = "Gain about mid grey (default: 1).")
  double contrast = 1;

  @Option(
      names = {"--color", "--colour"},
      order = 302,
      paramLabel = "N",
      description = "Saturation; 0 is black and white (default: 1).")
  double color = 1;

  @Option(
      names = "--hue",
      order = 303,
      paramLabel = "DEGREES",
      description = "Turn of the colours (default: 0).")
  double hueDegrees;

  @Option(
      names = "--gamma",
      order = 304,
      paramLabel = "N",
      description = "Above 1 lifts the shadows (default: 1).")
  double gamma = 1;

  @Option(
      names = "--rgb-gain",
      order = 305,
      paramLabel = "R,G,B",
      description = "Gain of each colour (default: 1,1,1).")
  String gain = "1,1,1";

  @Option(
      names = "--rgb-bias",
      order = 306,
      paramLabel = "R,G,B",
      description = "Added to each colour (default: 0,0,0).")
  String bias = "0,0,0";

  Adjustments adjustments() {
    return new Adjustments(
        Values.within("--brightness", brightness, -1, 1),
        Values.within("--contrast", contrast, 0, 10),
        Values.within("--color", color, 0, 10),
        hueDegrees,
        triple("--rgb-gain", gain),
        triple("--rgb-bias", bias),
        Values.within("--gamma", gamma, 0.1, 10));
  }

  private static List<Double> triple(String option, String text) {
    double[] values = Values.numbers(option, text, 3);
    return List.of(values[0], values[1], values[2]);
  }
}
