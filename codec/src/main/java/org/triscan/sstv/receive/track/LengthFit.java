package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Puts the lines by which a picture is too long or too short down to the places where a recorder
 * repeated or lost them.
 *
 * @param run the marks from the picture's first to the last in step with it
 */
record LengthFit(List<SyncPath.Mark> run, AudioSegment audio, SstvMode mode, double offsetHz) {
  /** A line's profile is its mean pitch in this many parts. */
  private static final int PROFILE_PARTS = 24;

  /**
   * Samples that came twice correlate better than this. Two lines that only look alike drift apart
   * in phase.
   */
  private static final double REPEATED = 0.75;

  /** And better than this, if the repeat is as long as the line that is compared. */
  private static final double COPIED = 0.97;

  /** A click's dip in the envelope is so many times as deep as any other line's. */
  private static final double CLICK = 1.6;

  /** Takes each mark's line as it was counted. */
  int[] of(int[] counted) {
    int[] lines = counted.clone();
    int surplus = surplus(lines);
    if (Math.abs(surplus) * mode.lineSeconds() <= LineNumbers.MAX_GLITCH_SECONDS) {
      int[] jumps =
          IntStream.range(2, run.size() - 1)
              .filter(i -> run.get(i).jumped() && isClear(i - 2) && isClear(i + 1))
              .toArray();
      if (surplus < 0) {
        placeLoss(lines, jumps);
      } else if (surplus > 0) {
        placeRepeats(lines, jumps);
      }
    }
    return lines;
  }

  private int surplus(int[] lines) {
    return lines[run.size() - 1] - lines[0] + 1 - mode.lines();
  }

  private boolean isClear(int i) {
    return run.get(i).score() > 2 * SyncPath.PRESENT;
  }

  /** Robot 36's lines go in pairs, whose order is already mended. */
  private int step() {
    return mode.has(SstvMode.Kind.PARITY) ? 2 : 1;
  }

  /**
   * The lines went where the picture changes most, if it changes more there than it does nearby. A
   * loss of whole lines keeps the rhythm, and shows only as a click.
   */
  private void placeLoss(int[] lines, int[] jumps) {
    int lost = -surplus(lines) / step() * step();
    ToDoubleFunction<Integer> leap =
        i ->
            Math.min(distance(i - 2, i), distance(i - 2, i + 1))
                / (distance(i - 2, i - 4) + distance(i, i + 2) + 1e-3);
    Arrays.stream(jumps)
        .boxed()
        .max(Comparator.comparingDouble(leap))
        .filter(i -> lost <= 2 * step() || leap.applyAsDouble(i) > 0.6)
        .or(() -> jumps.length == 0 && lost > 0 ? afterOnlyClick() : Optional.empty())
        .ifPresent(i -> LineNumbers.add(lines, i, lost));
  }

  /** The mark after the one line in which the phase steps, if there is just one. */
  private Optional<Integer> afterOnlyClick() {
    float[] dips = new float[run.size()];
    for (int i = 2; i < dips.length; i++) {
      float[] powers =
          Blocks.powers(audio.between(run.get(i - 1).seconds(), run.get(i).seconds()).samples());
      double mean = Floats.mean(powers, 0, powers.length);
      for (float power : powers) {
        dips[i] = (float) Math.max(dips[i], 1 - power / (mean + 1e-30));
      }
    }
    int deepest = Floats.argMax(dips, 0, dips.length);
    return Optional.of(deepest)
        .filter(
            i ->
                i > 0
                    && IntStream.range(0, dips.length)
                        .allMatch(k -> k == i || CLICK * dips[k] < dips[i]));
  }

  private void placeRepeats(int[] lines, int[] jumps) {
    // A repeat of whole lines keeps the rhythm, so without a jump it may lie anywhere.
    for (int i : jumps.length > 0 ? jumps : IntStream.range(1, run.size() - 1).toArray()) {
      int most = surplus(lines);
      IntStream.rangeClosed(jumps.length > 0 ? 1 : Math.max(1, most), most)
          .filter(twice -> twice % step() == 0 && isCopy(i, lines, twice))
          .findFirst()
          .ifPresent(twice -> drop(lines, i, twice));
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
      LineNumbers.add(
          lines, i, -Math.min(surplus(lines), lines[i] - lines[i - 1] - 1) / step() * step());
    }
    int twice = surplus(lines) / step() * step();
    ToDoubleFunction<Integer> likeness =
        i -> likeness(run.get(i).seconds(), twice + 2, Math.max(0, twice - 3));
    Arrays.stream(jumps)
        .boxed()
        .filter(i -> twice > 0 && i >= twice - 1)
        .max(Comparator.comparingDouble(likeness))
        .filter(i -> twice <= 2 || likeness.applyAsDouble(i) > REPEATED)
        .ifPresent(i -> drop(lines, i, twice));
  }

  /** Whether a mark's line is, sample for sample, the one whose number is less by so many. */
  private boolean isCopy(int i, int[] lines, int twice) {
    return IntStream.range(0, i)
        .filter(k -> lines[k] == lines[i] - twice)
        .limit(1)
        .anyMatch(
            k -> {
              double apart = (run.get(i).seconds() - run.get(k).seconds()) / mode.lineSeconds();
              return likeness(run.get(i).seconds(), apart + 0.03, apart - 1.03) > COPIED;
            });
  }

  /** Takes lines from a mark on as coming for the second time. */
  private static void drop(int[] lines, int from, int count) {
    LineNumbers.add(lines, from, -count);
    IntStream.range(from, lines.length).forEach(k -> lines[k] = Math.max(lines[k], lines[k - 1]));
  }

  /**
   * The best normalized correlation of a line's samples with those of a stretch that begins and
   * ends so many lines before it.
   */
  private double likeness(double seconds, double fromLines, double toLines) {
    Block line = audio.between(seconds, seconds + mode.lineSeconds()).samples();
    Block earlier =
        audio
            .between(
                seconds - fromLines * mode.lineSeconds(), seconds - toLines * mode.lineSeconds())
            .samples();
    float[] match = Blocks.powers(Fft.correlate(earlier, line));
    return match.length == 0
        ? 0
        : Math.sqrt(
                match[Floats.argMax(match, 0, match.length)]
                    / (line.meanPower() * earlier.meanPower() + 1e-30))
            / line.length();
  }

  /** How far the profiles of two marks' lines lie apart. */
  private double distance(int first, int second) {
    double[] a = profile(first);
    double[] b = profile(second);
    return IntStream.range(0, a.length).mapToDouble(k -> Math.abs(a[k] - b[k])).average().orElse(0);
  }

  private double[] profile(int mark) {
    Block z =
        audio.tuned(
            run.get(Floats.clamp(mark, 0, run.size() - 1)).seconds(),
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
}
