package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Scratch;
import org.triscan.tv.color.Qam;
import org.triscan.tv.color.Subcarrier;
import org.triscan.tv.raster.Raster;

/**
 * Parts PAL or NTSC a line at a time, with no plane in between: a mild comb over three lines, a
 * band-pass, and for each colour difference one map from the mixed-down line to pixels. Threads may
 * share it.
 */
public final class QuickComb {
  /**
   * How much of the full comb is used. The full one doubles the luma that changes from line to
   * line, and none is the plain notch.
   */
  private static final float STRENGTH = 0.7f;

  private static final Slope BAND = new Slope(0.45e6, 1.35e6);

  private final Raster raster;
  private final Subcarrier carrier;
  private final Fir bandPass;
  private final LineMap toPixels;
  private final double scale;
  private final Scratch batches = new Scratch();

  /** Takes the gain of the upper sideband, by its distance from the subcarrier. */
  QuickComb(Qam system, Raster raster, ChromaGrid grid, DoubleUnaryOperator upperSideband) {
    this.raster = raster;
    carrier = grid.carrier();
    scale = 2 / (1 - raster.levels().setup());
    int reach = Fir.sendingReach(BAND, raster.rateHz());
    bandPass =
        Fir.of(hz -> BAND.lowPass(Math.abs(hz) - system.subcarrierHz()), raster.rateHz(), reach);
    toPixels =
        grid.toPixelsThrough(
            Fir.of(
                hz -> BAND.lowPass(hz) * 2 / (1 + upperSideband.applyAsDouble(hz)),
                raster.rateHz(),
                reach));
  }

  /**
   * The held lines of luma, on demand and as {@link LineMap#apply(int, IntFunction)} wants them.
   */
  public IntFunction<float[]> luma(Scan scan) {
    float[][] batch = batches.plane(LineMap.BATCH, raster.heldSamples());
    float[] combed = new float[raster.heldSamples()];
    int from = Raster.MARGIN + (int) raster.timing().burstEnd();
    return y -> {
      float[] out = batch[y % batch.length];
      comb(scan, y, combed);
      Arrays.fill(out, 0);
      bandPass.apply(combed, from, out, from, Raster.MARGIN + raster.lineSamples() - from);
      Floats.mix(scan.rows()[y], 1, out, -1, out, out.length);
      return out;
    };
  }

  /**
   * Fills a plane of pixels with what lies at a phase of the subcarrier, and returns it. V follows
   * PAL's switch.
   */
  public float[][] difference(Scan scan, boolean v, double hueTurns, float[][] out) {
    float[][] batch = batches.plane(LineMap.BATCH, raster.heldSamples());
    float[] wave = new float[raster.heldSamples()];
    return toPixels.apply(
        y -> {
          float[] mixed = batch[y % batch.length];
          Scan.Key key = scan.keys()[y];
          comb(scan, y, mixed);
          carrier.wave(
              key.turns() + hueTurns + (v ? 0 : QamReceiver.U_TURNS),
              scale * (v ? key.sign() : 1) / key.gain(),
              wave);
          Floats.multiply(mixed, wave, mixed, mixed.length);
          return mixed;
        },
        out);
  }

  /**
   * A line with its chroma whole, less some of the luma that it shares with the nearest rows that
   * suit.
   */
  private void comb(Scan scan, int y, float[] out) {
    float[][] rows = scan.rows();
    Scan.Key[] keys = scan.keys();
    for (int apart = 1;
        apart <= raster.fields() && apart <= y && y + apart < rows.length;
        apart++) {
      int above = y - apart;
      int below = y + apart;
      // Two rows may cancel each other's chroma, or either may have the opposite of this one's.
      boolean cancel = keys[above].matches(keys[below], 0.5);
      boolean fromAbove = keys[y].matches(keys[above], 0.5);
      boolean fromBelow = keys[y].matches(keys[below], 0.5);
      if (cancel || fromAbove || fromBelow) {
        float side = -STRENGTH / (cancel ? 2 : 4);
        Floats.mix(
            rows[cancel || fromAbove ? above : below],
            side,
            rows[cancel || fromBelow ? below : above],
            side,
            out,
            out.length);
        Floats.addScaled(out, rows[y], cancel ? 1 : 1 - STRENGTH / 2, out.length);
        return;
      }
    }
    System.arraycopy(rows[y], 0, out, 0, out.length);
  }
}
