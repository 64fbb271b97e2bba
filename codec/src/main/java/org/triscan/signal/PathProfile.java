package org.triscan.signal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Stats;

/** The rays that a signal came by, with each one's level at equal steps through the picture. */
public record PathProfile(double startSeconds, double stepSeconds, List<Ray> rays) {
  /**
   * One ray. Levels are in dB from the mean power of all.
   *
   * @param delaySeconds after the first ray
   * @param spreadHz twice the deviation of its Doppler spectrum, as ITU-R F.1487 states it
   */
  public record Ray(double delaySeconds, double levelDb, double spreadHz, float[] levelsDb) {}

  /** Weaker rays than this, in dB, are left out: they are more often the fit's than the path's. */
  private static final double WEAKEST_DB = -22;

  /** From each ray's delay and its complex gain at the steps. */
  public static PathProfile of(
      double startSeconds, double stepSeconds, double[] delaysSeconds, List<Block> gains) {
    double total = gains.stream().mapToDouble(Block::meanPower).sum() + 1e-30;
    List<Integer> kept =
        IntStream.range(0, gains.size())
            .filter(r -> Stats.db(gains.get(r).meanPower() / total) > WEAKEST_DB)
            .boxed()
            .sorted(Comparator.comparingDouble(r -> delaysSeconds[r]))
            .toList();
    List<Ray> rays = new ArrayList<>();
    for (int r : kept) {
      Block gain = gains.get(r);
      float[] levels = new float[gain.length()];
      for (int i = 0; i < levels.length; i++) {
        levels[i] = (float) Stats.db(gain.power(i) / total);
      }
      rays.add(
          new Ray(
              delaysSeconds[r] - delaysSeconds[kept.get(0)],
              Stats.db(gain.meanPower() / total),
              spread(gain) / stepSeconds,
              levels));
    }
    return new PathProfile(startSeconds, stepSeconds, rays);
  }

  /**
   * In cycles a step. A Gaussian spectrum's width shows in how quickly the gain stops resembling
   * itself.
   */
  private static double spread(Block gain) {
    int count = gain.length() - 1;
    double alike =
        Complex.correlation(gain, 1, gain, 0, count).abs()
            / (Math.sqrt(
                    Complex.correlation(gain, 0, gain, 0, count).re()
                        * Complex.correlation(gain, 1, gain, 1, count).re())
                + 1e-30);
    return Math.sqrt(2 * Math.max(0, 1 - alike)) / Math.PI;
  }
}
