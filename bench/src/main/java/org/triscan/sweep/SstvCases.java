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
        draw.chance(0.85)
            ? Modes.named(
                draw.oneOf(
                    "robot36",
                    "robot36",
                    "martin2",
                    "scottie2",
                    "pd50",
                    "robot72",
                    "bw12",
                    "robot24",
                    "sc2-60",
                    "martin4",
                    "martin1",
                    "pd120"))
            : draw.oneOf(SstvModes.ALL);
    double seconds = mode.seconds();
    String when = draw.between(0.2 * seconds, 0.8 * seconds);
    // At most one fault of the tuning and one of the clock, since two would add up beyond what is
    // promised.
    String tuning =
        draw.oneOf(
            "--offset " + draw.between(-600, 600),
            "--drift " + draw.between(-200 / seconds, 200 / seconds),
            "--retune "
                + draw.between(0.2 * seconds, 0.8 * seconds)
                + ","
                + draw.between(-250, 250),
            "--invert");
    String clock =
        "--clock-error "
            + draw.oneOf(
                draw.between(-10_000, 10_000), draw.between(-100_000, 100_000), "88435", "-81250");
    String path =
        draw.faults(
            List.of(
                tuning,
                clock,
                "--fade " + draw.between(5, 25) + ",11",
                "--impulses 2",
                "--clip 0",
                "--fading mid-quiet",
                "--room " + draw.between(0.1, 0.4) + "," + draw.between(-10, 3),
                "--tilt " + draw.between(-12, 12),
                "--passband 400,2500",
                "--echo " + draw.between(0.2, 5) + "," + draw.between(-0.6, 0.6),
                "--whistle " + draw.between(-1200, 900) + "," + draw.between(-20, 0),
                "--lose " + when + "," + draw.between(0.001, 0.9 * seconds / mode.height()),
                "--dropout " + when + "," + draw.between(0.1, 0.02 * seconds)));
    String start = mode.name().startsWith("bw") || !draw.chance(0.1) ? "" : " --dropout 0,0.8";
    return new Case(
        mode.name(),
        mode.width(),
        mode.height(),
        "-r " + draw.oneOf("8000", "11025"),
        path + start + " --snr " + draw.between(12, 35),
        "a.wav",
        22);
  }
}
