package org.triscan.tv.color;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Siting;
import org.triscan.tv.raster.ActiveLine;
import org.triscan.tv.raster.Raster;

/**
 * Gilstrap's SÉCAM: one colour difference a line, as Armstrong phase modulation with a vestigial
 * upper sideband.
 *
 * @param swap whether the lines change channel every second frame, which gives a still its full
 *     vertical colour
 * @param linear whether the deviation is made linear, so that the phase is T itself
 */
public record ArmstrongPm(double subcarrierHz, boolean swap, boolean linear)
    implements ColorSystem {
  static final double PEAK_RADIANS = 1.25;
  public static final double GAIN = PEAK_RADIANS / (3 * Math.sqrt(3) / 7);
  public static final double CARRIER = PEAK_RADIANS / StrictMath.tan(PEAK_RADIANS);

  /** The resting carrier's amplitude, A·I₀. */
  public static final double RESTING = 0.1175;

  public static final Slope BAND = Slope.corner(2.5e6, 3e6);
  public static final Slope VESTIGE = new Slope(0.625e6, 1e6);

  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.TRUCOLOR;
  }

  static double tan(double radians) {
    return Trig.sin(radians / Trig.TAU) / Trig.cos(radians / Trig.TAU);
  }

  /** +1 on a line that carries T_R, −1 on T_B. */
  private int sign(Raster raster, long line) {
    boolean swapped = swap && ((line / raster.lines()) & 2) != 0;
    return ((line % raster.lines() & 1) == 0) != swapped ? 1 : -1;
  }

  /**
   * The real part of j(even + j·odd) on the subcarrier. That lies at a quarter of the sample rate
   * and starts each line at 0° or 180°, so every sample takes only one of the two filters, and one
   * map serves all lines.
   */
  private ActiveLine sidebands(Raster raster) {
    double rateHz = raster.rateHz();
    if (4 * subcarrierHz != rateHz || raster.lineSamples() % 2 != 0) {
      throw new IllegalArgumentException("the subcarrier does not suit the raster");
    }
    Fir even = Fir.sending(BAND::lowPass, BAND, rateHz);
    Fir odd =
        Fir.quadratureOf(
            hz -> BAND.lowPass(hz) * VESTIGE.vestigial(-hz),
            rateHz,
            Fir.sendingReach(VESTIGE, rateHz));
    List<Fir> cycle = List.of(odd.negated(), even.negated(), odd, even);
    return new ActiveLine(
        raster,
        Math.max(even.reach(), odd.reach()),
        sample -> cycle.get(Math.floorMod(sample - Raster.MARGIN, 4)),
        Siting.FULL);
  }

  @Override
  public Supplier<Painter> sender(Raster raster) {
    double rateHz = raster.rateHz();
    ActiveLine luma =
        new ActiveLine(raster, Fir.sending(raster.luma()::lowPass, raster.luma(), rateHz));
    Subcarrier carrier = new Subcarrier(raster, subcarrierHz);
    ActiveLine sidebands = sidebands(raster);
    float[] resting = new float[raster.heldSamples()];
    carrier.add(raster.activeGate(), RESTING, 0, 0, resting.length, resting);
    float[] burstGate = raster.gate(raster.timing().burstStart(), raster.timing().burstEnd());
    int held = raster.heldSamples();
    float[] activeGate = raster.activeGate();
    return () ->
        new Painter() {
          private final float[][] lumas = new float[LineMap.BATCH][held];
          private final float[][] chromas = new float[LineMap.BATCH][held];
          private final float[] out = new float[held];

          @Override
          public void load(long line, int count, float[][][] yuv, Siting siting) {
            float[][] t = new float[count][];
            for (int k = 0; k < count; k++) {
              int sign = sign(raster, line + k);
              t[k] = yuv[sign > 0 ? 2 : 1][k];
              Floats.scale(t[k], (float) (sign * GAIN), raster.width());
              for (int x = 0; linear && x < raster.width(); x++) {
                t[k][x] =
                    (float) (CARRIER * tan(Floats.clamp(t[k][x], -PEAK_RADIANS, PEAK_RADIANS)));
              }
            }
            luma.apply(yuv[0], count, lumas);
            sidebands.apply(t, count, chromas);
          }

          @Override
          public float[] picture(long line, int k) {
            float polarity = (float) Math.rint(Trig.cos(carrier.turns(line)));
            Floats.mix(lumas[k], 1, chromas[k], polarity * (float) (RESTING / CARRIER), out, held);
            Floats.addScaled(out, resting, polarity, held);
            return out;
          }

          @Override
          public void reference(long line, float[] target) {
            int inFrame = (int) (line % raster.lines());
            if (linear && LinearMark.isOn(raster, inFrame)) {
              carrier.add(
                  activeGate,
                  LinearMark.AMPLITUDE,
                  carrier.turns(line) + LinearMark.turns(inFrame),
                  0,
                  held,
                  target);
            }
            if (!raster.startsInPulses(inFrame)) {
              carrier.add(
                  burstGate,
                  RESTING * Math.sqrt(2),
                  carrier.turns(line) + sign(raster, line) / 8.0,
                  Raster.MARGIN,
                  Raster.MARGIN + (int) raster.timing().activeStart(),
                  target);
            }
          }
        };
  }

  @Override
  public Optional<String> variation() {
    return Optional.of("linear deviation").filter(name -> linear);
  }

  @Override
  public boolean hasVariants() {
    return true;
  }

  @Override
  public ColorSystem varied(boolean swapping, boolean linearDeviation) {
    return new ArmstrongPm(subcarrierHz, swapping, linearDeviation);
  }
}
