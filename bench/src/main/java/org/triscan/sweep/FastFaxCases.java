package org.triscan.sweep;

import java.util.List;

/** Fast Fax's variants and paths. */
final class FastFaxCases {
  private FastFaxCases() {}

  static Case clean(Draw draw) {
    int clockHz = draw.oneOf(List.of(4800, 9600, 12_000, 25_000, 40_000, 40_000, 48_000, 96_000));
    List<Integer> size =
        draw.oneOf(
            List.of(
                List.of(96, 48),
                List.of(160, 120),
                List.of(240, 96),
                List.of(320, 240),
                List.of(720, 480)));
    String sideband = draw.oneOf("dsb", "vsb", "ssb");
    String modem = draw.oneOf("qam32", "cofdm", "none");
    String options =
        "--clock "
            + clockHz
            + " --sideband "
            + sideband
            + " --modem "
            + modem
            + draw.oneOf("", "", " --bw");
    // Without a header a picture is taken as landscape, unstretched and of the usual bandwidth.
    boolean announced = !modem.equals("none");
    boolean portrait = announced && draw.chance(0.2);
    int width = size.get(portrait ? 1 : 0);
    int height = size.get(portrait ? 0 : 1);
    options +=
        " --size "
            + width
            + "x"
            + height
            + " --orientation "
            + (portrait ? "portrait" : "landscape");
    if (announced && draw.chance(0.2)) {
      options += " --luma-period " + size.get(0) / draw.oneOf(List.of(3, 5));
    }
    if (announced && draw.chance(0.2)) {
      options +=
          " --bandwidth "
              + (int)
                  (clockHz
                      * draw.oneOf(List.of(sideband.equals("vsb") ? 0.19 : 0.15, 0.22, 0.3, 0.4))
                      * (sideband.equals("dsb") ? 2 : 1));
    }
    if (announced && draw.chance(0.2)) {
      options +=
          " --hsync "
              + draw.oneOf("6", "9", "12", "16")
              + " --pad "
              + draw.oneOf("3", "4", "8")
              + " --vsync "
              + draw.oneOf("96", "150")
              + " --front-porch "
              + draw.oneOf("24", "41")
              + " --chroma-id "
              + draw.oneOf("3", "8");
    }
    String file = draw.oneOf("a.wav", "a.wav", "iq.wav", "a.sigmf-meta", "a_192k.cf32");
    options += file.startsWith("iq") ? " --signal iq" : file.endsWith("cf32") ? " -r 192k" : "";
    return new Case("fastfax", width, height, options, "", file, 30);
  }

  static Case onPath(Draw draw) {
    String sideband = draw.oneOf("dsb", "dsb", "dsb", "vsb", "ssb");
    // Mirrored about its carrier, one sideband would not fit into audio.
    boolean iq = draw.chance(0.5);
    String path =
        draw.faults(
            List.of(
                "--offset " + draw.between(-200, 200),
                "--clock-error " + draw.between(-500, 500),
                "--drift " + draw.between(-1, 1),
                iq || sideband.equals("dsb") ? "--invert" : "--clip 12",
                "--fade 15,3",
                "--dropout " + draw.between(5, 7) + ",0.2",
                "--impulses 2",
                "--whistle " + draw.between(500, 4000),
                "--fading " + draw.oneOf("mid-quiet", "mid-moderate", "mid-disturbed"),
                "--echo " + draw.between(0.1, 3) + "," + draw.between(-0.7, 0.7),
                "--tilt " + draw.between(-6, 6),
                "--room 0.03,-3"));
    return new Case(
        "fastfax",
        320,
        240,
        "--size 320x240 --orientation landscape"
            + (iq ? " --signal iq" : "")
            + " --sideband "
            + sideband
            + draw.oneOf("", "", " --modem none"),
        path + " --snr " + draw.between(15, 35),
        "a.wav",
        25);
  }
}
