package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.tv.color.ArmstrongPm;
import org.triscan.tv.color.LinearMark;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.color.Subcarrier;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.LockedFrame;

/**
 * Tells whether SÉCAM in 7 MHz was sent with linear deviation: by its {@link LinearMark}, or where
 * noise hides that, by its colours.
 */
final class LinearDeviation {

  /** A mark must stand this many deviations above the noise. */
  private static final double SURE = 4;

  private static final int CELL_ROWS = 12;
  private static final int CELL_COLUMNS = 8;

  /** Colours this near the edge of the gamut are on it. */
  private static final double EDGE = 0.04;

  /**
   * The share of a picture that must lie on the edge, and how much rarer colours beyond it must be.
   */
  private static final double LEAST_ON_EDGE = 0.01;

  private static final double CLIFF = 20;

  private LinearDeviation() {}

  static boolean isLinear(ArmstrongPm system, Raster raster, LockedFrame frame) {
    return isMarked(raster, new Subcarrier(raster, system.subcarrierHz()), frame)
        .orElseGet(
            () -> {
              PmReceiver asLinear =
                  new PmReceiver(
                      new ArmstrongPm(system.subcarrierHz(), system.swap(), true),
                      raster,
                      PmDetector.PLL,
                      frame.noise());
              return frame.validRows() == raster.height()
                  && fitsGamut(
                      asLinear.notch(new Scan(frame.rows(), asLinear.lock(frame).keys(), 1)),
                      asLinear.grid(),
                      frame);
            });
  }

  /** Nothing, if there is too much noise to tell. */
  private static Optional<Boolean> isMarked(Raster raster, Subcarrier carrier, LockedFrame frame) {
    Raster.Timing timing = raster.timing();
    double[] found =
        frame.blankLines().entrySet().stream()
            .filter(line -> LinearMark.isOn(raster, line.getKey()))
            .mapToDouble(
                line -> {
                  Complex burst =
                      carrier.measure(line.getValue(), timing.burstStart(), timing.burstEnd());
                  return carrier
                          .measure(line.getValue(), timing.activeStart(), timing.activeEnd())
                          .times(Complex.unit(-burst.turns() - LinearMark.turns(line.getKey())))
                          .re()
                      * Math.sqrt(2);
                })
            .toArray();
    double mean = Stats.mean(found);
    double variance =
        Stats.mean(Arrays.stream(found).map(each -> Stats.square(each - mean)).toArray());

    double doubt = SURE * Math.sqrt(variance / found.length);
    boolean marked = mean > Math.max(LinearMark.AMPLITUDE / 2, doubt);
    return Optional.of(marked)
        .filter(verdict -> found.length > SURE && (marked || mean + doubt < LinearMark.AMPLITUDE));
  }

  /**
   * Taken as linear, a signal that is not gets colours more than twice as strong, which run on past
   * the gamut's edge. Those of one that is stop there.
   */
  private static boolean fitsGamut(Separated linear, ChromaGrid grid, LockedFrame frame) {
    int cells = 0;
    int onEdge = 0;
    int beyond = 0;
    for (int y = 0; y + CELL_ROWS <= frame.rows().length; y += CELL_ROWS) {
      for (int x = 2 * CELL_COLUMNS;
          frame.valid()[y] && x + 3 * CELL_COLUMNS <= grid.count();
          x += CELL_COLUMNS) {
        double[] rgb =
            ColorMatrix.TRUCOLOR.rgb(
                mean(linear.luma(), y, grid.position(x), grid.position(x + CELL_COLUMNS)),
                mean(linear.u(), y, x, x + CELL_COLUMNS),
                mean(linear.v(), y, x, x + CELL_COLUMNS));
        double low = Stats.quantile(rgb, 0);
        double high = Stats.quantile(rgb, 1);
        double excess = Math.max(-low, high - 1);
        cells++;
        onEdge += high - low > 0.4 && Math.abs(excess) <= EDGE ? 1 : 0;
        beyond += excess > EDGE ? 1 : 0;
      }
    }
    return onEdge > LEAST_ON_EDGE * cells && onEdge > CLIFF * (beyond + 1);
  }

  private static double mean(float[][] plane, int top, int from, int to) {
    return IntStream.range(top, top + CELL_ROWS)
            .mapToDouble(y -> Floats.mean(plane[y], from, to))
            .sum()
        / CELL_ROWS;
  }
}
