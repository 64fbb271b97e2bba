package org.triscan.fastfax.receive.path;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.signal.Dropout;

/**
 * How good each cycle of a received envelope is.
 *
 * @param noise the variance that noise adds to Q, averaged over some cycles around
 * @param lost where a dropout or an impulse has left nothing worth keeping
 * @param usualNoise the median of {@code noise}
 * @param colour its relative density, by frequency in hertz
 */
public record Quality(
    float[] noise, boolean[] lost, double usualNoise, DoubleUnaryOperator colour) {
  private static final int SHORT_REACH = 1;
  private static final int LONG_REACH = 16;

  /** An error of this power is as large as the picture itself. */
  private static final double RUINOUS = 3;

  /** The least error that counts as an impulse. */
  private static final double IMPULSE = 0.25;

  /** Measures an envelope whose {@code rest} has been filtered to its channel. */
  public static Quality of(Envelope envelope, Block filtered) {
    int cycles = envelope.seconds().length;
    boolean bothSidebands = envelope.format().sideband() == Sideband.DSB;
    float[] power = new float[cycles];
    float[] level = new float[cycles];
    float[] error = bothSidebands ? filtered.re() : filtered.im();
    for (int cycle = 0; cycle < cycles; cycle++) {
      for (int i = cycle * TICKS; i < (cycle + 1) * TICKS; i++) {
        power[cycle] += error[i] * error[i] / TICKS;
        level[cycle] += bothSidebands ? error[i] / TICKS : 0;
      }
    }
    if (!bothSidebands) {
      power = fromSyncs(envelope, power);
    }
    float[] noise = Floats.boxMean(power, LONG_REACH);
    float[] burst = Floats.boxMean(power, SHORT_REACH);
    float[] carrierError = Floats.boxMean(level, LONG_REACH);
    double usual =
        Stats.median(
            IntStream.range(0, cycles)
                .filter(cycle -> cycle % LONG_REACH == 0 && envelope.received(cycle))
                .mapToDouble(cycle -> noise[cycle])
                .toArray());
    boolean[] lost = new boolean[cycles];
    // A fade raises the noise for a long time and is not a dropout, so bursts are judged against
    // their surroundings.
    int stride = 4 * LONG_REACH;
    double[] around =
        Stats.runningMedian(
            IntStream.range(0, cycles / stride + 1)
                .mapToDouble(i -> noise[Math.min(cycles - 1, i * stride)])
                .toArray(),
            4);
    for (int cycle = 0; cycle < cycles; cycle++) {
      boolean ruined =
          burst[cycle] > IMPULSE + 6 * around[cycle / stride]
              || (noise[cycle] > RUINOUS + 2 * usual && burst[cycle] > IMPULSE);
      if (!envelope.received(cycle) || ruined || carrierError[cycle] < -0.7) {
        Arrays.fill(lost, Math.max(0, cycle - 1), Math.min(cycles, cycle + 2), true);
      }
    }
    for (int cycle = 0; cycle < cycles; cycle++) {
      power[cycle] = lost[cycle] ? (float) usual : power[cycle];
    }
    return new Quality(Floats.boxMean(power, 4 * LONG_REACH), lost, usual, hz -> 1);
  }

  /**
   * With one sideband I is not free of picture, so each stretch takes the worse of the syncs at its
   * two ends.
   */
  private static float[] fromSyncs(Envelope envelope, float[] power) {
    FastFax format = envelope.format();
    List<Integer> syncs = new Schedule(format).syncs().boxed().toList();
    double[] noise =
        Stats.values(
            syncs,
            cycle ->
                Floats.mean(
                    power, cycle + 2, cycle + envelope.format().geometry().syncGroup() - 2));
    double[] typical = Stats.runningMedian(noise, 4);
    float[] out = new float[power.length];
    for (int i = 0; i < noise.length; i++) {
      double worst = Math.max(noise[i], noise[Math.min(i + 1, noise.length - 1)]);
      Arrays.fill(
          out,
          syncs.get(i),
          i + 1 < noise.length ? syncs.get(i + 1) : out.length,
          (float) (worst > IMPULSE + 3 * typical[i] ? 2 * RUINOUS + worst : typical[i]));
    }
    return out;
  }

  /**
   * The stretches of picture lines lost between the first and the last cycle received, and each
   * jump, however little it cost.
   */
  public List<Dropout> dropouts(Envelope envelope) {
    FastFax format = envelope.format();
    Schedule schedule = new Schedule(format);
    int first = 0;
    int last = lost.length - 1;
    while (first < last && lost[first]) {
      first++;
    }
    while (last > first && lost[last]) {
      last--;
    }
    double[] jumps = envelope.jumpSeconds();
    List<Dropout> found = new ArrayList<>();
    for (int field = 1; field <= Layout.FIELDS; field++) {
      int end = Math.min(last, schedule.pulseCycle(field + 1));
      int firstLine = schedule.slot(field, 0).cycle();
      for (int cycle = Math.max(first, field == 1 ? 0 : schedule.pulseCycle(field));
          cycle < end;
          cycle++) {
        int start = cycle;
        int count = 0;
        double jumped = 0;
        for (int scan = cycle;
            (lost[start] || jumps[start] != 0)
                && scan < end
                && scan - cycle < format.lineCycles() / 2;
            scan++) {
          count += lost[scan] && scan >= firstLine ? 1 : 0;
          jumped += Math.abs(jumps[scan]);
          cycle = lost[scan] ? scan : cycle;
        }
        if (count >= format.geometry().syncGroup() || jumped > 0) {
          // What hit only the bars or a field pulse is listed at the row that follows.
          found.add(
              new Dropout(
                  field,
                  schedule.at(Math.max(start, firstLine)).row(),
                  schedule.at(Math.max(cycle, firstLine)).row(),
                  startSeconds(envelope, start),
                  Math.max(jumped, (cycle + 1 - start) / format.pilotHz())));
        }
      }
    }
    return found;
  }

  private static double startSeconds(Envelope envelope, int cycle) {
    int before = cycle;
    while (before > 0 && !envelope.received(before)) {
      before--;
    }
    return envelope.seconds()[before] + (cycle - before) / envelope.format().pilotHz();
  }
}
