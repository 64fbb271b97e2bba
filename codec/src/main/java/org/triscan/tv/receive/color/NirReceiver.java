package org.triscan.tv.receive.color;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.LineMap;
import org.triscan.picture.Planes;
import org.triscan.tv.color.Nir;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.LockedFrame;

/**
 * Receives SÉCAM IV: the saturation from the reference lines, and the hue from the angle between
 * those and the others.
 */
final class NirReceiver implements ColorReceiver {
  private static final double U_TURNS = -0.25;

  private final Nir system;
  private final Raster raster;
  private final ChromaGrid grid;
  private final LineMap pure;
  private final LineMap mixed;

  NirReceiver(Nir system, Raster raster, double noise) {
    this.system = system;
    this.raster = raster;
    grid =
        new ChromaGrid(
            raster, system, Nir.BAND, 2, raster.timing().activeStart() - raster.samples(0.7));
    mixed = grid.down(new Slope(0.5e6, 1.4e6)::lowPass, 1.5);
    pure = noise > 2e-4 ? mixed : grid.down(new Slope(2e6, 3e6)::lowPass, 1.3);
  }

  @Override
  public ChromaGrid grid() {
    return grid;
  }

  @Override
  public double noiseGain() {
    return 4;
  }

  @Override
  public Bursts lock(float[][] rows, boolean[] valid) {
    return Stream.of(Nir.WITH_GAMMA, Nir.WITHOUT_GAMMA)
        .map(variant -> lock(variant, rows, valid))
        .max(Comparator.comparingDouble(Bursts::confidence))
        .orElseThrow();
  }

  private Bursts lock(Nir variant, float[][] rows, boolean[] valid) {
    return new BurstLock(raster, grid.carrier(), Nir.BURST, 0.25, variant.swingTurns())
        .lock(rows, valid);
  }

  Nir variantOf(LockedFrame frame) {
    return Collections.max(
        List.of(Nir.WITH_GAMMA, Nir.WITHOUT_GAMMA),
        Comparator.comparingDouble(
            variant -> lock(variant, frame.rows(), frame.valid()).confidence()));
  }

  @Override
  public Separated detect(float[][] luma, Scan chroma, Optional<Scan> opposite) {
    return colours(luma, chroma, opposite, pure);
  }

  /** Neighbouring lines' chroma differs too much for a comb, so one frame allows only a notch. */
  @Override
  public Separated separate(Scan composite) {
    return colours(
        Planes.mix(composite.rows(), 1, grid.nearSubcarrier(composite.rows()), -1),
        composite,
        Optional.empty(),
        mixed);
  }

  private Separated colours(float[][] luma, Scan scan, Optional<Scan> opposite, LineMap down) {
    List<float[][]> hue = new ArrayList<>();
    List<float[][]> reference = new ArrayList<>();
    for (double turns : new double[] {U_TURNS, 0}) {
      float[][] own = grid.demodulate(scan, down, turns, key -> 1);
      Optional<float[][]> other =
          opposite.map(rows -> grid.demodulate(rows, down, turns, key -> 1));
      hue.add(Sequential.channel(1, own, scan, other));
      reference.add(Sequential.channel(-1, own, scan, other));
    }
    Separated out = new Separated(luma, hue.get(0), hue.get(1));
    for (int y = 0; y < luma.length; y++) {
      Block level = Block.iq(reference.get(0)[y], reference.get(1)[y]);
      Block product = Blocks.product(Block.iq(out.u()[y], out.v()[y]), level, true);
      for (int x = 0; x < product.length(); x++) {
        // Where hues meet, the hue's line is the weaker, and the colour should be too.
        double scale =
            system.saturation(Math.sqrt(level.power(x)))
                / (Math.max(Math.sqrt(product.power(x)), level.power(x)) + 1e-9);
        out.u()[y][x] = (float) (scale * product.re()[x]);
        out.v()[y][x] = (float) (scale * product.im()[x]);
      }
    }
    return out;
  }
}
