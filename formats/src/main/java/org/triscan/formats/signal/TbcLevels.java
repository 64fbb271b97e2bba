package org.triscan.formats.signal;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.tv.raster.Raster;

/**
 * Makes standard composite video of a .tbc file's fields. A receiver takes black and white from the
 * syncs and the colour's strength from the burst, so those are set to agree with what the metadata
 * states.
 */
final class TbcLevels {
  /** The signal is given with white this far above blanking, which is 0. */
  private static final double WHITE = 0.5;

  private static final int BLANK_LINES = 20;

  private final TbcField field;
  private final double blanking;
  private final double depth;
  private final TbcMetadata.Levels levels;
  private final Raster.Levels standard;

  /** Measures the first field. */
  TbcLevels(TbcField field, Optional<TbcMetadata.Levels> stated, float[] first) {
    this.field = field;
    standard = field.raster().levels();
    blanking =
        field.usual(
            line -> Floats.mean(first, line + field.samples(5.6), line + field.samples(8.6)));
    depth =
        Math.max(
            0.02,
            blanking
                - field.usual(
                    line ->
                        Floats.mean(first, line + field.samples(1.5), line + field.samples(3.5))));
    double white = depth / standard.sync();
    levels =
        stated.orElse(
            new TbcMetadata.Levels(blanking + standard.setup() * white, blanking + white));
  }

  /** Changes a field in place. */
  void standardize(Block samples) {
    double gain = WHITE * (1 - standard.setup()) / (levels.white() - levels.black());
    double pedestal = WHITE * standard.setup() - gain * (levels.black() - blanking);
    double syncGain = WHITE * standard.sync() / depth;
    int syncEnd = field.samples(5.1);
    int activeStart = field.samples(9);
    int activeEnd = field.width() - field.samples(1.2);
    float[] x = samples.re();
    for (int i = 0; i < samples.length(); i++) {
      int at = i % field.width();
      boolean pictureLine =
          i >= BLANK_LINES * field.width() && i < (field.height() - 1) * field.width();
      double level = x[i] - blanking;
      boolean sync =
          level < 0 && (at < syncEnd || at >= activeEnd || (!pictureLine && at >= activeStart));
      x[i] =
          (float)
              (sync
                  ? syncGain * level
                  : gain * level
                      + (pictureLine && at >= activeStart && at < activeEnd ? pedestal : 0));
    }
  }

  /** The gain that gives a field of chroma alone the standard's burst. */
  float chromaGain(float[] chroma) {
    double peak =
        field.usual(
            line -> {
              Block burst =
                  Block.real(chroma).slice(line + field.samples(6.2), 4 * field.samples(0.3));
              return Math.sqrt(
                  2
                      * Math.max(
                          0,
                          burst.meanPower()
                              - Stats.square(Floats.mean(burst.re(), 0, burst.length()))));
            });
    double plain = WHITE / (levels.white() - blanking);
    // SÉCAM has no burst, and a grey recording none to go by.
    return (float) (peak * plain > 0.02 * WHITE ? WHITE * standard.sync() / 2 / peak : plain);
  }
}
