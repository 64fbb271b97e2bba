package org.triscan.fastfax;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Trig;
import org.triscan.signal.Vis;

/**
 * The fixed parts of the envelope before its band limit. Sample n lies at n + ½ ticks of the master
 * clock.
 */
public final class Waveform {
  private static final double TONE_LEVEL = 3.64 / 1.5;
  private static final int VIS_CODE = 118;
  private static final float HIGH_SLOT = 2.5f;
  private static final float LOW_SLOT = 1.75f;

  private Waveform() {}

  /** The carrier alone. */
  public static Block idle(int cycles) {
    Block out = Block.allocate(cycles * TICKS, true);
    Arrays.fill(out.re(), 1);
    return out;
  }

  /** C-QUAM: the tone is in the envelope and the pilot in the phase. */
  static Block startTone() {
    Block out = Block.allocate(Layout.START_TONE * TICKS, true);
    int period = 10 * TICKS;
    for (int n = 0; n < period; n++) {
      double envelope = TONE_LEVEL * (1 + 0.5 * Trig.sin((n + 0.5) / period));
      Complex direction = new Complex(envelope, pilot(n));
      direction.times(envelope / direction.abs()).store(out, n);
    }
    for (int at = period; at < out.length(); at += period) {
      out.copyTo(0, out, at, period);
    }
    return out;
  }

  static Block vis(double clockHz) {
    Block out = Block.allocate((int) Math.round(Vis.SECONDS * clockHz), true);
    double startSeconds = 0;
    double turns = 0;
    int n = 0;
    for (Vis.Tone tone : Vis.tones(Vis.withParity(VIS_CODE))) {
      for (; n < out.length() && (n + 0.5) / clockHz < startSeconds + tone.seconds() + 1e-9; n++) {
        out.re()[n] =
            (float)
                (TONE_LEVEL
                    * (1
                        + 0.5
                            * Trig.sin(turns + tone.hz() * ((n + 0.5) / clockHz - startSeconds))));
      }
      turns += tone.hz() * tone.seconds();
      startSeconds += tone.seconds();
    }
    return out;
  }

  public static Block fieldPulse(FastFax format, int field) {
    Block out = idle(format.geometry().fieldPulse());
    for (int slot = 0; slot < Layout.FIELDS; slot++) {
      sync(
          out,
          format.geometry().pad() + slot * format.geometry().slot(),
          format.geometry().slot(),
          field == Schedule.BARS || field == slot + 1 ? HIGH_SLOT : LOW_SLOT);
    }
    return out;
  }

  /** A line without its picture. */
  public static Block line(FastFax format, int row) {
    Block out = idle(format.lineCycles());
    sync(out, format.geometry().pad(), format.geometry().hSync(), Layout.SYNC_LEVEL);
    if (format.color()) {
      int pad = format.geometry().chromaSyncCycle(format.lumaCycles());
      float first = (row & 1) == 0 ? 1 : -1;
      Arrays.fill(
          out.im(),
          (pad - 2 * format.geometry().idHalf()) * TICKS,
          (pad - format.geometry().idHalf()) * TICKS,
          first);
      Arrays.fill(out.im(), (pad - format.geometry().idHalf()) * TICKS, pad * TICKS, -first);
      sync(out, pad + format.geometry().pad(), format.geometry().hSync(), Layout.SYNC_LEVEL);
    }
    return out;
  }

  public static void sync(Block out, int cycle, int cycles, float level) {
    for (int n = 0; n < cycles * TICKS; n++) {
      out.re()[cycle * TICKS + n] = level;
      out.im()[cycle * TICKS + n] = (float) pilot(n);
    }
  }

  private static double pilot(int tick) {
    return Trig.sin((tick + 0.5) / TICKS);
  }

  /** The whole schedule without its picture. */
  public static Block schedule(FastFax format) {
    Schedule schedule = new Schedule(format);
    Block out = idle(schedule.cycles());
    List<Block> lines = List.of(line(format, 0), line(format, 1));
    for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
      fieldPulse(format, field)
          .copyTo(
              0, out, schedule.pulseCycle(field) * TICKS, format.geometry().fieldPulse() * TICKS);
      for (Schedule.Slot slot : schedule.slots(field)) {
        lines.get(slot.row() & 1).copyTo(0, out, slot.cycle() * TICKS, format.lineCycles() * TICKS);
      }
    }
    return out;
  }
}
