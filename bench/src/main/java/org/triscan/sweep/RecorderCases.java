package org.triscan.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.triscan.Modes;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;

/** Slow scan through one to three faults of real recorders and paths. */
final class RecorderCases {
  private RecorderCases() {}

  static Case sstv(Draw draw) {
    Mode mode =
        Modes.named(
            draw.oneOf(
                "robot36",
                "robot36",
                "martin2",
                "scottie2",
                "pd50",
                "bw12",
                "robot24",
                "robot12",
                "martin4",
                "bw36"));
    String path =
        path(
            draw,
            mode.seconds(),
            "--clip " + draw.between(-3, 2),
            "--fading mid-quiet",
            "--echo " + draw.between(0.2, 3) + "," + draw.between(-0.4, 0.4));
    return new Case(
        mode.name(),
        mode.width(),
        mode.height(),
        "-r " + draw.oneOf("8000", "11025", "22050"),
        path,
        "a.wav",
        22);
  }

  static Case fastFax(Draw draw) {
    String path =
        path(
            draw,
            10,
            "--clip " + draw.between(3, 8),
            "--fading "
                + draw.between(0.4, 1.2)
                + ","
                + draw.between(0.1, 0.5)
                + " --rays "
                + draw.from(2, 4),
            "--echo " + draw.between(0.1, 3) + "," + draw.between(-0.6, 0.6));
    return new Case(
        "fastfax",
        320,
        240,
        "--size 320x240 --orientation landscape --sideband "
            + draw.oneOf("dsb", "dsb", "dsb", "vsb", "ssb"),
        path,
        "a.wav",
        22);
  }

  private static String path(Draw draw, double seconds, String... own) {
    List<String> faults = new ArrayList<>(List.of(own));
    for (String glitch : List.of("--lose ", "--repeat ", "--insert ")) {
      faults.add(
          glitch
              + draw.between(0.2, 0.95 * seconds)
              + ","
              + Text.number(draw.spread(1e-4, 0.06 * seconds), 5));
    }
    faults.add("--glitches " + draw.between(0.1, 0.6) + "," + draw.between(0.002, 0.04));
    faults.add("--pump " + Text.number(draw.spread(0.003, 0.1), 4));
    Collections.shuffle(faults, draw.random());
    return String.join(" ", faults.subList(0, draw.from(1, 3)))
        + " --seed "
        + draw.from(0, 999)
        + " --snr "
        + draw.between(22, 40);
  }
}
