package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.triscan.dsp.math.Steps;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/** Counts the lines along a path of syncs, across the places where its rhythm breaks. */
public final class LineNumbers {
  /** The longest that a recorder is taken to lose or repeat. */
  public static final double MAX_GLITCH_SECONDS = 8;

  /**
   * Inserted silence has under this share of the signal's power, and accounts for a jump to within
   * this.
   */
  private static final double SILENCE = 0.05;

  private static final double SILENCE_SLACK_SECONDS = 0.003;

  /** How many clear marks it takes to believe that the colours' order changed. */
  private static final double ORDER_CHANGE_COST = 5;

  /**
   * With no other sign, a sync that is late by less than this share of a line follows inserted
   * samples, and a later one follows lost ones.
   */
  private static final double INSERTED_SHARE = 0.15;

  private LineNumbers() {}

  /**
   * Each mark's line, from 0. One that lies in inserted silence has the number of the mark before.
   */
  static int[] of(List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, double offsetHz) {
    int[] lines = new int[path.size()];
    for (int i = 1, clear = 0; i < lines.length; i++) {
      double apart = (path.get(i).seconds() - path.get(i - 1).seconds()) / mode.lineSeconds();
      lines[i] = lines[i - 1] + (int) Math.max(1, Math.ceil(apart - INSERTED_SHARE));
      if (path.get(i).score() > 2 * SyncPath.PRESENT) {
        if (path.subList(clear + 1, i + 1).stream().anyMatch(SyncPath.Mark::jumped)) {
          // The marks between may lie anywhere, so the lines are counted from one clear sync to the
          // next.
          OptionalInt silent = stepsBesideSilence(path.get(clear), path.get(i), audio, mode);
          lines[i] =
              lines[clear]
                  + silent.orElse(
                      (int)
                          Math.max(
                              1,
                              Math.ceil(
                                  (path.get(i).seconds() - path.get(clear).seconds())
                                          / mode.lineSeconds()
                                      - INSERTED_SHARE)));
          for (int k = clear + 1; k < i; k++) {
            lines[k] =
                silent.isPresent() && i - clear > silent.getAsInt()
                    ? lines[clear]
                    : Math.min(lines[k], lines[i] - 1);
          }
        }
        clear = i;
      }
    }
    return mode.has(SstvMode.Kind.PARITY)
        ? inColourOrder(lines, path, audio, mode, offsetHz)
        : lines;
  }

  /**
   * Robot 36 marks its odd lines. Where the marks change step, a line went missing with its
   * samples.
   */
  private static int[] inColourOrder(
      int[] lines, List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, double offsetHz) {
    int part = mode.line().stream().map(SstvMode.Part::kind).toList().indexOf(SstvMode.Kind.PARITY);
    double[] agreement = new double[lines.length];
    for (int i = 0; i < lines.length; i++) {
      double seconds = path.get(i).seconds() + mode.start(part);
      double white =
          audio.tonePower(seconds, mode.line().get(part).seconds(), SstvMode.WHITE_HZ + offsetHz);
      double black =
          audio.tonePower(seconds, mode.line().get(part).seconds(), SstvMode.BLACK_HZ + offsetHz);
      agreement[i] =
          Math.min(1, path.get(i).score() / SyncPath.PRESENT)
              * (white - black)
              / (white + black + 1e-20)
              * (lines[i] % 2 == 1 ? 1 : -1);
    }
    int[] mended = lines.clone();
    for (int change : Steps.signChanges(agreement, ORDER_CHANGE_COST)) {
      for (int i = change; i < mended.length; i++) {
        mended[i]++;
      }
    }
    return mended;
  }

  /**
   * The lines from one sync to another, if they are a whole number once the silence between them is
   * taken away.
   */
  private static OptionalInt stepsBesideSilence(
      SyncPath.Mark from, SyncPath.Mark to, AudioSegment audio, SstvMode mode) {
    double apart = to.seconds() - from.seconds();
    double silent =
        apart > MAX_GLITCH_SECONDS ? 0 : audio.quietSeconds(from.seconds(), to.seconds(), SILENCE);
    return silent > SILENCE_SLACK_SECONDS
            && Math.abs(Math.IEEEremainder(apart - silent, mode.lineSeconds()))
                < SILENCE_SLACK_SECONDS + 1e-3 * silent
        ? OptionalInt.of((int) Math.max(1, Math.round((apart - silent) / mode.lineSeconds())))
        : OptionalInt.empty();
  }

  /**
   * A jump hides how many whole lines went with it, or came twice. Where a picture's start and end
   * were both seen, its length tells: the lines that are over or short are put down to the jump
   * that best explains them.
   *
   * @param run the marks from the picture's first to the last in step with it
   */
  static int[] byLength(
      int[] counted, List<SyncPath.Mark> run, AudioSegment audio, SstvMode mode, double offsetHz) {
    return new LengthFit(run, audio, mode, offsetHz)
        .of(withoutInsertedSilence(counted, run, audio, mode));
  }

  /**
   * Silence that lasts a whole number of lines leaves the rhythm as it was. It was inserted, and
   * took no line's place, if the picture is that much too long.
   */
  private static int[] withoutInsertedSilence(
      int[] lines, List<SyncPath.Mark> run, AudioSegment audio, SstvMode mode) {
    int[] out = lines.clone();
    for (int i = 1, clear = 0; i < run.size(); i++) {
      if (run.get(i).score() > 2 * SyncPath.PRESENT) {
        double quiet =
            i == clear + 1
                ? 0
                : audio.quietSeconds(run.get(clear).seconds(), run.get(i).seconds(), SILENCE)
                    / mode.lineSeconds();
        int silent = (int) Math.round(quiet);
        // The colours' order is already mended, and must stay so.
        silent += mode.has(SstvMode.Kind.PARITY) ? silent % 2 : 0;
        if (silent > 0
            && silent < out[i] - out[clear]
            && silent <= out[run.size() - 1] - out[0] + 1 - mode.lines()) {
          add(out, i, -silent);
          Arrays.fill(out, clear + 1, i, out[clear]);
        }
        clear = i;
      }
    }
    return out;
  }

  static void add(int[] lines, int from, int count) {
    for (int i = from; i < lines.length; i++) {
      lines[i] += count;
    }
  }
}
