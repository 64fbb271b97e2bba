package org.triscan.fastfax.receive.track;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * How much lines resemble each other. Neighbouring rows are sent in different fields, so this tells
 * where lines belong after a jump, and whether they belong to the picture at all. It compares the
 * envelope's size, which needs neither the carrier's phase nor its frequency, and the sign of Q
 * just after the sync.
 */
final class RowLikeness {
  private static final int BINS = 40;

  /** A difference this small is none, as a share of a line's mean level, squared. */
  private static final double FLOOR = 2e-4;

  /** More lines than these add nothing to a comparison. */
  static final int ENOUGH_LINES = 24;

  /** So soon after a sync, the carrier still has its phase. */
  private static final int LEAD_CYCLES = 16;

  /**
   * A line's coarse shape.
   *
   * @param detail how far that is from the next lines of its own field
   * @param lead Q at its start, whose sign alternates from row to row
   */
  private record Shape(float[] levels, double detail, double lead) {}

  /** By the time of the line. */
  private final Map<Double, Shape> shapes = new HashMap<>();

  private final int[] rowsApart;

  RowLikeness(Landmarks marks, FastFax format, List<Run> runs) {
    // With one sideband the envelope depends on the row's sign, which alternates.
    int step = format.sideband() == Sideband.SSB ? 2 : 1;
    rowsApart = step == 2 ? new int[] {-2, 2} : new int[] {-2, -1, 1, 2};
    for (Run run : runs) {
      List<float[]> levels =
          Arrays.stream(run.seconds()).mapToObj(seconds -> levels(marks, format, seconds)).toList();
      for (int k = 0; k < levels.size(); k++) {
        float[] own = levels.get(k);
        double detail =
            IntStream.of(k - step, k + step)
                .filter(other -> other >= 0 && other < levels.size())
                .mapToDouble(other -> distance(own, levels.get(other)))
                .average()
                .orElse(0);
        shapes.put(run.seconds()[k], new Shape(own, detail, lead(marks, format, run.seconds()[k])));
      }
    }
  }

  private static float[] levels(Landmarks marks, FastFax format, double seconds) {
    int group = format.geometry().syncGroup() * Baseband.PER_CYCLE;
    Block line = marks.read(seconds, format.geometry().syncGroup() + format.lumaCycles());
    float[] levels = new float[Math.min(BINS, format.lumaCycles())];
    double unit = Math.sqrt(line.meanPower()) + 1e-20;
    int luma = line.length() - group;
    for (int bin = 0; bin < levels.length; bin++) {
      levels[bin] =
          (float)
              (Math.sqrt(
                      line.slice(group + bin * luma / levels.length, luma / levels.length)
                          .meanPower())
                  / unit);
    }
    return levels;
  }

  private static double lead(Landmarks marks, FastFax format, double seconds) {
    Geometry geometry = format.geometry();
    Block start =
        marks.read(seconds, geometry.syncGroup() + Math.min(LEAD_CYCLES, format.lumaCycles()));
    Complex sync =
        Blocks.mean(
            start,
            geometry.pad() * Baseband.PER_CYCLE,
            (geometry.pad() + geometry.hSync()) * Baseband.PER_CYCLE);
    return sync.power() > 0
        ? Layout.SYNC_LEVEL
            * Blocks.mean(start, geometry.syncGroup() * Baseband.PER_CYCLE, start.length())
                .over(sync)
                .im()
        : 0;
  }

  private static double distance(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Stats.square(a[i] - b[i]);
    }
    return sum / a.length;
  }

  /** The times of some lines, by their rows. The bars and the two extra lines are left out. */
  static Map<Integer, Double> byRow(List<LineTiming.Line> lines, FastFax format) {
    Map<Integer, Double> rows = new HashMap<>();
    lines.stream()
        .filter(line -> isRow(line.slot(), format))
        .forEach(line -> rows.put(line.slot().row(), line.seconds()));
    return rows;
  }

  static boolean isRow(Schedule.Slot slot, FastFax format) {
    return slot.field() != Schedule.BARS && slot.row() >= 0 && slot.row() < format.height();
  }

  /**
   * How well a line would fit at a row among others, if any is near: the log of the picture's
   * detail over the line's distance from them. It is a little above 0 at its own place, and −1 or
   * less in another picture.
   */
  OptionalDouble at(double seconds, int row, Map<Integer, Double> others) {
    Shape own = Objects.requireNonNull(shapes.get(seconds));
    double sum = 0;
    int count = 0;
    for (int apart : rowsApart) {
      Shape other = shapes.get(others.get(row + apart));
      if (other != null) {
        sum +=
            StrictMath.log(
                ((own.detail() + other.detail()) / 2 + FLOOR)
                    / (distance(own.levels(), other.levels()) + FLOOR));
        double agreement =
            (apart % 2 == 0 ? 2 : -2)
                * own.lead()
                * other.lead()
                / (Stats.square(own.lead()) + Stats.square(other.lead()) + 1);
        sum += Math.min(0, agreement);
        count++;
      }
    }
    return count == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / count);
  }
}
