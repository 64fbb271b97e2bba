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
 * @param scaled whether a gain is what ails them. Clipping takes only from the outer bars
 * @param misfit the mean square by which their luma misses what was sent, beyond noise and with
 *     white at 1
 */
public record Bars(double lumaGain, double chromaGain, boolean scaled, double misfit, int lines) {
  private static final double LEAST_GAIN = 0.25;

  /**
   * Half a bar is measured, at about two independent samples a cycle. So in a line this long, its
   * mean is as noisy as one sample.
   */
  private static final double NOISE_CYCLES = 8;

  /** What a gain leaves of the bars' error, over what it explains, from which on it is no gain. */
  private static final double NONLINEAR = 0.12;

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
        usable && isScaled(luma),
        usable
            ? Math.max(
                    0,
                    (luma[2] - 2 * luma[0] + luma[1]) / (8 * lines)
                        - NOISE_CYCLES * quality.usualNoise() / format.lumaCycles())
                / Stats.square(Layout.LUMA_GAIN)
            : 0,
        lines);
  }

  /**
   * The squared error that their misfit means for a photograph, which has few pixels as far from
   * grey as the outer bars.
   */
  public double pictureError(boolean equalized) {
    return equalized ? misfit : scaled ? 0 : lumaGain < 1 ? 0.12 * misfit : 0.7 * misfit;
  }

  private static boolean isScaled(double[] sums) {
    double beyondGain = sums[2] - sums[0] * sums[0] / sums[1];
    return beyondGain < NONLINEAR * Math.max(Stats.square(sums[0] / sums[1] - 1), 0.01) * sums[1];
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
  float correction(double gain, double noise) {
    return scaled
            && Math.abs(gain - 1) > 0.008 + 0.05 * Math.sqrt(noise)
            && gain > LEAST_GAIN
            && gain < 1 / LEAST_GAIN
        ? (float) gain
        : 1;
  }
}
