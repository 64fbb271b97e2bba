package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.BandedSystem;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Follows each ray's gain through time, by least squares against what each ray would carry. A
 * penalty on the gains' third difference smooths them, and its strength is whatever best predicts
 * the half of the signal that is held back. The carrier's phase steps at a jump, so the smoothing
 * stops there.
 */
final class GainFit {
  private static final double[] THIRD_DIFFERENCE = {1, -3, 3, -1};

  /**
   * The smoothing lengths tried, in cells. Beyond the last, doubles lose the data beside the
   * penalty.
   */
  private static final double[] LENGTHS = {1, 1.5, 2.2, 3.3, 5, 8, 12, 20, 35, 64};

  private final int rays;
  private final int cellSamples;
  private final int length;
  private final List<Run> runs = new ArrayList<>();
  private final Cell[] cells;
  private final double[] weights;

  /** The samples of a stretch, which are parted evenly among some of the cells. */
  private record Run(int from, int to, int firstCell, int cells) {
    int start(int cell) {
      return from + (int) ((long) (to - from) * cell / cells);
    }
  }

  /**
   * The sums that stand for a short stretch: of the rays' products with each other, with the
   * signal, and of its power.
   */
  private record Cell(Complex[][] gram, Complex[] match, double energy) {
    double error(double[] gains, int at) {
      double sum = energy;
      for (int r = 0; r < match.length; r++) {
        Complex gain = gain(gains, at + r).conjugate();
        sum -= 2 * gain.times(match[r]).re();
        for (int other = 0; other < match.length; other++) {
          sum += gain.times(gram[r][other]).times(gain(gains, at + other)).re();
        }
      }
      return Math.max(0, sum);
    }
  }

  /** Takes the signal and each ray's copy of what was sent, all whitened. */
  GainFit(Block received, List<Block> copies, Grid grid, int cellCycles) {
    rays = copies.size();
    cellSamples = cellCycles * grid.perCycle();
    length = received.length();
    List<Cell> all = new ArrayList<>();
    for (Grid.Stretch stretch : grid.stretches()) {
      Run run =
          new Run(
              stretch.first() * grid.perCycle(),
              stretch.end() * grid.perCycle(),
              all.size(),
              Math.max(THIRD_DIFFERENCE.length, (stretch.end() - stretch.first()) / cellCycles));
      runs.add(run);
      for (int c = 0; c < run.cells(); c++) {
        all.add(cell(received, copies, run.start(c), run.start(c + 1) - run.start(c)));
      }
    }
    cells = all.toArray(Cell[]::new);
    weights = new double[cells.length];
  }

  private static Cell cell(Block received, List<Block> copies, int at, int count) {
    int rays = copies.size();
    Cell cell =
        new Cell(
            new Complex[rays][rays],
            new Complex[rays],
            Complex.correlation(received, at, received, at, count).re());
    for (int r = 0; r < rays; r++) {
      cell.match()[r] = Complex.correlation(received, at, copies.get(r), at, count);
      for (int other = 0; other <= r; other++) {
        cell.gram()[r][other] =
            Complex.correlation(copies.get(other), at, copies.get(r), at, count);
        cell.gram()[other][r] = cell.gram()[r][other].conjugate();
      }
    }
    return cell;
  }

  private static Complex gain(double[] gains, int index) {
    return new Complex(gains[2 * index], gains[2 * index + 1]);
  }

  /** Each ray's gain at each sample, given about how much power a ray has. */
  List<Block> gains(double power) {
    weigh(c -> cells[c].energy());
    double[] rough = solve(LENGTHS[3], power, 1);
    weigh(c -> cells[c].error(rough, c * rays));
    double best = 0;
    double least = Double.MAX_VALUE;
    for (double smoothing : LENGTHS) {
      double[] tried = solve(smoothing, power, 2);
      double error = 0;
      for (int c = 1; c < cells.length; c += 2) {
        error += Math.sqrt(weights[c] * cells[c].error(tried, c * rays));
      }
      best = error < least ? smoothing : best;
      least = Math.min(least, error);
    }
    double[] gains = solve(best, power, 1);
    return IntStream.range(0, rays).mapToObj(ray -> sampled(gains, ray)).toList();
  }

  /** Stretches with much unexplained, as in fine detail or static, count for less. */
  private void weigh(IntToDoubleFunction error) {
    double[] errors = IntStream.range(0, cells.length).mapToDouble(error).toArray();
    double floor =
        0.3
                * Stats.median(
                    Arrays.stream(errors)
                        .filter(value -> value > 1e-6 * Stats.mean(errors))
                        .toArray())
            + 1e-30;
    Arrays.setAll(weights, c -> cellSamples / (errors[c] + floor));
  }

  private double[] solve(double smoothing, double power, int stride) {
    int width = 2 * rays;
    BandedSystem system = new BandedSystem(cells.length * width, 3 * width);
    double information = 0;
    for (int c = 0; c < cells.length; c += stride) {
      for (int r = 0; r < rays; r++) {
        int row = c * width + 2 * r;
        system.addRight(row, weights[c] * cells[c].match()[r].re());
        system.addRight(row + 1, weights[c] * cells[c].match()[r].im());
        for (int other = 0; other <= r; other++) {
          Complex value = cells[c].gram()[r][other].times(weights[c]);
          int column = c * width + 2 * other;
          system.add(row, column, value.re());
          system.add(row + 1, column + 1, value.re());
          system.add(row + 1, column, value.im());
          system.add(row, column + 1, -value.im());
        }
      }
      information += weights[c] * cells[c].gram()[0][0].re() * stride / cells.length;
    }
    double penalty = information * StrictMath.pow(smoothing, 6);
    for (Run run : runs) {
      int end = (run.firstCell() + run.cells()) * width;
      for (int unknown = run.firstCell() * width; unknown < end; unknown++) {
        // Where the signal says nothing of a ray, it is taken to be weak.
        system.add(unknown, unknown, 1 / (3 * smoothing * power));
        for (int a = 0; a < 4 && unknown + 3 * width < end; a++) {
          for (int b = 0; b <= a; b++) {
            system.add(
                unknown + a * width,
                unknown + b * width,
                penalty * THIRD_DIFFERENCE[a] * THIRD_DIFFERENCE[b]);
          }
        }
      }
    }
    return system.solve();
  }

  /** Straight lines between the cells. Outside the runs a gain stays as it was in the nearest. */
  private Block sampled(double[] gains, int ray) {
    Block out = Block.allocate(length, true);
    for (int k = 0, i = 0; k < runs.size(); k++) {
      Run run = runs.get(k);
      int end = k + 1 < runs.size() ? (run.to() + runs.get(k + 1).from()) / 2 : length;
      double cellsPerSample = (double) run.cells() / (run.to() - run.from());
      for (; i < end; i++) {
        double position =
            (Floats.clamp(i, run.from(), run.to()) - run.from() + 0.5) * cellsPerSample - 0.5;
        int cell = Floats.clamp((int) position, 0, run.cells() - 2);
        int at = 2 * ((run.firstCell() + cell) * rays + ray);
        double along = position - cell;
        out.re()[i] = (float) (gains[at] + along * (gains[at + 2 * rays] - gains[at]));
        out.im()[i] = (float) (gains[at + 1] + along * (gains[at + 1 + 2 * rays] - gains[at + 1]));
      }
    }
    return out;
  }
}
