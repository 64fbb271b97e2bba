package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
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

  /**
   * Several in a row, less than this. They leave the envelope about as steady as noise does at 11
   * dB SNR.
   */
  private static final double GLITCHES_SECONDS = 2;

  private static final double STEADY_KURTOSIS = 1.15;

  /** A stream that stalls is silent for less than this. */
  private static final double STALL_SECONDS = 8;

  /** No receiver is this much quieter than its signal. */
  private static final double DIGITAL_SILENCE = 1e-7;

  /** Interference in a fade makes fewer clear marks than half of these. */
  private static final int LINES_AFTER_PAUSE = 16;

  /** How far a fade may move a sync, by leaving another ray the strongest. */
  private static final double ECHO_SECONDS = 0.005;

  /** What the lines leave unknown of the clock. */
  private static final double CLOCK_DOUBT = 5e-4;

  /** How far the tuning may move across a fade: by its own error, and by drift. */
  private static final double TUNING_DOUBT_HZ = 60;

  private static final double DRIFT_HZ_PER_SECOND = 8;

  /**
   * From one side of a jump to the other, a recorder's glitch changes the level and the pitch by
   * less than this, beyond their own scatter.
   */
  private static final double LEVEL_STEP_DB = 3;

  private static final double PITCH_STEP_HZ = 12;
  private static final int LINES_COMPARED = 8;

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
              < SyncPath.PRESENT
          && !goesOn(audio.between(from, to))) {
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
            to - from < STALL_SECONDS
                && audio.quietSeconds(from, to, DIGITAL_SILENCE) > to - from - 3 * period;
        breaks.set(
            clear[k],
            (newRhythm && !stalled)
                || Math.abs(tuningHz.at(to) - tuningHz.at(from))
                    > TUNING_DOUBT_HZ + DRIFT_HZ_PER_SECOND * (to - from));
      }
    }
    return breaks;
  }

  /**
   * Whether the signal keeps its level through a short stretch. Its syncs were then only lost among
   * glitches.
   */
  private static boolean goesOn(AudioSegment stretch) {
    Block z = stretch.samples();
    return stretch.endSeconds() - stretch.startSeconds() < GLITCHES_SECONDS
        && Block.real(Blocks.powers(z)).meanPower() < STEADY_KURTOSIS * Stats.square(z.meanPower());
  }

  /**
   * The marks at which the rhythm jumps, and the syncs' level or pitch steps with it. That is
   * another station's.
   */
  static BitSet atJumps(
      List<SyncPath.Mark> path, AudioSegment audio, SstvMode mode, double offsetHz) {
    double half = (mode.syncSeconds() - 0.001) / 2;
    Function<Double, Complex> tone =
        seconds ->
            Blocks.mean(
                audio.tuned(seconds, (int) (half * audio.rateHz()), SstvMode.SYNC_HZ + offsetHz));
    ToDoubleFunction<SyncPath.Mark> levelDb =
        mark -> Stats.db(tone.apply(mark.seconds() + 0.0005).power());
    ToDoubleFunction<SyncPath.Mark> pitchHz =
        mark ->
            Trig.wrap(
                    tone.apply(mark.seconds() + 0.0005 + half)
                            .over(tone.apply(mark.seconds() + 0.0005))
                            .turns()
                        + (AudioSegment.CENTRE_HZ - SstvMode.SYNC_HZ - offsetHz) * half)
                / half;
    BitSet breaks = new BitSet();
    int[] heard = IntStream.range(0, path.size()).filter(i -> isClear(path, i)).toArray();
    List<SyncPath.Mark> marks = Arrays.stream(heard).mapToObj(path::get).toList();
    for (int k = LINES_COMPARED; k + LINES_COMPARED <= heard.length; k++) {
      List<SyncPath.Mark> before = marks.subList(k - LINES_COMPARED, k);
      List<SyncPath.Mark> after = marks.subList(k, k + LINES_COMPARED);
      breaks.set(
          heard[k],
          path.subList(heard[k - 1] + 1, heard[k] + 1).stream().anyMatch(SyncPath.Mark::jumped)
              && (steps(before, after, levelDb, LEVEL_STEP_DB)
                  || steps(before, after, pitchHz, PITCH_STEP_HZ)));
    }
    return breaks;
  }

  private static boolean steps(
      List<SyncPath.Mark> before,
      List<SyncPath.Mark> after,
      ToDoubleFunction<SyncPath.Mark> measure,
      double least) {
    double[] a = Stats.values(before, measure);
    double[] b = Stats.values(after, measure);
    double scatter =
        Stats.quantile(a, 0.85)
            - Stats.quantile(a, 0.15)
            + Stats.quantile(b, 0.85)
            - Stats.quantile(b, 0.15);
    return Math.abs(Stats.median(a) - Stats.median(b)) > least + 1.5 * scatter;
  }

  /**
   * Where a whole picture's syncs run on in step beyond its last line, it is two pictures, and the
   * second began at its last jump.
   */
  static OptionalInt ofOverrun(List<SyncPath.Mark> path, Extent extent, BitSet known) {
    int end = (int) path.stream().filter(mark -> mark.seconds() <= extent.last().seconds()).count();
    boolean runsOn =
        extent.count() == extent.mode().lines()
            && known.nextSetBit(end) > end + 3
            && IntStream.range(end, end + 3).allMatch(i -> keepsStep(path, i));
    return IntStream.range(path.indexOf(extent.marks().get(0)) + 1, end)
        .filter(i -> runsOn && path.get(i).jumped())
        .max();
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
