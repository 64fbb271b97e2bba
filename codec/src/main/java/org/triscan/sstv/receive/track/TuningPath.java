package org.triscan.sstv.receive.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Follows the sync tone's pitch from line to line, by the Viterbi algorithm, through drift and
 * through a turn of the dial.
 */
public final class TuningPath {
  private static final double STEP_HZ = 25;
  private static final int REACH = 26;
  private static final float DRIFT_COST = 0.12f;
  private static final float JUMP_COST = 4;

  /** The rest of the receiver follows this much by itself. */
  private static final double SLIGHT_HZ = 60;

  private TuningPath() {}

  /** How far from its time a sync may lie without having jumped. */
  private static final double IN_RHYTHM_SECONDS = 0.0025;

  /** So many missing syncs in a row are more than noise. */
  private static final int LOST_AFTER_LINES = 5;

  /**
   * The ways in which the tuning may have moved from {@code offsetHz} along a track; none if it
   * stays near.
   */
  public static List<Curve> proposals(Track track, SstvMode mode, double offsetHz) {
    return Stream.of(true, false)
        .map(mayReturn -> inRhythm(track.path(), track.known(), mode, mayReturn))
        .distinct()
        .flatMap(marks -> find(track.audio(), mode, offsetHz, marks, track.known()).stream())
        .collect(
            Collectors.toMap(
                curve -> Arrays.toString(curve.y()),
                curve -> curve,
                (first, same) -> first,
                LinkedHashMap::new))
        .values()
        .stream()
        .toList();
  }

  /**
   * Where the tuning has moved, the path finds no syncs and wanders. So there the syncs are taken
   * to go on as they did. A clear mark after that may be a sync again, or the picture; {@code
   * mayReturn} believes it.
   */
  private static List<SyncPath.Mark> inRhythm(
      List<SyncPath.Mark> path, int known, SstvMode mode, boolean mayReturn) {
    List<SyncPath.Mark> out = new ArrayList<>(path);
    for (int direction : new int[] {-1, 1}) {
      int missed = 0;
      double step = direction * mode.lineSeconds();
      for (int i = known + direction;
          i >= 0 && i < out.size() && known < out.size();
          i += direction) {
        int lines = Math.abs(i - known);
        double due = out.get(i - direction).seconds() + step;
        boolean lost =
            missed >= LOST_AFTER_LINES || Math.abs(out.get(i).seconds() - due) > IN_RHYTHM_SECONDS;
        if (out.get(i).score() < 2 * SyncPath.PRESENT || (lost && !mayReturn)) {
          out.set(i, new SyncPath.Mark(due, 0, 0, 0, false));
          missed++;
        } else {
          missed = 0;
          step =
              mayReturn || lines < 4 * LOST_AFTER_LINES
                  ? step
                  : (out.get(i).seconds() - out.get(known).seconds()) / lines;
        }
      }
    }
    return out;
  }

  /** Mark {@code known} is in tune. */
  static Optional<Curve> find(
      AudioSegment audio, SstvMode mode, double offsetHz, List<SyncPath.Mark> marks, int known) {
    int bins = 2 * REACH + 1;
    int[][] from = new int[marks.size()][bins];
    float[] total = new float[bins];
    for (int line = 0; line < marks.size(); line++) {
      float[] shares = shares(audio, mode, offsetHz, marks.get(line).seconds());
      int best = Floats.argMax(total, 0, bins);
      float[] next = new float[bins];
      for (int bin = 0; bin < bins; bin++) {
        int beside = Floats.argMax(total, Math.max(0, bin - 1), Math.min(bins, bin + 2));
        int chosen = total[beside] - DRIFT_COST > total[bin] ? beside : bin;
        float value = total[chosen] - (chosen == bin ? 0 : DRIFT_COST);
        from[line][bin] = total[best] - JUMP_COST > value ? best : chosen;
        next[bin] =
            Math.max(value, total[best] - JUMP_COST)
                + shares[bin]
                - (line == known && Math.abs(bin - REACH) > 3 ? 3 * JUMP_COST : 0);
      }
      total = next;
    }
    double[] hz = new double[marks.size()];
    for (int line = hz.length - 1, bin = Floats.argMax(total, 0, bins);
        line >= 0;
        bin = from[line--][bin]) {
      hz[line] = (bin - REACH) * STEP_HZ;
    }
    return Arrays.stream(hz).anyMatch(value -> Math.abs(value) > SLIGHT_HZ)
        ? Optional.of(smoothed(Stats.values(marks, SyncPath.Mark::seconds), hz))
        : Optional.empty();
  }

  /**
   * How far each pitch stands out in a sync over the same length of signal on either side, which
   * the picture's own tones do not.
   */
  private static float[] shares(
      AudioSegment audio, SstvMode mode, double offsetHz, double seconds) {
    float[] shares = new float[2 * REACH + 1];
    double length = Math.min(mode.syncSeconds(), 0.009);
    double[] starts = {
      seconds + (mode.syncSeconds() - length) / 2,
      seconds - length - 0.001,
      seconds + mode.syncSeconds() + 0.001
    };
    float[][] parts = new float[3][shares.length];
    for (int part = 0; part < 3; part++) {
      Block z =
          audio.tuned(starts[part], (int) (length * audio.rateHz()), SstvMode.SYNC_HZ + offsetHz);
      Block spectrum = Fft.of(z, 512);
      double scale = 1 / (z.meanPower() * z.length() * z.length() + 1e-20);
      for (int bin = 0; bin < shares.length; bin++) {
        parts[part][bin] =
            (float)
                (scale
                    * spectrum.power(
                        (int) Math.round((bin - REACH) * STEP_HZ / audio.rateHz() * 512) & 511));
      }
    }
    for (int bin = 0; bin < shares.length; bin++) {
      shares[bin] = parts[0][bin] - (parts[1][bin] + parts[2][bin]) / 2;
    }
    return shares;
  }

  /** A path may walk a turn of the dial in a few lines, where that costs less than a jump. */
  private static boolean isTurned(double[] hz, int at) {
    return hz[at] != hz[at - 1]
        && Math.abs(hz[Math.min(hz.length - 1, at + 1)] - hz[Math.max(0, at - 2)]) > 1.5 * STEP_HZ;
  }

  /** Gentle curves, with a step wherever the path jumped. */
  private static Curve smoothed(double[] seconds, double[] hz) {
    double[] out = new double[hz.length];
    for (int from = 0, to = 1; to <= hz.length; to++) {
      if (to == hz.length || isTurned(hz, to)) {
        double[] part =
            new Smoother(Arrays.copyOfRange(seconds, from, to), Arrays.copyOfRange(hz, from, to))
                .over(24);
        System.arraycopy(part, 0, out, from, part.length);
        from = to;
      }
    }
    return new Curve(seconds, out);
  }
}
