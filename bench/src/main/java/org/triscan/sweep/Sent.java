package org.triscan.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Picture;
import org.triscan.signal.Mode;
import org.triscan.sstv.SstvModes;
import org.triscan.tv.TvModes;
import org.triscan.wefax.FaxMode;

/**
 * A clean transmission, drawn from the whole range of what can be sent.
 *
 * @param variant the mode and its options
 * @param frames how many pictures it holds
 * @param moving whether those differ
 */
record Sent(Case variant, Subject subject, int frames, boolean moving) {
  private static Sent of(
      Draw draw, String mode, int width, int height, String options, int frames) {
    return new Sent(
        new Case(mode, width, height, options, "", "", 0),
        draw.oneOf(List.of(Subject.values())),
        frames,
        frames > 1 && draw.chance(0.5));
  }

  /** Any mode, but the short ones more often. */
  static Sent sstv(Draw draw, Medium medium) {
    double longestSeconds = draw.spread(9, draw.chance(0.1) ? 900 : 80);
    Mode mode =
        draw.oneOf(SstvModes.ALL.stream().filter(each -> each.seconds() < longestSeconds).toList());
    return of(
        draw,
        mode.name(),
        mode.width(),
        mode.height(),
        (medium.isComplex() ? "--signal iq" : "")
            + draw.oneOf("", "", " --meta callsign=N0CALL")
            + draw.oneOf("", "", "", " --vox"),
        1);
  }

  static Sent fastFax(Draw draw, Medium medium) {
    int clockHz = 100 * (int) (draw.spread(4800, Math.min(96_000, medium.rateHz() / 1.25)) / 100);
    int width = 4 * (int) draw.spread(16, draw.chance(0.1) ? 200 : 60);
    int height = 6 * (int) draw.spread(4, draw.chance(0.1) ? 80 : 24);
    String options =
        "--clock "
            + clockHz
            + " --size "
            + width
            + "x"
            + height
            + " --orientation landscape --sideband "
            + draw.oneOf("dsb", "dsb", "vsb", "ssb")
            + " --modem "
            + draw.oneOf("qam32", "cofdm", "none")
            + draw.oneOf("", "", " --bw")
            + (medium.isComplex() ? " --signal iq" : "");
    return of(draw, "fastfax", width, height, options, 1);
  }

  static Sent weatherFax(Draw draw, Medium medium) {
    Mode mode = draw.oneOf(FaxMode.ALL);
    return of(
        draw,
        mode.name(),
        mode.width(),
        (int) draw.spread(8, 120),
        "--lpm "
            + draw.oneOf("120", "120", "120", "240", "90", "60")
            + (medium.isComplex() ? " --signal iq" : ""),
        1);
  }

  /** Any of the three slow systems. */
  static Sent slowScan(Draw draw, Medium medium) {
    return draw.chance(0.15)
        ? weatherFax(draw, medium)
        : draw.chance(0.5) ? sstv(draw, medium) : fastFax(draw, medium);
  }

  static Sent television(Draw draw, Medium medium) {
    Mode mode = draw.oneOf(TvModes.ALL);
    int frames = (int) draw.spread(2, draw.chance(0.1) ? 40 : 7);
    String signal =
        !medium.isComplex()
            ? "composite"
            : medium.rateHz() > 18e6 && draw.chance(0.3) ? "fm" : "rf";
    return of(
        draw,
        mode.name(),
        mode.width(),
        mode.height(),
        "--signal " + signal + " --frames " + frames,
        frames);
  }

  /** The files of its pictures, one for each frame. A video pans its picture along. */
  List<Path> writePictures(Draw draw, Path folder, String name) throws IOException {
    Picture picture = subject.draw(variant.width(), variant.height(), draw);
    List<Path> files = new ArrayList<>();
    for (int frame = 1; frame <= frames; frame++) {
      files.add(
          frame > 1 && !moving
              ? files.get(0)
              : Files.write(
                  folder.resolve(name + "-" + frame + ".bmp"), PictureType.BMP.encode(picture)));
      picture.planes().forEach(plane -> Arrays.setAll(plane, y -> panned(plane[y])));
    }
    return files;
  }

  private static float[] panned(float[] row) {
    int step = row.length / 50;
    float[] out = Arrays.copyOfRange(row, step, row.length + step);
    System.arraycopy(row, 0, out, row.length - step, step);
    return out;
  }

  List<String> command(Medium medium, Path folder, String name) {
    return Command.words(
        "encode -y -q --fit stretch -m "
            + variant.mode()
            + " "
            + variant.options()
            + medium.writing(),
        folder.resolve(name + (moving ? "-%d.bmp" : "-1.bmp")),
        "-o",
        folder.resolve(name + ".raw"));
  }
}
