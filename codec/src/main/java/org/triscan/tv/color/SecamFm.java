package org.triscan.tv.color;

import java.util.Arrays;
import java.util.function.Supplier;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Siting;
import org.triscan.tv.raster.ActiveLine;
import org.triscan.tv.raster.Raster;

/** SÉCAM III B: one colour difference a line, as FM with pre-emphasis and the bell. */
public record SecamFm() implements ColorSystem {
  public static final double BELL_HZ = 4.286e6;
  public static final double EMPHASIS_HZ = 85e3;
  public static final Slope BAND = Slope.corner(1.3e6, 2.6e6);

  /** The subcarrier's amplitude at the bell's centre: 23 % of white, peak to peak. */
  public static final double AMPLITUDE = 0.115;

  public static final double LOWEST_HZ = 3.9e6;
  public static final double HIGHEST_HZ = 4.75625e6;

  /** The rest frequency of D′R (sign +1) or D′B lines. */
  public static double restHz(int sign) {
    return sign > 0 ? 4_406_250 : 4_250_000;
  }

  public static double deviationHz(int sign) {
    return sign > 0 ? 280e3 : 230e3;
  }

  /**
   * (1 + j16F) / (1 + j1.26F), or its inverse. The Qs make up for the bilinear transform's squeeze
   * of the axis.
   */
  public static Biquad bell(double rateHz, boolean inverse) {
    double squeeze = Trig.sinc(2 * BELL_HZ / rateHz);
    double[] sharp = {16 * squeeze, 1, 16 * squeeze};
    double[] broad = {1.26 * squeeze, 1, 1.26 * squeeze};
    return Biquad.secondOrder(inverse ? broad : sharp, inverse ? sharp : broad, BELL_HZ, rateHz);
  }

  @Override
  public double subcarrierHz() {
    return BELL_HZ;
  }

  @Override
  public boolean hasBurst() {
    return false;
  }

  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.YDBDR;
  }

  @Override
  public Supplier<Painter> sender(Raster raster) {
    ActiveLine luma =
        new ActiveLine(raster, Fir.sending(raster.luma()::lowPass, raster.luma(), raster.rateHz()));
    ActiveLine chroma = new ActiveLine(raster, Fir.sending(BAND::lowPass, BAND, raster.rateHz()));
    float[] gate = raster.gate(raster.timing().burstStart(), raster.timing().activeEnd());
    return () -> new FmPainter(raster, luma, chroma, gate);
  }

  private static final class FmPainter implements Painter {
    private final Raster raster;
    private final ActiveLine luma;
    private final ActiveLine chroma;
    private final float[] gate;
    private final Biquad emphasis;
    private final Biquad bell;
    private final float[] difference;
    private final float[] out;
    private final float[][] lumas;
    private final float[][] differences;

    FmPainter(Raster raster, ActiveLine luma, ActiveLine chroma, float[] gate) {
      this.raster = raster;
      this.luma = luma;
      this.chroma = chroma;
      this.gate = gate;
      emphasis = Biquad.shelf(EMPHASIS_HZ, 3 * EMPHASIS_HZ, raster.rateHz());
      bell = bell(raster.rateHz(), false);
      difference = new float[raster.heldSamples()];
      out = new float[raster.heldSamples()];
      lumas = new float[LineMap.BATCH][out.length];
      differences = new float[LineMap.BATCH][out.length];
    }

    private static int sign(long line) {
      return (line & 1) == 0 ? 1 : -1;
    }

    @Override
    public void load(long line, int count, float[][][] yuv, Siting siting) {
      float[][] sent = new float[count][];
      Arrays.setAll(sent, k -> yuv[sign(line + k) > 0 ? 2 : 1][k]);
      luma.apply(yuv[0], count, lumas);
      chroma.apply(sent, count, differences);
    }

    @Override
    public float[] picture(long line, int k) {
      System.arraycopy(lumas[k], 0, out, 0, out.length);
      System.arraycopy(differences[k], 0, difference, 0, out.length);
      modulate(line, out);
      return out;
    }

    /**
     * Field identification: on lines 7 to 15 and 320 to 328 the subcarrier sweeps to the end of its
     * range.
     */
    @Override
    public void reference(long line, float[] target) {
      int inFrame = (int) (line % raster.lines());
      if ((inFrame >= 6 && inFrame <= 14) || (inFrame >= 319 && inFrame <= 327)) {
        double rise = raster.samples(sign(line) > 0 ? 15 : 18);
        for (int i = 0; i < difference.length; i++) {
          difference[i] =
              (float)
                  (Floats.clamp((i - Raster.MARGIN - raster.timing().activeStart()) / rise, 0, 1)
                      * (sign(line) > 0 ? 1.25 : -1.52));
        }
        modulate(line, target);
      }
    }

    /**
     * Indirect FM, as the paper suggests: the signal is integrated, and the sum modulates the
     * phase.
     */
    private void modulate(long line, float[] target) {
      int sign = sign(line);
      long field = 2 * (line / raster.lines()) + raster.fieldOf((int) (line % raster.lines()));
      // The phase starts afresh on each line, turned over on every third line and in every second
      // field.
      double turns = ((line % 3 == 2 ? 1 : 0) + (field & 1)) / 2.0;
      emphasis.reset();
      bell.reset();
      for (int i = Raster.MARGIN; i < Raster.MARGIN + raster.lineSamples(); i++) {
        double hz =
            Floats.clamp(
                restHz(sign) + deviationHz(sign) * emphasis.next(difference[i]),
                LOWEST_HZ,
                HIGHEST_HZ);
        target[i] +=
            (float) (AMPLITUDE * gate[i] * bell.next(Trig.cos(turns + hz / raster.rateHz() / 2)));
        turns += hz / raster.rateHz();
      }
    }
  }

  /** A subcarrier that is never off takes a band of the luma with it. */
  @Override
  public double crosstalk() {
    return 0.3;
  }
}
