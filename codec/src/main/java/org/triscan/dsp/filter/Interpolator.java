package org.triscan.dsp.filter;

import org.triscan.dsp.Block;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.LeastSquares;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.PerThread;
import org.triscan.dsp.stream.Scratch;
import org.triscan.dsp.stream.Tape;

/**
 * Reads a signal between its samples, through a Kaiser-windowed sinc. It is in Farrow's form: a few
 * fixed filters run over the input, as vectors, and give a polynomial for each gap between samples.
 */
public final class Interpolator {
  private static final int RUN = 2048;
  private static final double KAISER_BETA = 7;

  /**
   * A run of outputs may share one delay if that is this near each one's own, in samples: an error
   * of under −50 dB up to half the rate.
   */
  private static final double DELAY_TOLERANCE = 0.0008;

  /** Shorter runs are not worth a filter of their own. */
  private static final int LEAST_DELAYED = 64;

  private static final Scratch INPUT = new Scratch();

  private final int reach;
  private final double cutoff;
  private final float[][] branches;
  private final PerThread<float[][]> scratch = new PerThread<>(() -> new float[6][RUN + 2]);

  /**
   * Passes frequencies up to {@code pass} and stops those from {@code stop}, both in cycles an
   * input sample.
   */
  public Interpolator(double pass, double stop) {
    cutoff = (pass + stop) / 2;
    reach = (int) Math.ceil(2.25 / (stop - pass));
    int terms = stop > 0.3 ? 6 : stop > 0.08 ? 4 : 2;
    branches = new float[terms][2 * reach];
    for (int k = 0; k < 2 * reach; k++) {
      LeastSquares fit = new LeastSquares(terms);
      for (int node = 0; node < terms; node++) {
        double offset = 0.5 * Trig.cos((node + 0.5) / terms / 2);
        double[] powers = new double[terms];
        for (int p = 0; p < terms; p++) {
          powers[p] = p == 0 ? 1 : powers[p - 1] * offset;
        }
        fit.add(kernel(k - reach + 0.5 - offset), powers);
      }
      double[] coefficients = fit.solve();
      for (int p = 0; p < terms; p++) {
        branches[p][k] = (float) coefficients[p];
      }
    }
  }

  /** How many input samples are needed on each side of a position. */
  public int reach() {
    return reach + 1;
  }

  /** The filter's impulse response at a distance in samples. */
  public double kernel(double distance) {
    double along = distance / reach;
    if (Math.abs(along) >= 1) {
      return 0;
    }
    return 2
        * cutoff
        * Trig.sinc(2 * cutoff * distance)
        * (bessel(KAISER_BETA * Math.sqrt(1 - along * along)) - 1)
        / (bessel(KAISER_BETA) - 1);
  }

  /**
   * out[at + i] = x at {@code start + i·step}. The input must hold {@link #reach} more on each
   * side.
   */
  public void read(float[] x, double start, double step, float[] out, int at, int count) {
    if (step >= branches.length) {
      readSparse(x, start, step, out, at, count);
      return;
    }
    if (Math.abs(step - 1) * LEAST_DELAYED < 2 * DELAY_TOLERANCE && count >= LEAST_DELAYED) {
      readDelayed(x, start, step, out, at, count);
      return;
    }
    float[][] work = scratch.get();
    int most = (int) (RUN / step);
    for (int done = 0; done < count; done += most) {
      int run = Math.min(most, count - done);
      double first = start + done * step;
      int base = (int) first;
      double offset = first - base;
      int span = (int) (offset + (run - 1) * step) + 1;
      for (int p = 0; p < branches.length; p += 2) {
        Kernels.get()
            .firPair(
                x, base - reach + 1, branches[p], branches[p + 1], work[p], work[p + 1], 0, span);
      }
      evaluate(work, offset, step, out, at + done, run);
    }
  }

  /** As {@link #read(float[], double, double, float[], int, int)}, into a new block. */
  public Block read(Block x, double start, double step, int count) {
    Block out = Block.allocate(count, x.complex());
    read(x.re(), start, step, out.re(), 0, count);
    if (x.complex()) {
      read(x.im(), start, step, out.im(), 0, count);
    }
    return out;
  }

  /**
   * Reads from {@code start + lead} on a tape, after turning its samples by
   * exp(j2π·stepTurns·(index − start)).
   */
  public Block read(
      Tape tape, double start, double lead, double step, int count, double stepTurns) {
    long from = (long) Math.floor(start + lead) - reach();
    Block x = INPUT.block((int) (count * step) + 2 * reach() + 2, tape.format().complex());
    tape.read(from, x);
    Mixer.rotate(x, (from - start) * stepTurns, stepTurns);
    return read(x, start + lead - from, step, count);
  }

  /** Branches that a narrow filter lacks stay zero in the scratch rows. */
  private static void evaluate(
      float[][] work, double offset, double step, float[] out, int at, int count) {
    float[] c0 = work[0], c1 = work[1], c2 = work[2], c3 = work[3], c4 = work[4], c5 = work[5];
    long position = (long) (offset * 0x1p32);
    long advance = (long) (step * 0x1p32);
    for (int i = 0; i < count; i++, position += advance) {
      int n = (int) (position >> 32);
      float u = ((int) position ^ Integer.MIN_VALUE) * 0x1p-32f;
      out[at + i] = c0[n] + u * (c1[n] + u * (c2[n] + u * (c3[n] + u * (c4[n] + u * c5[n]))));
    }
  }

  /** At a step of nearly 1 the fraction hardly moves, so one filter does for a run of outputs. */
  private void readDelayed(float[] x, double start, double step, float[] out, int at, int count) {
    int run = (int) Math.min(count, 2 * DELAY_TOLERANCE / Math.abs(step - 1));
    float[] taps = new float[2 * reach];
    for (int next = 0; next < count; next += run) {
      int done = Math.min(next, count - run);
      double position = start + done * step + (run - 1) * (step - 1) / 2;
      int base = (int) position;
      for (int p = branches.length - 1; p >= 0; p--) {
        Floats.mix(
            taps,
            p == branches.length - 1 ? 0 : (float) (position - base - 0.5),
            branches[p],
            1,
            taps,
            taps.length);
      }
      Kernels.get().fir(x, base - reach + 1, taps, out, at + done, run);
    }
  }

  /** When few of the gaps are read, filtering all of them would be waste. */
  private void readSparse(float[] x, double start, double step, float[] out, int at, int count) {
    for (int i = 0; i < count; i++) {
      double position = start + i * step;
      int base = (int) position;
      float u = (float) (position - base - 0.5);
      float value = 0;
      for (int p = branches.length - 1; p >= 0; p--) {
        float[] taps = branches[p];
        float even = 0;
        float odd = 0;
        for (int k = 0; k < taps.length; k += 2) {
          even += taps[k] * x[base - reach + 1 + k];
          odd += taps[k + 1] * x[base - reach + 2 + k];
        }
        value = value * u + even + odd;
      }
      out[at + i] = value;
    }
  }

  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 20; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
