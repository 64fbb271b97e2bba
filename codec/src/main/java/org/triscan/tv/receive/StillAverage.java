package org.triscan.tv.receive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Denoiser;
import org.triscan.picture.Noise;
import org.triscan.picture.Picture;
import org.triscan.picture.Planes;
import org.triscan.tv.TvMode;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.receive.read.FrameDecoder;

/** The mean of a run of frames that show the same picture. Each further frame lowers its noise. */
final class StillAverage {
  private static final int BLOCK = 8;
  private static final double MOST_UNREST = 0.06;

  /** The share of a picture that may differ before it is another picture. */
  private static final double TOLERATED = 0.001;

  /** A tape's heads change over in the last rows, differently in every field. */
  private static final int HEAD_SWITCH_ROWS = 14;

  /** The rows of each field in which a small change is looked for. */
  private static final int DETAIL_ROWS = 4;

  /** What the subcarrier and rounding leave in coarse luma. */
  private static final double LEAST_CHANGE = 0.008;

  /** How far jitter may move an edge, in cells. */
  private static final double JITTER_CELLS = 0.05;

  private final TvMode mode;
  private final Picture sum;
  private final float[] weights;
  private final int[] counts;
  private final Frame first;
  private final float[][][] firstSeen;
  private Frame last;
  private boolean hasWhole;

  StillAverage(TvMode mode, FrameDecoder.Decoded first) {
    this.mode = mode;
    sum = Picture.black(mode.raster().width(), mode.raster().height());
    weights = new float[sum.height()];
    counts = new int[sum.height()];
    firstSeen = new float[sum.height()][][];
    this.first = first.frame();
    last = first.frame();
    add(first);
  }

  Frame first() {
    return first;
  }

  Frame last() {
    return last;
  }

  boolean hasWhole() {
    return hasWhole;
  }

  /** Whether more than one frame went into it. */
  boolean hasSeveral() {
    return last.locked().start() > first.locked().start();
  }

  boolean complete() {
    return Arrays.stream(counts).filter(count -> count == 0).count() <= 2;
  }

  /**
   * Whether a frame shows what the run began with. Colour is judged loosely, since one frame leaves
   * luma in it.
   */
  boolean matches(FrameDecoder.Decoded next) {
    int fields = mode.raster().fields();
    double limit = 0.02 + 0.6 * Math.sqrt(next.frame().locked().noise());
    DoubleStream.Builder lumas = DoubleStream.builder();
    DoubleStream.Builder colours = DoubleStream.builder();
    for (int top = 0;
        top + BLOCK * fields <= sum.height() - HEAD_SWITCH_ROWS;
        top += top % fields == fields - 1 ? (BLOCK - 1) * fields + 1 : 1) {
      float[][] change = new float[3][next.frame().coarse()[0].length];
      int rows = 0;
      boolean fromFrameComb = false;
      for (int y = top; y < top + BLOCK * fields; y += fields) {
        if (firstSeen[y] != null && next.weights()[y] > 0) {
          float[][] now = cells(next, y);
          for (int plane = 0; plane < 3; plane++) {
            Floats.addScaled(change[plane], now[plane], 1f / BLOCK, now[plane].length);
            Floats.addScaled(change[plane], firstSeen[y][plane], -1f / BLOCK, now[plane].length);
          }
          rows++;
          fromFrameComb |= next.weights()[y] > FrameDecoder.SPATIAL_WEIGHT;
        }
      }
      for (int cell = 0; rows == BLOCK && cell < change[0].length; cell++) {
        lumas.add(change[0][cell]);
        colours.add(
            (Math.abs(change[1][cell]) + Math.abs(change[2][cell])) / (fromFrameComb ? 7 : 30));
      }
    }
    double[] luma = lumas.build().toArray();
    return outliers(luma, limit) + outliers(colours.build().toArray(), limit)
            <= TOLERATED * luma.length
        && !(hasWhole
            && next.frame().isWhole()
            && changesInEveryField(next.frame(), 6 * unrest(luma) + Math.abs(Stats.median(luma))));
  }

  /**
   * Whether some place, however small, has changed by more than noise explains. A click or a
   * dropout spoils one field, and a new picture changes all of them the same way.
   */
  private boolean changesInEveryField(Frame next, double unrest) {
    int fields = Math.max(2, mode.raster().fields());
    int rows = DETAIL_ROWS * fields;
    double noise = Math.max(first.locked().noise(), next.locked().noise());
    double limit = LEAST_CHANGE + 0.8 * Math.sqrt(noise) + unrest;
    for (int top = fields; top + rows <= sum.height() - HEAD_SWITCH_ROWS; top += rows / 2) {
      for (int cell = 1; cell + 1 < next.coarse()[top].length; cell++) {
        int votes = 0;
        for (int field = 0; field < fields && Math.abs(votes) == field; field++) {
          double change = 0;
          double edge = 0;
          for (int y = top + field; y < top + rows; y += fields) {
            if (firstSeen[y] != null && next.valid(y)) {
              float[] before = firstSeen[y][0];
              change += next.coarse()[y][cell] - before[cell];
              edge += Math.abs(before[cell + 1] - before[cell - 1]) / 2;
            }
          }
          votes +=
              Math.abs(change) > DETAIL_ROWS * limit + JITTER_CELLS * edge
                  ? (int) Math.signum(change)
                  : 0;
        }
        if (Math.abs(votes) == fields) {
          return true;
        }
      }
    }
    return false;
  }

  /** How far the changes usually lie from their median. */
  private static double unrest(double[] changes) {
    double middle = Stats.median(changes);
    return Stats.quantile(
        Arrays.stream(changes).map(change -> Math.abs(change - middle)).toArray(), 0.7);
  }

  /** Hum and jitter change every part a little, and so raise the limit. */
  private static long outliers(double[] changes, double limit) {
    double allowed = limit + Math.min(MOST_UNREST, 6 * unrest(changes));
    return Arrays.stream(changes).filter(change -> Math.abs(change) > allowed).count();
  }

  void add(FrameDecoder.Decoded next) {
    // Rows beside a loss may be spoilt, so later frames are held against a whole one.
    if (!hasWhole && next.frame().isWhole()) {
      hasWhole = true;
      Arrays.fill(firstSeen, null);
    }
    for (int y = 0; y < weights.length; y++) {
      if (next.weights()[y] > 0) {
        for (int plane = 0; plane < 3; plane++) {
          Floats.addScaled(
              sum.planes().get(plane)[y],
              next.picture().planes().get(plane)[y],
              next.weights()[y],
              sum.width());
        }
        weights[y] += next.weights()[y];
        counts[y]++;
        firstSeen[y] = firstSeen[y] == null ? cells(next, y) : firstSeen[y];
      }
    }
    last = next.frame();
  }

  /**
   * The mean, less the noise of the given density: its variance for each hertz of video, in one
   * frame.
   */
  Picture picture(double density, double chromaGain, Workers workers) {
    List<float[][]> planes = sum.planes(mode.matrix());
    Raster raster = mode.raster();
    double pixelHz = raster.rateHz() / raster.pixelSamples();
    float[][] variance = new float[weights.length][sum.width()];
    for (int y = 0; y < weights.length; y++) {
      Arrays.fill(variance[y], (float) (density * pixelHz / 2 / Math.max(1, counts[y])));
    }
    List<float[][]> clean =
        workers.map(
            3,
            plane -> {
              float[][] rows = planes.get(plane);
              for (int y = 0; y < rows.length; y++) {
                Floats.scale(rows[y], weights[y] > 0 ? 1 / weights[y] : 0, rows[y].length);
              }
              fillMissing(rows, weights);
              Slope band = plane == 0 ? raster.luma() : new Slope(1.2e6, 3e6);
              return Denoiser.clean(
                  rows,
                  Noise.shaped(
                      variance,
                      cycles -> band.at(cycles * pixelHz) * (plane == 0 ? 1 : chromaGain)));
            });
    return Picture.from(mode.matrix(), clean.get(0), clean.get(1), clean.get(2));
  }

  /** Interpolates the rows of weight 0. */
  static void fillMissing(float[][] plane, float[] weights) {
    boolean[] yes = new boolean[plane[0].length];
    boolean[] no = new boolean[yes.length];
    Arrays.fill(yes, true);
    Planes.fillGaps(
        plane,
        IntStream.range(0, weights.length)
            .mapToObj(y -> weights[y] > 0 ? yes : no)
            .toArray(boolean[][]::new),
        0);
  }

  /**
   * A row in coarse cells. Luma is taken from the signal, where no separator's faults can change
   * it.
   */
  private static float[][] cells(FrameDecoder.Decoded decoded, int y) {
    float[] luma = decoded.frame().coarse()[y];
    float[][] out = new float[3][luma.length];
    int width = decoded.picture().width();
    for (int plane = 0; plane < 3; plane++) {
      for (int cell = 1; cell + 1 < luma.length; cell++) {
        out[plane][cell] =
            (float)
                Floats.mean(
                    decoded.picture().planes().get(plane)[y],
                    (cell - 1) * width / luma.length,
                    (cell + 2) * width / luma.length);
      }
    }
    ColorMatrix.YUV.fromRgb(out[0], out[1], out[2], luma.length);
    out[0] = luma;
    return out;
  }

  /** How its rows came, in noise of the given density. */
  TvVerdict.Rows rows(double density, boolean denoised) {
    double combed =
        IntStream.range(0, weights.length)
            .mapToDouble(y -> Math.min(1, weights[y]))
            .average()
            .orElse(0);
    return new TvVerdict.Rows(counts, combed, density, last.locked().jitterSeconds(), denoised);
  }
}
