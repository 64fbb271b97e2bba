package org.triscan.tv.receive.read;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.triscan.tv.raster.Raster;

/**
 * Finds short dropouts: runs of a row that are like nothing around them. The rows above and below
 * in the field agree on another level there, and so do the frames before and after. A thin line
 * that moves is as lonely, but the frames beside have one like it.
 */
public record StreakFinder(Raster raster, MotionDetector cells) {
  /**
   * How far a run must stand out at its worst, in units of white; its ends reach out to a third of
   * that.
   */
  private static final double LEAST_CONTRAST = 0.12;

  private static final double DEVIATIONS = 7;

  /** Luma this far outside black and white is no picture's. */
  private static final double OUT_OF_RANGE = 0.15;

  /** The most neighbouring lines that one scratch is taken to spoil. */
  private static final int MOST_LINES = 5;

  /** How far a thin line may move from one frame to the next. */
  private static final int MOVING_ROWS = 24;

  private static final int MOVING_CELLS = 4;

  /** A tape's heads change over in the last rows. */
  private static final int HEAD_SWITCH_ROWS = 16;

  public List<Streak> in(Frame frame, List<Frame> beside) {
    double limit = LEAST_CONTRAST + DEVIATIONS * cells.coarseDeviation(frame);
    List<Streak> found = new ArrayList<>();
    int count = frame.coarse()[0].length;
    for (int y = raster.hasHalfLines() ? 1 : 0; y < raster.height() - 1; y++) {
      for (int cell = 1; frame.valid(y) && cell < count - 1; cell++) {
        double contrast = standsOut(frame, y, cell, limit) ? contrast(frame, y, cell) : 0;
        if (Math.abs(contrast) > limit && isSpoilt(frame, beside, y, cell, contrast)) {
          int from = end(frame, y, cell, -1, limit / 3);
          cell = end(frame, y, cell, 1, limit / 3);
          found.add(new Streak(y, cells.sampleOf(from), cells.sampleOf(cell + 1)));
        }
      }
    }
    return found;
  }

  /** A quick test: where the row above is the other field's, a spoilt cell is unlike it. */
  private boolean standsOut(Frame frame, int y, int cell, double limit) {
    return raster.fields() == 1
        || y == 0
        || !frame.valid(y - 1)
        || Math.abs(frame.coarse()[y][cell] - frame.coarse()[y - 1][cell]) > limit / 2;
  }

  public boolean isAtHeadSwitch(Frame frame, int row) {
    return row >= raster.height() - HEAD_SWITCH_ROWS && frame.locked().isFromTape();
  }

  private int end(Frame frame, int y, int cell, int direction, double least) {
    int end = cell;
    while (end + direction >= 0
        && end + direction < frame.coarse()[y].length
        && Math.abs(contrast(frame, y, end + direction)) > least) {
      end += direction;
    }
    return end;
  }

  /**
   * How far a cell lies beyond the field's rows both above and below, or 0. A dropout may take
   * several lines, so several rows have a say on each side.
   */
  private double contrast(Frame frame, int y, int cell) {
    double up = step(frame, y, cell, -raster.fields());
    double down = step(frame, y, cell, raster.fields());
    if (Double.isNaN(up) || Double.isNaN(down)) {
      return Double.isNaN(up) && Double.isNaN(down) ? 0 : Double.isNaN(up) ? down : up;
    }
    return up * down <= 0 ? 0 : Math.abs(up) < Math.abs(down) ? up : down;
  }

  private static double step(Frame frame, int y, int cell, int rows) {
    double step = Double.NaN;
    for (int other = y + rows;
        Math.abs(other - y) <= MOST_LINES * Math.abs(rows)
            && other >= 0
            && other < frame.coarse().length;
        other += rows) {
      double own = frame.coarse()[y][cell] - frame.coarse()[other][cell];
      step = frame.valid(other) && !(Math.abs(step) >= Math.abs(own)) ? own : step;
    }
    return step;
  }

  private boolean isSpoilt(Frame frame, List<Frame> beside, int y, int cell, double contrast) {
    float level = frame.coarse()[y][cell];
    BiPredicate<Frame, Integer> differs =
        (other, row) ->
            row < 0 || !other.valid(row) || (level - other.coarse()[row][cell]) / contrast > 0.5;
    if (!(differs.test(frame, y - 1) && differs.test(frame, y + 1)) && raster.fields() > 1) {
      return false;
    }
    if (isAtHeadSwitch(frame, y)) {
      return false;
    }
    List<Frame> witnesses = beside.stream().filter(other -> other.valid(y)).toList();
    return Math.abs(level - 0.5) > 0.5 + OUT_OF_RANGE + DEVIATIONS * cells.coarseDeviation(frame)
        || (!witnesses.isEmpty()
            && witnesses.stream().allMatch(other -> differs.test(other, y))
            && !witnesses.stream().allMatch(other -> hasLineLike(other, y, cell, contrast, level)));
  }

  /** Whether a frame has a lonely run of this sign nearby, at about this level. */
  private boolean hasLineLike(Frame other, int y, int cell, double contrast, double level) {
    for (int row = Math.max(0, y - MOVING_ROWS);
        row <= Math.min(raster.height() - 1, y + MOVING_ROWS);
        row++) {
      for (int near = Math.max(0, cell - MOVING_CELLS);
          other.valid(row) && near <= Math.min(other.coarse()[row].length - 1, cell + MOVING_CELLS);
          near++) {
        if (contrast(other, row, near) / contrast > 0.5
            && Math.abs(other.coarse()[row][near] - level) < Math.abs(contrast) / 2) {
          return true;
        }
      }
    }
    return false;
  }
}
