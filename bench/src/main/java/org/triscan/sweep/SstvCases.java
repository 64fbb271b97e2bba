package org.triscan.sweep;

import java.util.List;
import org.triscan.Modes;
import org.triscan.signal.Mode;
import org.triscan.sstv.SstvModes;

/** The classic modes, and their paths. */
final class SstvCases {
  private SstvCases() {}

  static Case onPath(Draw draw) {
    Mode mode =
        draw.chance(0.8)
            ? Modes.named(
                draw.oneOf(
                    "robot36",
                    "martin1",
                    "martin2",
                    "scottie2",
                    "pd50",
                    "pd120",
                    "robot72",
                    "bw12"))
            : draw.oneOf(SstvModes.ALL);
    String path =
        draw.faults(
            List.of(
                "--offset " + draw.between(-200, 200),
                "--clock-error " + draw.between(-1000, 1000),
                "--fade 12,7",
                "--impulses 2",
                "--clip 0"));
    return new Case(
        mode.name(),
        mode.width(),
        mode.height(),
        "-r " + draw.oneOf("8000", "11025", "16000"),
        path + " --snr " + draw.between(12, 35),
        "a.wav",
        22);
  }
}
