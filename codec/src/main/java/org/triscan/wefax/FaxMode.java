package org.triscan.wefax;

import java.util.List;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Internal;
import org.triscan.signal.Mode;

/**
 * A weather fax.
 *
 * @param ioc the index of cooperation, which gives the line's width
 * @param height a chart may have any; the listed modes have that of a usual one
 */
@Internal
public record FaxMode(int ioc, int linesPerMinute, int height) implements Mode {
  public static final List<FaxMode> ALL =
      List.of(new FaxMode(576, 120, 1200), new FaxMode(288, 120, 600));

  /** The commonest first. */
  public static final List<Integer> SPEEDS = List.of(120, 60, 90, 240);

  static final double CENTRE_HZ = 1900;

  /** From the centre to white, and to black; and the same on long wave. */
  static final double SHIFT_HZ = 400;

  static final double NARROW_SHIFT_HZ = 150;
  static final double STOP_HZ = 450;
  static final double TONE_SECONDS = 5;
  static final double PHASING_SECONDS = 30;

  /** After the stop tone. */
  static final double BLACK_SECONDS = 10;

  /** The phasing pulse's share of a line. */
  static final double PULSE = 0.05;

  /** The longest chart. The receiver cuts a longer one in parts, so that its memory is bounded. */
  static final double LONGEST_SECONDS = 2700;

  /** The setting that sends at another speed. */
  public record Speed(int linesPerMinute) {}

  @Override
  public String name() {
    return "wefax" + ioc;
  }

  @Override
  public String description() {
    return "Weather fax, IOC " + ioc;
  }

  @Override
  public int width() {
    return (int) Math.round(Math.PI * ioc);
  }

  @Override
  public double seconds() {
    return 2 * TONE_SECONDS + PHASING_SECONDS + height * lineSeconds();
  }

  @Override
  public Band channel() {
    return new Band(-1600, 1400);
  }

  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.BT601;
  }

  double lineSeconds() {
    return 60.0 / linesPerMinute;
  }

  /** How often the start signal goes from black to white. */
  double startHz() {
    return ioc == 576 ? 300 : 675;
  }
}
