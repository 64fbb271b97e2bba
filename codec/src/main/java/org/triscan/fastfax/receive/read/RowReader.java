package org.triscan.fastfax.receive.read;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;

/** Picks the pixels of a luma or chroma period out of detected video. */
final class RowReader {
  private static final int MARGIN = 4 * TICKS;
  private static final int LOBES = 5;

  private final int width;
  private final int cycles;
  private final LineMap pixels;
  private final float[] ticks;
  private final float[] row;

  /** How much of a level row the band limit takes from each pixel near its ends. */
  private final float[] shortfall;

  RowReader(FastFax format, int cycles) {
    width = format.width();
    this.cycles = cycles;
    ticks = new float[cycles * TICKS + 2 * MARGIN];
    double step = (double) cycles * TICKS / width;
    pixels =
        new LineMap(
            ticks.length, width, x -> LineMap.lanczos(MARGIN + (x + 0.5) * step - 0.5, 1, LOBES));
    Arrays.fill(ticks, MARGIN, ticks.length - MARGIN, 1);
    row = pixels.newRow();
    shortfall = pixels.newRow();
    pixels.apply(
        Fir.lowPass(FastFax.videoFor(1.04 * format.video().zero()), format.clockHz()).apply(ticks),
        shortfall);
    Floats.affine(shortfall, -1, 1, width);
  }

  /** The row that starts at a cycle, in units of Q. */
  float[] read(float[] video, int cycle) {
    Blocks.slice(Block.real(video), cycle * TICKS - MARGIN, Block.real(ticks));
    pixels.apply(ticks, row);
    // A row starts and stops abruptly, and rings there. Its level near each end tells by how much.
    int near = Math.min(width / 2, (int) Math.ceil(0.5 * width / cycles));
    double left = Floats.mean(row, 0, near) / (1 - Floats.mean(shortfall, 0, near));
    double right =
        Floats.mean(row, width - near, width) / (1 - Floats.mean(shortfall, width - near, width));
    for (int x = 0; x < width; x++) {
      row[x] += (float) (shortfall[x] * (2 * x < width ? left : right));
    }
    return Arrays.copyOf(row, width);
  }

  /** The cycle in which a pixel lies, from the period's start. */
  int cycleOf(int x) {
    return x * cycles / width;
  }

  /** The highest frequency of the channel, in cycles a pixel. */
  double cutoff(FastFax format) {
    return format.video().zero() / format.pilotHz() * cycles / width;
  }
}
