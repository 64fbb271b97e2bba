package org.triscan.fastfax;

import static org.triscan.signal.TriscanException.require;

import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Internal;
import org.triscan.dsp.Slope;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;
import org.triscan.signal.Vis;

/**
 * One variant of J. S. Gilstrap's Fast Fax. Times are in pilot cycles unless named otherwise.
 *
 * @param width of the picture as sent, which is landscape
 * @param lumaCycles how long a row's luma lasts: width ÷ 4 unless stretched
 * @param portrait whether the picture was turned clockwise to be sent
 * @param video the band limit of the whole envelope, in Hz
 */
public record FastFax(
    double clockHz,
    int width,
    int height,
    int lumaCycles,
    boolean color,
    boolean portrait,
    Sideband sideband,
    Slope video,
    Geometry geometry)
    implements Mode {
  public static final int MAX_SIDE = 4096;
  public static final int MAX_PIXELS = 2048 * 2048;
  public static final FastFax DEFAULT = of(40_000, 720, 480);

  /** The lowest cut-off, in pilots. The syncs need the pilot and a little more. */
  private static final double NARROWEST = 1.15;

  /** With the paper's geometry. */
  public FastFax(
      double clockHz,
      int width,
      int height,
      int lumaCycles,
      boolean color,
      boolean portrait,
      Sideband sideband,
      Slope video) {
    this(clockHz, width, height, lumaCycles, color, portrait, sideband, video, Geometry.USUAL);
  }

  /** Colour, landscape and double sideband, with the bandwidth that follows from the clock. */
  public static FastFax of(double clockHz, int width, int height) {
    return new FastFax(
        clockHz, width, height, width / 4, true, false, Sideband.DSB, videoFor(clockHz / 4));
  }

  /** The usual band limit, with its corner at ⅞ of the cut-off. */
  public static Slope videoFor(double cutoffHz) {
    return Slope.corner(cutoffHz * 7 / 8, cutoffHz);
  }

  /** The same; but in a narrow channel the edge is steeper, to leave the pilot whole. */
  public static Slope videoFor(double cutoffHz, double clockHz) {
    Slope usual = videoFor(cutoffHz);
    double pilotHz = clockHz / Layout.TICKS;
    return cutoffHz >= 1.4 * pilotHz
        ? usual
        : new Slope(Math.max(usual.full(), 1.05 * pilotHz), cutoffHz);
  }

  /** This variant, if it is within the format's limits. */
  public FastFax checked() {
    require(
        clockHz >= 4800 && clockHz <= 96_000,
        "the clock must be 4.8 to 96 kHz, not " + Text.hertz(clockHz));
    geometry.checked();
    String size = width + "x" + height;
    require(
        width >= 16
            && height >= 6
            && width <= MAX_SIDE
            && height <= MAX_SIDE
            && width * height <= MAX_PIXELS,
        "a picture of "
            + size
            + " is past the limits: 16x6 to "
            + MAX_SIDE
            + " a side and "
            + MAX_PIXELS
            + " pixels");
    require(
        height % 6 == 0 && (width % 4 == 0 || lumaCycles != width / 4),
        "the width must be a multiple of 4 and the height of 6, unlike "
            + size
            + "; try "
            + width / 4 * 4
            + "x"
            + height / 6 * 6);
    require(
        lumaCycles >= 4 && lumaCycles <= MAX_SIDE / 4 && 4L * lumaCycles * height <= MAX_PIXELS,
        "the luma period must be 4 to "
            + Math.min(MAX_SIDE / 4, MAX_PIXELS / 4 / height)
            + " cycles, not "
            + lumaCycles);
    require(
        video.zero() >= NARROWEST * pilotHz() && video.zero() <= 3.6 * pilotHz(),
        "at this clock the video cut-off must be "
            + Text.hertz(NARROWEST * pilotHz())
            + " to "
            + Text.hertz(3.6 * pilotHz())
            + ", not "
            + Text.hertz(video.zero())
            + "; change the bandwidth or the clock");
    require(
        video.full() >= pilotHz() && video.width() >= pilotHz() / 20,
        "the corner must leave the pilot whole and lie 2 % or more below the cut-off");
    return this;
  }

  @Override
  public String name() {
    return "fastfax";
  }

  @Override
  public String description() {
    return "Fast Fax slow-scan TV (J. S. Gilstrap)";
  }

  /** From the start tone to the last pad, without the data header. */
  @Override
  public double seconds() {
    return (Layout.START_TONE + new Schedule(this).cycles()) / pilotHz()
        + (hasVis() ? Vis.SECONDS : 0);
  }

  @Override
  public Band channel() {
    return new Band(-sideband.lowerHz(clockHz, video.zero()), video.zero());
  }

  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.TRUCOLOR;
  }

  public double pilotHz() {
    return clockHz / Layout.TICKS;
  }

  @Internal
  public int chromaCycles() {
    return (lumaCycles + 1) / 2;
  }

  @Internal
  public int lineCycles() {
    return geometry.lineCycles(lumaCycles, color);
  }

  @Internal
  public int chromaCycle() {
    return geometry.chromaSyncCycle(lumaCycles) + geometry.syncGroup();
  }

  boolean hasVis() {
    return clockHz >= 9600;
  }

  /** The transmitter's response at a distance from the carrier. */
  @Internal
  public double gain(double hz) {
    return video.lowPass(hz) * sideband.gain(hz, clockHz);
  }

  /** The width of that response's steepest edge. */
  @Internal
  public double edgeHz() {
    return sideband == Sideband.DSB
        ? video.width()
        : Math.min(video.width(), 0.6 * -channel().lowHz());
  }
}
