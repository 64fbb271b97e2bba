package org.triscan.fastfax.receive.path;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Spectrum;

/**
 * Finds steady tones in what a path and the predicted video leave unexplained, and takes them out
 * of the signal.
 */
final class Whistles {
  private static final int MOST = 4;

  /**
   * A tone's power over a bin of what lies around it. The video's own lines, which repeat with the
   * rows, stay below this.
   */
  private static final double OVER_FLOOR = 150;

  /** Nearer the carrier than this many pilots, a tone cannot be told from fading. */
  private static final double NEAREST = 0.02;

  private static final int SPECTRUM_CYCLES = 2048;

  private Whistles() {}

  /** Changes both blocks. */
  static void cancel(Block received, Block rest, int perCycle) {
    for (int tone = 0; tone < MOST; tone++) {
      Spectrum spectrum = Spectrum.of(rest, perCycle, SPECTRUM_CYCLES * perCycle);
      double around = 30 * spectrum.binHz();
      Optional<Double> found =
          spectrum.peaksHz(-perCycle, perCycle, 4 * MOST, around).stream()
              .filter(
                  pilots ->
                      Math.abs(pilots) > NEAREST
                          && spectrum.tonePower(pilots)
                              > Math.max(
                                  OVER_FLOOR * spectrum.floor(pilots - around, pilots + around),
                                  1e-4 * received.meanPower()))
              .findFirst();
      if (found.isEmpty()) {
        return;
      }
      Block still = rest.slice(0, rest.length());
      Mixer.rotate(still, 0, -found.get() / perCycle);
      Block whistle = Blocks.smoothed(still, SPECTRUM_CYCLES / 8 * perCycle);
      Mixer.rotate(whistle, 0, found.get() / perCycle);
      Blocks.addScaled(received, whistle, -1);
      Blocks.addScaled(rest, whistle, -1);
    }
  }
}
