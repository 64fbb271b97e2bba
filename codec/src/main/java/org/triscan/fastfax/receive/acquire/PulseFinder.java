package org.triscan.fastfax.receive.acquire;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.Geometry;

/**
 * Finds a transmission whose start was missed, at any clock. It looks for the shape of a sync in
 * the envelope, at each of a ladder of scales, and then for the pilot inside the pulses that it
 * found.
 */
public final class PulseFinder {
  private static final double SCALE_STEP = 1.09;
  private static final int MOST_PULSES = 24;
  private static final int PER_CYCLE = 4;
  private static final int BINS = 256;

  private final double[] sumsRe;
  private final double[] sumsIm;
  private final double rateHz;

  /** A few cycles of signal: the amplitude spectrum around its carrier, and the carrier's own. */
  private record Piece(float[] amplitudes, double carrier) {
    double pair(int bin) {
      return amplitudes[bin] + amplitudes[amplitudes.length - bin];
    }
  }

  private record Pilot(double hz, double strength, double balance) {}

  /** Takes a few seconds of signal with the carrier near 0 Hz. */
  public PulseFinder(Block baseband, double rateHz) {
    sumsRe = Floats.prefixSums(baseband.re(), baseband.length());
    sumsIm = Floats.prefixSums(baseband.im(), baseband.length());
    this.rateHz = rateHz;
  }

  public Optional<Lock> find(double seconds, double carrierHz, double highestPilotHz) {
    Pilot best = new Pilot(0, 0, 1);
    for (double hz = Lock.LOWEST_PILOT_HZ; hz < highestPilotHz * SCALE_STEP; hz *= SCALE_STEP) {
      List<Double> centres = pulses(rateHz / hz);
      if (centres.size() >= 4) {
        Pilot pilot = pilotIn(centres, hz);
        best = pilot.strength() > best.strength() ? pilot : best;
      }
    }
    return best.strength() > 0
        ? Optional.of(new Lock(seconds, carrierHz, best.hz(), false, best.balance()))
        : Optional.empty();
  }

  /** The middles of the pulses, ten cycles long, that stand highest above both their pads. */
  private List<Double> pulses(double cycle) {
    float[] level = new float[Math.max(0, (int) ((sumsRe.length - 1) / cycle) - 1)];
    for (int k = 0; k < level.length; k++) {
      int from = (int) (k * cycle);
      int to = (int) ((k + 1) * cycle);
      level[k] =
          (float)
              (Math.sqrt(
                      Stats.square(sumsRe[to] - sumsRe[from])
                          + Stats.square(sumsIm[to] - sumsIm[from]))
                  / (to - from));
    }
    double[] sums = Floats.prefixSums(level, level.length);
    TreeMap<Double, Double> centresByHeight = new TreeMap<>();
    for (int k = 10; k + 12 < level.length; k++) {
      if (mayBePulse(sums, k) && height(sums, k) > 0.3 * pads(sums, k)) {
        while (k + 12 < level.length && height(sums, k + 1) > height(sums, k)) {
          k++;
        }
        centresByHeight.put(
            -height(sums, k),
            (k + Stats.vertex(height(sums, k - 1), height(sums, k), height(sums, k + 1))) * cycle);
        k += Geometry.USUAL.hSync();
      }
    }
    return centresByHeight.values().stream().limit(MOST_PULSES).toList();
  }

  /** A quick test on the first half, which most places fail. */
  private static boolean mayBePulse(double[] sums, int middle) {
    return 3 * (sums[middle] - sums[middle - 5]) > 1.3 * 5 * (sums[middle - 5] - sums[middle - 8]);
  }

  private static double height(double[] sums, int middle) {
    return Math.min(sums[middle] - sums[middle - 5], sums[middle + 5] - sums[middle]) / 5
        - pads(sums, middle);
  }

  private static double pads(double[] sums, int middle) {
    return Math.max(sums[middle - 5] - sums[middle - 8], sums[middle + 8] - sums[middle + 5]) / 3;
  }

  /**
   * The strongest tone near {@code aboutHz} in the pulses, if it has a pilot's level in enough of
   * them.
   */
  private Pilot pilotIn(List<Double> centres, double aboutHz) {
    double step = rateHz / aboutHz / PER_CYCLE;
    List<Piece> tops = centres.stream().map(centre -> piece(centre, step)).toList();
    float[] total = new float[BINS];
    for (Piece top : tops) {
      for (int k = 1; k < BINS / 2; k++) {
        total[k] += (float) Math.min(0.4, top.pair(k) / top.carrier());
      }
    }
    int nominal = BINS / PER_CYCLE;
    int bin = Floats.argMax(total, nominal - 5, nominal + 6);
    double above = 1e-9;
    double below = 1e-9;
    int good = 0;
    for (int k = 0; k < tops.size(); k++) {
      Piece top = tops.get(k);
      double pilot = top.pair(bin);
      if (pilot > 0.13 * top.carrier()
          && pilot < 0.45 * top.carrier()
          && pilot > top.pair(bin - 14) + top.pair(bin + 14)
          && !isHeld(centres.get(k), step, bin, pilot)) {
        good++;
        above += Stats.square(top.amplitudes()[bin] / top.carrier());
        below += Stats.square(top.amplitudes()[BINS - bin] / top.carrier());
      }
    }
    boolean found = good >= 5 && total[bin] >= total[bin - 1] && total[bin] >= total[bin + 1];
    double hz =
        aboutHz * (bin + Stats.vertex(total[bin - 1], total[bin], total[bin + 1])) / nominal;
    return new Pilot(hz, found ? good : 0, above / below);
  }

  /** Whether a tone sounds on both sides of a pulse too, as a note does and a pilot does not. */
  private boolean isHeld(double centre, double step, int bin, double amplitude) {
    double apart = Geometry.USUAL.hSync() * PER_CYCLE * step;
    return piece(centre - apart, step).pair(bin) > 0.6 * amplitude
        && piece(centre + apart, step).pair(bin) > 0.6 * amplitude;
  }

  private Piece piece(double centre, double step) {
    int count = 9 * PER_CYCLE;
    double start = centre - count * step / 2;
    Block top = Block.allocate(count, true);
    for (int i = 0; i < count; i++) {
      double from = start + i * step;
      new Complex(
              Curve.between(sumsRe, from + step) - Curve.between(sumsRe, from),
              Curve.between(sumsIm, from + step) - Curve.between(sumsIm, from))
          .store(top, i);
    }
    Complex carrier = Blocks.mean(top);
    Blocks.subtract(top, carrier);
    Block spectrum = Fft.of(top, BINS);
    float[] out = new float[BINS];
    for (int k = 0; k < BINS; k++) {
      out[k] = (float) Math.sqrt(spectrum.power(k)) / count;
    }
    return new Piece(out, Math.sqrt(carrier.power()) + 1e-15);
  }
}
