package org.triscan.dsp;

import org.triscan.dsp.math.Trig;

/** A complex number, for gains and sums; sample loops work on plain arrays. */
public record Complex(double re, double im) {
  public static final Complex ZERO = new Complex(0, 0);
  public static final Complex ONE = new Complex(1, 0);

  public static Complex unit(double turns) {
    return new Complex(Trig.cos(turns), Trig.sin(turns));
  }

  public static Complex at(Block block, int i) {
    return new Complex(block.re()[i], block.im()[i]);
  }

  /** The sum of a[i]·conj(b[i]) over {@code count} samples. */
  public static Complex correlation(Block a, int fromA, Block b, int fromB, int count) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < count; i++) {
      float ar = a.re()[fromA + i];
      float ai = a.im()[fromA + i];
      float br = b.re()[fromB + i];
      float bi = b.im()[fromB + i];
      re += ar * br + ai * bi;
      im += ai * br - ar * bi;
    }
    return new Complex(re, im);
  }

  public Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  public Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  public Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  public Complex times(double gain) {
    return new Complex(re * gain, im * gain);
  }

  /** The quotient, or zero where the divisor is. */
  public Complex over(Complex other) {
    return other.power() == 0 ? ZERO : times(other.conjugate()).times(1 / other.power());
  }

  public Complex conjugate() {
    return new Complex(re, -im);
  }

  public double power() {
    return re * re + im * im;
  }

  public double abs() {
    return Math.sqrt(power());
  }

  public double turns() {
    return Trig.angle(re, im);
  }

  public void store(Block block, int i) {
    block.re()[i] = (float) re;
    block.im()[i] = (float) im;
  }
}
