package org.triscan.radio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/** Where a spectrum stands above its noise. */
final class Occupation {
  /** The noise is taken as level over this much, which is wider than any station looked for. */
  private static final double FLOOR_HZ = 60_000;

  /** A band this much weaker than its neighbour is that one's splatter. */
  private static final double SPLATTER = 1e-3;

  /** And one this much weaker than the strongest is rounding. */
  private static final double ROUNDING = 1e-7;

  private final Spectrum spectrum;
  private final float[] excess;
  private final float[] floors;

  /**
   * What noise alone hardly ever adds up to in a few bins, in floors. It grows slowly with their
   * number.
   */
  private final double chanceSum;

  /** A band's centre of power, and its part of all the power that stands above the noise. */
  record Band(double centreHz, double share) {}

  /** Takes the number of transforms that were summed for the spectrum. */
  Occupation(Spectrum spectrum, int transforms) {
    // Noise reaches this many times its floor in a bin now and then, and the more the fewer were
    // summed.
    float chance = (float) (1 + 1.2 / Math.sqrt(transforms) + 4.5 / transforms);
    chanceSum = 10 / Math.sqrt(transforms);
    this.spectrum = spectrum;
    float[] power = spectrum.power();
    excess = new float[power.length];
    floors = new float[power.length];
    int width = Math.min(power.length, Fft.sizeFor(FLOOR_HZ / spectrum.binHz()));
    for (int from = 0; from < power.length; from += width) {
      int first = from;
      double[] some =
          IntStream.range(0, 256).mapToDouble(k -> power[first + k * width / 256]).toArray();
      // In a narrow recording the station itself may fill most of the band.
      float floor =
          (float)
              (spectrum.rateHz() > FLOOR_HZ / 2
                  ? 1.1 * Stats.quantile(some, 0.35)
                  : 1.35 * Stats.quantile(some, 0.12));
      for (int bin = from; bin < from + width; bin++) {
        floors[bin] = floor;
        excess[bin] = Math.max(0, power[bin] - chance * floor);
      }
    }
    // A receiver's own DC offset is no station.
    Arrays.fill(excess, power.length / 2 - 1, power.length / 2 + 2, 0);
  }

  /**
   * The strongest bands of a width, strongest first, no two nearer than {@code apartHz}. Each has
   * over {@code leastOverNoise} times the noise of its width.
   */
  List<Band> bands(double widthHz, double apartHz, double leastOverNoise, int most) {
    int reach = (int) (widthHz / 2 / spectrum.binHz());
    float[] left = Floats.boxMean(excess, reach);
    float[] whole = left.clone();
    // A flat window would hold as much half way between two neighbours as around either.
    float[] tapered = Floats.boxMean(Floats.boxMean(excess, reach / 2), reach / 2);
    double total = Floats.mean(excess, 0, excess.length) * excess.length;
    List<Band> found = new ArrayList<>();
    for (int tries = 0; tries < 4 * most && found.size() < most; tries++) {
      int best = Floats.argMax(left, 0, left.length);
      if (left[best]
              <= Math.max(leastOverNoise, chanceSum * (1 + Math.sqrt(reach) / 4) / (2 * reach + 1))
                  * floors[best]
          || left[best] * reach < ROUNDING * total) {
        break;
      }
      int peak =
          Floats.argMax(
              tapered, Math.max(0, best - reach), Math.min(left.length, best + reach + 1));
      Band band = around(spectrum.bin(around(peak, reach, total).centreHz()), reach, total);
      double hz = band.centreHz();
      if (left[best]
              > SPLATTER
                  * whole[
                      Floats.argMax(
                          whole,
                          spectrum.bin(hz - 3 * apartHz),
                          spectrum.bin(hz + 3 * apartHz) + 1)]
          && found.stream().allMatch(other -> Math.abs(other.centreHz() - hz) > apartHz)) {
        found.add(band);
      }
      for (float[] each : List.of(left, tapered)) {
        Arrays.fill(
            each,
            spectrum.bin(Math.min(hz, spectrum.hz(peak)) - apartHz),
            spectrum.bin(Math.max(hz, spectrum.hz(peak)) + apartHz) + 1,
            0);
      }
      left[best] = 0;
    }
    return found;
  }

  private Band around(int middle, int reach, double total) {
    double moment = 0;
    double power = 0;
    for (int bin = Math.max(0, middle - reach);
        bin < Math.min(excess.length, middle + reach + 1);
        bin++) {
      moment += excess[bin] * spectrum.hz(bin);
      power += excess[bin];
    }
    return new Band(power > 0 ? moment / power : spectrum.hz(middle), power / total);
  }
}
