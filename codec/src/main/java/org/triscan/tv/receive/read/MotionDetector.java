package org.triscan.tv.receive.read;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.tv.raster.Raster;

/**
 * Tells where a picture has changed from one frame to another, without being fooled by the
 * subcarrier.
 */
public final class MotionDetector {
  /** Samples in a cell. */
  static final int CELL = 16;

  /**
   * A field is later than its frame's first if so many cells have made this share of their change
   * by then.
   */
  private static final int LEAST_MOVING_CELLS = 8;

  private static final double LATER = 0.3;

  private final Raster raster;
  private final int first;
  private final int cells;
  private final LineMap toCoarse;
  private final double coarseNoise;

  public MotionDetector(Raster raster) {
    this.raster = raster;
    first = Raster.MARGIN + (int) raster.timing().activeStart();
    cells = (int) Math.ceil((raster.timing().activeEnd() - raster.timing().activeStart()) / CELL);
    int reach = (int) raster.samples(2.4);
    toCoarse =
        new LineMap(
            raster.heldSamples(),
            cells,
            cell ->
                LineMap.sampled(centre(cell), reach, d -> Stats.square(Trig.cos(d / reach / 4))));
    coarseNoise = Math.sqrt(2 * 1.2 / reach);
  }

  private double centre(int cell) {
    return first + (cell + 0.5) * CELL;
  }

  public float[][] coarse(float[][] rows) {
    return toCoarse.apply(rows);
  }

  float[][] newMask() {
    return new float[raster.height()][cells];
  }

  /** The mean change between two frames, over the rows that both have. */
  static double distance(Frame a, Frame b) {
    double sum = 0;
    int count = 0;
    for (int y = 0; y < a.coarse().length; y += 5) {
      for (int cell = 0; a.valid(y) && b.valid(y) && cell < a.coarse()[y].length; cell++, count++) {
        sum += Math.abs(a.coarse()[y][cell] - b.coarse()[y][cell]);
      }
    }
    return count == 0 ? 1 : sum / count;
  }

  /** Lowers a row of the mask where coarse luma differs. That works between any two frames. */
  void compareCoarse(Frame a, Frame b, int y, float[] still) {
    float limit = (float) (0.004 + 4 * coarseNoise * Math.sqrt(a.locked().noise()));
    for (int cell = 0; cell < cells; cell++) {
      lower(still, cell, Math.abs(a.coarse()[y][cell] - b.coarse()[y][cell]) / limit);
    }
  }

  /**
   * Lowers it where anything differs, for a frame whose subcarrier has the same phase. That sees
   * fine detail and colour too.
   */
  void compareWhole(Frame a, Frame twin, int y, float[] still) {
    float[] mine = a.rows()[y];
    float[] other = twin.rows()[y];
    float limit = (float) (CELL * (1.5e-4 + 7 * a.locked().noise()));
    for (int cell = 0; cell < cells; cell++) {
      float sum = 0;
      for (int i = first + cell * CELL; still[cell] > 0 && i < first + (cell + 1) * CELL; i++) {
        sum += (mine[i] - other[i]) * (mine[i] - other[i]);
      }
      lower(still, cell, (1 + sum / limit) / 2);
    }
  }

  private static void lower(float[] still, int cell, float excess) {
    still[cell] = Floats.clamp(2 - excess, 0, still[cell]);
  }

  /**
   * Widens what moves by a cell and a few rows, since filters spread it that far. Rows that were
   * not compared stay out of it.
   */
  float[][] widened(float[][] still, boolean[] compared) {
    float[][] out = newMask();
    float[] column = new float[cells];
    for (int y = 0; y < out.length; y++) {
      if (!compared[y]) {
        continue;
      }
      System.arraycopy(still[y], 0, column, 0, cells);
      for (int row = Math.max(0, y - 2); row <= Math.min(out.length - 1, y + 2); row++) {
        for (int cell = 0; compared[row] && cell < cells; cell++) {
          column[cell] = column[cell] < still[row][cell] ? column[cell] : still[row][cell];
        }
      }
      for (int cell = 0; cell < cells; cell++) {
        out[y][cell] =
            Math.min(
                column[cell],
                Math.min(column[Math.max(0, cell - 1)], column[Math.min(cells - 1, cell + 1)]));
      }
    }
    return out;
  }

  /** The map from a row of the mask to positions in a held line. */
  LineMap spread(int count, IntToDoubleFunction position) {
    return new LineMap(
        cells,
        count,
        i ->
            LineMap.sampled(
                (position.applyAsDouble(i) - centre(0)) / CELL, 1, d -> 1 - Math.abs(d)));
  }

  /**
   * Whether moving things show the teeth that they get when each field is its own instant: rows of
   * one field agree, and the largest step lies between the last field's row and the first's. Fine
   * texture has such places too, but few of them.
   */
  boolean isCombed(Frame frame, List<Frame> around, float[][] still, boolean motionKnown) {
    int fields = raster.fields();
    float[][] coarse = frame.coarse();
    float floor = (float) (0.012 + 4 * coarseNoise * Math.sqrt(frame.locked().noise()));
    int toothed = 0;
    int busy = 0;
    for (int y = 0; fields > 1 && y + 3 * fields < coarse.length; y += fields) {
      boolean whole =
          frame.valid(y)
              && frame.valid(y + fields - 1)
              && frame.valid(y + 3 * fields)
              && frame.valid(y + 3 * fields - 1);
      for (int cell = 0; whole && cell < cells; cell++) {
        boolean teeth =
            still[y][cell] < 0.5
                && Math.abs(coarse[y + fields - 1][cell] - coarse[y + fields][cell]) > floor
                && changes(frame, around, y + fields - 1, cell, floor / 2);
        busy += teeth ? 1 : 0;
        for (int row = y; teeth && row < y + 3 * fields; row += fields) {
          float step = Math.abs(coarse[row + fields - 1][cell] - coarse[row + fields][cell]);
          teeth =
              step > floor + 2 * Math.abs(coarse[row][cell] - coarse[row + fields][cell])
                  && step > 0.7 * Math.abs(coarse[row][cell] - coarse[row + 1][cell]);
        }
        toothed += teeth ? 1 : 0;
      }
    }
    return toothed > (motionKnown ? 4 + 0.012 * busy : 40 + 0.05 * busy);
  }

  /**
   * Whether a cell of a row or the next may be moving. What is the same in every frame is texture.
   */
  private static boolean changes(Frame frame, List<Frame> around, int y, int cell, float least) {
    for (Frame other : around) {
      for (int row = y; row <= y + 1; row++) {
        if (other.valid(row)
            && Math.abs(other.coarse()[row][cell] - frame.coarse()[row][cell]) > least) {
          return true;
        }
      }
    }
    return around.stream().noneMatch(other -> other.valid(y) && other.valid(y + 1));
  }

  /** The deviation that noise gives a cell of coarse luma. */
  double coarseDeviation(Frame frame) {
    return coarseNoise * Math.sqrt(frame.locked().noise() / 2);
  }

  /** Where a cell starts in a held line. */
  int sampleOf(int cell) {
    return first + cell * CELL;
  }

  /**
   * Whether the second field lies between the first and the next frame's first, where those differ.
   * By regression it is then half way there, and in progressive video it is with the first. That
   * finds motion too small to show teeth. Texture that is new in every row seems half way there
   * too, but then so does the next frame's second field on the way back.
   */
  boolean hasLaterField(Frame frame, Frame next) {
    double forward = progress(frame, next);
    return forward > LATER && forward - Math.max(0, progress(next, frame)) > LATER / 2;
  }

  /**
   * The share of the way to another frame's first field that a frame's second has gone; 0 if too
   * little moves.
   */
  private double progress(Frame frame, Frame next) {
    double floor = 0.012 + 8 * coarseDeviation(frame);
    double along = 0;
    double whole = 0;
    int moving = 0;
    for (int y = 3; raster.fields() == 2 && y < raster.height() - 16; y += 2) {
      boolean valid =
          frame.valid(y - 1)
              && frame.valid(y)
              && frame.valid(y + 1)
              && next.valid(y - 1)
              && next.valid(y + 1);
      for (int cell = 1; valid && cell < cells - 1; cell++) {
        float above = frame.coarse()[y - 1][cell];
        float below = frame.coarse()[y + 1][cell];
        double change =
            (next.coarse()[y - 1][cell] + next.coarse()[y + 1][cell] - above - below) / 2;
        // At a horizontal edge the first field does not say what lies between its rows, and jitter
        // moves an upright one a little.
        if (Math.abs(change)
            > floor
                + 2 * Math.abs(above - below)
                + 0.025 * Math.abs(frame.coarse()[y][cell + 1] - frame.coarse()[y][cell - 1])) {
          along += (frame.coarse()[y][cell] - (above + below) / 2) * change;
          whole += change * change;
          moving++;
        }
      }
    }
    return moving >= LEAST_MOVING_CELLS ? along / whole : 0;
  }
}
