package org.triscan.color;

/**
 * A luma and two scaled colour differences of gamma-encoded R, G and B: Y = kr·R + kg·G + kb·B, U =
 * uScale·(B − Y) and V = vScale·(R − Y).
 */
public record ColorMatrix(double kr, double kb, double uScale, double vScale) {
  /** Gilstrap's λUV, whose six saturated colours lie on a regular hexagon. */
  public static final ColorMatrix TRUCOLOR = new ColorMatrix(2 / 7.0, 1 / 7.0, Math.sqrt(3) / 2, 1);

  /** The YUV of PAL and NTSC. */
  public static final ColorMatrix YUV = new ColorMatrix(0.299, 0.114, 0.4921110411, 0.8772832199);

  /** BT.601 YCbCr, with Cb and Cr within ±½. */
  public static final ColorMatrix BT601 = new ColorMatrix(0.299, 0.114, 0.5 / 0.886, 0.5 / 0.701);

  /** The YCbCr of high definition. */
  public static final ColorMatrix BT709 =
      new ColorMatrix(0.2126, 0.0722, 0.5 / 0.9278, 0.5 / 0.7874);

  /** SÉCAM's Y, D′B and D′R. */
  public static final ColorMatrix YDBDR = new ColorMatrix(0.299, 0.114, 1.505, -1.902);

  public double luma(double r, double g, double b) {
    return kr * r + (1 - kr - kb) * g + kb * b;
  }

  /** Y, U and V of one colour. */
  public double[] of(double r, double g, double b) {
    double y = luma(r, g, b);
    return new double[] {y, uScale * (b - y), vScale * (r - y)};
  }

  /** R, G and B of one colour. */
  public double[] rgb(double y, double u, double v) {
    double r = y + v / vScale;
    double b = y + u / uScale;
    return new double[] {r, (y - kr * r - kb * b) / (1 - kr - kb), b};
  }

  /** Turns arrays of R, G and B into Y, U and V, in place. */
  public void fromRgb(float[] r, float[] g, float[] b, int count) {
    float wr = (float) kr, wg = (float) (1 - kr - kb), wb = (float) kb;
    float us = (float) uScale, vs = (float) vScale;
    for (int i = 0; i < count; i++) {
      float red = r[i];
      float y = wr * red + wg * g[i] + wb * b[i];
      r[i] = y;
      g[i] = us * (b[i] - y);
      b[i] = vs * (red - y);
    }
  }

  /** Turns arrays of Y, U and V into R, G and B, in place. */
  public void toRgb(float[] y, float[] u, float[] v, int count) {
    float blue = (float) (1 / uScale), red = (float) (1 / vScale);
    float greenU = (float) (kb / uScale / (1 - kr - kb)),
        greenV = (float) (kr / vScale / (1 - kr - kb));
    for (int i = 0; i < count; i++) {
      float luma = y[i];
      float first = u[i];
      float second = v[i];
      y[i] = luma + red * second;
      u[i] = luma - greenU * first - greenV * second;
      v[i] = luma + blue * first;
    }
  }
}
