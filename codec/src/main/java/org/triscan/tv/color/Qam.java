package org.triscan.tv.color;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Siting;
import org.triscan.tv.raster.ActiveLine;
import org.triscan.tv.raster.Raster;

/**
 * Quadrature colour: NTSC, or with the V switch PAL.
 *
 * @param swinging whether V, and with it the burst, changes sign from line to line
 * @param band the band limit of U and V, in Hz
 * @param burst the burst's amplitude
 */
public record Qam(double subcarrierHz, boolean swinging, Slope band, double burst)
    implements ColorSystem {
  @Override
  public ColorMatrix matrix() {
    return ColorMatrix.YUV;
  }

  int sign(long line) {
    return swinging && (line & 1) != 0 ? -1 : 1;
  }

  /** The burst's phase as a cosine: −U is ¼ turn, and V is 0. */
  public double burstTurns(int sign) {
    return swinging ? 0.25 - sign / 8.0 : 0.25;
  }

  @Override
  public Supplier<Painter> sender(Raster raster) {
    ActiveLine luma = new ActiveLine(raster);
    Fir bandLimit = Fir.sending(band::lowPass, band, raster.rateHz());
    Map<Siting, ActiveLine> chromas = new ConcurrentHashMap<>();
    Fir limiter = Fir.sending(raster.luma()::lowPass, raster.luma(), raster.rateHz());
    Subcarrier carrier = new Subcarrier(raster, subcarrierHz);
    Raster.Timing timing = raster.timing();
    float[] burstGate = raster.gate(timing.burstStart(), timing.burstEnd());
    int held = raster.heldSamples();
    int from = Raster.MARGIN + (int) timing.activeStart() - limiter.reach();
    int to = Raster.MARGIN + (int) timing.activeEnd() + limiter.reach();
    float setup = (float) raster.levels().setup();
    return () ->
        new Painter() {
          private final float[][][] laid = new float[3][LineMap.BATCH][held];
          private final float[] sum = new float[held];
          private final float[][] out = new float[LineMap.BATCH][held];

          @Override
          public boolean takesAnySiting() {
            return true;
          }

          @Override
          public void load(long line, int count, float[][][] yuv, Siting siting) {
            ActiveLine chroma =
                chromas.computeIfAbsent(siting, key -> new ActiveLine(raster, bandLimit, key));
            for (int k = 0; setup != 0 && k < count; k++) {
              Floats.affine(yuv[0][k], 1 - setup, setup, raster.width());
            }
            for (int plane = 0; plane < 3; plane++) {
              (plane == 0 ? luma : chroma).apply(yuv[plane], count, laid[plane]);
            }
            for (int k = 0; k < count; k++) {
              carrier.modulate(
                  laid[1][k],
                  1 - setup,
                  laid[2][k],
                  (1 - setup) * sign(line + k),
                  carrier.turns(line + k),
                  laid[0][k],
                  sum);
              limiter.apply(sum, from, out[k], from, to - from);
            }
          }

          @Override
          public float[] picture(long line, int k) {
            return out[k];
          }

          @Override
          public void reference(long line, float[] target) {
            if (hasBurst(raster, line)) {
              carrier.add(
                  burstGate,
                  burst,
                  carrier.turns(line) + burstTurns(sign(line)),
                  Raster.MARGIN,
                  Raster.MARGIN + (int) timing.activeStart(),
                  target);
            }
          }
        };
  }

  /**
   * Broadcast PAL blanks one more burst at either end of the pulses where needed, so that each
   * field starts and ends on +V.
   */
  private boolean hasBurst(Raster raster, long line) {
    int inFrame = (int) (line % raster.lines());
    if (!swinging || raster.fields() != 2) {
      return !raster.startsInPulses(inFrame);
    }
    IntPredicate blanked = at -> raster.startsInPulses(at) || raster.isInPulses(at + 0.5);
    return !blanked.test(inFrame)
        && !(sign(line) < 0 && (blanked.test(inFrame - 1) || blanked.test(inFrame + 1)));
  }

  @Override
  public boolean hasLineComb() {
    return true;
  }
}
