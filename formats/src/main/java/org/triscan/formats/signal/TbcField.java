package org.triscan.formats.signal;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Tape;
import org.triscan.tv.TvModes;
import org.triscan.tv.raster.Raster;

/** A field of a .tbc file as it is stored, at four times the subcarrier. */
record TbcField(int width, int height) {
  private static final List<TbcField> USUAL =
      List.of(new TbcField(910, 263), new TbcField(909, 263), new TbcField(1135, 313));

  /** Lines this far apart differ plainly if the width is wrong by one. */
  private static final int LAG_LINES = 16;

  /** The usual size under which the first lines are most alike. */
  static TbcField guessed(Tape stored) {
    float[] start = Floats.boxMean(stored.read(0, 200_000).re(), 4);
    return Collections.min(
        USUAL,
        Comparator.comparingDouble(
            tried ->
                IntStream.range(0, start.length / 2)
                    .mapToDouble(i -> Math.abs(start[i] - start[i + LAG_LINES * tried.width()]))
                    .sum()));
  }

  int samples() {
    return width * height;
  }

  Raster raster() {
    return (height > 288 ? TvModes.PAL : TvModes.NTSC).raster();
  }

  double rateHz() {
    return width * raster().lineHz();
  }

  int samples(double microseconds) {
    return (int) Math.round(microseconds * 1e-6 * rateHz());
  }

  /** The median over the picture's lines of a measure, which takes a line's first sample. */
  double usual(IntToDoubleFunction measure) {
    return Stats.median(
        IntStream.range(30, height - 20).map(line -> line * width).mapToDouble(measure).toArray());
  }
}
