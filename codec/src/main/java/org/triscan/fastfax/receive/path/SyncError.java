package org.triscan.fastfax.receive.path;

import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * What an envelope has in its syncs that should not be there.
 *
 * @param power the mean on Q, on the scale of the carrier's
 * @param repeating the part of that which is the same from line to line
 * @param slow the part of that which lies well below the pilot, where a picture has most of its
 *     power
 * @param patterned whether it is more than noise: it repeats from line to line, or gathers at the
 *     pilot, as an echo's or a filter's does
 */
public record SyncError(double power, double repeating, double slow, boolean patterned) {
  /** An error below this is under half an 8-bit step of luma. */
  private static final double VISIBLE = 2e-4;

  /** The share of the error that must repeat. Over a hundred lines, noise gives a third of it. */
  private static final double REPEATING = 0.1;

  /** How many times its share of white noise the pilot's frequency must have. */
  private static final double GATHERED = 2.5;

  /** The worst few syncs are left out, since a dropout says nothing of the path. */
  private static final double KEPT = 0.9;

  public static SyncError of(Envelope envelope) {
    FastFax format = envelope.format();
    List<Block> tops =
        new Schedule(format)
            .syncs()
            .filter(cycle -> envelope.received(cycle + format.geometry().pad()))
            .mapToObj(
                cycle ->
                    envelope
                        .rest()
                        .slice(
                            (cycle + format.geometry().pad()) * Layout.TICKS,
                            format.geometry().hSync() * Layout.TICKS))
            .toList();
    double limit =
        Stats.quantile(Stats.values(tops, top -> Block.real(top.im()).meanPower()), KEPT);
    // Luma changes sign on every line, so its echo repeats on every second one.
    int apart = format.color() ? 4 : 2;
    double energy = 1e-30;
    double repeated = 0;
    double slow = 0;
    double atPilot = 0;
    int count = 0;
    for (int i = 0; i < tops.size(); i++) {
      float[] error = tops.get(i).im();
      if (Block.real(error).meanPower() <= limit) {
        energy += Floats.dot(error, error);
        if (i >= apart && Block.real(tops.get(i - apart).im()).meanPower() <= limit) {
          float[] earlier = tops.get(i - apart).im();
          repeated += Floats.dot(error, earlier);
          // A mean over a cycle holds no pilot. The outer cycles hold the pulse's edges.
          for (int at = Layout.TICKS; at + Layout.TICKS < error.length; at += Layout.TICKS) {
            slow +=
                Layout.TICKS
                    * Floats.mean(error, at, at + Layout.TICKS)
                    * Floats.mean(earlier, at, at + Layout.TICKS);
          }
        }
        atPilot +=
            2
                * Fft.of(Block.real(error), error.length).power(format.geometry().hSync())
                / error.length;
        count++;
      }
    }
    double power = energy / Math.max(1, count) / (format.geometry().hSync() * Layout.TICKS);
    double whiteShare = format.pilotHz() / format.video().zero() / format.geometry().hSync();
    return new SyncError(
        power,
        power * repeated / energy,
        power * slow / energy,
        power > VISIBLE
            && (repeated > REPEATING * energy || atPilot > GATHERED * whiteShare * energy));
  }
}
