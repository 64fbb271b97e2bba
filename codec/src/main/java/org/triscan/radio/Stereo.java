package org.triscan.radio;

import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;

/** Tells two channels of audio from I and Q. */
public final class Stereo {
  /** No sound card records faster. */
  private static final double FASTEST_HZ = 200e3;

  /**
   * Each side of 0 Hz has at least this share of the other's power at a picture's tones, unless the
   * channels are in quadrature.
   */
  private static final double MIRRORED = 0.1;

  /** The envelope's variance over its squared mean: 0.5 for a tone in audio, and 1 for noise. */
  private static final double STEADY_RIPPLE = 0.05;

  private Stereo() {}

  /**
   * Whether a piece is surely IQ. Its envelope is steady, which that of audio or noise never is.
   */
  public static boolean isIq(Block piece) {
    return piece.meanPower() > 1e-14 && Blocks.ripple(piece) < STEADY_RIPPLE;
  }

  /**
   * Whether a short piece of a recording is audio: on one side, on both alike, or from two
   * microphones. Audio has its tones on both sides of 0 Hz. So has FM at 0 Hz, but with a steady
   * envelope that is not all along one line.
   */
  public static boolean isAudio(Block piece, double rateHz) {
    if (!piece.complex()) {
      return true;
    }
    Complex mean = Blocks.mean(piece);
    Block varying = piece.slice(0, piece.length());
    Blocks.subtract(varying, mean);
    double power = varying.meanPower();
    if (rateHz > FASTEST_HZ || power < 1e-14) {
      return false;
    }
    Complex axis = Blocks.mean(Blocks.product(varying, varying, false)).times(1 / power);
    // Narrow FM varies across its carrier, and audio along its DC offset.
    boolean hasCarrier =
        mean.power() > 0.05 * power
            && axis.times(mean.times(mean).conjugate()).re() < -0.2 * mean.power();
    if (axis.abs() > 0.75) {
      return !hasCarrier;
    }
    Spectrum spectrum = Spectrum.of(varying, rateHz, Fft.sizeFor(rateHz / 100));
    double above = spectrum.powerBetween(1000, 2500);
    double below = spectrum.powerBetween(-2500, -1000);

    return !hasCarrier
        && Math.min(above, below) > MIRRORED * Math.max(above, below)
        && above + below > 0.6 * power
        && Blocks.ripple(piece) > STEADY_RIPPLE;
  }
}
