package org.triscan.radio;

import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Cursor;

/**
 * Tells the stretches of a recording that hold only noise, so that no system searches them. It
 * looks once for all, at a coarse spectrum in which even the faintest picture is a bump.
 */
public final class NoiseGate {
  /** It reads up to this far beyond each end of a stretch that it is asked about. */
  public static final double CELL_SECONDS = 2;

  private static final double BIN_HZ = 100;
  private static final int FLANK_BINS = 4;

  /** Noise alone passes this in about one cell of a thousand. */
  private static final double DEVIATIONS = 5.2;

  /** Where audio may hold classic SSTV, mistuning included. */
  private static final double LOWEST_HZ = 400;

  private static final double HIGHEST_HZ = 3100;

  private static final int KEPT_CELLS = 256;

  private record Cell(boolean hasCarrier, boolean hasTones) {}

  private final TreeMap<Long, Cell> cells = new TreeMap<>();

  /** Whether a narrow line stands anywhere in the spectrum. */
  public boolean mayHoldCarrier(Cursor recording, double fromSeconds, double toSeconds) {
    return any(recording, fromSeconds, toSeconds, Cell::hasCarrier);
  }

  /** Whether anything stands out among the pitches of a voice channel. */
  public boolean mayHoldTones(Cursor recording, double fromSeconds, double toSeconds) {
    return any(recording, fromSeconds, toSeconds, Cell::hasTones);
  }

  private boolean any(Cursor tape, double fromSeconds, double toSeconds, Predicate<Cell> test) {
    if (tape.format().complex()) {
      return true;
    }
    long first = (long) (Math.max(0, fromSeconds) / CELL_SECONDS);
    cells.headMap(first - KEPT_CELLS).clear();
    return LongStream.rangeClosed(first, (long) (toSeconds / CELL_SECONDS))
        .mapToObj(number -> cells.computeIfAbsent(number, key -> look(tape, key)))
        .anyMatch(test);
  }

  private static Cell look(Cursor tape, long number) {
    int size = Fft.sizeFor(tape.rateHz() / BIN_HZ);
    int windows = (int) (CELL_SECONDS * tape.rateHz()) / size;
    long start = (long) (number * CELL_SECONDS * tape.rateHz());
    Block window = Block.allocate(size, false);
    float[] squares = new float[size];
    for (int k = 0; k < windows; k++) {
      tape.read(start + (long) k * size, window);
      Fft.forwardReal(window.re());
      Floats.addProduct(squares, window.re(), window.re(), size);
    }
    float[] power = new float[size / 2];
    for (int bin = 0; bin < power.length; bin++) {
      power[bin] = squares[2 * bin] + squares[2 * bin + 1];
    }
    double[] sums = Floats.prefixSums(power, power.length);
    double binHz = tape.rateHz() / size;
    // A filter's edge is no carrier, so that must top both flanks; but a slope must not hide faint
    // tones.
    boolean carrier = hasBump(sums, 0, power.length, 2, windows, Math::max);
    return new Cell(
        carrier,
        IntStream.of(2, 5, (int) (1200 / binHz))
            .anyMatch(
                width ->
                    hasBump(
                        sums,
                        (int) (LOWEST_HZ / binHz),
                        (int) (HIGHEST_HZ / binHz),
                        width,
                        windows,
                        (a, b) -> Math.sqrt(a * b))));
  }

  private static boolean hasBump(
      double[] sums, int from, int to, int width, int windows, DoubleBinaryOperator ofFlanks) {
    int bins = sums.length - 1;
    double least =
        StrictMath.exp(DEVIATIONS * Math.sqrt((1.0 / width + 0.5 / FLANK_BINS) / windows));
    for (int at = Math.max(2, from); at + width < Math.min(to, bins); at++) {
      int left = Math.max(1, at - FLANK_BINS);
      int right = Math.min(bins, at + width + FLANK_BINS);
      double around =
          ofFlanks.applyAsDouble(
              (sums[at] - sums[left]) / (at - left),
              (sums[right] - sums[at + width]) / (right - at - width));
      if ((sums[at + width] - sums[at]) / width > least * around) {
        return true;
      }
    }
    return false;
  }
}
