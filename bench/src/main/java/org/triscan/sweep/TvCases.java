package org.triscan.sweep;

import java.util.List;
import org.triscan.signal.Mode;
import org.triscan.tv.TvModes;

/** Television, and its paths. */
final class TvCases {
  private TvCases() {}

  static Case onPath(Draw draw) {
    Mode mode = draw.oneOf(TvModes.ALL);
    boolean rf = draw.chance(0.4);
    String options =
        "--frames "
            + draw.oneOf("2", "3", "4", "6")
            + " -r "
            + draw.oneOf("16M", "20M")
            + (rf ? " --signal rf" : "");
    String path =
        draw.faults(
            List.of(
                "--clock-error " + draw.between(-100, 100),
                rf ? "--offset " + draw.between(-50e3, 50e3) : "--clip 20"));
    return new Case(
        mode.name(),
        mode.width(),
        mode.height(),
        options,
        path + " --snr " + draw.between(25, 45),
        "a.wav",
        22);
  }
}
