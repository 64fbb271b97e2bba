package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Scratch;
import org.triscan.picture.Planes;

/**
 * Takes luma out of detected chroma within one frame. Each colour system leaves one phase of its
 * subcarrier unused, and luma leaks into that phase as much as into the used one. So the unused
 * phase is a luma reference: chroma is split into bands across and down the picture, and at each
 * place a band is kept as far as it is stronger than the reference's.
 */
final class ChromaSieve {
  /** Gains are worked out for cells of this many rows and columns. */
  private static final int CELL = 4;

  private static final double[] EDGES_HZ = {0.19e6, 0.95e6, 2.1e6};
  private static final double[] REACH_MICROSECONDS = {1.6, 0.95, 0.63};
  private static final double[] EDGES_CYCLES = {0.02, 0.11, 0.22};
  private static final int[] REACH_ROWS = {8, 5, 3};
  private static final int BANDS = 3;
  private static final float[] UNFILTERED = {1};
  private static final Fir AROUND = new Fir(new float[] {0.27f, 0.46f, 0.27f});

  private final Fir[] across = new Fir[BANDS];
  private final float[][] down = new float[BANDS][];
  private final int cells;
  private final LineMap fromCells;
  private final double[] overSubtraction;
  private final int lastReferenceBand;
  private final Scratch strips = new Scratch();
  private final Scratch bands = new Scratch();
  private final Scratch sums = new Scratch();
  private final Scratch spreadGains = new Scratch();

  /**
   * A sieve for planes on a grid.
   *
   * @param overSubtraction for each horizontal band, how many times the reference's energy is taken
   *     for luma
   * @param lastReferenceBand the last horizontal band that the reference covers; those beyond are
   *     judged by that one
   */
  ChromaSieve(ChromaGrid grid, double[] overSubtraction, int lastReferenceBand) {
    this.overSubtraction = overSubtraction;
    this.lastReferenceBand = lastReferenceBand;
    IntFunction<float[]> horizontal =
        band ->
            band < 0
                ? new float[1]
                : lowPass(
                    EDGES_HZ[band] / grid.rateHz(),
                    (int) Math.round(REACH_MICROSECONDS[band] * 1e-6 * grid.rateHz()));
    IntFunction<float[]> vertical =
        band -> band < 0 ? new float[1] : lowPass(EDGES_CYCLES[band], REACH_ROWS[band]);
    for (int band = 0; band < BANDS; band++) {
      across[band] = new Fir(difference(horizontal.apply(band), horizontal.apply(band - 1)));
      down[band] = difference(vertical.apply(band), vertical.apply(band - 1));
    }
    cells = (grid.count() + CELL - 1) / CELL;
    fromCells =
        new LineMap(
            cells,
            grid.count(),
            x -> LineMap.sampled((x + 0.5) / CELL - 0.5, 1, d -> 1 - Math.abs(d)));
  }

  float[][] sift(float[][] plane, float[][] lumaReference) {
    int height = plane.length;
    int width = plane[0].length;
    float[][] out = new float[height][width];
    float[][] band = bands.plane(height, width);
    float[][][] leak = new float[BANDS][][];
    for (int h = 0; h < BANDS; h++) {
      if (h <= lastReferenceBand) {
        float[][] strip = Planes.across(lumaReference, across[h], strips.plane(height, width));
        for (int v = h == 0 ? 1 : 0; v < BANDS; v++) {
          leak[v] = energy(strip, down[v]);
        }
      }
      float[][] strip = Planes.across(plane, across[h], strips.plane(height, width));
      for (int v = 0; v < BANDS; v++) {
        for (int y = 0; y < height; y++) {
          Planes.down(strip, y, down[v], h + v == 0 ? out[y] : band[y]);
        }
        if (h + v > 0) {
          addKept(band, gains(energy(band, UNFILTERED), leak[v], (float) overSubtraction[h]), out);
        }
      }
    }
    return out;
  }

  /**
   * The energy around each cell, after a vertical filter. The bands are narrow, so every second row
   * shows it.
   */
  private float[][] energy(float[][] plane, float[] filter) {
    int width = plane[0].length;
    float[] sum = new float[cells * CELL];
    float[] filtered = new float[width];
    float[][] inCells = sums.plane((plane.length + CELL - 1) / CELL, cells);
    for (int cell = 0; cell < inCells.length; cell++) {
      Arrays.fill(sum, 0);
      for (int y = cell * CELL; y < Math.min(plane.length, (cell + 1) * CELL); y += 2) {
        int at = Math.min(plane.length - 1, y + (y & 2) / 2);
        if (filter.length > 1) {
          Planes.down(plane, at, filter, filtered);
        }
        float[] row = filter.length > 1 ? filtered : plane[at];
        Floats.addProduct(sum, row, row, width);
      }
      sumFours(sum, inCells[cell]);
    }
    return Planes.down(Planes.across(inCells, AROUND, inCells), 0.25f, 0.5f, 0.25f);
  }

  private static void sumFours(float[] row, float[] out) {
    for (int cell = 0, x = 0; cell < out.length; cell++, x += CELL) {
      out[cell] = (row[x] + row[x + 1]) + (row[x + 2] + row[x + 3]);
    }
  }

  private float[][] gains(float[][] energy, float[][] leak, float suspected) {
    for (int y = 0; y < energy.length; y++) {
      keptShares(energy[y], leak[y], suspected);
    }
    return fromCells.apply(y -> energy[y], spreadGains.plane(energy.length, fromCells.outputs()));
  }

  /**
   * The share of each energy that the leak does not explain. It has no branch, so that the JIT
   * vectorizes it.
   */
  private static void keptShares(float[] energy, float[] leak, float suspected) {
    for (int x = 0; x < energy.length; x++) {
      energy[x] = 1 - Math.min(1, suspected * leak[x] / (energy[x] + 1e-12f));
    }
  }

  private static void addKept(float[][] band, float[][] gains, float[][] out) {
    float[] gain = new float[band[0].length];
    for (int y = 0; y < band.length; y++) {
      float at = Floats.clamp((y + 0.5f) / CELL - 0.5f, 0, gains.length - 1);
      int above = (int) at;
      Floats.mix(
          gains[above],
          1 + above - at,
          gains[Math.min(above + 1, gains.length - 1)],
          at - above,
          gain,
          gain.length);
      Floats.addProduct(out[y], band[y], gain, gain.length);
    }
  }

  private static float[] lowPass(double cycles, int reach) {
    return LineMap.sampled(
            0, reach, k -> Trig.sinc(2 * cycles * k) * Stats.square(Trig.cos(k / (4 * reach + 4))))
        .weights();
  }

  private static float[] difference(float[] outer, float[] inner) {
    float[] out =
        Block.real(outer)
            .slice(
                Math.min(0, (outer.length - inner.length) / 2),
                Math.max(outer.length, inner.length))
            .re();
    for (int k = 0; k < inner.length; k++) {
      out[(out.length - inner.length) / 2 + k] -= inner[k];
    }
    return out;
  }

  /** A plane with each row multiplied by a sign. */
  static float[][] signed(float[][] plane, IntUnaryOperator signOfRow) {
    float[][] out = new float[plane.length][];
    for (int y = 0; y < out.length; y++) {
      out[y] = signOfRow.applyAsInt(y) > 0 ? plane[y] : plane[y].clone();
      Floats.scale(out[y], -1, signOfRow.applyAsInt(y) > 0 ? 0 : out[y].length);
    }
    return out;
  }
}
