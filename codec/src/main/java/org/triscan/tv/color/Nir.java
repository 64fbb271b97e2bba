package org.triscan.tv.color;

import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.picture.Siting;
import org.triscan.tv.raster.ActiveLine;
import org.triscan.tv.raster.Raster;

/**
 * SÉCAM IV, of the NIR institute. Every line's subcarrier has the saturation for its amplitude. On
 * one line its phase is the hue, and on the next it is the reference for that, so an error of phase
 * that both share does nothing.
 *
 * @param gamma whether the amplitude follows the saturation's square root
 */
public record Nir(boolean gamma) implements ColorSystem {
  public static final Nir WITH_GAMMA = new Nir(true);
  public static final Nir WITHOUT_GAMMA = new Nir(false);

  public static final Slope BAND = Slope.corner(1.3e6, 2.1e6);
  public static final double BURST = 1.5 / 7;

  /** The amplitude at full red or cyan, and at grey, which is a tenth of that. */
  private static final double PEAK = 0.5;

  private static final double PEDESTAL = 0.05;
  private static final double MOST_SATURATION = 0.632;

  /**
   * Below this saturation there is no hue to speak of, and a line that would carry it fades out.
   */
  private static final double GREY = 0.002;

  @Override
  public double subcarrierHz() {
    return 4_433_618.75;
  }

  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.YUV;
  }

  /**
   * The burst lies on −U, and this far ahead of it on a line with the hue, and behind it on a
   * reference line. PAL's swing lies between the two variants'.
   */
  public double swingTurns() {
    return gamma ? 1 / 16.0 : 3 / 16.0;
  }

  double amplitude(double saturation) {
    double share = saturation / MOST_SATURATION;
    return PEDESTAL + (PEAK - PEDESTAL) * (gamma ? Math.sqrt(share) : share);
  }

  public double saturation(double amplitude) {
    double share = Math.max(0, amplitude - PEDESTAL) / (PEAK - PEDESTAL);
    return MOST_SATURATION * (gamma ? share * share : share);
  }

  @Override
  public Optional<String> variation() {
    return Optional.of("without chroma gamma").filter(name -> !gamma);
  }

  @Override
  public Supplier<Painter> sender(Raster raster) {
    ActiveLine luma =
        new ActiveLine(raster, Fir.sending(raster.luma()::lowPass, raster.luma(), raster.rateHz()));
    ActiveLine chroma = new ActiveLine(raster, Fir.sending(BAND::lowPass, BAND, raster.rateHz()));
    Subcarrier carrier = new Subcarrier(raster, subcarrierHz());
    float[] burstGate = raster.gate(raster.timing().burstStart(), raster.timing().burstEnd());
    return () ->
        new Painter() {
          private final float[][][] laid = new float[3][LineMap.BATCH][raster.heldSamples()];
          private final float[] out = new float[raster.heldSamples()];

          @Override
          public void load(long line, int count, float[][][] yuv, Siting siting) {
            for (int k = 0; k < count; k++) {
              toEnvelope(yuv[1][k], yuv[2][k], raster.width(), carriesHue(line + k));
            }
            for (int plane = 0; plane < 3; plane++) {
              (plane == 0 ? luma : chroma).apply(yuv[plane], count, laid[plane]);
            }
          }

          @Override
          public float[] picture(long line, int k) {
            carrier.modulate(laid[1][k], 1, laid[2][k], 1, carrier.turns(line), laid[0][k], out);
            return out;
          }

          @Override
          public void reference(long line, float[] target) {
            if (!raster.startsInPulses((int) (line % raster.lines()))) {
              carrier.add(
                  burstGate,
                  BURST,
                  carrier.turns(line) + 0.25 + (carriesHue(line) ? 1 : -1) * swingTurns(),
                  Raster.MARGIN,
                  Raster.MARGIN + (int) raster.timing().activeStart(),
                  target);
            }
          }
        };
  }

  private static boolean carriesHue(long line) {
    return (line & 1) == 0;
  }

  /** The reference lies on +U. */
  private void toEnvelope(float[] u, float[] v, int count, boolean withHue) {
    for (int x = 0; x < count; x++) {
      double saturation = Math.sqrt(u[x] * u[x] + v[x] * v[x]);
      double amplitude = amplitude(saturation);
      u[x] = (float) (withHue ? amplitude * u[x] / Math.max(saturation, GREY) : amplitude);
      v[x] = (float) (withHue ? amplitude * v[x] / Math.max(saturation, GREY) : 0);
    }
  }

  /** A subcarrier that is never off takes a band of the luma with it. */
  @Override
  public double crosstalk() {
    return 0.3;
  }
}
