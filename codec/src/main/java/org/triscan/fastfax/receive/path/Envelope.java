package org.triscan.fastfax.receive.path;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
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

  /** The clock counts as even for this long. */
  private static final int PIECE_CYCLES = 32 * STEP_CYCLES;

  /** How far a stretch may reach beyond its syncs. The tracker drops a line that a jump has cut. */
  private static final int SPLICED_LINES = 2;

  public static Envelope of(
      Baseband baseband, FastFax format, List<PathModel> models, boolean inverted) {
    Schedule schedule = new Schedule(format);
    int cycles = schedule.cycles();
    Envelope out =
        new Envelope(
            format, Block.allocate(cycles * TICKS, true), new boolean[cycles], new double[cycles]);
    double cutoff = format.video().zero() / format.pilotHz();
    Source source = new Source(baseband, baseband.filter(cutoff, TICKS - cutoff), inverted);
    out.subtractSyncs(schedule);
    // Each stretch is sure from the middle of its first sync to that of its last.
    int middle = format.geometry().syncGroup() / 2;
    for (int i = 0; i < models.size(); i++) {
      PathModel model = models.get(i);
      int from =
          (int) model.firstCycle()
              + (i > 0 ? middle : -format.lineCycles() - format.geometry().fieldPulse());
      int to = (int) model.lastCycle() + (i + 1 < models.size() ? middle : format.lineCycles());
      out.lay(source, model, Math.max(0, from), Math.min(cycles, to));
    }
    if (models.size() > 1) {
      Splicer splicer = new Splicer(format, out.rest, out.covered);
      for (int i = 1; i < models.size(); i++) {
        out.splice(source, splicer, models.get(i - 1), models.get(i));
      }
    }
    for (int cycle = 0; cycle < cycles; cycle++) {
      if (!out.received(cycle)) {
        Arrays.fill(out.rest.re(), cycle * TICKS, (cycle + 1) * TICKS, 0);
        Arrays.fill(out.rest.im(), cycle * TICKS, (cycle + 1) * TICKS, 0);
      }
    }
    return out;
  }

  /** Lays what lies between two stretches, as far as either accounts for it. */
  private void splice(Source source, Splicer splicer, PathModel before, PathModel after) {
    int middle = format.geometry().syncGroup() / 2;
    int from = (int) before.lastCycle() + middle;
    int to = (int) after.firstCycle() + middle;
    int reach =
        Math.min(to - from, SPLICED_LINES * format.lineCycles() + format.geometry().fieldPulse());
    Splicer.Cut cut =
        splicer.cut(
            reading(source, before, from, reach),
            reading(source, after, to - reach, reach),
            (before.seconds(from) - after.seconds(from)) * before.pilotHz());
    lay(source, before, from, cut.from());
    lay(source, after, cut.to(), to);
  }

  /** Where nothing is laid yet, the rest is the fixed parts' negative. */
  private Splicer.Reading reading(Source source, PathModel model, int cycle, int count) {
    Block received = source.read(model, cycle, count);
    Block left = rest.slice(cycle * TICKS, received.length());
    Blocks.addScaled(left, received, 1);
    return new Splicer.Reading(cycle, received, left);
  }

  public boolean received(int cycle) {
    return covered[cycle];
  }

  private void lay(Source source, PathModel model, int from, int to) {
    for (int cycle = from; cycle < to; cycle += PIECE_CYCLES) {
      int count = Math.min(PIECE_CYCLES, to - cycle);
      Splicer.Reading piece = reading(source, model, cycle, count);
      piece.rest().copyTo(0, rest, cycle * TICKS, count * TICKS);
      double start = model.seconds(cycle);
      double step = (model.seconds(cycle + count) - start) / count;
      for (int at = 0; at < count; at++) {
        seconds[cycle + at] = start + at * step;
        covered[cycle + at] =
            seconds[cycle + at] >= source.baseband().originSeconds()
                && (piece.received().power(at * TICKS) > 0
                    || model.carrier(seconds[cycle + at]).power() > 0);
      }
    }
  }

  /** The recording, as the transmitter's ticks. */
  private record Source(Baseband baseband, Interpolator filter, boolean inverted) {
    /** Some cycles, with a stretch's clock and carrier undone. */
    Block read(PathModel model, int cycle, int count) {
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
        before = after;
      }
      if (inverted) {
        z.conjugate();
      }
      return z;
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

  /**
   * For each cycle, the time that a recorder inserted there, or lost if it is negative. That of a
   * gap stands at its first cycle.
   */
  double[] jumpSeconds() {
    double[] out = new double[seconds.length];
    double usual =
        Stats.median(
            IntStream.range(1, seconds.length)
                .filter(cycle -> cycle % STEP_CYCLES == 1 && covered[cycle - 1] && covered[cycle])
                .mapToDouble(cycle -> seconds[cycle] - seconds[cycle - 1])
                .toArray());
    for (int cycle = 0, before = -1; cycle < seconds.length; cycle++) {
      if (covered[cycle]) {
        double late = before < 0 ? 0 : seconds[cycle] - seconds[before] - (cycle - before) * usual;
        out[before + 1] =
            Math.abs(late) > (Stretches.LEAST_JUMP_CYCLES + 1e-4 * (cycle - before)) * usual
                ? late
                : 0;
        before = cycle;
      }
    }
    return out;
  }
}
