package org.triscan.sstv.receive.acquire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;

/** Finds a tone that comes in regular pulses, as line syncs do, whatever its pitch and period. */
public final class RhythmFinder {
  private static final double HOP_SECONDS = 0.002;
  private static final double SHORTEST_SECONDS = 0.058;
  private static final double LONGEST_SECONDS = 1.52;
  private static final int MOST_LINES = 20;
  private static final int FEWEST_LINES = 6;
  private static final int FLANK_FRAMES = 3;

  /** The frames that syncs of about 5, 9 and 20 ms fill. */
  private static final int[] WIDTHS = {1, 4, 9};

  /** How many deviations a period's likeness must lie above chance to be looked at. */
  private static final double LEAST_DEVIATIONS = 5;

  /** Tones further apart than this are not the same one. */
  private static final double SAME_TONE_HZ = 140;

  /**
   * A rhythm that is there, in the recording's own terms.
   *
   * @param middleSeconds the middle of one of its pulses
   * @param score how far its weaker pulses stand out, up to about 1
   */
  public record Found(
      double periodSeconds, double middleSeconds, double hz, double score, boolean isLowest) {}

  private final Sonogram sonogram;

  public RhythmFinder(AudioSegment audio) {
    sonogram = new Sonogram(audio, 0.0056, HOP_SECONDS, 1.8);
  }

  /**
   * An edge in the picture keeps the rhythm too, so only the lowest tone is given, and then the
   * highest, for the wrong sideband.
   */
  public List<Found> find() {
    List<Found> all = new ArrayList<>();
    for (int bin = 0;
        bin < sonogram.bins() && sonogram.frames() > FEWEST_LINES * SHORTEST_SECONDS / HOP_SECONDS;
        bin++) {
      float[] track = sonogram.track(bin);
      for (double period : periods(track)) {
        for (int width : WIDTHS) {
          fit(pulseness(track, width), width, period, bin).ifPresent(all::add);
        }
      }
    }
    double top = all.stream().mapToDouble(Found::score).max().orElse(0);
    List<Found> strong = all.stream().filter(found -> found.score() > 0.45 * top).toList();
    if (strong.isEmpty()) {
      return List.of();
    }
    Found lowest = best(all, strong.get(0).hz());
    Found highest = best(all, strong.get(strong.size() - 1).hz());
    return List.of(
        lowest,
        new Found(
            highest.periodSeconds(),
            highest.middleSeconds(),
            highest.hz(),
            highest.score(),
            false));
  }

  /** A multiple of the true period fits as well as it does, so the shortest wins. */
  private static Found best(List<Found> all, double hz) {
    List<Found> near =
        all.stream().filter(found -> Math.abs(found.hz() - hz) < SAME_TONE_HZ).toList();
    double top = Stats.quantile(Stats.values(near, Found::score), 1);
    double shortest =
        near.stream()
            .filter(found -> found.score() > 0.7 * top)
            .mapToDouble(Found::periodSeconds)
            .min()
            .orElseThrow();
    return near.stream()
        .filter(found -> Math.abs(found.periodSeconds() / shortest - 1) < 0.05)
        .max(Comparator.comparingDouble(Found::score))
        .orElseThrow();
  }

  /**
   * The periods, in frames, at which a track's quick changes repeat: the likeliest, and those of
   * its fractions that do too.
   */
  private static List<Double> periods(float[] track) {
    float[] quick = Floats.boxMean(track, 1);
    Floats.addScaled(quick, Floats.boxMean(track, 12), -1, quick.length);
    float[] likeness = Fft.autocorrelation(quick);
    int shortest = (int) (SHORTEST_SECONDS / HOP_SECONDS);
    int best =
        Floats.argMax(
            likeness,
            shortest,
            Math.min((int) (LONGEST_SECONDS / HOP_SECONDS), track.length / FEWEST_LINES + 1));
    List<Double> periods = new ArrayList<>();
    // The track is smooth over about four frames, so it has that many fewer chances to agree with
    // itself.
    if (likeness[best] > LEAST_DEVIATIONS * likeness[0] / Math.sqrt(track.length / 4.0)) {
      double period = refined(likeness, best);
      for (int parts = 1; period / parts >= shortest; parts++) {
        if (likeness[(int) Math.round(period / parts)] > 0.5 * likeness[best]) {
          periods.add(period / parts);
        }
      }
    }
    return periods;
  }

  private static double refined(float[] likeness, int lag) {
    double period = lag;
    for (int lines = 1; lines * period < likeness.length / 2.0; lines *= 2) {
      int due = (int) Math.round(lines * period);
      int at = Floats.argMax(likeness, due - 1, due + 2);
      if (likeness[at] < 0.3 * likeness[lag]) {
        break;
      }
      period = (at + Stats.vertex(likeness[at - 1], likeness[at], likeness[at + 1])) / lines;
    }
    return period;
  }

  private Optional<Found> fit(float[] pulse, int width, double period, int bin) {
    int total = (int) (pulse.length / period);
    int lines = Math.min(total, Math.max(MOST_LINES, (int) (4 / (period * HOP_SECONDS))));
    Optional<Found> best = Optional.empty();
    for (int first = 0; lines >= FEWEST_LINES && first + lines <= total; first += lines / 2) {
      float[] folded = new float[(int) period];
      for (int line = first; line < first + lines; line++) {
        Floats.addScaled(
            folded,
            Arrays.copyOfRange(pulse, (int) (line * period), (int) (line * period) + folded.length),
            1,
            folded.length);
      }
      int phase = Floats.argMax(folded, 0, folded.length);
      double[] each = new double[lines];
      for (int k = 0; k < lines; k++) {
        int at = (int) ((first + k) * period) + phase;
        each[k] = pulse[Floats.argMax(pulse, Math.max(0, at - 1), Math.min(pulse.length, at + 2))];
      }
      double score = Math.min(Stats.quantile(each, 0.28) * 1.15, Stats.mean(each));
      if (score > (width > 2 ? 0.08 : 0.12) + 1.2 / lines
          && (best.isEmpty() || score > best.get().score())) {
        int middle = first + lines / 2;
        best =
            Optional.of(
                new Found(
                    period * HOP_SECONDS,
                    sonogram.seconds(middle * period + phase + (width - 1) / 2.0),
                    sonogram.hz(bin),
                    score,
                    true));
      }
    }
    return best;
  }

  /**
   * How far a pulse of this width, starting at each frame, stands above what lies on either side of
   * it.
   */
  private static float[] pulseness(float[] track, int width) {
    double[] sums = Floats.prefixSums(track, track.length);
    float[] out = new float[track.length];
    for (int at = FLANK_FRAMES + 1; at + width + FLANK_FRAMES + 1 < track.length; at++) {
      double flanks =
          sums[at - 1]
              - sums[at - 1 - FLANK_FRAMES]
              + sums[at + width + 1 + FLANK_FRAMES]
              - sums[at + width + 1];
      out[at] = (float) ((sums[at + width] - sums[at]) / width - flanks / (2 * FLANK_FRAMES));
    }
    return out;
  }
}
