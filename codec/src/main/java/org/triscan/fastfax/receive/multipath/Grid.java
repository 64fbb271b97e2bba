package org.triscan.fastfax.receive.multipath;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Interpolator;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * Where a transmission lies in its baseband.
 *
 * @param zeroSeconds when the schedule's cycle 0 came
 * @param firstCycle the first cycle that was received
 * @param endCycle the cycle after the last
 */
public record Grid(
    FastFax format,
    double zeroSeconds,
    double pilotHz,
    Curve offsetsHz,
    boolean inverted,
    int firstCycle,
    int endCycle) {
  /** Short enough for a drifting carrier to count as steady. */
  private static final int PIECE_CYCLES = 250;

  /** Samples in a cycle: as few as hold the video. */
  int perCycle() {
    return format.video().zero() > 2.01 * format.pilotHz() ? Layout.TICKS : Layout.TICKS / 2;
  }

  public double seconds(double cycle) {
    return zeroSeconds + cycle / pilotHz;
  }

  /** The schedule's cycles, with samples on the transmitter's ticks. */
  Block read(Baseband baseband) {
    int perCycle = perCycle();
    Block out = Block.allocate(new Schedule(format).cycles() * perCycle, true);
    double edge = format.video().zero() / format.pilotHz();
    Interpolator filter =
        perCycle == Layout.TICKS
            ? baseband.filter(edge, Layout.TICKS - edge)
            : baseband.filter(1.75, 2.25);
    double turns = 0;
    for (int at = firstCycle; at < endCycle; at += PIECE_CYCLES) {
      double offsetHz = offsetsHz.at(seconds(at + PIECE_CYCLES / 2.0));
      Block part =
          baseband.read(
              seconds(at + 0.5 / Layout.TICKS - 0.5 / perCycle),
              Math.min(PIECE_CYCLES, endCycle - at),
              perCycle,
              new Baseband.Tuning(pilotHz, offsetHz, false),
              filter);
      Mixer.rotate(part, -turns, 0);
      part.copyTo(0, out, at * perCycle, part.length());
      turns = Trig.wrap(turns + offsetHz * PIECE_CYCLES / pilotHz);
    }
    if (inverted) {
      out.conjugate();
    }
    return out;
  }

  /** The cycles at which the received sync groups start. */
  int[] syncs() {
    return new Schedule(format)
        .syncs()
        .filter(cycle -> cycle >= firstCycle && cycle + Geometry.USUAL.syncGroup() <= endCycle)
        .toArray();
  }

  public Grid with(FastFax other) {
    return new Grid(other, zeroSeconds, pilotHz, offsetsHz, inverted, firstCycle, endCycle);
  }

  Grid inverted(boolean mirrored) {
    return new Grid(format, zeroSeconds, pilotHz, offsetsHz, mirrored, firstCycle, endCycle);
  }

  /** The grid on which a signal that came {@code late + slope·cycle} cycles late is on time. */
  Grid delayed(double late, double slope) {
    return new Grid(
        format, seconds(late), pilotHz / (1 + slope), offsetsHz, inverted, firstCycle, endCycle);
  }

  /** The grid on which a carrier that was off by a curve over the cycles is steady. */
  Grid retuned(Curve restHz) {
    double[] times = Arrays.stream(restHz.x()).map(this::seconds).toArray();
    double[] hz = new double[times.length];
    Arrays.setAll(hz, i -> offsetsHz.at(times[i]) + (inverted ? -1 : 1) * restHz.y()[i]);
    return new Grid(
        format, zeroSeconds, pilotHz, new Curve(times, hz), inverted, firstCycle, endCycle);
  }
}
