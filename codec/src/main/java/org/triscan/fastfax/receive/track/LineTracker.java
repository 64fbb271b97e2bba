package org.triscan.fastfax.receive.track;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;

/**
 * Finds where the lines start, by the Viterbi algorithm over the cycles. A line gains its syncs'
 * strength. To keep the rhythm is free, a field pulse costs little or pays, and a jump (samples
 * lost, repeated or inserted, or a long dropout) is dear. The best path is known at any moment, so
 * it suits a live signal.
 */
public final class LineTracker {
  /** About two clean syncs. Starting costs the same. */
  private static final float JUMP = 1.5f;

  /** For each square cycle by which a line's length differs from the period. */
  private static final float SLIP = 0.08f;

  /**
   * A field pulse gains twice the pilot's share in it, which is 0.7 if it is clean, and costs this.
   */
  private static final float PULSE = 0.6f;

  private static final int PULSE_SLACK = 3;

  /** A line at a run's end with less than this share of the usual gain is taken for chance. */
  private static final double WEAK = 0.3;

  /**
   * Colour scores twice as well as one of its syncs alone. A grey picture may add a little where
   * the second would be.
   */
  private static final double COLOUR_GAIN = 1.4;

  private final SyncStrength strength;
  private final Rhythm rhythm;
  private final int period;

  /** For a line that starts at each cycle: the best path's score, and its line before, or −1. */
  private float[] scores = new float[0];

  private int[] before = new int[0];
  private int done;

  /**
   * The end of the best path that a jump may leave from, and of the best of all; −1 while none
   * scores.
   */
  private int source = -1;

  private int best = -1;

  /**
   * The tracker of the rhythm that the latest strengths have, if any. A header's variant narrows
   * the choice.
   */
  public static Optional<LineTracker> best(SyncStrength strength, Optional<FastFax> announced) {
    return Rhythm.candidates(strength, announced).stream()
        .map(rhythm -> new LineTracker(strength, rhythm))
        .max(
            Comparator.comparingDouble(
                tried -> tried.score() / (tried.rhythm.color() ? COLOUR_GAIN : 1)));
  }

  private LineTracker(SyncStrength strength, Rhythm rhythm) {
    this.strength = strength;
    this.rhythm = rhythm;
    period = (int) Math.round(rhythm.period());
    advance();
  }

  public Rhythm rhythm() {
    return rhythm;
  }

  public double score() {
    return score(best);
  }

  private float score(int cycle) {
    return cycle < 0 ? 0 : scores[cycle];
  }

  /** The time before which every line's start has been tried. */
  public double seconds() {
    return strength.seconds(done);
  }

  /** Catches up with the strengths. */
  public void advance() {
    if (scores.length < strength.cycles()) {
      scores = Arrays.copyOf(scores, 2 * strength.cycles());
      before = Arrays.copyOf(before, scores.length);
    }
    // An earlier ray may take over, but no sync may count twice.
    int shortest = period - Math.min(LineTiming.RAY_CYCLES, period / 4);
    for (; done + rhythm.second() < strength.cycles(); done++) {
      if (done >= shortest && scores[done - shortest] > score(source)) {
        source = done - shortest;
      }
      scores[done] = score(source) - JUMP;
      before[done] = source;
      for (int step = period - 1; step <= period + 1; step++) {
        offer(done - step, -SLIP * (float) Stats.square(step - rhythm.period()));
      }
      float gain = gain(done);
      if (gain > 0) {
        offerPulse();
      }
      scores[done] += gain;
      best = scores[done] > score(best) ? done : best;
    }
  }

  private void offerPulse() {
    Geometry geometry = strength.geometry();
    int due = done - period - geometry.fieldPulse();
    if (due >= PULSE_SLACK) {
      float gain =
          2
                  * (float)
                      Floats.mean(
                          strength.pilotShares(),
                          done - geometry.fieldPulse(),
                          done - geometry.syncGroup())
              - PULSE;
      for (int from = due - PULSE_SLACK; from <= due + PULSE_SLACK; from++) {
        offer(from, gain - SLIP * Math.abs(from - due));
      }
    }
  }

  private void offer(int from, float gain) {
    if (from >= 0 && scores[from] + gain > scores[done]) {
      scores[done] = scores[from] + gain;
      before[done] = from;
    }
  }

  private float gain(int cycle) {
    return strength.excess()[cycle]
        + (rhythm.color() ? strength.excess()[cycle + rhythm.second()] : 0);
  }

  /** The best path's runs of two lines or more, in order. */
  public List<Run> runs() {
    Deque<Run> runs = new ArrayDeque<>();
    List<Integer> cycles = new ArrayList<>();
    for (int cycle = best; cycle >= 0; cycle = before[cycle]) {
      cycles.add(cycle);
      if (before[cycle] < 0 || Math.abs(cycle - before[cycle] - period) > 1) {
        Collections.reverse(cycles);
        trimmed(cycles).ifPresent(runs::addFirst);
        cycles.clear();
      }
    }
    return List.copyOf(runs);
  }

  private Optional<Run> trimmed(List<Integer> cycles) {
    double[] gains = Stats.values(cycles, this::gain);
    double weak = Math.max(0, WEAK * Stats.mean(gains));
    int from = 0;
    int to = gains.length;
    while (from < to && gains[from] <= weak) {
      from++;
    }
    while (to > from && gains[to - 1] <= weak) {
      to--;
    }
    return to - from < 2
        ? Optional.empty()
        : Optional.of(
            new Run(
                Stats.values(cycles.subList(from, to), cycle -> strength.seconds(cycle)),
                Arrays.copyOfRange(gains, from, to)));
  }
}
