package org.triscan.tv.receive.track;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.triscan.dsp.Block;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Finds whether, how fast and where a signal repeats from line to line. It works on edges, which
 * hum and tilt do not disturb, and needs no knowledge of levels or polarity. Of RF it takes the
 * power.
 */
public final class LineRhythm {
  /** How much of a signal's start its line rate is measured on. */
  public static final double FOLD_SECONDS = 0.008;

  public static final double GLANCE_SECONDS = 0.002;

  private static final double FASTEST_LINE_HZ = 16_100;
  private static final double SLOWEST_LINE_HZ = 12_300;
  private static final double COARSE_HZ = 2.5e6;

  /** A glance need only show a sync, in three samples or so. */
  private static final double GLANCE_HZ = 0.7e6;

  private static final int FAR_LINES = 12;

  /** The least correlation of neighbouring lines that counts towards a signal. Noise has none. */
  private static final double LEAST_LIKENESS = 0.1;

  /** The samples from {@code from} up to {@code to}. */
  public record Span(int from, int to) {}

  private LineRhythm() {}

  /**
   * The line rate of a signal's first milliseconds, if it has lines. It is cheap, so it can be
   * asked often.
   */
  public static OptionalDouble lineHz(Block signal, double rateHz) {
    double coarseHz = rateHz / step(rateHz);
    OptionalDouble period = period(coarse(signal, rateHz, FOLD_SECONDS), coarseHz);
    return period.isPresent() ? OptionalDouble.of(coarseHz / period.getAsDouble()) : period;
  }

  /**
   * Whether a look of {@link #GLANCE_SECONDS} may have lines. It passes whatever {@link #lineHz}
   * would find, and little noise.
   */
  public static boolean mayHaveLines(Block glance, double rateHz) {
    int step = (int) Math.max(1, rateHz / GLANCE_HZ);
    double coarseHz = rateHz / step;
    int longest = (int) (coarseHz / SLOWEST_LINE_HZ) + 1;
    float[] edges = edges(means(glance, step, glance.length()), coarseHz);
    float[] pattern = Arrays.copyOf(edges, Math.max(0, edges.length - longest - 2));
    return pattern.length > longest
        && peak(edges, pattern, (int) (coarseHz / FASTEST_LINE_HZ), longest).height()
            > LEAST_LIKENESS * Floats.dot(pattern, pattern);
  }

  /**
   * Where the lines begin and end, to within a few, given that they have begun by {@code
   * latestStart}. Both are change points of the correlation of neighbouring lines, found by its
   * cumulative sum (CUSUM).
   */
  public static Span span(Block signal, double rateHz, double lineHz, int latestStart) {
    int step = step(rateHz);
    int period = (int) Math.round(rateHz / step / lineHz);
    float[] edges = edges(coarse(signal, rateHz, Double.POSITIVE_INFINITY), rateHz / step);
    double[] likeness = new double[Math.max(0, edges.length / period - 1)];
    for (int line = 0; line < likeness.length; line++) {
      float[] upper = Arrays.copyOfRange(edges, line * period, (line + 1) * period);
      float[] lower = Arrays.copyOfRange(edges, (line + 1) * period, (line + 2) * period);
      likeness[line] =
          Floats.dot(upper, lower)
              / (Math.sqrt(Floats.dot(upper, upper) * Floats.dot(lower, lower)) + 1e-30);
    }
    int latest = Math.min(likeness.length, latestStart / step / period);
    Span rough = bestRun(likeness, LEAST_LIKENESS, latest);
    // The further a signal stands above noise, the more sharply the two can be parted.
    double usual = Stats.median(Arrays.copyOfRange(likeness, rough.from(), rough.to()));
    Span lines = usual / 4 > LEAST_LIKENESS ? bestRun(likeness, usual / 4, latest) : rough;
    return new Span(
        lines.from() * period * step,
        lines.to() == likeness.length ? signal.length() : (lines.to() + 1) * period * step);
  }

  private static Span bestRun(double[] values, double threshold, int latestStart) {
    float[] sums = new float[values.length + 1];
    int from = 0;
    for (int k = 0; k < values.length; k++) {
      sums[k + 1] = (float) (sums[k] + values[k] - threshold);
      from = k < latestStart && sums[k + 1] < sums[from] ? k + 1 : from;
    }
    return new Span(from, Floats.argMax(sums, from, sums.length));
  }

  /** How many samples make a coarse one. */
  static int step(double rateHz) {
    return (int) Math.max(1, rateHz / COARSE_HZ);
  }

  /** Means of a few samples, over the signal's first seconds. */
  static float[] coarse(Block signal, double rateHz, double seconds) {
    return means(signal, step(rateHz), (int) Math.min(signal.length(), seconds * rateHz));
  }

  private static float[] means(Block signal, int step, int length) {
    float[] out = new float[length / step];
    for (int k = 0; k < out.length; k++) {
      float sum = 0;
      for (int i = k * step; i < (k + 1) * step; i++) {
        sum += signal.complex() ? signal.power(i) : signal.re()[i];
      }
      out[k] = sum / step;
    }
    return out;
  }

  private static float[] edges(float[] coarse, double rateHz) {
    int apart = (int) (3e-6 * rateHz);
    float[] smooth = Floats.boxMean(coarse, apart / 3);
    float[] edges = new float[Math.max(0, coarse.length - apart)];
    for (int i = 0; i < edges.length; i++) {
      edges[i] = smooth[i + apart] - smooth[i];
    }
    return edges;
  }

  /** In coarse samples, from the autocorrelation's peaks at one line and at a dozen. */
  static OptionalDouble period(float[] coarse, double rateHz) {
    int shortest = (int) (rateHz / FASTEST_LINE_HZ);
    int longest = (int) (rateHz / SLOWEST_LINE_HZ);
    if (coarse.length < 2 * (FAR_LINES + 1) * longest) {
      return OptionalDouble.empty();
    }
    float[] edges = edges(coarse, rateHz);
    float[] pattern = Arrays.copyOf(edges, edges.length - (FAR_LINES + 1) * longest);
    double energy = Floats.dot(pattern, pattern);
    Peak near = peak(edges, pattern, shortest, longest);
    if (!(near.height() > 0.15 * energy)) {
      return OptionalDouble.empty();
    }
    int due = (int) (FAR_LINES * near.lag());
    Peak far = peak(edges, pattern, due - FAR_LINES / 2, due + FAR_LINES / 2 + 1);
    return far.height() > 0.06 * energy
        ? OptionalDouble.of(far.lag() / FAR_LINES)
        : OptionalDouble.empty();
  }

  private record Peak(double lag, double height) {}

  private static Peak peak(float[] edges, float[] pattern, int fromLag, int toLag) {
    float[] match = new float[toLag - fromLag + 2];
    Kernels.get().fir(edges, fromLag - 1, pattern, match, 0, match.length);
    int at = Floats.argMax(match, 1, match.length - 1);
    return new Peak(
        fromLag - 1 + at + Stats.vertex(match[at - 1], match[at], match[at + 1]), match[at]);
  }
}
