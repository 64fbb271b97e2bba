package org.triscan.radio;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Stats;

/** Signals with planted values. */
final class Tones {
  private Tones() {}

  /** A complex signal of constant envelope, whose frequency is given by time. */
  static Block fm(double rateHz, double seconds, double amplitude, DoubleUnaryOperator hz) {
    Block out = Block.allocate((int) (seconds * rateHz), true);
    double turns = 0;
    for (int i = 0; i < out.length(); i++) {
      out.re()[i] = (float) (amplitude * Math.cos(2 * Math.PI * turns));
      out.im()[i] = (float) (amplitude * Math.sin(2 * Math.PI * turns));
      turns += hz.applyAsDouble((i + 0.5) / rateHz) / rateHz;
    }
    return out;
  }

  /** Slow scan's kind of signal: a new pitch between 1500 and 2300 Hz every 3 ms. */
  static AudioSegment picture(double seconds) {
    double[] pitches = new Random(1).doubles((int) (seconds / 0.003) + 1, 1500, 2300).toArray();
    return new AudioSegment(
        fm(6000, seconds, 1, at -> pitches[(int) (at / 0.003)] - AudioSegment.CENTRE_HZ), 6000, 0);
  }

  static Block sum(Block first, Block... others) {
    Block out = first.slice(0, first.length());
    for (Block other : others) {
      Blocks.addScaled(out, other, 1);
    }
    return out;
  }

  /** How far a signal's error lies below a reference, at the best gain and phase. */
  static double matchDb(Block signal, Block reference) {
    int count = reference.length();
    return -Stats.db(
        1
            - Complex.correlation(signal, 0, reference, 0, count).power()
                / Stats.square(count)
                / signal.meanPower()
                / reference.meanPower());
  }
}
