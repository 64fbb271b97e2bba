package org.triscan.tv.receive.read;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;

/**
 * Finds 36 pictures a second on three fields a frame: each picture then fills two fields in a row.
 */
final class Cadence {
  /** Fields of one picture differ by at most this share of what those beside them do. */
  private static final double ALIKE = 0.85;

  private static final double MOST_OF_THEM = 0.8;

  private Cadence() {}

  /**
   * The parity of the fields that start a picture, counted from the first frame's first; nothing if
   * every field is its own.
   */
  static OptionalInt ofPairs(List<Frame> frames, int fields) {
    double[] steps =
        IntStream.range(0, frames.size() * fields - 1)
            .mapToDouble(
                k ->
                    difference(
                        frames.get(k / fields), frames.get((k + 1) / fields), k % fields, fields))
            .toArray();
    return IntStream.range(0, fields == 3 && steps.length >= 5 ? 2 : 0)
        .filter(
            parity ->
                IntStream.range(1, steps.length - 1)
                        .filter(k -> k % 2 == parity)
                        .map(k -> steps[k] < ALIKE * Math.min(steps[k - 1], steps[k + 1]) ? 1 : 0)
                        .average()
                        .orElse(0)
                    >= MOST_OF_THEM)
        .findFirst();
  }

  /**
   * Between a field's rows and the next field's, which lie just below them. Squares, since a little
   * that moves differs much.
   */
  private static double difference(Frame upper, Frame lower, int field, int fields) {
    double sum = 0;
    for (int y = field + fields; y + 1 + fields < upper.coarse().length; y += fields) {
      for (int cell = 0;
          upper.valid(y) && lower.valid(y + 1) && cell < upper.coarse()[y].length;
          cell++) {
        // What the picture's own slope explains is no motion.
        float slope = (upper.coarse()[y + fields][cell] - upper.coarse()[y][cell]) / fields;
        sum += Stats.square(lower.coarse()[y + 1][cell] - upper.coarse()[y][cell] - slope);
      }
    }
    return sum;
  }
}
