package org.triscan.sweep;

import java.util.ArrayList;
import java.util.List;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.tv.TvModes;

/** Television, and its paths. */
final class TvCases {
  private TvCases() {}

  /** The papers' options that change no picture's size. */
  private static String variant(Draw draw, Mode mode, String signal) {
    return switch (mode.name()) {
      case "secam-7mhz" -> draw.oneOf("", " --linear-deviation");
      case "secam-iv" -> draw.oneOf("", " --no-chroma-gamma");
      case "pal-fwvga" ->
          signal.equals("rf")
              ? draw.oneOf("", " --carrier full", " --meta title=a", " --sound opus")
              : "";
      default -> "";
    };
  }

  static Case onPath(Draw draw) {
    Mode mode = draw.oneOf(TvModes.ALL);
    String signal = draw.oneOf("composite", "composite", "rf", "rf", "fm");
    int frames = draw.oneOf(List.of(2, 3, 4, 6));
    String options =
        "--signal "
            + signal
            + " --frames "
            + frames
            + " -r "
            + (signal.equals("fm") ? "20M" : draw.oneOf("16M", "20M"));
    options += variant(draw, mode, signal);
    String when = Text.number(draw.random().nextDouble(0.3, frames - 0.3) * mode.seconds(), 5);
    List<String> faults =
        new ArrayList<>(
            List.of(
                "--clock-error " + draw.between(-100, 100),
                draw.oneOf("--dropout ", "--lose ") + when + "," + draw.between(0.5, 2.5) + "e-3"));
    String ghost = "--echo " + draw.between(1, 20) + "e-3," + draw.between(-0.3, 0.3);
    faults.addAll(
        switch (signal) {
          case "composite" ->
              List.of(
                  ghost,
                  "--wow " + draw.between(100, 800),
                  "--tape",
                  "--sync-level " + draw.between(60, 90),
                  "--whistle " + draw.between(-2e6, -1e6) + ",-25");
          case "rf" ->
              List.of(
                  ghost,
                  "--offset " + draw.between(-50e3, 50e3),
                  "--hum " + draw.between(100, 1000),
                  "--linewidth " + draw.between(10, 100));
          default -> List.of("--offset " + draw.between(-1e6, 1e6), "--invert", "--capture 16M");
        });
    String path = draw.faults(faults) + " --snr " + draw.between(25, 45);
    // A capture seldom starts with a frame.
    if (frames > 2 && draw.chance(0.7)) {
      path += " -ss " + Text.number(draw.random().nextDouble() * mode.seconds(), 5);
    }
    return new Case(mode.name(), mode.width(), mode.height(), options, path, "a.wav", 25);
  }
}
