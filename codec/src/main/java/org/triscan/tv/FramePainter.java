package org.triscan.tv;

import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Floats;
import org.triscan.dsp.LineMap;
import org.triscan.picture.Rows;
import org.triscan.tv.color.ColorSystem;
import org.triscan.tv.raster.Raster;

/** Draws whole frames of composite video. Threads may share it. */
final class FramePainter {
  /**
   * The samples before and after a frame. Its filters ring into the inner half, and the RF filter's
   * into the outer.
   */
  static final int MARGIN = 2 * Raster.MARGIN;

  private final Raster raster;
  private final ColorSystem color;
  private final ThreadLocal<ColorSystem.Painter> painters;
  private final ThreadLocal<float[][][]> batches;
  private final float[] syncs;
  private final List<float[]> halfLineGates;

  FramePainter(TvMode mode) {
    raster = mode.raster();
    color = mode.color();
    painters = ThreadLocal.withInitial(color.sender(raster));
    batches = ThreadLocal.withInitial(() -> new float[3][LineMap.BATCH][raster.width()]);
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
    float[][][] yuv = batches.get();
    float[] sum = new float[raster.heldSamples()];
    int edge = MARGIN - Raster.MARGIN;
    System.arraycopy(syncs, edge, sum, raster.lineSamples(), 2 * Raster.MARGIN);
    Arrays.fill(out, 0, edge, 0);
    Arrays.fill(out, out.length - edge, out.length, 0);
    int loadedFrom = 0;
    int loadedTo = 0;
    float[] blank = new float[raster.heldSamples()];
    double luma = 0;
    for (int line = 0; line < raster.lines(); line++) {
      long number = frame * raster.lines() + line;
      int row = raster.rowOf(line);
      float[] drawn = blank;
      if (row >= 0) {
        if (line >= loadedTo) {
          loadedFrom = line;
          loadedTo = line;
          while (loadedTo < Math.min(line + LineMap.BATCH, raster.lines())
              && raster.rowOf(loadedTo) >= 0) {
            luma += fetch(fields, raster.rowOf(loadedTo), yuv, loadedTo - line);
            loadedTo++;
          }
          painter.load(number, loadedTo - line, yuv);
        }
        drawn = painter.picture(number, line - loadedFrom);
        if ((row == 0 || row == raster.height() - 1) && raster.hasHalfLines()) {
          Floats.multiply(drawn, halfLineGates.get(row == 0 ? 0 : 1), drawn, drawn.length);
        }
      } else {
        Arrays.fill(blank, 0);
      }
      painter.reference(number, drawn);
      lay(drawn, white, sum, out, edge + line * raster.lineSamples());
    }
    return luma;
  }

  /**
   * Writes a held line with its syncs. {@code sum} carries the end of each line into the start of
   * the next.
   */
  private void lay(float[] drawn, float white, float[] sum, float[] out, int at) {
    int shared = 2 * Raster.MARGIN;
    System.arraycopy(sum, raster.lineSamples(), sum, 0, shared);
    System.arraycopy(syncs, at + shared, sum, shared, raster.lineSamples());
    Floats.addScaled(sum, drawn, 1, sum.length);
    Floats.mix(sum, white, sum, 0, drawn, sum.length);
    System.arraycopy(drawn, 0, out, at, sum.length);
  }

  /**
   * Puts a row into place {@code k} of the planes, and returns its share of the mean luma, for
   * which every eighth row is enough.
   */
  private double fetch(List<Rows> fields, int row, float[][][] yuv, int k) {
    fields
        .get(row % raster.fields())
        .row(row, color.matrix(), new float[][] {yuv[0][k], yuv[1][k], yuv[2][k]});
    return row % 8 == 0 ? 8 * Floats.mean(yuv[0][k], 0, raster.width()) / raster.height() : 0;
  }
}
