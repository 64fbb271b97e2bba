package org.triscan.sstv.receive.sync;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/** Tells the mode from the rhythm of the sync pulses alone. */
public final class RhythmFinder {
  private static final double HOP_SECONDS = 0.002;
  private static final int MOST_LINES = 20;
  private static final int FEWEST_LINES = 6;
  private static final int FLANK_FRAMES = 3;

  /**
   * A rhythm that is there.
   *
   * @param syncSeconds where one of its syncs starts
   * @param score how far its weaker syncs stand out, up to about 1
   */
  public record Found(SstvMode mode, double syncSeconds, double offsetHz, double score) {}

  private final Sonogram sonogram;
  private final Map<List<Integer>, float[]> pulses = new HashMap<>();

  public RhythmFinder(AudioSegment audio) {
    sonogram = new Sonogram(audio, 0.0056, HOP_SECONDS, 1.8);
  }

  /**
   * The mode that fits best. A multiple of the true line time fits as well as it does, so the
   * shortest wins; and a dark bar in the picture keeps the rhythm too, so the lowest tone does.
   */
  public Optional<Found> best(List<SstvMode> modes) {
    List<Found> all = new ArrayList<>();
    for (int bin = sonogram.bin(SstvMode.SYNC_HZ - 250);
        sonogram.frames() > 0 && bin <= sonogram.bin(SstvMode.SYNC_HZ + 250);
        bin++) {
      for (SstvMode mode : modes) {
        fit(mode, bin).ifPresent(all::add);
      }
    }
    double top = all.stream().mapToDouble(Found::score).max().orElse(0);
    double lowestHz =
        all.stream()
            .filter(found -> found.score() > 0.6 * top)
            .mapToDouble(Found::offsetHz)
            .min()
            .orElse(0);
    all.removeIf(found -> found.offsetHz() > lowestHz + 140);
    Optional<Found> strongest = all.stream().max(Comparator.comparingDouble(Found::score));
    return strongest.map(
        most ->
            all.stream()
                .filter(
                    found ->
                        found.offsetHz() == most.offsetHz()
                            && found.score() > 0.7 * most.score()
                            && divides(found.mode(), most.mode()))
                .min(
                    Comparator.<Found>comparingDouble(
                            found -> Math.rint(found.mode().lineSeconds() * 1e3))
                        .thenComparingDouble(found -> -found.score()))
                .orElse(most));
  }

  public static boolean divides(SstvMode shorter, SstvMode longer) {
    return Math.abs(Math.IEEEremainder(longer.lineSeconds(), shorter.lineSeconds()))
        < 1e-3 * longer.lineSeconds();
  }

  /** How well one mode fits at a known tuning; 0 if it does not. */
  public double score(SstvMode mode, double offsetHz) {
    return sonogram.frames() == 0
        ? 0
        : fit(mode, sonogram.bin(SstvMode.SYNC_HZ + offsetHz)).map(Found::score).orElse(0.0);
  }

  private Optional<Found> fit(SstvMode mode, int bin) {
    int width = (int) Math.max(1, Math.round(mode.syncSeconds() / HOP_SECONDS) - 1);
    float[] pulse =
        pulses.computeIfAbsent(List.of(bin, width), key -> pulseness(sonogram.track(bin), width));
    double period = mode.lineSeconds() / HOP_SECONDS;
    int total = (int) (pulse.length / period);
    int lines = Math.min(total, Math.max(MOST_LINES, (int) (4 / mode.lineSeconds())));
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
      if (folded[phase] < 0.45 * Math.sqrt(lines)) {
        continue;
      }
      double[] each = new double[lines];
      for (int k = 0; k < lines; k++) {
        int at = (int) ((first + k) * period) + phase;
        each[k] = pulse[Floats.argMax(pulse, Math.max(0, at - 1), Math.min(pulse.length, at + 2))];
      }
      double score = Math.min(Stats.quantile(each, 0.28) * 1.15, Stats.mean(each));
      if (score > (width > 2 ? 0.1 : 0.15) + 1.2 / lines
          && (best.isEmpty() || score > best.get().score())) {
        int middle = first + lines / 2;
        best =
            Optional.of(
                new Found(
                    mode,
                    sonogram.seconds(middle * period + phase + (width - 1) / 2.0)
                        - mode.syncSeconds() / 2,
                    sonogram.hz(bin) - SstvMode.SYNC_HZ,
                    score));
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
