package org.triscan.tv.color;

import java.util.function.IntFunction;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;

/**
 * The SÉCAM paper's detectors for Armstrong PM. A limited one takes the phase alone and restores
 * tan θ.
 */
public enum PmDetector {
  PLL,
  PLL_LIMITED,
  CRYSTAL,
  CRYSTAL_LIMITED,
  DISCRIMINATOR,
  DISCRIMINATOR_LIMITED,
  SECANT;

  /** How many lines the crystal rings for: a Q of about 20,000. */
  private static final double RING_LINES = 16;

  /** The secant detector's gain loop follows I over this many samples either way. */
  private static final int LOOP_REACH = 1;

  /** The first column at which the line's gate has fully opened. */
  private static final int SETTLED = 8;

  /**
   * Turns rows of I + jQ, already turned to the burst's phase and scaled so that I rests at I₀,
   * into T in {@code q}. Takes each row's own burst, likewise turned, and the discriminator's
   * band-pass.
   */
  public void detect(float[][] i, float[][] q, IntFunction<Complex> bursts, Fir bothSidebands) {
    if (this == CRYSTAL || this == CRYSTAL_LIMITED) {
      ring(i, q, bursts);
    }
    for (int y = 0; y < q.length; y++) {
      switch (this) {
        case PLL, CRYSTAL -> {}
        case PLL_LIMITED, CRYSTAL_LIMITED -> limit(i[y], q[y]);
        case DISCRIMINATOR ->
            discriminate(narrowed(i[y], bothSidebands), narrowed(q[y], bothSidebands), q[y]);
        case DISCRIMINATOR_LIMITED -> discriminate(i[y], q[y], q[y]);
        case SECANT -> secant(i[y], q[y]);
      }
    }
  }

  /**
   * Where only one sideband is sent, a discriminator rectifies it, and the integrator piles that
   * up. The line's ends are held, so that its gate does not ring.
   */
  private static float[] narrowed(float[] row, Fir filter) {
    float[] held = new float[row.length + 2 * filter.reach()];
    for (int x = 0; x < held.length; x++) {
      held[x] = row[Floats.clamp(x - filter.reach(), SETTLED, row.length - 1 - SETTLED)];
    }
    float[] out = new float[row.length];
    filter.apply(held, filter.reach(), out, 0, out.length);
    return out;
  }

  /**
   * The crystal is gated, so that only the bursts ring it. The picture's mean colour would pull it.
   */
  private static void ring(float[][] i, float[][] q, IntFunction<Complex> bursts) {
    Complex ringing = Complex.ZERO;
    for (int y = 0; y < q.length; y++) {
      ringing = ringing.times(1 - 1 / RING_LINES).plus(bursts.apply(y));
      Mixer.rotate(Block.iq(i[y], q[y]), -ringing.turns(), 0);
    }
  }

  private static void limit(float[] i, float[] q) {
    for (int x = 0; x < q.length; x++) {
      q[x] = restore(Trig.TAU * Trig.angle(i[x], q[x]));
    }
  }

  /**
   * Frequency, integrated along the line from the overscan, where the burst gives the phase. An
   * error stays until the line ends.
   */
  private void discriminate(float[] i, float[] q, float[] out) {
    Block row = Block.iq(i, q);
    Complex before = new Complex(ArmstrongPm.CARRIER, 0);
    double sum = 0;
    for (int x = 0; x < q.length; x++) {
      Complex now = Complex.at(row, x);
      if (x >= SETTLED) {
        Complex step = now.times(before.conjugate());
        sum += this == DISCRIMINATOR ? step.im() / ArmstrongPm.CARRIER : Trig.TAU * step.turns();
        before = now;
      }
      out[x] = this == DISCRIMINATOR ? (float) sum : restore(sum);
    }
  }

  /**
   * C-QUAM's gain cell holds I at the carrier level, within the gain that the deviation can need.
   */
  private static void secant(float[] i, float[] q) {
    float[] level = Floats.boxMean(i, LOOP_REACH);
    for (int x = 0; x < q.length; x++) {
      q[x] =
          (float)
              Floats.clamp(
                  q[x]
                      * ArmstrongPm.CARRIER
                      / Math.max(level[x], ArmstrongPm.CARRIER / Math.sqrt(10)),
                  -ArmstrongPm.PEAK_RADIANS,
                  ArmstrongPm.PEAK_RADIANS);
    }
  }

  private static float restore(double radians) {
    return (float)
        (ArmstrongPm.CARRIER
            * ArmstrongPm.tan(
                Floats.clamp(radians, -ArmstrongPm.PEAK_RADIANS, ArmstrongPm.PEAK_RADIANS)));
  }
}
