package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;

/**
 * Means of runs of lines. A fixed path acts on such a mean as on a signal that repeats for ever, so
 * a few short spectra stand for the whole transmission, with far less noise.
 *
 * @param received the spectrum of each mean
 * @param known the spectrum of its known parts
 * @param fixedParts 1 at the samples that hold no video, and 0 at the others
 */
record FoldedLines(List<Block> received, Block known, float[] fixedParts) {
  /** More runs show more kinds of picture, which the response must all explain. */
  private static final int RUNS_PER_FIELD = 3;

  /** Nothing, if too few lines came. */
  static Optional<FoldedLines> of(Model model, Grid grid, Block steady) {
    FastFax format = grid.format();
    Schedule schedule = new Schedule(format);
    int lines = 2 * (int) Math.ceil(0.6 * Model.LONGEST_CYCLES / format.lineCycles());
    int period = lines * format.lineCycles();
    List<Block> spectra = new ArrayList<>();
    int knownAt = 0;
    for (int field = 1; field <= Layout.FIELDS; field++) {
      int from = Math.max(grid.firstCycle(), schedule.slot(field, 1).cycle());
      int start =
          schedule.slots(field).stream()
              .filter(slot -> slot.cycle() >= from && slot.row() % 2 == 0)
              .mapToInt(Schedule.Slot::cycle)
              .findFirst()
              .orElse(grid.endCycle());
      int periods = (Math.min(grid.endCycle(), schedule.pulseCycle(field + 1)) - start) / period;
      int runs = periods >= 3 * RUNS_PER_FIELD ? RUNS_PER_FIELD : periods >= 2 ? 1 : 0;
      for (int run = 0; run < runs; run++) {
        // Each run overlaps half of the next, since their ends count for little.
        int first = start + run * periods / (runs + 1) * period;
        float[] weights = Spectrum.hann(2 * periods / (runs + 1));
        for (int k = 0; k < weights.length; k++) {
          for (int[] gap : grid.gaps()) {
            weights[k] *= gap[0] < first + (k + 1) * period && gap[1] > first + k * period ? 0 : 1;
          }
        }
        if (Floats.mean(weights, 0, weights.length) > 0) {
          spectra.add(mean(steady, first * model.perCycle(), period * model.perCycle(), weights));
        }
        knownAt = start;
      }
    }
    float[] fixedParts = new float[period * model.perCycle()];
    for (int i = 0; i < fixedParts.length; i++) {
      int cycle = i / model.perCycle() % format.lineCycles();
      // A row rings for about a cycle into its pads.
      boolean luma =
          cycle >= format.geometry().syncGroup() - 1
              && cycle <= format.geometry().syncGroup() + format.lumaCycles();
      fixedParts[i] =
          cycle == 0 || luma || (format.color() && cycle >= format.chromaCycle() - 1) ? 0 : 1;
    }
    Block known =
        mean(model.known(), knownAt * model.perCycle(), fixedParts.length, new float[] {1});
    return spectra.isEmpty()
        ? Optional.empty()
        : Optional.of(new FoldedLines(spectra, known, fixedParts));
  }

  private static Block mean(Block signal, int from, int length, float[] weights) {
    Block sum = Block.allocate(length, true);
    int count = weights.length;
    for (int k = 0; k < count; k++) {
      Blocks.addScaled(
          sum,
          signal.slice(from + k * length, length),
          (float) (weights[k] / Floats.mean(weights, 0, count) / count));
    }
    return Fft.of(sum, length);
  }

  int size() {
    return fixedParts.length;
  }
}
