package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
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

  /** A line's profile is its mean pitch in this many parts. */
  private static final int PROFILE_PARTS = 24;

  /** How many clear marks it takes to believe that the colours' order changed. */
  private static final double ORDER_CHANGE_COST = 5;

  /**
   * With no other sign, a sync that is late by less than this share of a line follows inserted
   * samples, and a later one follows lost ones.
   */
  private static final double INSERTED_SHARE = 0.15;

  /**
   * Samples that came twice correlate better than this. Two lines that only look alike drift apart
   * in phase.
   */
  private static final double REPEATED = 0.75;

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
    int[] lines = withoutInsertedSilence(counted, run, audio, mode);
    int count = run.size();
    int surplus = lines[count - 1] - lines[0] + 1 - mode.lines();
    int[] jumps =
        IntStream.range(2, count - 1)
            .filter(
                i ->
                    run.get(i).jumped()
                        && run.get(i - 2).score() > 2 * SyncPath.PRESENT
                        && run.get(i + 1).score() > 2 * SyncPath.PRESENT)
            .toArray();
    int[] out = lines.clone();
    if (jumps.length == 0 || Math.abs(surplus) * mode.lineSeconds() > MAX_GLITCH_SECONDS) {
      return out;
    }
    int rows = mode.has(SstvMode.Kind.PARITY) ? 2 : 1;
    BiFunction<Integer, Integer, Double> distance =
        (a, b) ->
            distance(
                profile(run.get(Floats.clamp(a, 0, count - 1)), audio, mode, offsetHz),
                profile(run.get(Floats.clamp(b, 0, count - 1)), audio, mode, offsetHz));
    if (surplus < 0) {
      int lost = -surplus / rows * rows;
      // The lines went where the picture changes most, if it changes more there than it does
      // nearby.
      ToDoubleFunction<Integer> leap =
          i ->
              Math.min(distance.apply(i - 2, i), distance.apply(i - 2, i + 1))
                  / (distance.apply(i - 2, i - 4) + distance.apply(i, i + 2) + 1e-3);
      Arrays.stream(jumps)
          .boxed()
          .max(Comparator.comparingDouble(leap))
          .filter(i -> lost <= 2 * rows || leap.applyAsDouble(i) > 0.6)
          .ifPresent(i -> add(out, i, lost));
      return out;
    }
    // A sync that came late was taken to follow a loss; the least late are the likeliest to follow
    // a repeat.
    for (int i :
        Arrays.stream(jumps)
            .filter(i -> lines[i] - lines[i - 1] > 1)
            .boxed()
            .sorted(
                Comparator.comparingDouble(i -> run.get(i).seconds() - run.get(i - 1).seconds()))
            .toList()) {
      int fewer = Math.min(surplus, lines[i] - lines[i - 1] - 1) / rows * rows;
      add(out, i, -fewer);
      surplus -= fewer;
    }
    int twice = surplus / rows * rows;
    ToDoubleFunction<Integer> likeness = i -> likeness(run.get(i).seconds(), twice, audio, mode);
    Arrays.stream(jumps)
        .boxed()
        .filter(i -> twice > 0 && i >= twice - 1)
        .max(Comparator.comparingDouble(likeness))
        .filter(i -> twice <= 2 || likeness.applyAsDouble(i) > REPEATED)
        .ifPresent(
            i -> {
              add(out, i, -twice);
              IntStream.range(i, out.length).forEach(k -> out[k] = Math.max(out[k], out[k - 1]));
            });
    return out;
  }

  /** The best normalized correlation of a line's samples with those about so many lines before. */
  private static double likeness(
      double seconds, int linesBefore, AudioSegment audio, SstvMode mode) {
    Block line = audio.between(seconds, seconds + mode.lineSeconds()).samples();
    Block earlier =
        audio
            .between(
                seconds - (linesBefore + 2) * mode.lineSeconds(),
                seconds - Math.max(0, linesBefore - 3) * mode.lineSeconds())
            .samples();
    float[] match = Blocks.powers(Fft.correlate(earlier, line));
    return match.length == 0
        ? 0
        : Math.sqrt(
                match[Floats.argMax(match, 0, match.length)]
                    / (line.meanPower() * earlier.meanPower() + 1e-30))
            / line.length();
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
        int silent =
            i == clear + 1
                ? 0
                : (int)
                    Math.round(
                        audio.quietSeconds(run.get(clear).seconds(), run.get(i).seconds(), SILENCE)
                            / mode.lineSeconds());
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

  private static void add(int[] lines, int from, int count) {
    for (int i = from; i < lines.length; i++) {
      lines[i] += count;
    }
  }

  private static double[] profile(
      SyncPath.Mark mark, AudioSegment audio, SstvMode mode, double offsetHz) {
    Block z =
        audio.tuned(
            mark.seconds(),
            (int) (mode.lineSeconds() * audio.rateHz()),
            SstvMode.CENTRE_HZ + offsetHz);
    int part = (z.length() - 1) / PROFILE_PARTS;
    return IntStream.range(0, PROFILE_PARTS)
        .mapToDouble(
            k ->
                Complex.correlation(z, k * part + 1, z, k * part, part).turns()
                    * audio.rateHz()
                    / SstvMode.SPAN_HZ)
        .toArray();
  }

  private static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> Math.abs(a[k] - b[k])).average().orElse(0);
  }
}
