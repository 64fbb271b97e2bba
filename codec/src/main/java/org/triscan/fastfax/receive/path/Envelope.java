package org.triscan.fastfax.receive.path;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * A received transmission laid on the transmitter's own clock, with the path's gain and phase taken
 * out and the known syncs subtracted. What is left on Q is the picture. With both sidebands, what
 * is left on I is noise alone.
 *
 * @param rest the samples, a tick apart, from cycle 0 of the schedule
 * @param covered for each cycle, whether anything was received
 * @param seconds when each cycle came
 */
public record Envelope(FastFax format, Block rest, boolean[] covered, double[] seconds) {
  /** The gain is followed in steps this long, between which the carrier's frequency carries it. */
  private static final int STEP_CYCLES = 8;

  public static Envelope of(
      Baseband baseband, FastFax format, List<PathModel> models, boolean inverted) {
    Schedule schedule = new Schedule(format);
    int cycles = schedule.cycles();
    Envelope out =
        new Envelope(
            format, Block.allocate(cycles * TICKS, true), new boolean[cycles], new double[cycles]);
    double cutoff = format.video().zero() / format.pilotHz();
    Interpolator filter = baseband.filter(cutoff, TICKS - cutoff);
    int done = 0;
    for (int i = 0; i < models.size(); i++) {
      PathModel model = models.get(i);
      PathModel next = models.get(Math.min(i + 1, models.size() - 1));
      boolean slipFollows =
          Math.abs(next.seconds(model.lastCycle()) - model.seconds(model.lastCycle()))
                  * format.pilotHz()
              > 0.03;
      // Where samples were lost between two syncs, nothing between them can be placed.
      int from =
          (int)
              Math.max(
                  done,
                  model.firstCycle()
                      - (i == 0 ? format.lineCycles() + format.geometry().fieldPulse() : 0));
      done =
          (int)
              Math.min(
                  cycles,
                  model.lastCycle()
                      + (slipFollows ? format.geometry().syncGroup() : format.lineCycles()));
      for (int at = from; at < done; at += 32 * STEP_CYCLES) {
        out.lay(baseband, filter, model, at, Math.min(32 * STEP_CYCLES, done - at), inverted);
      }
    }
    out.subtractSyncs(schedule);
    return out;
  }

  public boolean received(int cycle) {
    return covered[cycle];
  }

  private void lay(
      Baseband baseband,
      Interpolator filter,
      PathModel model,
      int cycle,
      int count,
      boolean inverted) {
    double start = model.seconds(cycle);
    double pilotHz = count / (model.seconds(cycle + count) - start);
    double offsetHz = model.offsetHz(start + count / 2.0 / pilotHz);
    Block z =
        baseband.read(start, count, TICKS, new Baseband.Tuning(pilotHz, offsetHz, false), filter);
    IntFunction<Complex> undo =
        at -> Complex.unit(offsetHz * at / pilotHz).over(model.carrier(start + at / pilotHz));
    Complex before = undo.apply(0);
    for (int at = 0; at < count; at += STEP_CYCLES) {
      Complex after = undo.apply(at + STEP_CYCLES);
      multiply(
          z,
          at * TICKS,
          Math.min(STEP_CYCLES, count - at) * TICKS,
          before,
          after.minus(before).times(1.0 / (STEP_CYCLES * TICKS)));
      Arrays.fill(
          covered,
          cycle + at,
          cycle + Math.min(count, at + STEP_CYCLES),
          before.power() + after.power() > 0);
      before = after;
    }
    if (inverted) {
      z.conjugate();
    }
    z.copyTo(0, rest, cycle * TICKS, z.length());
    for (int at = 0; at < count; at++) {
      seconds[cycle + at] = start + at / pilotHz;
      covered[cycle + at] &= seconds[cycle + at] >= baseband.originSeconds();
    }
  }

  private static void multiply(Block z, int from, int count, Complex first, Complex change) {
    float[] re = z.re();
    float[] im = z.im();
    for (int i = 0; i < count; i++) {
      float c = (float) (first.re() + (i + 0.5) * change.re());
      float s = (float) (first.im() + (i + 0.5) * change.im());
      float x = re[from + i];
      re[from + i] = x * c - im[from + i] * s;
      im[from + i] = x * s + im[from + i] * c;
    }
  }

  /**
   * The fixed parts repeat, so each kind is filtered once and laid down with its ringing wherever
   * it occurs.
   */
  private void subtractSyncs(Schedule schedule) {
    int margin = format.sideband() == Sideband.DSB ? 16 : 160;
    List<Block> lines =
        List.of(asSent(Waveform.line(format, 0), margin), asSent(Waveform.line(format, 1), margin));
    for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
      subtract(
          asSent(Waveform.fieldPulse(format, field), margin), schedule.pulseCycle(field) - margin);
      for (Schedule.Slot slot : schedule.slots(field)) {
        subtract(lines.get(slot.row() & 1), slot.cycle() - margin);
      }
    }
    Floats.affine(rest.re(), 1, -1, rest.length());
    for (int cycle = 0; cycle < seconds.length; cycle++) {
      if (!received(cycle)) {
        Arrays.fill(rest.re(), cycle * TICKS, (cycle + 1) * TICKS, 0);
        Arrays.fill(rest.im(), cycle * TICKS, (cycle + 1) * TICKS, 0);
      }
    }
  }

  private Block asSent(Block part, int margin) {
    Floats.affine(part.re(), 1, -1, part.length());
    return BandFilter.apply(
        part.slice(-margin * TICKS, part.length() + 2 * margin * TICKS),
        format.clockHz(),
        format::gain,
        format.edgeHz());
  }

  private void subtract(Block part, int cycle) {
    int at = cycle * TICKS;
    for (int i = Math.max(0, -at); i < Math.min(part.length(), rest.length() - at); i++) {
      rest.re()[at + i] -= part.re()[i];
      rest.im()[at + i] -= part.im()[i];
    }
  }
}
