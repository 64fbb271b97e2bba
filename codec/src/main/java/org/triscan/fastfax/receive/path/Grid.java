package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.track.LineTiming;

/**
 * Where a transmission lies in its baseband.
 *
 * @param stretches in order, at least one. What lies between two of them is gone, or has no sure
 *     place
 */
public record Grid(
    FastFax format, List<Stretch> stretches, double pilotHz, Curve offsetsHz, boolean inverted) {
  /**
   * Cycles that came on an even clock, between two jumps.
   *
   * @param end the cycle after the last
   * @param zeroSeconds when the schedule's cycle 0 came, as they have it
   */
  public record Stretch(int first, int end, double zeroSeconds) {}

  /** Short enough for a drifting carrier to count as steady. */
  private static final int PIECE_CYCLES = 250;

  /** The grid of a timing, on which each stretch between two jumps keeps an even clock. */
  public static Grid of(LineTiming timing, Curve offsetsHz) {
    FastFax format = timing.format();
    List<List<LineTiming.Line>> stretches = timing.stretches();
    double pilotHz = sharpestPilotHz(timing, stretches);
    Schedule.Slot first = timing.first().slot();
    double[] zeros =
        Stats.values(
            stretches,
            lines -> Stats.median(lines, line -> line.seconds() - line.slot().cycle() / pilotHz));
    List<Stretch> out = new ArrayList<>();
    int from = first.cycle() - (first.index() == 0 ? format.geometry().fieldPulse() : 0);
    for (int k = 0; k + 1 < zeros.length; k++) {
      int next = stretches.get(k + 1).get(0).slot().cycle();
      // The cycles that a loss took belong to neither stretch.
      int lost = (int) Math.max(0, (zeros[k] - zeros[k + 1]) * pilotHz);
      int heard =
          stretches.get(k).get(stretches.get(k).size() - 1).slot().cycle() + format.lineCycles();
      out.add(new Stretch(from, Math.min(next, Math.max(heard, next - lost)), zeros[k]));
      from = next;
    }
    out.add(
        new Stretch(
            from,
            timing.last().slot().cycle() + format.lineCycles() + format.geometry().pad(),
            zeros[zeros.length - 1]));
    return new Grid(format, out, pilotHz, offsetsHz, timing.inverted());
  }

  /** The first cycle that was received. */
  public int firstCycle() {
    return stretches.get(0).first();
  }

  /** The cycle after the last. */
  public int endCycle() {
    return stretches.get(stretches.size() - 1).end();
  }

  /** The cycles between the stretches, each from its first to the one after its last. */
  List<int[]> gaps() {
    return IntStream.range(1, stretches.size())
        .mapToObj(k -> new int[] {stretches.get(k - 1).end(), stretches.get(k).first()})
        .toList();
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
    int k = stretches.size() - 1;
    while (k > 0 && stretches.get(k).first() > cycle) {
      k--;
    }
    return stretches.get(k).zeroSeconds() + cycle / pilotHz;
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
    for (Stretch stretch : stretches) {
      for (int at = stretch.first(); at < stretch.end(); at += PIECE_CYCLES) {
        int cycles = Math.min(PIECE_CYCLES, stretch.end() - at);
        double offsetHz = offsetsHz.at(seconds(at + cycles / 2.0));
        Block part =
            baseband.read(
                stretch.zeroSeconds() + (at + 0.5 / Layout.TICKS - 0.5 / perCycle) / pilotHz,
                cycles,
                perCycle,
                new Baseband.Tuning(pilotHz, offsetHz, false),
                filter);
        Mixer.rotate(part, -turns, 0);
        part.copyTo(0, out, at * perCycle, part.length());
        turns = Trig.wrap(turns + offsetHz * cycles / pilotHz);
      }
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
        .filter(
            cycle -> cycle >= firstCycle() && cycle + format.geometry().syncGroup() <= endCycle())
        .toArray();
  }

  /** The numbers of the syncs that are the first after a jump. */
  int[] steps() {
    int[] syncs = syncs();
    return stretches.stream()
        .skip(1)
        .mapToInt(stretch -> Arrays.binarySearch(syncs, stretch.first()))
        .map(found -> found < 0 ? ~found : found)
        .toArray();
  }

  public Grid with(FastFax other) {
    return new Grid(other, stretches, pilotHz, offsetsHz, inverted);
  }

  Grid inverted(boolean mirrored) {
    return new Grid(format, stretches, pilotHz, offsetsHz, mirrored);
  }

  Grid with(List<Stretch> others, double otherHz) {
    return new Grid(format, others, otherHz, offsetsHz, inverted);
  }

  /** The grid on which a carrier that was off by a curve over the cycles is steady. */
  Grid retuned(Curve restHz) {
    double[] times = Arrays.stream(restHz.x()).map(this::seconds).toArray();
    // The cycles that a jump took have no time of their own.
    for (int i = 1; i < times.length; i++) {
      times[i] = Math.max(times[i], times[i - 1] + 1 / pilotHz);
    }
    double[] hz = new double[times.length];
    Arrays.setAll(hz, i -> offsetsHz.at(times[i]) + (inverted ? -1 : 1) * restHz.y()[i]);
    return new Grid(format, stretches, pilotHz, new Curve(times, hz), inverted);
  }

  /**
   * The grid without the cycles that two stretches both read from the same samples. After a loss
   * another sync may stand just where a lost one was due, so either stretch may be wrong there.
   */
  Grid withoutOverlaps() {
    List<Stretch> out = new ArrayList<>(stretches);
    int least = format.geometry().syncGroup();
    for (int k = 1; k < out.size(); k++) {
      Stretch before = out.get(k - 1);
      Stretch after = out.get(k);
      int overlap =
          (int) Math.round((before.zeroSeconds() - after.zeroSeconds()) * pilotHz)
              - (after.first() - stretches.get(k - 1).end());
      if (overlap > 0) {
        out.set(
            k - 1,
            new Stretch(
                before.first(),
                Math.max(before.first() + least, before.end() - overlap),
                before.zeroSeconds()));
        out.set(
            k,
            new Stretch(
                Math.min(after.end() - least, after.first() + overlap),
                after.end(),
                after.zeroSeconds()));
      }
    }
    return with(out, pilotHz);
  }
}
