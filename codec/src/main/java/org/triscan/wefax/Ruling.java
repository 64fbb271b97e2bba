package org.triscan.wefax;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Where a run of lines start in their video. Lines have no syncs, so all comes from how they
 * resemble each other.
 */
final class Ruling {
  /** Lines are compared at this many points. */
  static final int POINTS = 1024;

  /** A jump is looked for every so many lines, and must show in so many on each side. */
  private static final int STRIDE_LINES = 6;

  private static final int WITNESS_LINES = 32;
  private static final double JUMP_LIKENESS = 0.5;

  /** A jump whose size is known need show by only this much. */
  private static final double PLACED_LIKENESS = 0.15;

  /** And it is known to within so many points. */
  private static final int KNOWN_POINTS = 5;

  /** How many times the usual squared difference of lines a seam has. */
  private static final double SEAM = 3;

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

  private float[][] edges(int reach) {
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

  private static float[] sum(float[][] rows, int from, int to, double slant) {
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

  private static float[] turned(float[] row, int left) {
    int by = Math.floorMod(left, row.length);
    float[] out = Arrays.copyOfRange(row, by, by + row.length);
    System.arraycopy(row, 0, out, row.length - by, by);
    return out;
  }

  /**
   * Finds where samples were lost or added: all that follows has moved sideways by one amount, and
   * by no other. Broad edges show it where a fine grid would fit in many places, and fine ones
   * where there is no margin.
   */
  void followJumps() {
    followJumps(5);
    followJumps(1);
    followSeams();
  }

  /**
   * Takes a jump of a known size, and puts it where the upright edges above and below it then agree
   * best. It is left out if they agree no better than before.
   */
  void placeJump(double samples) {
    float[][] rows = edges(1);
    int whole = (int) Math.round(samples / period * POINTS);
    float[] above = new float[POINTS];
    float[] below = sum(rows, 0, count, 0);
    int best = 0;
    double most = 0;
    for (int y = 1; y < count; y++) {
      float[] row = sum(rows, y - 1, y, 0);
      Floats.addScaled(above, row, 1, POINTS);
      Floats.addScaled(below, row, -1, POINTS);
      double gain = Floats.dot(above, turned(below, whole)) - Floats.dot(above, below);
      if (gain > most
          && Video.likeness(above, turned(below, whole))
              > Math.max(0, Video.likeness(above, below)) + PLACED_LIKENESS) {
        most = gain;
        best = y;
      }
    }
    if (best > 0) {
      // The edges tell its size more finely.
      float[] match =
          match(sum(rows, 0, best, 0), turned(sum(rows, best, count, 0), whole - POINTS / 2));
      int peak = Floats.argMax(match, POINTS / 2 - KNOWN_POINTS, POINTS / 2 + KNOWN_POINTS + 1);
      double fine =
          (whole + lag(match, peak) - Math.copySign(POINTS / 2.0, lag(match, peak)))
              * period
              / POINTS;
      move(best, fine);
      jumps.merge(best, fine, Double::sum);
    }
  }

  /**
   * A photograph has no upright rules. There a jump is a seam: two lines that differ far more than
   * those around them do, until one is moved.
   */
  private void followSeams() {
    float[][] rows =
        IntStream.range(0, count)
            .mapToObj(y -> Floats.boxMean(line(y, POINTS), 2))
            .toArray(float[][]::new);
    for (int y = 3; y + 3 < count; y++) {
      double seam = distance(rows[y - 1], rows[y + 1]);
      double usual =
          Math.max(distance(rows[y - 3], rows[y - 1]), distance(rows[y + 1], rows[y + 3]));
      if (seam > SEAM * usual && IntStream.rangeClosed(y - 3, y + 3).allMatch(this::came)) {
        float[] match = match(rows[y - 1], rows[y + 1]);
        int best = Floats.argMax(match, 1, POINTS);
        if (distance(rows[y - 1], turned(rows[y + 1], best)) < Math.min(seam / SEAM, 2 * usual)) {
          double samples = lag(match, best) * period / POINTS;
          move(y + 1, samples);
          jumps.put(y + 1, samples);
          for (int later = y + 1; later < count; later++) {
            rows[later] = turned(rows[later], best);
          }
          y += 2;
        }
      }
    }
  }

  private static double distance(float[] a, float[] b) {
    float[] apart = a.clone();
    Floats.addScaled(apart, b, -1, POINTS);
    return Floats.dot(apart, apart);
  }

  /** The circular correlation of two profiles, less the first one's mean. */
  private static float[] match(float[] before, float[] after) {
    float[] twice = Arrays.copyOf(after, 2 * POINTS);
    System.arraycopy(after, 0, twice, POINTS, POINTS);
    float[] centred = before.clone();
    Floats.affine(centred, 1, (float) -Floats.mean(before, 0, POINTS), POINTS);
    return Fft.correlate(Block.real(twice), Block.real(centred)).re();
  }

  private static double lag(float[] match, int peak) {
    return Math.IEEEremainder(
        peak + Stats.vertex(match[peak - 1], match[peak], match[peak + 1]), POINTS);
  }

  private void followJumps(int reach) {
    float[][] all = edges(reach);
    int[] came = IntStream.range(0, count).filter(this::came).toArray();
    float[][] rows = IntStream.of(came).mapToObj(y -> all[y]).toArray(float[][]::new);
    for (int k = STRIDE_LINES; k + 2 * STRIDE_LINES < rows.length; k += STRIDE_LINES) {
      int from = Math.max(0, k - WITNESS_LINES);
      int to = Math.min(rows.length, k + STRIDE_LINES + WITNESS_LINES);
      float[] before = sum(rows, from, k, 0);
      float[] after = sum(rows, k + STRIDE_LINES, to, 0);
      // A slanting feature moves too, but all the time, and not only here.
      double steady =
          Video.likeness(before, after) > JUMP_LIKENESS
              ? 0
              : Math.min(steadiness(rows, from, k), steadiness(rows, k + STRIDE_LINES, to));
      double shift =
          steady < JUMP_LIKENESS
              ? 0
              : shift(before, after, reach, Math.max(JUMP_LIKENESS, 0.8 * steady));
      if (shift != 0) {
        int whole = (int) Math.round(shift);
        int first = to;
        double gain = 0;
        double most = 0;
        for (int row = to - 1; row > from; row--) {
          gain += Floats.dot(turned(rows[row], whole), before) - Floats.dot(rows[row], before);
          first = gain > most ? row : first;
          most = Math.max(most, gain);
        }
        // Neighbouring lines of a picture are alike where they lie, so those astride a true jump
        // must fit better once moved.
        float[] above = sum(rows, first - 3, first - 1, 0);
        float[] below = sum(rows, first + 1, first + 3, 0);
        if (Video.likeness(above, turned(below, whole))
            > Math.max(0, Video.likeness(above, below))) {
          move(came[first], shift * period / POINTS);
          jumps.put(came[first], shift * period / POINTS);
          for (int later = first; later < rows.length; later++) {
            rows[later] = turned(rows[later], whole);
          }
        }
      }
    }
  }

  private static double steadiness(float[][] rows, int from, int to) {
    return Video.likeness(sum(rows, from, (from + to) / 2, 0), sum(rows, (from + to) / 2, to, 0));
  }

  /** How far right a profile lies from an earlier one, or 0 if no shift stands out. */
  private static double shift(float[] before, float[] after, int reach, double leastLikeness) {
    float[] match = match(before, after);
    int best = Floats.argMax(match, 1, POINTS);
    double rival =
        IntStream.rangeClosed(0, POINTS)
            .filter(
                at -> at == 0 || Math.abs(Math.IEEEremainder(at - best, POINTS)) > 4 + 4 * reach)
            .mapToDouble(at -> match[at])
            .max()
            .orElseThrow();
    return match[best]
                > leastLikeness * Math.sqrt(Floats.dot(before, before) * Floats.dot(after, after))
            && rival < 0.7 * match[best]
        ? lag(match, best)
        : 0;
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
