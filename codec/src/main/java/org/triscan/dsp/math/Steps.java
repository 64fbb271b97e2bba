package org.triscan.dsp.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the jumps in a series of timing errors, where a sound card lost samples. */
public final class Steps {
  private Steps() {}

  /**
   * The indices at which a new level starts, with 0 first and the length last.
   *
   * @param least the smallest jump that counts, however clean the series
   * @param reach how many values on each side must agree
   */
  public static int[] bounds(double[] errors, double least, int reach) {
    int count = errors.length;
    double[] changes = new double[Math.max(0, count - 1)];
    for (int i = 0; i < changes.length; i++) {
      changes[i] = Math.abs(errors[i + 1] - errors[i]);
    }
    double[] jitter = Stats.runningMedian(changes, 3 * reach);
    double[] jump = new double[count + 1];
    for (int i = 2; i < count - 1; i++) {
      double before = Stats.median(Arrays.copyOfRange(errors, Math.max(0, i - reach), i));
      double after = Stats.median(Arrays.copyOfRange(errors, i, Math.min(count, i + reach)));
      double margin = 12 / Math.sqrt(Math.min(reach, Math.min(i, count - i)));
      jump[i] =
          Math.abs(after - before) > Math.max(least, margin * jitter[i - 1]) ? after - before : 0;
    }
    IntStream.Builder bounds = IntStream.builder().add(0);
    for (int i = 1; i < count; i++) {
      if (jump[i] != 0) {
        // A median sees the jump from several places; it lies where the series itself moves most
        // that way.
        double sign = Math.signum(jump[i]);
        int best = i;
        for (; jump[i] * sign > 0; i++) {
          if ((errors[i] - errors[i - 1]) * sign > (errors[best] - errors[best - 1]) * sign) {
            best = i;
          }
        }
        bounds.add(best);
        i--;
      }
    }
    return bounds.add(count).build().toArray();
  }

  /**
   * The indices at which a noisy series changes sign for good. A change must gain {@code cost} in
   * the sum of the values with their signs.
   */
  public static List<Integer> signChanges(double[] values, double cost) {
    boolean[][] changed = new boolean[values.length][2];
    double[] totals = new double[2];
    for (int i = 0; i < values.length; i++) {
      double[] before = totals.clone();
      for (int sign = 0; sign < 2; sign++) {
        changed[i][sign] = before[1 - sign] - cost > before[sign];
        totals[sign] =
            Math.max(before[sign], before[1 - sign] - cost)
                + (sign == 0 ? values[i] : -values[i]) / 2;
      }
    }
    List<Integer> changes = new ArrayList<>();
    for (int i = values.length - 1, sign = totals[0] >= totals[1] ? 0 : 1; i >= 0; i--) {
      if (changed[i][sign]) {
        changes.add(0, i);
        sign = 1 - sign;
      }
    }
    return changes;
  }
}
