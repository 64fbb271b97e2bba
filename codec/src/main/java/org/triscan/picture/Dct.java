package org.triscan.picture;

import org.triscan.dsp.math.Trig;

/**
 * The orthonormal 8×8 cosine transform, in place. A general library's is several times slower at
 * this size.
 */
final class Dct {
  static final int SIZE = 8;
  static final int AREA = SIZE * SIZE;

  private static final float C1 = half(1),
      C2 = half(2),
      C3 = half(3),
      C4 = half(4),
      C5 = half(5),
      C6 = half(6),
      C7 = half(7);

  private Dct() {}

  static void forward(float[] block) {
    for (int pass = 0; pass < 2 * SIZE; pass++) {
      forwardLine(block, pass < SIZE ? pass * SIZE : pass - SIZE, pass < SIZE ? 1 : SIZE);
    }
  }

  static void inverse(float[] block) {
    for (int pass = 0; pass < 2 * SIZE; pass++) {
      inverseLine(block, pass < SIZE ? pass * SIZE : pass - SIZE, pass < SIZE ? 1 : SIZE);
    }
  }

  private static void forwardLine(float[] x, int at, int step) {
    float x0 = x[at], x1 = x[at + step], x2 = x[at + 2 * step], x3 = x[at + 3 * step];
    float x4 = x[at + 4 * step],
        x5 = x[at + 5 * step],
        x6 = x[at + 6 * step],
        x7 = x[at + 7 * step];
    float s0 = x0 + x7, s1 = x1 + x6, s2 = x2 + x5, s3 = x3 + x4;
    float d0 = x0 - x7, d1 = x1 - x6, d2 = x2 - x5, d3 = x3 - x4;
    x[at] = C4 * (s0 + s3 + (s1 + s2));
    x[at + step] = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
    x[at + 2 * step] = C2 * (s0 - s3) + C6 * (s1 - s2);
    x[at + 3 * step] = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
    x[at + 4 * step] = C4 * (s0 + s3 - (s1 + s2));
    x[at + 5 * step] = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
    x[at + 6 * step] = C6 * (s0 - s3) - C2 * (s1 - s2);
    x[at + 7 * step] = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
  }

  private static void inverseLine(float[] x, int at, int step) {
    float f0 = x[at], f1 = x[at + step], f2 = x[at + 2 * step], f3 = x[at + 3 * step];
    float f4 = x[at + 4 * step],
        f5 = x[at + 5 * step],
        f6 = x[at + 6 * step],
        f7 = x[at + 7 * step];
    float outer = C4 * (f0 + f4), inner = C4 * (f0 - f4);
    float wide = C2 * f2 + C6 * f6, narrow = C6 * f2 - C2 * f6;
    float odd0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
    float odd1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
    float odd2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
    float odd3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
    x[at] = outer + wide + odd0;
    x[at + step] = inner + narrow + odd1;
    x[at + 2 * step] = inner - narrow + odd2;
    x[at + 3 * step] = outer - wide + odd3;
    x[at + 4 * step] = outer - wide - odd3;
    x[at + 5 * step] = inner - narrow - odd2;
    x[at + 6 * step] = inner + narrow - odd1;
    x[at + 7 * step] = outer + wide - odd0;
  }

  private static float half(int k) {
    return (float) (Trig.cos(k / 32.0) / 2);
  }
}
