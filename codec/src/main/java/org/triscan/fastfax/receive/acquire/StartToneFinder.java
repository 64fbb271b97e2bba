package org.triscan.fastfax.receive.acquire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import org.triscan.dsp.filter.Spectrum;

/**
 * Knows the start tone by its lines: a carrier, with a tone and ten times that tone on one side of
 * it or on both. Echoes can take away any one of the five, the carrier too.
 */
public final class StartToneFinder {
  /** The five, and room for a whistle or a harmonic. */
  private static final int MOST_LINES = 7;

  /** Less than the slowest tone's distance from its carrier. */
  private static final double APART_HZ = 40;

  /** A line's power over a bin of the noise around it. */
  private static final double OVER_NOISE = 25;

  /** The side lines are sent 12 to 14 dB below the carrier, and fading takes up to 14 dB more. */
  private static final double WEAKEST_SHARE = 0.002;

  private StartToneFinder() {}

  public static Optional<Lock> find(
      Spectrum spectrum, double lowestHz, double highestHz, double seconds) {
    List<Double> lines = lines(spectrum, lowestHz, highestHz);
    List<Double> carriers = new ArrayList<>(lines);
    for (int a = 0; a < lines.size(); a++) {
      for (int b = 0; b < a; b++) {
        carriers.add((lines.get(a) + lines.get(b)) / 2);
      }
    }
    Optional<Lock> best = Optional.empty();
    int most = 2;
    for (double carrierHz : carriers) {
      for (double lineHz : lines) {
        double pilotHz = Math.abs(lineHz - carrierHz);
        int count =
            pilotHz < Lock.LOWEST_PILOT_HZ || pilotHz > Lock.HIGHEST_PILOT_HZ
                ? 0
                : count(lines, carrierHz, lineHz - carrierHz, 0.3 * spectrum.binHz());
        if (count > most) {
          most = count;
          // Below 0 Hz a real signal has only its own mirror image.
          double below =
              carrierHz - pilotHz > Math.min(0, lowestHz)
                  ? spectrum.tonePower(carrierHz - pilotHz)
                  : 0;
          best =
              Optional.of(
                  new Lock(
                      seconds,
                      carrierHz,
                      pilotHz,
                      true,
                      spectrum.tonePower(carrierHz + pilotHz) / (below + 1e-30)));
        }
      }
    }
    return best;
  }

  /** The lines that fit a carrier and a pilot, or 0 if those might be chance. */
  private static int count(
      List<Double> lines, double carrierHz, double pilotHz, double toleranceHz) {
    DoubleToIntFunction at =
        offset -> {
          for (double hz : lines) {
            if (Math.abs(hz - carrierHz - offset) < toleranceHz) {
              return 1;
            }
          }
          return 0;
        };
    int oneSide = 1 + at.applyAsInt(0) + at.applyAsInt(pilotHz / 10);
    int all = oneSide + at.applyAsInt(-pilotHz) + at.applyAsInt(-pilotHz / 10);
    return oneSide == 3 || all == 4 ? all : 0;
  }

  private static List<Double> lines(Spectrum spectrum, double lowestHz, double highestHz) {
    double around = 16 * spectrum.binHz();
    List<Double> lines = spectrum.peaksHz(lowestHz, highestHz, MOST_LINES, APART_HZ);
    double strongest = lines.isEmpty() ? 0 : spectrum.tonePower(lines.get(0));
    lines.removeIf(
        hz ->
            spectrum.tonePower(hz)
                < Math.max(
                    WEAKEST_SHARE * strongest,
                    OVER_NOISE * spectrum.floor(hz - around, hz + around)));
    return lines;
  }
}
