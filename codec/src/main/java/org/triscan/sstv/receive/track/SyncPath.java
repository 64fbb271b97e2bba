package org.triscan.sstv.receive.track;

import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Finds the likeliest sync of every line at once, by the Viterbi algorithm. Staying in rhythm is
 * free and a jump is dear, so the path runs straight through fades and false syncs, and jumps only
 * where samples were really lost.
 */
public final class SyncPath {
  private static final double CELL_SECONDS = 0.001;
  private static final double PIECE_SECONDS = 0.005;

  /** The area of a sync's peak among the scores, in its own lengths. */
  private static final double PEAK_WIDTH = 0.67;

  private static final float DRIFT_COST = 0.25f;
  private static final float JUMP_COST = 2.6f;

  /** Noise alone scores about half of this along its best path. */
  public static final double PRESENT = 0.3;

  /**
   * Noise offers no place that scores this much. Where the lines around all have one, a jump needs
   * only half as many lines to be believed.
   */
  private static final double CLEAN = 0.8;

  /** How much dearer a change of rhythm is among faint syncs, where noise offers many. */
  private static final float FAINT_STIFFNESS = 3;

  /**
   * A sync on the path.
   *
   * @param score the sync tone's share of the power there, 0 to 1
   * @param usual the mean score of the other places in its line
   * @param between the best score at even parts of the line, where a mode of shorter lines would
   *     have syncs
   * @param jumped whether the rhythm broke just before it
   */
  public record Mark(double seconds, double score, double usual, double between, boolean jumped) {
    /** The same, as the first after a jump if marks before it were left out. */
    Mark after(boolean leftOut) {
      return new Mark(seconds, score, usual, between, jumped || leftOut);
    }

    Mark at(double otherSeconds) {
      return new Mark(otherSeconds, score, usual, between, jumped);
    }
  }

  private SyncPath() {}

  /**
   * The syncs of {@code count} lines, from one that is due at {@code firstSeconds}. Line {@code
   * known} is where it is due.
   */
  public static List<Mark> find(
      AudioSegment audio,
      SstvMode mode,
      double offsetHz,
      double firstSeconds,
      int count,
      int known,
      boolean faint) {
    int cells = (int) Math.round(mode.lineSeconds() / CELL_SECONDS);
    double cellSeconds = mode.lineSeconds() / cells;
    int lead = cells / 2;
    float[] all =
        scores(
            audio,
            mode,
            offsetHz,
            firstSeconds - lead * cellSeconds,
            cellSeconds,
            cells * (count + 1));
    double[] tops =
        Stats.runningMedian(
            IntStream.range(0, count)
                .mapToDouble(line -> all[Floats.argMax(all, line * cells, (line + 1) * cells)])
                .toArray(),
            4);
    short[][] from = new short[count][cells];
    float[] total = new float[cells];
    for (int line = 0; line < count; line++) {
      total =
          advance(
              total,
              all,
              line * cells,
              from[line],
              tops[line] > CLEAN ? 2 : faint ? 1 / FAINT_STIFFNESS : 1);
      for (int cell = 0; line == known && cell < cells; cell++) {
        total[cell] -= Math.abs(cell - lead) > 12 ? JUMP_COST : 0;
      }
    }
    Mark[] marks = new Mark[count];
    for (int line = count - 1, cell = Floats.argMax(total, 0, cells);
        line >= 0;
        cell = from[line--][cell]) {
      int moved = Math.floorMod(cell - from[line][cell] + 1, cells);
      int at = line * cells + cell;
      marks[line] =
          new Mark(
              firstSeconds + (line * cells + cell - lead) * cellSeconds,
              all[at],
              Floats.mean(all, line * cells, (line + 1) * cells)
                  - all[at] * PEAK_WIDTH * mode.syncSeconds() / mode.lineSeconds(),
              IntStream.of(2, 3, 5, 7, 11, 13)
                  .filter(parts -> parts == 2 || mode.lineSeconds() / parts > mode.syncSeconds())
                  .mapToDouble(
                      parts -> Math.min(all[at + cells / parts], all[at + cells - cells / parts]))
                  .max()
                  .orElseThrow(),
              line > 0 && moved > 2);
    }
    return List.of(marks);
  }

  private static float[] advance(
      float[] total, float[] scores, int at, short[] from, float weight) {
    int cells = total.length;
    int best = Floats.argMax(total, 0, cells);
    float[] next = new float[cells];
    for (int cell = 0; cell < cells; cell++) {
      int left = cell == 0 ? cells - 1 : cell - 1;
      int right = cell == cells - 1 ? 0 : cell + 1;
      int beside = total[left] > total[right] ? left : right;
      int chosen = total[beside] - DRIFT_COST > total[cell] ? beside : cell;
      float value = total[chosen] - (chosen == cell ? 0 : DRIFT_COST);
      boolean jump = total[best] - JUMP_COST > value;
      from[cell] = (short) (jump ? best : chosen);
      next[cell] = (jump ? total[best] - JUMP_COST : value) + weight * scores[at + cell];
    }
    return next;
  }

  /** How many independent looks a sync's score is the mean of. */
  static int pieces(SstvMode mode) {
    return (int) Math.max(1, Math.round(mode.syncSeconds() / PIECE_SECONDS));
  }

  /**
   * For a sync that starts in each cell. Long syncs are taken in pieces, so that some mistuning
   * does no harm.
   */
  public static float[] scores(
      AudioSegment audio,
      SstvMode mode,
      double offsetHz,
      double start,
      double cellSeconds,
      int count) {
    int length = (int) Math.round(mode.syncSeconds() / cellSeconds);
    int pieces = pieces(mode);
    int piece = length / pieces;
    float[] out = new float[count];
    int run = 2048;
    double step = cellSeconds * audio.rateHz();
    Block longest = Block.allocate((int) ((Math.min(run, count) + length) * step) + 4, true);
    for (int first = 0; first < count; first += run) {
      int cells = Math.min(run, count - first) + length;
      Block z =
          audio.tuned(
              start + first * cellSeconds,
              SstvMode.SYNC_HZ + offsetHz,
              longest.first((int) (cells * step) + 4));
      float[][] sums = cellSums(z, step, cells, audio.rateHz());
      for (int cell = 0; cell < cells - length; cell++) {
        out[first + cell] = score(sums, cell, pieces, piece, length);
      }
    }
    return out;
  }

  /** Each cell's mean, and its mean power within about 2 kHz around the picture's tones. */
  private static float[][] cellSums(Block z, double step, int cells, double rateHz) {
    float[][] sums = new float[3][cells];
    int apart = (int) Math.max(1, Math.round(rateHz / 5500));
    float c = (float) Trig.cos(550.0 * apart / rateHz);
    float s = (float) Trig.sin(550.0 * apart / rateHz);
    float[] re = z.re();
    float[] im = z.im();
    for (int cell = 0; cell < cells; cell++) {
      int from = (int) (cell * step + 0.5);
      int to = (int) ((cell + 1) * step + 0.5);
      float weight = 1f / (to - from);
      float sumRe = 0, sumIm = 0, power = 0;
      for (int i = from; i < to; i++) {
        int j = Math.max(0, i - apart);
        float x = re[i] + re[j] * c - im[j] * s;
        float y = im[i] + re[j] * s + im[j] * c;
        sumRe += re[i];
        sumIm += im[i];
        power += x * x + y * y;
      }
      sums[0][cell] = weight * sumRe;
      sums[1][cell] = weight * sumIm;
      sums[2][cell] = weight * power / (2 + 2 * c);
    }
    return sums;
  }

  private static float score(float[][] sums, int cell, int pieces, int piece, int length) {
    float tone = 0;
    float power = 1e-20f;
    for (int p = 0; p < pieces; p++) {
      float re = 0;
      float im = 0;
      int from = cell + (pieces == 1 ? 0 : p * (length - piece) / (pieces - 1));
      for (int i = from; i < from + piece; i++) {
        re += sums[0][i];
        im += sums[1][i];
        power += sums[2][i];
      }
      tone += (re * re + im * im) / piece;
    }
    return Math.min(1, tone / power);
  }
}
