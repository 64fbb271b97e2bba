package org.triscan.fastfax.receive.path;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Sideband;

/**
 * Takes whistles and co-channel carriers out without a notch's harm to the picture. A tone is found
 * in what a fit leaves unexplained, followed there by a narrow filter, and subtracted. Frequencies
 * are in pilots.
 *
 * @param overFloor the least power of a tone, over a bin of the spectrum around it
 * @param nearestPilots nearer the carrier, a tone cannot be told from fading
 * @param peaks how many of the spectrum's highest are looked at
 * @param mostTones how many are cancelled. Beside video, the later ones tend to be its own lines
 * @param reachCycles how long its level and phase are averaged
 */
public record ToneCanceller(
    double overFloor, double nearestPilots, int peaks, int mostTones, int reachCycles) {
  /** For the I of a flat path with both sidebands, which holds no picture. */
  private static final ToneCanceller ON_I = new ToneCanceller(30, 0.002, 1, 6, 128);

  /** For what an equalizer leaves. Some picture is in that, and makes lines of its own. */
  static final ToneCanceller BESIDE_VIDEO = new ToneCanceller(150, 0.02, 16, 4, 256);

  private static final int SPECTRUM_CYCLES = 1024;

  /** As a share of the carrier's power, a tone this weak is under one 8-bit step of luma. */
  private static final double VISIBLE = 1e-4;

  /**
   * The power on I of the strongest tone in a flat path's envelope; 0 if there is none, or if there
   * is only one sideband.
   */
  public static double tonePower(Envelope envelope) {
    return envelope.format().sideband() == Sideband.DSB
        ? toneOnI(envelope.format(), envelope.rest()).map(Tone::power).orElse(0.0)
        : 0;
  }

  private record Tone(double pilots, double power) {}

  /** A flat path's envelope without its tones. The part of each on Q follows from its part on I. */
  public static Envelope cancelled(Envelope envelope) {
    Block rest = envelope.rest().slice(0, envelope.rest().length());
    for (int count = 0; count < ON_I.mostTones; count++) {
      Optional<Tone> tone = toneOnI(envelope.format(), rest);
      if (tone.isEmpty()) {
        break;
      }
      Block half =
          ON_I.follow(
              Block.iq(rest.re(), new float[rest.length()]),
              tone.get().pilots() / Layout.TICKS,
              Layout.TICKS);
      // I cannot tell a tone above the carrier from one below, but only the true one quietens Q
      // too.
      float side = (float) Math.signum(Floats.dot(rest.im(), half.im()));
      Floats.addScaled(rest.re(), half.re(), -2, rest.length());
      Floats.addScaled(rest.im(), half.im(), -2 * side, rest.length());
    }
    return new Envelope(envelope.format(), rest, envelope.covered(), envelope.seconds());
  }

  /** A dozen windows are enough for a steady tone, and keep a clean picture quick. */
  private static Optional<Tone> toneOnI(FastFax format, Block rest) {
    int size = SPECTRUM_CYCLES * Layout.TICKS;
    int windows = 12;
    float[] power = new float[size];
    for (int w = 0; w < windows; w++) {
      Block part = Block.real(rest.re()).slice(rest.length() / windows * w, size);
      Floats.addScaled(power, Spectrum.of(part, Layout.TICKS, size).power(), 1f / windows, size);
    }
    return ON_I.strongest(
        new Spectrum(power, Layout.TICKS),
        ON_I.nearestPilots,
        format.video().zero() / format.pilotHz(),
        VISIBLE);
  }

  /** Takes the tones of {@code rest} out of both blocks, and says whether there were any. */
  boolean cancel(Block received, Block rest, int perCycle) {
    for (int count = 0; count < mostTones; count++) {
      Optional<Tone> found =
          strongest(
              Spectrum.of(rest, perCycle, 2 * SPECTRUM_CYCLES * perCycle),
              -perCycle,
              perCycle,
              VISIBLE * received.meanPower());
      if (found.isEmpty()) {
        return count > 0;
      }
      Block tone = follow(rest, found.get().pilots() / perCycle, perCycle);
      Blocks.addScaled(received, tone, -1);
      Blocks.addScaled(rest, tone, -1);
    }
    return true;
  }

  private Optional<Tone> strongest(Spectrum spectrum, double low, double high, double leastPower) {
    double around = 30 * spectrum.binHz();
    return spectrum.peaksHz(low, high, peaks, around).stream()
        .filter(
            pilots ->
                Math.abs(pilots) > nearestPilots
                    && spectrum.tonePower(pilots)
                        > Math.max(
                            leastPower,
                            overFloor * spectrum.floor(pilots - around, pilots + around)))
        .findFirst()
        .map(pilots -> new Tone(pilots, spectrum.tonePower(pilots)));
  }

  private Block follow(Block signal, double turnsPerSample, int perCycle) {
    Block still = signal.slice(0, signal.length());
    Mixer.rotate(still, 0, -turnsPerSample);
    Block tone = Blocks.smoothed(still, reachCycles * perCycle);
    Mixer.rotate(tone, 0, turnsPerSample);
    return tone;
  }
}
