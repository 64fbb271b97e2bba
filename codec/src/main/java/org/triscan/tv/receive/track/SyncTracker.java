package org.triscan.tv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;
import org.triscan.tv.raster.Raster;

/**
 * The sync separator and flywheel: finds each line's start to within a microsecond or so, and
 * coasts where there is none.
 */
final class SyncTracker {
  /**
   * Where along a line broad pulses are looked for: past a line sync, and between the serrations of
   * 2:1 and 3:1 alike.
   */
  private static final double[] SLOT_LINES = {0.1, 0.21, 0.38, 0.6, 0.71, 0.88};

  static final int SLOTS = SLOT_LINES.length;

  private static final int COAST_LINES = 24;
  private static final int AGREEING_LINES = 8;
  private static final int JUMP_LINES = 3;

  /** Shares of the usual depth that a sync needs where it is expected, and where it is not. */
  private static final double FOUND_DEPTH = 0.62;

  private static final double SURE_DEPTH = 0.8;

  private static final double GIVE_UP_SECONDS = 0.25;

  /**
   * A line as first seen.
   *
   * @param start in samples of the video
   * @param found whether it has a line sync, rather than the flywheel's guess
   * @param depths at each slot, 1 for sync level, 0 for blanking and less for picture
   */
  record Line(double start, boolean found, float[] depths) {
    /** Whether most of it lies at sync level. */
    boolean isBroad() {
      return IntStream.range(0, SLOTS).filter(slot -> depths[slot] > 0.5).count() > SLOTS / 2;
    }
  }

  private record Pulse(int at, double depth, double blanking) {}

  private final Tape video;
  private final float polarity;
  private final double microsecond;
  private final int width;
  private final int porch;
  private final int backPorch;
  private final Block window;
  private double period;
  private double next;
  private double depth;
  private double blanking;
  private int misses;
  private boolean jumped;

  /**
   * Starts at a line whose sync is about {@code depth} deep when the video is multiplied by {@code
   * polarity}.
   */
  SyncTracker(Tape video, Raster raster, int polarity, double start, double period, double depth) {
    this.video = video;
    this.polarity = polarity;
    this.period = period;
    this.depth = depth;
    next = start;
    microsecond = video.rateHz() / 1e6;
    width = (int) Math.round(raster.timing().syncEnd() / raster.rateHz() * video.rateHz());
    porch = (int) Math.max(1, Math.round(0.9 * microsecond));
    backPorch = (int) Math.round(3 * microsecond);
    window = Block.allocate((int) (1.1 * period + 8 * microsecond), false);
  }

  /** Where a slot lies, in lines from the first slot's line. */
  static double slotLines(int slot) {
    int line = slot / SLOTS;
    return line + SLOT_LINES[slot % SLOTS];
  }

  double depth() {
    return depth;
  }

  double period() {
    return period;
  }

  /** Up to so many lines. */
  List<Line> next(int most) {
    return Stream.generate(this::next)
        .limit(most)
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .toList();
  }

  /** The next line, or nothing once the video or its syncs have ended. */
  Optional<Line> next() {
    if (!video.reaches((long) (next + period / 2))
        || misses * period > GIVE_UP_SECONDS * video.rateHz()) {
      return Optional.empty();
    }
    if (misses >= COAST_LINES && misses % AGREEING_LINES == 0) {
      reacquire();
    }
    int reach = (int) (4 * microsecond);
    long from = (long) Math.floor(next) - reach - porch;
    video.read(from, window);
    Pulse pulse =
        best(
            Floats.prefixSums(window.re(), 2 * reach + porch + width + backPorch + 1),
            porch,
            porch + 2 * reach);
    if (pulse.depth() <= FOUND_DEPTH * depth && misses < COAST_LINES && followJump()) {
      return next();
    }
    boolean found = pulse.depth() > (misses < COAST_LINES ? FOUND_DEPTH : SURE_DEPTH) * depth;
    double start = found ? from + pulse.at() - 0.5 : next;
    if (found) {
      depth += 0.05 * (Math.min(pulse.depth(), 1.5 * depth) - depth);
      blanking = pulse.blanking();
      period += 0.003 * Floats.clamp(start - next, -microsecond, microsecond);
      next += 0.4 * (start - next);
    }
    // After a miss the flywheel is sceptical again only once it has been in lock for a while.
    misses = !found ? misses + 1 : misses >= COAST_LINES ? misses - 1 : 0;
    jumped = false;
    next += period;
    float[] depths = new float[SLOTS];
    for (int slot = 0; slot < SLOTS; slot++) {
      int at = (int) (start - from + slotLines(slot) * period - microsecond);
      depths[slot] =
          (float)
              ((blanking - polarity * Floats.mean(window.re(), at, at + (int) (2 * microsecond)))
                  / depth);
    }
    return Optional.of(new Line(start, found, depths));
  }

  /**
   * A tape's head switch, or lost samples, move the syncs at a stroke. Moves there if each of the
   * next lines has one at the right level.
   */
  private boolean followJump() {
    int count = (int) period + porch + width + backPorch + 2;
    float[] scores = new float[(int) period];
    Arrays.fill(scores, Float.MAX_VALUE);
    for (int line = 0; line < JUMP_LINES; line++) {
      double[] sums =
          Floats.prefixSums(
              video.read(Math.round(next + (line - 0.25) * period) - porch, count).re(), count);
      for (int at = 0; at < scores.length; at++) {
        double belowBlanking =
            blanking - polarity * (sums[at + porch + width] - sums[at + porch]) / width;
        scores[at] =
            (float)
                Math.min(
                    scores[at],
                    Math.min(
                        belowBlanking,
                        depthAt(sums, at + porch, porch, width, backPorch, polarity)));
      }
      if (scores[Floats.argMax(scores, 0, scores.length)] < SURE_DEPTH * depth) {
        return false;
      }
    }
    double jump = Floats.argMax(scores, 0, scores.length) - period / 4;
    if (jumped || Math.abs(jump) < 2 * microsecond) {
      return false;
    }
    next += jump;
    jumped = true;
    return true;
  }

  /** Looks along the whole line, in the mean of several. */
  private void reacquire() {
    int count = (int) period + porch + width + backPorch + 2;
    float[] mean = new float[count];
    for (int line = 0; line < AGREEING_LINES; line++) {
      Floats.addScaled(
          mean,
          video.read(Math.round(next + line * period), count).re(),
          1f / AGREEING_LINES,
          count);
    }
    Pulse pulse = best(Floats.prefixSums(mean, count), porch, porch + (int) period);
    if (pulse.depth() > 0.5 * depth) {
      next += Math.IEEEremainder(pulse.at(), period);
      depth = pulse.depth();
      misses = 0;
    }
  }

  private Pulse best(double[] sums, int from, int to) {
    int best = from;
    double deepest = Double.NEGATIVE_INFINITY;
    for (int at = from; at <= to; at++) {
      double score = depthAt(sums, at, porch, width, backPorch, polarity);
      if (score > deepest) {
        deepest = score;
        best = at;
      }
    }
    return new Pulse(
        best,
        deepest,
        polarity * (sums[best + width + backPorch] - sums[best + width]) / backPorch);
  }

  /** How far a pulse that starts at a sample lies below the lower of its two porches. */
  static double depthAt(
      double[] sums, int at, int porch, int width, int backPorch, double polarity) {
    double before = polarity * (sums[at] - sums[at - porch]) * (1.0 / porch);
    double after = polarity * (sums[at + width + backPorch] - sums[at + width]) * (1.0 / backPorch);
    return (before < after ? before : after)
        - polarity * (sums[at + width] - sums[at]) * (1.0 / width);
  }
}
