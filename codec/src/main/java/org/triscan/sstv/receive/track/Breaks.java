package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.VisFinder;

/**
 * Finds where one transmission ends and another begins within a run of syncs. A fade keeps the
 * rhythm and the tuning, and lost samples leave no pause.
 */
public final class Breaks {
  /** A recorder's glitch disturbs less than this. */
  private static final double PAUSE_SECONDS = 0.6;

  /** A stream that stalls is silent for less than this. */
  private static final double STALL_SECONDS = 8;

  /** Interference in a fade makes fewer clear marks than half of these. */
  private static final int LINES_AFTER_PAUSE = 16;

  /** How far a fade may move a sync, by leaving another ray the strongest. */
  private static final double ECHO_SECONDS = 0.005;

  /** What the lines leave unknown of the clock. */
  private static final double CLOCK_DOUBT = 5e-4;

  /** How far the tuning may move across a fade: by its own error, and by drift. */
  private static final double TUNING_DOUBT_HZ = 60;

  private static final double DRIFT_HZ_PER_SECOND = 8;

  /** How far a VIS is looked for around a missing sync. */
  private static final double VIS_REACH_SECONDS = 2;

  private Breaks() {}

  /** The marks that follow a pause, after which the rhythm or the tuning is another. */
  static BitSet afterPauses(
      List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, Curve tuningHz) {
    int[] clear =
        IntStream.range(0, path.size())
            .filter(i -> isClear(path, i) && (keepsStep(path, i) || keepsStep(path, i + 1)))
            .toArray();
    double period =
        IntStream.range(1, path.size())
            .filter(i -> keepsStep(path, i))
            .mapToDouble(i -> path.get(i).seconds() - path.get(i - 1).seconds())
            .filter(apart -> Math.abs(apart - mode.lineSeconds()) < ECHO_SECONDS)
            .average()
            .orElse(mode.lineSeconds());
    BitSet breaks = new BitSet();
    for (int k = 1; k < clear.length; k++) {
      double from = path.get(clear[k - 1]).seconds();
      double to = path.get(clear[k]).seconds();
      if (to - from > PAUSE_SECONDS + 2 * period
          && Stats.median(path.subList(clear[k - 1] + 1, clear[k]), SyncPath.Mark::score)
              < SyncPath.PRESENT) {
        boolean newRhythm =
            Arrays.stream(clear, k, Math.min(clear.length, k + LINES_AFTER_PAUSE))
                    .mapToDouble(i -> path.get(i).seconds() - from)
                    .map(
                        apart ->
                            Math.abs(Math.IEEEremainder(apart, period))
                                    < ECHO_SECONDS + CLOCK_DOUBT * apart
                                ? 1
                                : -1)
                    .sum()
                < 0;
        boolean stalled =
            to - from < STALL_SECONDS && audio.silentSeconds(from, to) > to - from - 3 * period;
        breaks.set(
            clear[k],
            (newRhythm && !stalled)
                || Math.abs(tuningHz.at(to) - tuningHz.at(from))
                    > TUNING_DOUBT_HZ + DRIFT_HZ_PER_SECOND * (to - from));
      }
    }
    return breaks;
  }

  private static boolean isClear(List<SyncPath.Mark> path, int i) {
    return i >= 0 && i < path.size() && path.get(i).score() > 2 * SyncPath.PRESENT;
  }

  private static boolean keepsStep(List<SyncPath.Mark> path, int i) {
    return isClear(path, i - 1) && isClear(path, i) && !path.get(i).jumped();
  }

  /** The marks that are the long sync of a mode without a VIS, each of which starts a picture. */
  static BitSet frameSyncs(
      List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, double offsetHz) {
    BitSet starts = new BitSet();
    int count = (int) ((SstvMode.FRAME_SYNC_SECONDS - 2 * mode.syncSeconds()) * audio.rateHz());
    for (int i = 0; !mode.hasVis() && i + 1 < path.size(); i++) {
      Block z =
          audio.tuned(
              path.get(i).seconds() + mode.syncSeconds(), count, SstvMode.SYNC_HZ + offsetHz);
      starts.set(
          i,
          path.get(i + 1).score() > SyncPath.PRESENT
              && Spectrum.of(z, audio.rateHz(), 256).powerBetween(-110, 110)
                  > 0.35 * z.meanPower());
    }
    return starts;
  }

  /** When the first VIS starts that takes the place of some syncs after a time. */
  public static OptionalDouble nextVisSeconds(
      List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, double afterSeconds) {
    double checkedTo = afterSeconds;
    for (SyncPath.Mark mark : path) {
      if (mark.seconds() > afterSeconds
          && (mark.jumped() || mark.score() < SyncPath.PRESENT)
          && mark.seconds() + VisFinder.LONGEST_SECONDS > checkedTo) {
        checkedTo = mark.seconds() + VIS_REACH_SECONDS;
        Optional<VisFinder.Found> vis =
            VisFinder.clearest(
                    audio.between(
                        Math.max(
                            afterSeconds, mark.seconds() - VIS_REACH_SECONDS - mode.lineSeconds()),
                        checkedTo + 1),
                    checkedTo)
                .filter(
                    found ->
                        !found.view().mirrored() && found.mode().isPresent() && found.isClear());
        if (vis.isPresent()) {
          return OptionalDouble.of(vis.get().startSeconds() / vis.get().view().scale());
        }
      }
    }
    return OptionalDouble.empty();
  }
}
