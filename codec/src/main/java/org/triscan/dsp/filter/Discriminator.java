package org.triscan.dsp.filter;

import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Scratch;

/** FM detection. */
public final class Discriminator {
  private static final Scratch STEPS = new Scratch();
  private static final Scratch ANGLES = new Scratch();

  private Discriminator() {}

  /** How far the phase turns from the sample before to this one. */
  public static double turns(float re, float im, float beforeRe, float beforeIm) {
    return Trig.angle(re * beforeRe + im * beforeIm, im * beforeRe - re * beforeIm);
  }

  /**
   * Adds {@link #turns} at each sample but the first. It works in floats, in short loops without
   * branches, so that the JIT vectorizes them.
   */
  public static void addTurns(Block z, float[] turns) {
    int count = z.length();
    Block step = STEPS.block(count, true);
    System.arraycopy(z.re(), 0, step.re(), 1, count - 1);
    System.arraycopy(z.im(), 0, step.im(), 1, count - 1);
    step.re()[0] = z.re()[0];
    step.im()[0] = z.im()[0];
    turnBack(z.re(), z.im(), step.re(), step.im(), count);
    float[] angles = ANGLES.floats(count);
    Trig.angles(step.re(), step.im(), angles, count);
    Floats.addScaled(turns, angles, 1, count);
  }

  /** Leaves z·conj(other) in the other's arrays. */
  private static void turnBack(
      float[] re, float[] im, float[] otherRe, float[] otherIm, int count) {
    for (int i = 0; i < count; i++) {
      float c = otherRe[i];
      float s = otherIm[i];
      otherRe[i] = re[i] * c + im[i] * s;
      otherIm[i] = im[i] * c - re[i] * s;
    }
  }

  /** The frequency of a complex signal, in hertz. */
  public static SampleSource hertz(SampleSource signal) {
    double rateHz = signal.format().rateHz();
    float[] last = new float[2];
    return signal.map(
        SignalFormat.real(rateHz),
        block -> {
          float[] out = new float[block.length()];
          for (int i = 0; i < out.length; i++) {
            float re = block.re()[i];
            float im = block.im()[i];
            out[i] = (float) (rateHz * turns(re, im, last[0], last[1]));
            last[0] = re;
            last[1] = im;
          }
          return Block.real(out);
        });
  }
}
