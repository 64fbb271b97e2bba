package org.triscan.tv.receive.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.LeastSquares;
import org.triscan.dsp.math.Stats;
import org.triscan.tv.raster.Raster;

/** Measures the levels and edges of single syncs in video of one rate. */
record SyncLevels(Raster raster, double perSample, double microsecond) {
  private static final double EDGE_MICROSECONDS = 0.5;

  /**
   * A coupling capacitor makes the blanking level fall by a fixed share of each line's area. That
   * share is found by regression, and the integral that it took is put back.
   */
  void undoCoupling(RawFrame frame, int[] lines) {
    float[] x = frame.samples();
    double[] level =
        Arrays.stream(lines).mapToDouble(line -> backPorch(x, frame.starts()[line])).toArray();
    double depth =
        Stats.median(
            IntStream.range(0, lines.length)
                .mapToDouble(k -> level[k] - tip(x, frame.starts()[lines[k]]))
                .toArray());
    if (Stats.quantile(level, 0.98) - Stats.quantile(level, 0.02) < 0.004 * depth) {
      return;
    }
    double porch = (raster.timing().syncEnd() + raster.timing().activeStart()) / 2 * perSample;
    LeastSquares fit = new LeastSquares(2);
    List<double[]> steps = new ArrayList<>();
    for (int k = 0; k + 4 < lines.length; k += 4) {
      int from = (int) (frame.starts()[lines[k]] + porch);
      int to = (int) (frame.starts()[lines[k + 4]] + porch);
      steps.add(
          new double[] {
            level[k + 4] - level[k], Floats.mean(x, from, to) * (to - from), to - from
          });
      fit.add(level[k + 4] - level[k], steps.get(steps.size() - 1)[1], to - from);
    }
    double[] found = fit.solve();
    double before = steps.stream().mapToDouble(step -> Stats.square(step[0])).sum();
    double after =
        steps.stream()
            .mapToDouble(step -> Stats.square(step[0] - found[0] * step[1] - found[1] * step[2]))
            .sum();
    if (found[0] < 0 && steps.size() > 10 && after < 0.7 * before) {
      double lost = 0;
      for (int i = 0; i < x.length; i++) {
        double change = -found[0] * x[i] - found[1];
        x[i] += (float) (lost + change / 2);
        lost += change;
      }
    }
  }

  double backPorch(float[] x, double start) {
    return mean(
        x,
        start + raster.timing().syncEnd() * perSample + 0.3 * microsecond,
        start + raster.timing().activeStart() * perSample - 0.5 * microsecond);
  }

  double tip(float[] x, double start) {
    return mean(
        x,
        start + 0.4 * microsecond,
        start + raster.timing().syncEnd() * perSample - 0.4 * microsecond);
  }

  /** A tapered mean, which ringing and the burst do not move. */
  private static double mean(float[] x, double from, double to) {
    double sum = 0;
    double total = 0;
    double scale = 2 / (to - from);
    for (int i = Math.max(0, (int) Math.ceil(from)); i < to && i < x.length; i++) {
      double weight = Stats.square(1 - Stats.square((i - from) * scale - 1));
      sum += weight * x[i];
      total += weight;
    }
    return total > 0 ? sum / total : 0;
  }

  /**
   * Where an edge of a given rise crosses a level: there a window centred on it averages to that
   * level.
   */
  double edge(float[] x, double guess, double level, double rise) {
    double half = Math.max(EDGE_MICROSECONDS * microsecond, 3);
    double at = guess;
    for (int step = 0; step < 4; step++) {
      at -= Floats.clamp((mean(x, at - half, at + half) - level) / rise * half * 1.15, -half, half);
    }
    return at;
  }
}
