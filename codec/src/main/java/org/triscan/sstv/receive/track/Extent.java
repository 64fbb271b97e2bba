package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.dsp.Steps;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Which syncs of a path belong to one picture, and which line each is.
 *
 * @param lines the line of each mark, increasing; lines that are passed over were lost with their
 *     samples
 */
public record Extent(List<SyncPath.Mark> marks, int[] lines) {
  /**
   * A picture whose last lines fade is still taken to its end, if they are no more than this share
   * of it.
   */
  private static final double FADING_END = 0.12;

  /** How many clear marks it takes to believe that the colours' order changed. */
  private static final double ORDER_CHANGE_COST = 5;

  /** A picture that starts with the first mark. */
  public static Extent fromStart(List<SyncPath.Mark> path, SstvMode mode) {
    Extent all = numbered(path, mode, 0);
    int end = lastOfRun(all.marks, 0, 1, mode) + 1;
    return mode.lines() - end <= FADING_END * mode.lines() ? all : all.first(end);
  }

  /**
   * The picture around a mark, when its start was not seen. One that began before the recording is
   * set at the bottom.
   */
  public static Extent around(List<SyncPath.Mark> path, int known, SstvMode mode) {
    int first = lastOfRun(path, known, -1, mode);
    int end = lastOfRun(path, known, 1, mode) + 1;
    if (end - first > mode.lines() && end - first <= (1 + FADING_END) * mode.lines()) {
      first = strongest(path, first, end, mode.lines());
      end = first + mode.lines();
    }
    boolean endSeen = end < path.size() - 1;
    Extent run = numbered(path.subList(first, end), mode, 0);
    int spare = mode.lines() - run.count();
    return endSeen && (first <= 1 || spare < FADING_END * mode.lines()) && spare > 0
        ? numbered(run.marks, mode, spare)
        : run;
  }

  /** How many syncs run on, both ways, from a mark. */
  public static int runLength(List<SyncPath.Mark> path, int known, SstvMode mode) {
    return lastOfRun(path, known, 1, mode) + 1 - lastOfRun(path, known, -1, mode);
  }

  /**
   * Whether the run around a mark is a mode's whole picture, beside which noise or a VIS may have
   * passed for a few syncs.
   */
  public static boolean fills(List<SyncPath.Mark> path, int known, SstvMode mode) {
    int first = lastOfRun(path, known, -1, mode);
    int end = lastOfRun(path, known, 1, mode) + 1;
    int surplus = end - first - mode.lines();
    if (surplus <= 2 || surplus > FADING_END * mode.lines()) {
      return Math.abs(surplus) <= 2;
    }
    int from = strongest(path, first, end, mode.lines());
    double usual = Stats.median(path.subList(from, from + mode.lines()), SyncPath.Mark::score);
    return IntStream.range(first, end)
            .filter(
                i -> (i < from || i >= from + mode.lines()) && path.get(i).score() > 0.6 * usual)
            .count()
        <= 2;
  }

  /** Where the stretch of so many marks starts whose syncs stand out most. */
  private static int strongest(List<SyncPath.Mark> path, int first, int end, int count) {
    return IntStream.rangeClosed(first, end - count)
        .boxed()
        .max(
            Comparator.comparingDouble(
                from ->
                    path.subList(from, from + count).stream()
                        .mapToDouble(mark -> mark.score() - mark.usual())
                        .sum()))
        .orElse(first);
  }

  /** How far the syncs go on from a mark. A fade is crossed if enough of them follow it. */
  private static int lastOfRun(List<SyncPath.Mark> path, int from, int direction, SstvMode mode) {
    double sum = 0;
    double most = 0;
    int last = from;
    int lastClear = from;
    boolean inRhythm = true;
    for (int i = from; i >= 0 && i < path.size(); i += direction) {
      SyncPath.Mark mark = path.get(i);
      if (Pauses.isClear(mark)) {
        if (Pauses.beginsAnother(path, lastClear, i, mode)) {
          break;
        }
        lastClear = i;
      }
      // Faint syncs count while they keep the rhythm. After a jump the path may only be chasing
      // noise.
      inRhythm = Pauses.isClear(mark) || (inRhythm && !mark.jumped());
      double gain = mark.score() - (inRhythm ? mark.usual() + SyncPath.FAINT : SyncPath.PRESENT);
      sum += (gain > 0 || inRhythm ? gain : 0.5 * gain) - (mark.jumped() ? 1 : 0);
      if (sum >= most) {
        most = sum;
        last = i;
      }
    }
    return last;
  }

  /** Samples are lost and never gained, so a broken rhythm means that the line came early. */
  private static Extent numbered(List<SyncPath.Mark> marks, SstvMode mode, int firstLine) {
    int[] lines = new int[marks.size()];
    int count = 0;
    for (; count < lines.length; count++) {
      double apart =
          count == 0
              ? 0
              : (marks.get(count).seconds() - marks.get(count - 1).seconds()) / mode.lineSeconds();
      lines[count] =
          count == 0 ? firstLine : lines[count - 1] + (int) Math.max(1, Math.ceil(apart - 0.15));
      if (lines[count] >= mode.lines()) {
        break;
      }
    }
    return new Extent(marks.subList(0, count), Arrays.copyOf(lines, count));
  }

  Extent first(int count) {
    return new Extent(marks.subList(0, count), Arrays.copyOf(lines, count));
  }

  /** The marks before a time. */
  public Extent before(double seconds) {
    return first((int) marks.stream().filter(mark -> mark.seconds() < seconds).count());
  }

  /** The lines from the first to the last. */
  public int count() {
    return lines.length == 0 ? 0 : lines[lines.length - 1] + 1 - lines[0];
  }

  public long present() {
    return marks.stream().filter(mark -> mark.score() > SyncPath.PRESENT).count();
  }

  /**
   * Robot 36 marks its odd lines. Where the marks change step, a line went missing with its
   * samples.
   */
  public Extent inColourOrder(AudioSegment audio, SstvMode mode, double offsetHz) {
    if (!mode.has(SstvMode.Kind.PARITY)) {
      return this;
    }
    int part = mode.line().stream().map(SstvMode.Part::kind).toList().indexOf(SstvMode.Kind.PARITY);
    double[] agreement = new double[lines.length];
    for (int i = 0; i < lines.length; i++) {
      DoubleUnaryOperator power =
          tone(
              audio,
              marks.get(i).seconds() + mode.start(part),
              mode.line().get(part).seconds(),
              offsetHz);
      double white = power.applyAsDouble(SstvMode.WHITE_HZ);
      double black = power.applyAsDouble(SstvMode.BLACK_HZ);
      agreement[i] = (white - black) / (white + black + 1e-20) * (lines[i] % 2 == 1 ? 1 : -1);
    }
    int[] mended = lines.clone();
    for (int change : Steps.signChanges(agreement, ORDER_CHANGE_COST)) {
      for (int i = change; i < mended.length; i++) {
        mended[i]++;
      }
    }
    return new Extent(marks, mended)
        .first((int) Arrays.stream(mended).filter(line -> line < mode.lines()).count());
  }

  private static DoubleUnaryOperator tone(
      AudioSegment audio, double seconds, double length, double offsetHz) {
    return hz -> audio.tonePower(seconds, length, hz + offsetHz);
  }

  /**
   * For a mode without a VIS: the first frame, from its long sync to the next. What comes before
   * any is the end of a frame.
   */
  public static Extent firstFrame(
      List<SyncPath.Mark> path, int known, AudioSegment audio, SstvMode mode, double offsetHz) {
    int first = lastOfRun(path, known, -1, mode);
    int end = lastOfRun(path, known, 1, mode) + 1;
    int[] starts =
        IntStream.range(first, end)
            .filter(i -> isFrameSync(audio, mode, path.get(i).seconds(), offsetHz))
            .toArray();
    if (starts.length > 0 && starts[0] - first > FADING_END * mode.lines()) {
      int from = Math.max(first, starts[0] - mode.lines());
      return numbered(path.subList(from, starts[0]), mode, mode.lines() - (starts[0] - from));
    }
    return numbered(
        path.subList(starts.length > 0 ? starts[0] : first, starts.length > 1 ? starts[1] : end),
        mode,
        0);
  }

  private static boolean isFrameSync(
      AudioSegment audio, SstvMode mode, double seconds, double offsetHz) {
    Block z =
        audio.tuned(
            seconds + mode.syncSeconds(),
            (int) ((SstvMode.FRAME_SYNC_SECONDS - 2 * mode.syncSeconds()) * audio.rateHz()),
            SstvMode.SYNC_HZ + offsetHz);
    return Spectrum.of(z, audio.rateHz(), 256).powerBetween(-110, 110) > 0.35 * z.meanPower();
  }

  /** The same lines, with syncs that start later. */
  public Extent shifted(double seconds) {
    return new Extent(
        marks.stream()
            .map(
                mark ->
                    new SyncPath.Mark(
                        mark.seconds() + seconds, mark.score(), mark.usual(), mark.jumped()))
            .toList(),
        lines);
  }
}
