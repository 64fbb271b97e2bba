package org.triscan.wefax;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Where a run of lines start in their video. Lines have no syncs, so all comes from how they
 * resemble each other.
 */
final class Ruling {
  /** Lines are compared at this many points. */
  static final int POINTS = 1024;

  /** A margin is the lightest or the darkest part of the lines, to within this. */
  private static final double MARGIN_HZ = 60;

  int count;
  double period;
  private final Video video;
  private final double[] starts;

  /** How far the lines from each of these on had moved, in samples. */
  final NavigableMap<Integer, Double> jumps = new TreeMap<>();

  Ruling(Video video, double start, double period, int count) {
    this.video = video;
    this.period = period;
    this.count = Math.max(0, count);
    starts = IntStream.range(0, this.count).mapToDouble(y -> start + y * period).toArray();
  }

  /** Before any jump has been followed. */
  Ruling copy() {
    return new Ruling(video, count > 0 ? starts[0] : 0, period, count);
  }

  double start(int y) {
    return starts[y];
  }

  float[] line(int y, int width) {
    return video.line(starts[y], period, width);
  }

  boolean came(int y) {
    return IntStream.range(0, 5)
        .allMatch(k -> video.cellAt(starts[y] + (k + 0.5) * period / 5).came());
  }

  /** Whether a jump may lie within a line. */
  boolean isBroken(int y) {
    return jumps.containsKey(y) || jumps.containsKey(y + 1);
  }

  /** Drops the lines that lie mostly past a sample. */
  void endAt(double position) {
    while (count > 0 && starts[count - 1] + period / 2 > position) {
      count--;
    }
  }

  /** Moves the lines from one on. */
  void move(int from, double samples) {
    for (int y = from; y < count; y++) {
      starts[y] += samples;
    }
  }

  /** Notes that the lines from one on had moved, and follows them. */
  void jump(int from, double samples) {
    move(from, samples);
    jumps.merge(from, samples, Double::sum);
  }

  float[][] edges(int reach) {
    return IntStream.range(0, count)
        .mapToObj(y -> came(y) ? Video.edges(line(y, POINTS), reach) : new float[POINTS])
        .toArray(float[][]::new);
  }

  /** How far the edges of the first three lines agree, up to 1. Steady tones have none. */
  double likeness() {
    float[][] edges = edges(2);
    return Floats.dot(edges[0], edges[0]) < POINTS * Stats.square(Video.LEAST_EDGES_HZ)
        ? 0
        : Math.max(Video.likeness(edges[0], edges[1]), Video.likeness(edges[1], edges[2]));
  }

  /**
   * Takes the slant at which the sums of so many lines have the sharpest edges, as a Radon
   * transform would show it.
   */
  void straighten(int lines) {
    float[][] edges = edges(1);
    int reach = 8;
    double step = 1.0 / Math.max(4, Math.min(lines, count));
    float[] energies = new float[2 * reach + 1];
    for (int k = 0; k < energies.length; k++) {
      for (int top = 0; top < count; top += lines) {
        float[] sum = sum(edges, top, Math.min(count, top + lines), (k - reach) * step);
        energies[k] += (float) Floats.dot(sum, sum);
      }
    }
    int best = Floats.argMax(energies, 1, energies.length - 1);
    // Lines without edges say nothing.
    double change =
        energies[best] <= energies[reach] && best != reach
            ? 0
            : (best - reach + Stats.vertex(energies[best - 1], energies[best], energies[best + 1]))
                * step
                * period
                / POINTS;
    period += change;
    for (int y = 0; y < count; y++) {
      starts[y] += y * change;
    }
  }

  /** How sharp the broad edges stay when so many lines are added. */
  double sharpness(int lines) {
    float[][] edges = edges(5);
    return IntStream.iterate(0, top -> top < count, top -> top + lines)
        .mapToObj(top -> sum(edges, top, top + lines, 0))
        .mapToDouble(sum -> Floats.dot(sum, sum))
        .sum();
  }

  /** The sum of some rows, each turned by so many points more than the last. */
  static float[] sum(float[][] rows, int from, int to, double slant) {
    float[] sum = new float[POINTS];
    for (int y = Math.max(0, from); y < Math.min(rows.length, to); y++) {
      double shift = (y - from) * slant;
      int whole = (int) Math.round(shift);
      double part = shift - whole;
      // A quadratic B-spline blurs alike at every shift, so it favours no slant.
      Floats.addScaled(
          sum, turned(rows[y], whole - 1), (float) (Stats.square(0.5 - part) / 2), POINTS);
      Floats.addScaled(sum, turned(rows[y], whole), (float) (0.75 - part * part), POINTS);
      Floats.addScaled(
          sum, turned(rows[y], whole + 1), (float) (Stats.square(0.5 + part) / 2), POINTS);
    }
    return sum;
  }

  static float[] turned(float[] row, int left) {
    int by = Math.floorMod(left, row.length);
    float[] out = Arrays.copyOfRange(row, by, by + row.length);
    System.arraycopy(row, 0, out, row.length - by, by);
    return out;
  }

  /** The mean of some lines, in hertz. */
  float[] mean(int from, int to) {
    int[] came = IntStream.range(from, Math.min(count, to)).filter(this::came).toArray();
    float[] mean = new float[POINTS];
    for (int y : came) {
      Floats.addScaled(mean, line(y, POINTS), 1f / came.length, POINTS);
    }
    return mean;
  }

  /**
   * Where the lines truly start, as a share of one: in the middle of a margin, or else at the edge
   * that most of them have.
   */
  double margin() {
    // Until the edge is known, the first and last lines hold some of what came before and after.
    float[] mean = mean(1, count - 2);
    float[] variance = new float[POINTS];
    for (int y = 1; y < count - 2; y++) {
      float[] off = came(y) && !isBroken(y) ? line(y, POINTS) : mean.clone();
      Floats.addScaled(off, mean, -1, POINTS);
      off = Floats.boxMean(off, 3);
      Floats.addProduct(variance, off, off, POINTS);
    }
    double[] sorted = Stats.widen(variance);
    double least = Stats.quantile(sorted, 0.01);
    double limit = least + 0.1 * (Stats.median(sorted) - least);
    double highest = Stats.quantile(Stats.widen(mean), 0.985);
    double lowest = Stats.quantile(Stats.widen(mean), 0.015);
    int longest = 0;
    double middle = 0;
    for (int at = 0, run = 0; at < 2 * POINTS; at++) {
      run =
          variance[at % POINTS] <= limit
                  && Math.min(highest - mean[at % POINTS], mean[at % POINTS] - lowest) < MARGIN_HZ
              ? run + 1
              : 0;
      if (run > longest) {
        longest = run;
        middle = at + 1 - run / 2.0;
      }
    }
    float[] steps = turned(mean, 1);
    Floats.addScaled(steps, mean, -1, POINTS);
    Floats.multiply(steps, steps, steps, POINTS);
    return (longest > POINTS / 60 && least < 0.5 * Stats.median(sorted)
            ? middle % POINTS
            : Floats.argMax(steps, 0, POINTS) + 1)
        / POINTS;
  }
}
