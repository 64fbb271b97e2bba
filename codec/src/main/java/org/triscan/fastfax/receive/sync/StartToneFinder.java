package org.triscan.fastfax.receive.sync;

import java.util.Optional;
import org.triscan.dsp.Spectrum;

/** Knows the start tone by its lines: a carrier, with a tone and ten times that tone beside it. */
public final class StartToneFinder {
  private StartToneFinder() {}

  public static Optional<Lock> find(Spectrum spectrum, double carrierHz, double seconds) {
    for (int side : new int[] {1, -1}) {
      double toneHz =
          offsetOfPeak(
              spectrum,
              carrierHz,
              side * Lock.LOWEST_PILOT_HZ / 10,
              side * Lock.HIGHEST_PILOT_HZ / 10);
      double pilotHz = offsetOfPeak(spectrum, carrierHz, 9.7 * toneHz, 10.3 * toneHz);
      if (Math.abs(pilotHz / 10 - toneHz) < 0.3 * spectrum.binHz()
          && isLine(spectrum, carrierHz, toneHz)
          && isLine(spectrum, carrierHz, pilotHz)) {
        pilotHz = Math.abs(pilotHz);
        double balance =
            spectrum.tonePower(carrierHz + pilotHz)
                / (spectrum.tonePower(carrierHz - pilotHz) + 1e-30);
        return Optional.of(new Lock(seconds, carrierHz, pilotHz, true, balance));
      }
    }
    return Optional.empty();
  }

  private static double offsetOfPeak(Spectrum spectrum, double carrierHz, double from, double to) {
    return spectrum.peakHz(carrierHz + Math.min(from, to), carrierHz + Math.max(from, to))
        - carrierHz;
  }

  /** Both lines are 12 to 14 dB below the carrier, and 6 dB more on a single sideband. */
  private static boolean isLine(Spectrum spectrum, double carrierHz, double offsetHz) {
    double hz = carrierHz + offsetHz;
    double power = spectrum.tonePower(hz);
    double share = power / spectrum.tonePower(carrierHz);
    double around = 16 * spectrum.binHz();
    return share > 0.012 && share < 0.6 && power > 25 * spectrum.floor(hz - around, hz + around);
  }
}
