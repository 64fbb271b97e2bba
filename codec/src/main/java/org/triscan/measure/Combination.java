package org.triscan.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.Internal;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.picture.Picture;
import org.triscan.picture.Scans;
import org.triscan.receive.Damage;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Warning;

/**
 * One picture from several receptions of it. It finds which show the same picture and how they lie,
 * and combines their {@link Scans} before any noise is taken out.
 *
 * @param used the indexes of the receptions that show this picture
 */
@Internal
public record Combination(Reception reception, List<Integer> used) {
  /** That of rounding, and of what no copy's noise explains. */
  private static final double LEAST_VARIANCE = 2e-5;

  /** The variance of a row that was filled in, in part and in whole. Both are above any noise's. */
  private static final double PATCHED = 10;

  private static final double MISSING = 1e6;
  private static final int SPREAD_ROWS = 3;

  /** Within so many rows of a gap, the variance counts so many times. */
  private static final int UNSURE_ROWS = 20;

  private static final double UNSURE = 5;

  /** An error this small, at 40 dB, may be the mode's own loss of detail. */
  private static final double DISTORTION_UNSEEN = 1e-4;

  /** Pictures are compared by the means of so many pixels of a row. */
  private static final int PATCH = 8;

  /**
   * Two copies of a picture differ by more than this, and their noise, in no more than this share
   * of their patches.
   */
  private static final double DIFFERENT = 0.1;

  private static final double DIFFERENT_SHARE = 0.02;
  private static final int LEAST_SHARED_ROWS = 8;

  /** A reception as it was scanned, whose row 0 is the whole picture's row {@code top}. */
  private record Copy(
      Reception got, Picture picture, double[] variance, float[][] patches, int top) {
    static Copy of(Reception got) {
      Picture picture = got.picture().turned(quarterTurns(got));
      List<Double> noise = got.details().verdict().rowNoise();
      double[] variance =
          IntStream.range(0, picture.height())
              .mapToDouble(y -> Math.min(MISSING, LEAST_VARIANCE + noise.get(y)))
              .toArray();
      for (Dropout drop : got.dropouts()) {
        for (int y = Math.max(0, drop.firstRow());
            y <= Math.min(drop.lastRow(), variance.length - 1);
            y++) {
          variance[y] = Math.max(variance[y], PATCHED);
        }
      }
      // Filters spread what was filled in over the rows beside it, and timing and tuning are less
      // sure for further.
      double[] own = variance.clone();
      for (int y = 0; y < own.length; y++) {
        int row = y;
        int apart =
            IntStream.range(0, own.length)
                .filter(other -> own[other] >= PATCHED)
                .map(other -> Math.abs(other - row))
                .min()
                .orElse(Integer.MAX_VALUE);
        variance[y] =
            Math.max(
                own[y],
                apart <= SPREAD_ROWS
                    ? PATCHED / 4
                    : apart <= UNSURE_ROWS ? Math.min(PATCHED / 8, UNSURE * own[y]) : 0);
      }
      int across = picture.width() / PATCH;
      float[][] patches = new float[picture.height()][3 * across];
      for (int y = 0; y < patches.length; y++) {
        for (int k = 0; k < patches[y].length; k++) {
          patches[y][k] =
              (float)
                  Floats.mean(
                      picture.planes().get(k / across)[y],
                      k % across * PATCH,
                      (k % across + 1) * PATCH);
        }
      }
      return new Copy(got, picture, variance, patches, 0);
    }

    double varianceAt(int y) {
      return y - top < 0 || y - top >= variance.length
          ? Double.POSITIVE_INFINITY
          : variance[y - top];
    }

    /**
     * The squared error that its receiver expects, and the part of that which noise and gaps make.
     */
    double error() {
      return Stats.powerRatio(-got.qualityDb());
    }

    double noiseError() {
      double[] rowNoise = Stats.values(got.details().verdict().rowNoise(), noise -> noise);
      return Stats.powerRatio(-new Damage(rowNoise, true, 0, 0).errors(picture).qualityDb());
    }

    /** A copy counts for less beside its gaps, and throughout if more than noise ails it. */
    Scans.Part part() {
      double ailing = Math.max(1, error() / (noiseError() + DISTORTION_UNSEEN));
      List<Double> noise = got.details().verdict().rowNoise();
      return new Scans.Part(
          got.details().scans().orElseThrow(),
          top,
          IntStream.range(0, variance.length)
              .mapToDouble(
                  y ->
                      ailing
                          * (variance[y] > 2 * (LEAST_VARIANCE + noise.get(y))
                                  || variance[y] >= PATCHED
                              ? UNSURE
                              : 1))
              .toArray());
    }

    long soundRows() {
      return Arrays.stream(variance).filter(each -> each < PATCHED).count();
    }

    Copy at(int row) {
      return new Copy(got, picture, variance, patches, row);
    }
  }

  /** How two copies agree in the rows that both have. */
  private record Match(Copy placed, int rows, double differentShare, double meanSquare) {
    boolean isSamePicture() {
      return differentShare < DIFFERENT_SHARE;
    }
  }

  /** Takes slow-scan receptions, and keeps the picture that most of them show. */
  public static Combination of(List<Reception> all) {
    List<Copy> copies = all.stream().map(Copy::of).toList();
    Map<Integer, Copy> group =
        copies.stream()
            .sorted(
                Comparator.comparing((Copy copy) -> !copy.got.complete())
                    .thenComparingDouble(copy -> -copy.got.qualityDb()))
            .map(reference -> alike(reference, copies))
            .max(Comparator.comparingInt(Map::size))
            .orElseThrow();
    return new Combination(
        merged(List.copyOf(group.values())), group.keySet().stream().sorted().toList());
  }

  /** The reference first. */
  private static Map<Integer, Copy> alike(Copy reference, List<Copy> copies) {
    Map<Integer, Copy> group = new LinkedHashMap<>(Map.of(copies.indexOf(reference), reference));
    for (int k = 0; k < copies.size(); k++) {
      Copy copy = copies.get(k);
      if (!group.containsKey(k)
          && copy.got.mode().name().equals(reference.got.mode().name())
          && copy.picture.width() == reference.picture.width()) {
        // A copy that missed its start does not know which rows it has.
        int reach = copy.got.complete() && reference.got.complete() ? 0 : copy.variance.length;
        Optional<Match> best =
            IntStream.rangeClosed(-reach, reach)
                .mapToObj(top -> match(reference, copy.at(top)))
                .filter(
                    match ->
                        match.rows
                            >= Math.max(
                                LEAST_SHARED_ROWS,
                                match.placed.top == 0
                                    ? 0
                                    : Math.min(reference.soundRows(), copy.soundRows()) / 4))
                .min(
                    Comparator.comparingDouble(
                        match ->
                            match.meanSquare * (1 + (double) LEAST_SHARED_ROWS / match.rows)
                                + LEAST_VARIANCE / match.rows));
        // A partial reference may lack just the rows in which two others differ.
        if (best.filter(
                found ->
                    group.values().stream()
                        .allMatch(member -> match(member, found.placed).isSamePicture()))
            .isPresent()) {
          group.put(k, best.orElseThrow().placed);
        }
      }
    }
    return group;
  }

  private static Match match(Copy reference, Copy other) {
    int rows = 0;
    int different = 0;
    double squares = 0;
    for (int y = reference.top; y < reference.top + reference.variance.length; y++) {
      double variance = reference.varianceAt(y) + other.varianceAt(y);
      if (reference.varianceAt(y) < PATCHED && other.varianceAt(y) < PATCHED) {
        rows++;
        double limit = DIFFERENT + Math.min(DIFFERENT, 2 * Math.sqrt(variance / PATCH));
        for (int k = 0; k < reference.patches[0].length; k++) {
          double off = reference.patches[y - reference.top][k] - other.patches[y - other.top][k];
          different += Math.abs(off) > limit ? 1 : 0;
          squares += off * off;
        }
      }
    }
    double count = Math.max(1, rows * reference.patches[0].length);
    return new Match(other, rows, different / count, squares / count);
  }

  private static Reception merged(List<Copy> copies) {
    Copy first = copies.get(0);
    Picture sum = Scans.combined(copies.stream().map(Copy::part).toList()).develop();
    double[] rowNoise =
        IntStream.range(0, sum.height())
            .mapToDouble(y -> 1 / copies.stream().mapToDouble(copy -> 1 / copy.varianceAt(y)).sum())
            .toArray();
    Arrays.setAll(
        rowNoise, y -> rowNoise[y] > 2 * PATCHED ? Double.POSITIVE_INFINITY : rowNoise[y]);
    long came = Arrays.stream(rowNoise).filter(Double::isFinite).count();
    Reception best = first.got;
    List<Dropout> left =
        best.dropouts().stream()
            .filter(
                drop ->
                    IntStream.rangeClosed(drop.firstRow(), drop.lastRow())
                        .anyMatch(
                            y -> copies.stream().allMatch(copy -> copy.varianceAt(y) >= PATCHED)))
            .toList();
    boolean complete = best.complete() || came >= rowNoise.length - 2;
    Header header =
        copies.stream()
            .map(copy -> copy.got.header())
            .max(Comparator.comparingInt(Header::textBytes))
            .orElseThrow();
    Reception got =
        new Reception(
            best.mode(),
            sum.turned(-quarterTurns(best)),
            header,
            complete,
            left,
            best.measured(),
            List.of(),
            List.of("combined from " + copies.size() + " reception(s)"),
            best.details());
    // What spoils every copy, other than noise and gaps, is still there.
    List<Warning> own =
        new ArrayList<>(
            best.codedWarnings().stream()
                .filter(
                    warning ->
                        !EnumSet.of(
                                    Warning.Code.INCOMPLETE,
                                    Warning.Code.DROPOUTS,
                                    Warning.Code.NOISY)
                                .contains(warning.code())
                            && copies.stream()
                                .allMatch(
                                    copy ->
                                        copy.got.codedWarnings().stream()
                                            .anyMatch(other -> other.code() == warning.code())))
                .toList());
    if (!complete) {
      own.add(Verdicts.incomplete(came, rowNoise.length));
    }
    double unexplained =
        copies.stream()
            .mapToDouble(copy -> Math.max(0, copy.error() - copy.noiseError()))
            .min()
            .orElseThrow();
    return Verdicts.judge(
        got,
        new Damage(rowNoise, true, unexplained / (Damage.detail(sum) + 1e-9), 0),
        best.repairs(),
        own,
        Verdicts.UNEXPLAINED);
  }

  private static int quarterTurns(Reception got) {
    return got.mode() instanceof FastFax format && format.portrait() ? 1 : 0;
  }
}
