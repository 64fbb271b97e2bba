package org.triscan.sstv.receive.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.Jump;
import org.triscan.sstv.receive.track.Timing;

/**
 * Mends the line in which a jump lies. Its pixels before the jump are timed by the sync before it,
 * and those after by the sync after, so only the samples that are gone are lost.
 */
final class Splicer {
  /** A jump clicks for this long each way. */
  private static final double CLICK_SECONDS = 4e-4;

  /**
   * A pixel this far from those above and below is simply wrong, and one that must be filled in
   * counts as this far beyond the usual.
   */
  private static final double WRONG = 0.2;

  private static final double FILLED = 0.03;

  /** Demodulates an entry of the timing, taken to start so much later. */
  interface Reader {
    Demodulator.Line line(int entry, double lateSeconds);
  }

  /**
   * One pixel between two syncs.
   *
   * @param seconds from the first sync's start
   */
  private record Pixel(int entry, int part, int x, double seconds) {}

  private final SstvMode mode;
  private final Timing timing;
  private final Reader reader;

  Splicer(SstvMode mode, Timing timing, Reader reader) {
    this.mode = mode;
    this.timing = timing;
    this.reader = reader;
  }

  /**
   * In the order in which they were sent. Scottie's sync is in mid-line, so its pixels are of two
   * lines.
   */
  private List<Pixel> pixels(Jump jump) {
    List<Pixel> all = new ArrayList<>();
    for (int k = 0; k < mode.line().size(); k++) {
      int part = (mode.syncPart() + k) % mode.line().size();
      boolean next = part < mode.syncPart();
      SstvMode.Part scan = mode.line().get(part);
      for (int x = 0; scan.kind().isScan() && x < mode.width(); x++) {
        all.add(
            new Pixel(
                jump.entry() + (next ? 1 : 0),
                part,
                x,
                mode.start(part)
                    - mode.start(mode.syncPart())
                    + (next ? mode.lineSeconds() : 0)
                    + (x + 0.5) / mode.width() * scan.seconds()));
      }
    }
    return all;
  }

  private int linesPassed(Jump jump) {
    return timing.lines()[jump.entry() + 1] - timing.lines()[jump.entry()];
  }

  /**
   * Whether a pixel was received before the jump, after it, or not at all. Where whole lines are
   * lost, what follows the jump is another line's.
   */
  private OptionalDouble lateSeconds(Jump jump, Pixel pixel, double atSeconds) {
    boolean own = pixel.entry() == jump.entry();
    double skipped = own ? 0 : (linesPassed(jump) - 1) * mode.lineSeconds();
    double seconds = pixel.seconds() + skipped;
    return seconds < atSeconds - CLICK_SECONDS
        ? OptionalDouble.of(own ? 0 : -jump.lateSeconds())
        : seconds > atSeconds + jump.lostSeconds() + CLICK_SECONDS
            ? OptionalDouble.of(own ? jump.lateSeconds() : 0)
            : OptionalDouble.empty();
  }

  /** The jump at the place that makes its line most like those above and below. */
  Jump located(Jump jump) {
    List<Pixel> pixels = pixels(jump);
    Map<List<Double>, Demodulator.Line> lines = new HashMap<>();
    Reader cached =
        (entry, late) ->
            lines.computeIfAbsent(List.of((double) entry, late), key -> reader.line(entry, late));
    double[] before =
        Stats.values(
            pixels,
            pixel -> error(cached, pixel, pixel.entry() == jump.entry() ? 0 : -jump.lateSeconds()));
    double[] after =
        Stats.values(
            pixels,
            pixel -> error(cached, pixel, pixel.entry() == jump.entry() ? jump.lateSeconds() : 0));
    double filled =
        FILLED
            + Stats.mean(
                    IntStream.range(0, before.length)
                        .mapToDouble(i -> Math.min(before[i], after[i]))
                        .toArray())
                / 2;
    Jump best = jump;
    double least = Double.MAX_VALUE;
    for (int k = 0; k < pixels.size(); k += 2) {
      double at = pixels.get(k).seconds();
      double cost = 0;
      for (int i = 0; i < before.length; i++) {
        cost +=
            i < k
                ? before[i]
                : lateSeconds(jump, pixels.get(i), at).isPresent() ? after[i] : filled;
      }
      if (cost < least
          && at + jump.lostSeconds()
              < linesPassed(jump) * mode.lineSeconds() + mode.syncSeconds()) {
        least = cost;
        best = new Jump(jump.entry(), jump.lateSeconds(), at);
      }
    }
    return least < Double.MAX_VALUE ? best : new Jump(jump.entry(), jump.lateSeconds(), 0);
  }

  private double error(Reader lines, Pixel pixel, double lateSeconds) {
    int apart = mode.line().get(pixel.part()).kind() == SstvMode.Kind.CR_OR_CB ? 2 : 1;
    float value = lines.line(pixel.entry(), lateSeconds).scans()[pixel.part()][pixel.x()];
    return IntStream.of(pixel.entry() - apart, pixel.entry() + apart)
        .filter(other -> other >= 0 && other < timing.lines().length)
        .mapToDouble(
            other -> Math.abs(value - lines.line(other, 0).scans()[pixel.part()][pixel.x()]))
        .reduce(WRONG, Math::min);
  }

  /** Mends the lines around a jump, in place. A pixel that did not come gets a noise of 1. */
  void mend(Jump jump, List<Demodulator.Line> lines) {
    Map<Integer, Demodulator.Line> moved = new HashMap<>();
    for (Pixel pixel : pixels(jump)) {
      OptionalDouble late = lateSeconds(jump, pixel, jump.atSeconds());
      Demodulator.Line line = lines.get(pixel.entry());
      if (late.isEmpty()) {
        line.noise()[pixel.part()][pixel.x()] = 1;
      } else if (late.getAsDouble() != 0) {
        Demodulator.Line other =
            moved.computeIfAbsent(pixel.entry(), entry -> reader.line(entry, late.getAsDouble()));
        line.scans()[pixel.part()][pixel.x()] = other.scans()[pixel.part()][pixel.x()];
        line.noise()[pixel.part()][pixel.x()] = other.noise()[pixel.part()][pixel.x()];
      }
    }
  }
}
