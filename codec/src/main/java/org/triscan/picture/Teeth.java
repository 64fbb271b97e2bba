package org.triscan.picture;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Stats;

/**
 * Finds interlaced video that is not marked as such, by the teeth that a moving edge has when its
 * two fields are woven.
 */
public final class Teeth {
  private static final int FRAMES = 3;

  /** A tooth stands out from the rows above and below by this much luma. */
  private static final float STEP = 0.1f;

  /** So many rows of teeth in a column are a comb, and so many such pixels a moving edge. */
  private static final int ROWS = 8;

  private static final int LEAST_PIXELS = 60;

  private Teeth() {}

  /** A clip's frames, with the scanning that the first few show. */
  public static Clip measured(Clip clip) {
    Deque<Rows> first =
        new ArrayDeque<>(
            Stream.generate(clip.pictures())
                .limit(FRAMES)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList());
    List<float[][]> lumas =
        first.stream()
            .map(frame -> Picture.copyOf(frame).planes(ColorMatrix.BT601).get(0))
            .toList();
    boolean alike =
        lumas.size() == FRAMES
            && first.stream()
                    .map(frame -> List.of(frame.width(), frame.height()))
                    .distinct()
                    .count()
                == 1;
    boolean combed =
        alike
            && IntStream.range(1, FRAMES)
                .allMatch(k -> movingTeeth(lumas.get(k - 1), lumas.get(k)) > LEAST_PIXELS);
    return new Clip(
        () -> first.isEmpty() ? clip.pictures().get() : Optional.of(first.remove()),
        clip.recycle(),
        false,
        clip.framesPerSecond(),
        !combed
            ? clip.scanning()
            : distance(lumas, 1) <= distance(lumas, 0)
                ? Clip.Scanning.TOP_FIRST
                : Clip.Scanning.BOTTOM_FIRST);
  }

  /**
   * The pixels in combs that the other frame has not. A moving grating of single rows has them in
   * both.
   */
  private static int movingTeeth(float[][] luma, float[][] other) {
    int count = 0;
    int[] runs = new int[luma[0].length];

    for (int y = 1; y + 1 < luma.length; y++) {
      for (int x = 0; x < runs.length; x++) {
        runs[x] = isTooth(luma, x, y) && !isTooth(other, x, y) ? runs[x] + 1 : 0;
        count += runs[x] >= ROWS ? 1 : 0;
      }
    }
    return count;
  }

  private static boolean isTooth(float[][] luma, int x, int y) {
    return (luma[y][x] - luma[y - 1][x]) * (luma[y][x] - luma[y + 1][x]) > STEP * STEP
        && Math.abs(luma[y - 1][x] - luma[y + 1][x]) < STEP / 2;
  }

  /**
   * From one field of each frame to the other field of the next. It is short for the field that
   * comes second.
   */
  private static double distance(List<float[][]> lumas, int parity) {
    double sum = 0;
    for (int k = 1; k < lumas.size(); k++) {
      float[][] before = lumas.get(k - 1);
      float[][] after = lumas.get(k);
      for (int y = 2 + parity; y + 3 < before.length + parity; y += 2) {
        for (int x = 0; x < before[y].length; x++) {
          sum += Stats.square(before[y][x] - (after[y - 1][x] + after[y + 1][x]) / 2);
        }
      }
    }
    return sum;
  }
}
