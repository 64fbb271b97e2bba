package org.triscan.fastfax.receive.path;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.OptionalDouble;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;

/**
 * Cancels whistles and co-channel carriers without a notch's harm to the picture. I carries no
 * picture, so a tone shows there alone, and its part on Q follows from its part on I.
 */
public final class Interference {
  private static final int SIZE = 1 << 13;
  private static final int MOST_TONES = 6;
  private static final int PIECE = 2048;

  private Interference() {}

  /** Takes every steady tone out of a double-sideband envelope, in place. */
  public static void cancel(Envelope envelope) {
    for (int tone = 0; tone < MOST_TONES; tone++) {
      OptionalDouble hz = strongest(envelope);
      if (hz.isEmpty()) {
        return;
      }
      // I alone cannot tell a tone above the carrier from one below, but only the true one quietens
      // Q too.
      Block above = estimate(envelope, hz.getAsDouble());
      Block rest = envelope.rest();
      double agreement = 0;
      for (int i = 0; i < rest.length(); i++) {
        agreement += rest.im()[i] * above.im()[i];
      }
      Floats.addScaled(rest.re(), above.re(), -1, rest.length());
      Floats.addScaled(rest.im(), above.im(), (float) -Math.signum(agreement), rest.length());
    }
  }

  private static OptionalDouble strongest(Envelope envelope) {
    FastFax format = envelope.format();
    float[] power = new float[SIZE];
    int windows = 12;
    for (int w = 0; w < windows; w++) {
      Block part =
          Block.real(envelope.rest().re()).slice(envelope.rest().length() / windows * w, SIZE);
      Floats.addScaled(
          power, Spectrum.of(part, format.clockHz(), SIZE).power(), 1f / windows, SIZE);
    }
    Spectrum spectrum = new Spectrum(power, format.clockHz());
    double hz = spectrum.peakHz(2 * spectrum.binHz(), format.video().zero());
    double around = 30 * spectrum.binHz();
    // A tone this weak is under one 8-bit step of luma.
    boolean visible = spectrum.tonePower(hz) > Stats.square(Layout.LUMA_GAIN / 255.0) / 8;
    return visible && spectrum.tonePower(hz) > 30 * spectrum.floor(hz - around, hz + around)
        ? OptionalDouble.of(hz)
        : OptionalDouble.empty();
  }

  /** The analytic form of what I holds within a few hertz of a frequency. */
  private static Block estimate(Envelope envelope, double hz) {
    double step = hz / envelope.format().clockHz();
    Block z = Block.iq(envelope.rest().re().clone(), new float[envelope.rest().length()]);
    Mixer.rotate(z, 0, -step);
    Block tone = Blocks.smoothed(z, PIECE * TICKS / 16);
    Mixer.rotate(tone, 0, step);
    tone.scale(2);
    return tone;
  }
}
