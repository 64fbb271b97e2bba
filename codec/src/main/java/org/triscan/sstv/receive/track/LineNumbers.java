package org.triscan.sstv.receive.track;

import java.util.List;
import org.triscan.dsp.Steps;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/** Counts the lines along a path of syncs, across the places where its rhythm breaks. */
final class LineNumbers {
  /** How many clear marks it takes to believe that the colours' order changed. */
  private static final double ORDER_CHANGE_COST = 5;

  /**
   * With no other sign, a sync that is late by less than this share of a line follows inserted
   * samples, and a later one follows lost ones.
   */
  private static final double INSERTED_SHARE = 0.15;

  private LineNumbers() {}

  /** Each mark's line, from 0. */
  static int[] of(List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, double offsetHz) {
    int[] lines = new int[path.size()];
    for (int i = 1; i < lines.length; i++) {
      double apart = (path.get(i).seconds() - path.get(i - 1).seconds()) / mode.lineSeconds();
      lines[i] = lines[i - 1] + (int) Math.max(1, Math.ceil(apart - INSERTED_SHARE));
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
}
