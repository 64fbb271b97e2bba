package org.triscan.tv.color;

import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.tv.raster.Raster;

/** A subcarrier over a held line. */
public final class Subcarrier {
  private final double cyclesPerLine;
  private final float[] cos;
  private final float[] sin;

  public Subcarrier(Raster raster, double hz) {
    cyclesPerLine = hz / raster.lineHz();
    cos = new float[raster.heldSamples()];
    sin = new float[cos.length];
    for (int i = 0; i < cos.length; i++) {
      cos[i] = (float) Trig.cos((i - Raster.MARGIN) * hz / raster.rateHz());
      sin[i] = (float) Trig.sin((i - Raster.MARGIN) * hz / raster.rateHz());
    }
  }

  /** The phase at a line's start, if it is 0 at line 0. */
  public double turns(long line) {
    return Trig.wrap(line * cyclesPerLine);
  }

  /** Fills a held line with gain·cos(ωt + turns). */
  public void wave(double turns, double gain, float[] out) {
    Floats.mix(
        cos,
        (float) (gain * Trig.cos(turns)),
        sin,
        (float) (-gain * Trig.sin(turns)),
        out,
        cos.length);
  }

  /** out = luma + gainU·u·sin(ωt + turns) + gainV·v·cos(ωt + turns), over a held line. */
  void modulate(
      float[] u, float gainU, float[] v, float gainV, double turns, float[] luma, float[] out) {
    float c = (float) Trig.cos(turns);
    float s = (float) Trig.sin(turns);
    addModulated(luma, u, gainU * s, gainU * c, out);
    addModulated(out, v, gainV * c, -gainV * s, out);
  }

  private void addModulated(float[] base, float[] x, float ofCos, float ofSin, float[] out) {
    for (int i = 0; i < cos.length; i++) {
      out[i] = base[i] + x[i] * (cos[i] * ofCos + sin[i] * ofSin);
    }
  }

  /** Adds amplitude·envelope·cos(ωt + turns) between two indices of a held line. */
  void add(float[] envelope, double amplitude, double turns, int from, int to, float[] out) {
    float c = (float) (amplitude * Trig.cos(turns));
    float s = (float) (amplitude * Trig.sin(turns));
    for (int i = from; i < to; i++) {
      out[i] += envelope[i] * (c * cos[i] - s * sin[i]);
    }
  }

  /**
   * The amplitude and phase of this frequency in a line between two positions, through a Hann
   * window.
   */
  public Complex measure(float[] line, double from, double to) {
    double re = 0;
    double im = 0;
    double total = 0;
    for (int i = (int) Math.ceil(from) + Raster.MARGIN; i < to + Raster.MARGIN; i++) {
      double along = 2 * (i - Raster.MARGIN - from) / (to - from) - 1;
      double weight = Stats.square(1 - along * along);
      re += weight * line[i] * cos[i];
      im -= weight * line[i] * sin[i];
      total += weight;
    }
    return new Complex(re, im).times(2 / total);
  }
}
