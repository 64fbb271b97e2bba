package org.triscan.tv.send;

import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.PerThread;
import org.triscan.picture.Rows;
import org.triscan.picture.Siting;
import org.triscan.tv.TvMode;
import org.triscan.tv.color.ColorSystem;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.vbi.Line21;

/** Draws whole frames of composite video. Threads may share it. */
final class FramePainter {
  /**
   * The samples before and after a frame. Its filters ring into the inner half, and the RF filter's
   * into the outer.
   */
  static final int MARGIN = 2 * Raster.MARGIN;

  /** The samples that one held line has in common with the next. */
  private static final int SHARED = 2 * Raster.MARGIN;

  private final Raster raster;
  private final ColorSystem color;
  private final PerThread<ColorSystem.Painter> painters;
  private final PerThread<float[][][]> batches;
  private final float[] syncs;
  private final List<float[]> halfLineGates;

  FramePainter(TvMode mode) {
    raster = mode.raster();
    color = mode.color();
    painters = new PerThread<>(color.sender(raster));
    batches = new PerThread<>(() -> new float[3][LineMap.BATCH][raster.width()]);
    syncs = new float[raster.frameSamples() + 2 * MARGIN];
    int edge = (int) raster.samples(0.15) + 2;
    for (Raster.Pulse pulse : raster.pulses()) {
      double end = pulse.start() + pulse.width();
      for (int i = (int) pulse.start() - edge; i < end + edge; i++) {
        boolean flat = i > pulse.start() + edge && i < end - edge;
        syncs[MARGIN + i] -=
            (float) (raster.levels().sync() * (flat ? 1 : raster.gate(i, pulse.start(), end)));
      }
    }
    double half = raster.lineSamples() / 2.0;
    halfLineGates =
        List.of(
            raster.gate(half, 2 * raster.lineSamples()),
            raster.gate(-half, raster.timing().activeEnd() - half));
  }

  int length() {
    return syncs.length;
  }

  /**
   * Fills {@code out} with a frame that shows a picture in each field, with white at the given
   * level, and returns its mean luma.
   */
  double paint(long frame, List<Rows> fields, float white, float[] out) {
    ColorSystem.Painter painter = painters.get();
    float[] sum = new float[raster.heldSamples()];
    int edge = MARGIN - Raster.MARGIN;
    System.arraycopy(syncs, edge, sum, raster.lineSamples(), SHARED);
    Arrays.fill(out, 0, edge, 0);
    Arrays.fill(out, out.length - edge, out.length, 0);
    int loadedFrom = 0;
    int loadedTo = 0;
    float[] scaled = new float[raster.heldSamples()];
    double luma = 0;
    for (int line = 0; line < raster.lines(); line++) {
      long number = frame * raster.lines() + line;
      int row = raster.rowOf(line);
      int at = edge + line * raster.lineSamples();
      // The end of each held line lies over the start of the next.
      System.arraycopy(sum, raster.lineSamples(), sum, 0, SHARED);
      System.arraycopy(syncs, at + SHARED, sum, SHARED, raster.lineSamples());
      if (row >= 0) {
        if (line >= loadedTo) {
          loadedFrom = line;
          loadedTo = batchEnd(line);
          luma += load(painter, fields.get(row % raster.fields()), number, line, loadedTo);
        }
        addPicture(painter.picture(number, line - loadedFrom), row, sum);
      }
      painter.reference(number, sum);
      Floats.mix(sum, white, sum, 0, scaled, sum.length);
      System.arraycopy(scaled, 0, out, at, sum.length);
    }
    return luma;
  }

  private int batchEnd(int first) {
    int end = first;
    while (end < Math.min(first + LineMap.BATCH, raster.lines()) && raster.rowOf(end) >= 0) {
      end++;
    }
    return end;
  }

  /**
   * Hands the painter the rows of some lines, and returns their share of the mean luma, for which
   * every eighth row is enough.
   */
  private double load(ColorSystem.Painter painter, Rows picture, long number, int from, int to) {
    float[][][] batch = batches.get();
    Siting siting = Siting.FULL;
    double luma = 0;
    for (int k = 0; k < to - from; k++) {
      int row = raster.rowOf(from + k);
      float[][] yuv = {batch[0][k], batch[1][k], batch[2][k]};
      if (painter.takesAnySiting()) {
        siting = picture.storedRow(row, color.matrix(), yuv);
      } else {
        picture.row(row, color.matrix(), yuv);
      }
      luma += row % 8 == 0 ? 8 * Floats.mean(yuv[0], 0, raster.width()) / raster.height() : 0;
    }
    painter.load(number, to - from, batch, siting);
    return luma;
  }

  private void addPicture(float[] drawn, int row, float[] sum) {
    if ((row == 0 || row == raster.height() - 1) && raster.hasHalfLines()) {
      Floats.addProduct(sum, drawn, halfLineGates.get(row == 0 ? 0 : 1), sum.length);
    } else {
      Floats.addScaled(sum, drawn, 1, sum.length);
    }
  }

  /** Adds two bytes of captions to a frame that has been painted. */
  void addLine21(int pair, float white, float[] frame) {
    float[] line = new float[raster.heldSamples()];
    Line21.draw(raster, pair, line);
    for (int i = 0; i < line.length; i++) {
      frame[MARGIN - Raster.MARGIN + Line21.LINE * raster.lineSamples() + i] += white * line[i];
    }
  }
}
