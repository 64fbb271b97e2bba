package org.triscan.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Internal;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;

/**
 * The frequency response that a received multiburst shows.
 *
 * @param luma the luma's gain at each of a grey multiburst's gratings
 * @param chroma the colour's gain at each of a coloured one's; for a grey one, the false colour
 *     that each gives
 * @param resolutionLines the black and white lines across the picture's width at which the gain has
 *     fallen to a tenth, or those of the finest grating
 */
@Internal
public record Multiburst(
    boolean coloured, List<Point> luma, List<Point> chroma, double resolutionLines) {
  private static final int GRATINGS = 8;
  private static final double LIMIT_DB = -20;

  /** A grating, in black and white lines across the picture's width, and its gain. */
  public record Point(double lines, double db) {}

  /** Nothing, unless the picture is one of the two patterns. */
  public static Optional<Multiburst> in(Picture picture) {
    float[][] mean = new float[3][picture.width()];
    float[][] power = new float[3][picture.width()];
    float[][] yuv = new float[3][picture.width()];
    int rows = picture.height() / 2;
    for (int y = rows / 2; y < rows / 2 + rows; y++) {
      picture.row(y, ColorMatrix.BT601, yuv);
      for (int plane = 0; plane < 3; plane++) {
        Floats.addScaled(mean[plane], yuv[plane], 1f / rows, picture.width());
        Floats.addProduct(power[plane], yuv[plane], yuv[plane], picture.width());
      }
    }
    List<Point> grey = response(mean[0], 1, 0.5);
    List<Point> colour = response(mean[1], TestPattern.CHROMA_SLOWER, TestPattern.CHROMA_AMPLITUDE);
    if (isPattern(grey, mean[0])) {
      // False colour changes its phase from row to row, so its power is measured.
      List<Point> cross =
          IntStream.range(0, GRATINGS)
              .mapToObj(
                  k ->
                      new Point(
                          grey.get(k).lines,
                          Stats.db(
                              (Floats.mean(
                                          power[1],
                                          from(k, picture.width()),
                                          to(k, picture.width()))
                                      + Floats.mean(
                                          power[2],
                                          from(k, picture.width()),
                                          to(k, picture.width())))
                                  / rows
                                  / 0.125)))
              .toList();
      return Optional.of(new Multiburst(false, grey, cross, limit(grey)));
    }
    return isPattern(colour, mean[0])
        ? Optional.of(new Multiburst(true, List.of(), colour, limit(colour)))
        : Optional.empty();
  }

  /** The coarse gratings are there at about full strength, and all lie on mid grey. */
  private static boolean isPattern(List<Point> response, float[] luma) {
    return response.subList(1, 4).stream().allMatch(point -> Math.abs(point.db) < 6)
        && IntStream.range(2, GRATINGS)
            .allMatch(
                k ->
                    Math.abs(Floats.mean(luma, from(k, luma.length), to(k, luma.length)) - 0.5)
                        < 0.2);
  }

  private static int from(int grating, int width) {
    return (int) ((grating + 0.12) * width / GRATINGS);
  }

  private static int to(int grating, int width) {
    return (int) ((grating + 0.88) * width / GRATINGS);
  }

  /** Fits a sine and a cosine to each grating, by least squares. */
  private static List<Point> response(float[] row, int slower, double amplitude) {
    List<Point> points = new ArrayList<>();
    for (int k = 0; k < GRATINGS; k++) {
      double cycles = TestPattern.burstCycles(k) / slower;
      Complex match = new Complex(0, 0);
      Complex twice = new Complex(0, 0);
      int count = to(k, row.length) - from(k, row.length);
      for (int x = from(k, row.length); x < to(k, row.length); x++) {
        Complex turn = new Complex(Trig.cos(x * cycles), Trig.sin(x * cycles));
        match = match.plus(turn.times((row[x] - (slower == 1 ? 0.5 : 0)) / count));
        twice = twice.plus(turn.times(turn).times(1.0 / count));
      }
      Complex fitted =
          match.plus(twice.times(match.conjugate()).times(-1)).times(2 / (1 - twice.power()));
      points.add(
          new Point(2 * cycles * row.length, Stats.db(fitted.power() / (amplitude * amplitude))));
    }
    return points;
  }

  /**
   * The finest limit counts, since a notch at the subcarrier is none. The gain is taken as straight
   * between two gratings.
   */
  private static double limit(List<Point> response) {
    int last =
        IntStream.range(0, GRATINGS).filter(k -> response.get(k).db > LIMIT_DB).max().orElseThrow();
    Point seen = response.get(last);
    Point lost = response.get(Math.min(GRATINGS - 1, last + 1));
    DoubleUnaryOperator gain = db -> Stats.powerRatio(db / 2);
    return last == GRATINGS - 1
        ? seen.lines
        : seen.lines
            + (lost.lines - seen.lines)
                * (gain.applyAsDouble(seen.db) - gain.applyAsDouble(LIMIT_DB))
                / (gain.applyAsDouble(seen.db) - gain.applyAsDouble(lost.db));
  }
}
