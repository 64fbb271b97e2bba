package org.triscan.dsp.filter;

import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Trig;

/** Shifts a signal in frequency. */
public final class Mixer {
  private static final int RUN = 256;

  private Mixer() {}

  /** Multiplies a complex block, in place, by exp(j2π(startTurns + i·stepTurns)). */
  public static void rotate(Block block, double startTurns, double stepTurns) {
    rotate(block, 0, block.length(), startTurns, stepTurns);
  }

  /** The same for {@code count} samples, with i counted from the first of them. */
  public static void rotate(Block block, int from, int count, double startTurns, double stepTurns) {
    if (startTurns == 0 && stepTurns == 0) {
      return;
    }
    int run = Math.min(count > 8 * RUN ? RUN : 32, count);
    float[] cos = new float[run];
    float[] sin = new float[run];
    double stepCos = Trig.cos(stepTurns);
    double stepSin = Trig.sin(stepTurns);
    double c = 1;
    double s = 0;
    for (int i = 0; i < run; i++) {
      cos[i] = (float) c;
      sin[i] = (float) s;
      double next = c * stepCos - s * stepSin;
      s = c * stepSin + s * stepCos;
      c = next;
    }
    for (int at = 0; at < count; at += run) {
      rotateRun(block, from + at, Math.min(run, count - at), cos, sin, startTurns + at * stepTurns);
    }
  }

  private static void rotateRun(
      Block block, int at, int count, float[] cos, float[] sin, double turns) {
    float[] re = block.re();
    float[] im = block.im();
    float baseCos = (float) Trig.cos(turns);
    float baseSin = (float) Trig.sin(turns);
    for (int i = 0; i < count; i++) {
      float c = cos[i] * baseCos - sin[i] * baseSin;
      float s = cos[i] * baseSin + sin[i] * baseCos;
      float x = re[at + i];
      float y = im[at + i];
      re[at + i] = x * c - y * s;
      im[at + i] = x * s + y * c;
    }
  }

  /** A complex source moved up by {@code hz}. */
  public static SampleSource shift(SampleSource source, double hz) {
    if (hz == 0) {
      return source;
    }
    double step = hz / source.format().rateHz();
    long[] at = {0};
    return source.map(
        source.format(),
        block -> {
          rotate(block, at[0] * step, step);
          at[0] += block.length();
          return block;
        });
  }

  /** A real signal with a Q of zero; a complex one as it is. */
  public static SampleSource asComplex(SampleSource source) {
    return source.format().complex()
        ? source
        : source.map(
            SignalFormat.iq(source.format().rateHz()),
            block -> Block.iq(block.re(), new float[block.re().length]).first(block.length()));
  }

  public static SampleSource realPart(SampleSource source) {
    return source.map(
        SignalFormat.real(source.format().rateHz()),
        block -> Block.real(block.re()).first(block.length()));
  }
}
