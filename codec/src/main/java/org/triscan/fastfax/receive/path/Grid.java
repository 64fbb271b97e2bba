package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.track.LineTiming;

/**
 * Where a transmission lies in its baseband.
 *
 * @param zeroSeconds when the schedule's cycle 0 came, as each cycle has it; it steps at a jump
 * @param firstCycle the first cycle that was received
 * @param endCycle the cycle after the last
 */
public record Grid(
    FastFax format,
    Curve zeroSeconds,
    double pilotHz,
    Curve offsetsHz,
    boolean inverted,
    int firstCycle,
    int endCycle) {
  /** Short enough for a drifting carrier to count as steady. */
  private static final int PIECE_CYCLES = 250;

  /** The grid of a timing, on which each stretch between two jumps keeps an even clock. */
  public static Grid of(LineTiming timing, Curve offsetsHz) {
    FastFax format = timing.format();
    List<List<LineTiming.Line>> stretches = timing.stretches();
    double pilotHz = sharpestPilotHz(timing, stretches);
    double[] cycles = new double[2 * stretches.size()];
    double[] zeros = new double[cycles.length];
    for (int k = 0; k < stretches.size(); k++) {
      cycles[2 * k] = stretches.get(k).get(0).slot().cycle();
      cycles[2 * k + 1] =
          k + 1 < stretches.size()
              ? stretches.get(k + 1).get(0).slot().cycle() - 0.5
              : Integer.MAX_VALUE;
      Arrays.fill(
          zeros,
          2 * k,
          2 * k + 2,
          Stats.median(stretches.get(k), line -> line.seconds() - line.slot().cycle() / pilotHz));
    }
    Schedule.Slot first = timing.first().slot();
    return new Grid(
        format,
        new Curve(cycles, zeros),
        pilotHz,
        offsetsHz,
        timing.inverted(),
        first.cycle() - (first.index() == 0 ? format.geometry().fieldPulse() : 0),
        timing.last().slot().cycle() + format.lineCycles() + format.geometry().pad());
  }

  /**
   * The timing wanders from ray to ray, which tilts it. At the true clock its lines gather at the
   * rays' delays.
   */
  private static double sharpestPilotHz(LineTiming timing, List<List<LineTiming.Line>> stretches) {
    double span = timing.last().slot().cycle() - timing.first().slot().cycle() + 1.0;
    int reach = (int) (LineTiming.RAY_CYCLES + 5e-4 * span);
    double bestHz = timing.pilotHz();
    double most = 0;
    for (int tried = 0; tried < 2 * reach; tried++) {
      double pilotHz =
          timing.pilotHz() * (1 + (tried % 2 == 0 ? tried / 2 : -tried / 2 - 1) / span);
      double pairs = 0;
      for (List<LineTiming.Line> stretch : stretches) {
        double[] zeros =
            Stats.values(stretch, line -> line.seconds() * pilotHz - line.slot().cycle());
        Arrays.sort(zeros);
        for (int i = 0, near = 0; i < zeros.length; pairs += i++ - near) {
          while (zeros[i] - zeros[near] > 1.5) {
            near++;
          }
        }
      }
      bestHz = pairs > most ? pilotHz : bestHz;
      most = Math.max(most, pairs);
    }
    return bestHz;
  }

  /** Samples in a cycle: as few as hold the video. */
  int perCycle() {
    return format.video().zero() > 2.01 * format.pilotHz() ? Layout.TICKS : Layout.TICKS / 2;
  }

  public double seconds(double cycle) {
    return zeroSeconds.at(cycle) + cycle / pilotHz;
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
    Curve later =
        new Curve(
            zeroSeconds.x(),
            Arrays.stream(zeroSeconds.y()).map(zero -> zero + late / pilotHz).toArray());
    return new Grid(
        format, later, pilotHz / (1 + slope), offsetsHz, inverted, firstCycle, endCycle);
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
