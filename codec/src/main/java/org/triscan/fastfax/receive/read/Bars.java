package org.triscan.fastfax.receive.read;

import java.util.stream.IntStream;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.path.Quality;
import org.triscan.picture.TestPattern;

/**
 * The colour bars as received, against what was sent.
 *
 * @param lumaGain received over sent; 1 if too few bars came
 * @param misfit the mean square by which their luma misses what was sent, with white at 1
 */
public record Bars(double lumaGain, double chromaGain, double misfit, int lines) {
  private static final double LEAST_GAIN = 0.25;

  public static Bars measure(FastFax format, float[] video, Quality quality) {
    // Sums of sent times received, of sent squared, and of received squared.
    double[] luma = new double[3];
    double[] chroma = new double[3];
    int lines = 0;
    for (Schedule.Slot slot : new Schedule(format).slots(Schedule.BARS)) {
      if (IntStream.range(slot.cycle(), slot.cycle() + format.lineCycles())
          .anyMatch(cycle -> quality.lost()[cycle])) {
        continue;
      }
      lines++;
      for (int bar = 0; bar < 8; bar++) {
        double[] rgb = TestPattern.bar(bar);
        double[] yuv = format.matrix().of(rgb[0], rgb[1], rgb[2]);
        add(
            luma,
            (yuv[0] - 0.5) * Layout.lumaGain(slot.row()),
            video,
            slot.cycle() + format.geometry().syncGroup(),
            format.lumaCycles(),
            bar);
        if (format.color()) {
          add(
              chroma,
              yuv[1 + (slot.row() & 1)] * Layout.chromaGain(slot.row()),
              video,
              slot.cycle() + format.chromaCycle(),
              format.chromaCycles(),
              bar);
        }
      }
    }
    // In a narrow picture the bars are too short to settle.
    boolean usable = lines >= 4 && format.lumaCycles() >= 48;
    return new Bars(
        usable ? luma[0] / luma[1] : 1,
        usable && format.color() ? chroma[0] / chroma[1] : 1,
        usable
            ? Math.max(0, luma[2] - 2 * luma[0] + luma[1])
                / (8 * lines * Stats.square(Layout.LUMA_GAIN))
            : 0,
        lines);
  }

  private static void add(
      double[] sums, double sent, float[] video, int cycle, int cycles, int bar) {
    int start = cycle * Layout.TICKS + bar * cycles;
    double received = Floats.mean(video, start + cycles / 4, start + 3 * cycles / 4);
    sums[0] += sent * received;
    sums[2] += received * received;
    sums[1] += sent * sent;
  }

  /**
   * What to divide the picture by: a measured gain, if it is further from 1 than noise would put
   * it.
   */
  static float correction(double gain, double noise) {
    return Math.abs(gain - 1) > 0.008 + 0.05 * Math.sqrt(noise)
            && gain > LEAST_GAIN
            && gain < 1 / LEAST_GAIN
        ? (float) gain
        : 1;
  }
}
