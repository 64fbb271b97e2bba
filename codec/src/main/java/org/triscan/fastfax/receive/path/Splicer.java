package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;

/**
 * Finds a jump's place between two syncs. What came before it is timed by the earlier sync, and
 * what came after by the later one, so only the samples that are gone are lost. The place is that
 * at which the fixed parts fit best, and the line is most like the rows above and below it.
 */
final class Splicer {
  /** A jump clicks for this many cycles. */
  private static final int CLICK_CYCLES = 2;

  /**
   * To fill a cycle in costs as much as to keep one with this many times the error that is
   * expected.
   */
  private static final double FILLED = Math.log1p(10);

  /** The errors that are expected even of a clean line, on the scale of the carrier's power. */
  private static final double LEAST_ON_I = 0.003;

  private static final double LEAST_ON_Q = 0.03;

  /**
   * What a row differs by from its one neighbour, where no second one shows the picture's detail.
   */
  private static final double UNKNOWN_DETAIL = 0.2;

  /** Less power than this is no carrier. */
  private static final double SILENT = 0.01;

  /**
   * Cycles as one stretch would have them.
   *
   * @param received with the path undone
   * @param rest the same, less the fixed parts
   */
  record Reading(int cycle, Block received, Block rest) {
    int cycles() {
      return rest.length() / Layout.TICKS;
    }

    int end() {
      return cycle + cycles();
    }
  }

  /** The earlier stretch holds up to {@code from}, and the later one from {@code to}. */
  record Cut(int from, int to) {}

  private final FastFax format;
  private final Schedule schedule;
  private final Block rest;
  private final boolean[] covered;
  private final List<Schedule.Slot> slots = new ArrayList<>();
  private final int[] starts;

  /** The slots by row, and those of the bars apart. */
  private final Map<Integer, Schedule.Slot> rows = new HashMap<>();

  private final Map<Integer, Schedule.Slot> bars = new HashMap<>();

  /** The noise on Q, as the syncs show it. */
  private final double noise;

  /** Takes an envelope's samples, as far as they are laid. */
  Splicer(FastFax format, Block rest, boolean[] covered) {
    this.format = format;
    this.rest = rest;
    this.covered = covered;
    schedule = new Schedule(format);
    for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
      for (Schedule.Slot slot : schedule.slots(field)) {
        slots.add(slot);
        (field == Schedule.BARS ? bars : rows).put(slot.row(), slot);
      }
    }
    starts = slots.stream().mapToInt(Schedule.Slot::cycle).toArray();
    int top = format.geometry().pad() + 1;
    int count = format.geometry().hSync() - 2;
    double[] inSyncs =
        schedule
            .syncs()
            .filter(cycle -> covered[cycle + top])
            .mapToDouble(
                cycle ->
                    Block.real(rest.slice((cycle + top) * Layout.TICKS, count * Layout.TICKS).im())
                        .meanPower())
            .toArray();
    noise = inSyncs.length == 0 ? 0 : Stats.median(inSyncs);
  }

  /** The cut of least cost that leaves out at least the cycles that were lost. */
  Cut cut(Reading early, Reading late, double lostCycles) {
    int span = late.end() - early.cycle();
    int gap = Math.min(span, (int) Math.ceil(Math.max(0, lostCycles)) + CLICK_CYCLES);
    double[] before = excess(early);
    double[] after = excess(late);
    Cut best = new Cut(early.cycle(), late.end());
    double least = 0;
    for (int to = Math.max(late.cycle(), early.cycle() + gap), tried = 0, kept = 0;
        to <= late.end();
        to++) {
      for (; tried <= Math.min(early.cycles(), to - gap - early.cycle()); tried++) {
        kept = before[tried] < before[kept] ? tried : kept;
      }
      double cost = before[kept] + after[late.cycles()] - after[to - late.cycle()];
      if (cost < least) {
        least = cost;
        best = new Cut(early.cycle() + kept, to);
      }
    }
    return best;
  }

  /** The running sum of what it costs to keep each cycle, and not to fill it in. */
  private double[] excess(Reading reading) {
    double[] sums = new double[reading.cycles() + 1];
    for (int k = 0; k < reading.cycles(); k++) {
      Block own = reading.rest().slice(k * Layout.TICKS, Layout.TICKS);
      double error = errorOnQ(own.im(), reading.cycle() + k);
      if (format.sideband() == Sideband.DSB) {
        error += Block.real(own.re()).meanPower() / (LEAST_ON_I + noise);
      }
      boolean silent =
          !(reading.received().slice(k * Layout.TICKS, Layout.TICKS).meanPower() > SILENT);
      sums[k + 1] = sums[k] + (silent ? FILLED : StrictMath.log1p(error) - FILLED);
    }
    return sums;
  }

  /** How far a cycle is from what is expected there, over how far it may well be. */
  private double errorOnQ(float[] own, int cycle) {
    int found = Arrays.binarySearch(starts, cycle);
    Schedule.Slot slot = slots.get(Math.max(0, found >= 0 ? found : -found - 2));
    int inLine = cycle - slot.cycle();
    int inLuma = inLine - format.geometry().syncGroup();
    boolean luma = inLuma >= -1 && inLuma <= format.lumaCycles();
    boolean chroma =
        format.color() && inLine >= format.chromaCycle() - 1 && inLine <= format.lineCycles();
    double floor = LEAST_ON_Q + 2 * noise;
    if (!luma && !chroma) {
      return distance(own, new float[Layout.TICKS]) / floor;
    }
    List<float[]> around =
        Stream.of(-1, 1)
            .flatMap(way -> neighbour(slot, inLine, luma ? way : 2 * way).stream())
            .toList();
    double detail =
        around.size() == 2 ? distance(around.get(0), around.get(1)) / 2 : UNKNOWN_DETAIL;
    return around.stream()
        .mapToDouble(other -> distance(own, other) / (floor + detail))
        .min()
        .orElse(1);
  }

  /** The same cycle of the nearest row in one direction that has it, as this row would send it. */
  private Optional<float[]> neighbour(Schedule.Slot slot, int inLine, int step) {
    for (int apart = step; Math.abs(apart) <= Layout.FIELDS * Math.abs(step); apart += step) {
      Schedule.Slot other = (slot.field() == Schedule.BARS ? bars : rows).get(slot.row() + apart);
      if (other != null && covered[other.cycle() + inLine]) {
        float[] ticks = rest.slice((other.cycle() + inLine) * Layout.TICKS, Layout.TICKS).im();
        Floats.scale(ticks, apart % 2 == 0 ? 1 : -1, ticks.length);
        return Optional.of(ticks);
      }
    }
    return Optional.empty();
  }

  private static double distance(float[] a, float[] b) {
    return (Floats.dot(a, a) - 2 * Floats.dot(a, b) + Floats.dot(b, b)) / a.length;
  }
}
