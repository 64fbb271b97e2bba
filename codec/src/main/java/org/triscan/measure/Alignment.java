package org.triscan.measure;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Tape;

/**
 * What must be undone before a signal can be held against a reference: its delay, gain and sample
 * rate.
 *
 * @param delay in the reference's samples
 * @param gain real for real signals; for IQ it holds the carrier's phase too
 */
public record Alignment(SignalFormat signal, SignalFormat reference, double delay, Complex gain) {
  /** How much of each is searched. */
  private static final int SEARCHED = 1 << 21;

  /**
   * Delay and gain are the medians of so many stretches, so that a changed one cannot pull them.
   */
  private static final int STRETCHES = 15;

  /** Programs cut off the top of the band each in their own way, so that part is not compared. */
  private static final double PASS = 0.42;

  private static final double STOP = 0.46;

  /** A delay this near a whole number of samples is one. */
  private static final double WHOLE = 2e-3;

  /** Signals that start within this share of their power of each other need no aligning. */
  private static final double SAME = 1e-7;

  public static Alignment of(SampleSource signal, SampleSource reference) {
    Alignment rough = new Alignment(signal.format(), reference.format(), 0, Complex.ONE);
    if (signal.format().complex() != reference.format().complex()) {
      return rough;
    }
    Block ours = new Tape(rough.aligned(signal)).readUpTo(0, SEARCHED);
    Block theirs = new Tape(rough.comparable(reference)).readUpTo(0, SEARCHED / 2);
    int lead = theirs.length() / 2;
    if (ours.length() < 2 * STRETCHES || lead < STRETCHES) {
      return rough;
    }
    // A change turns the phase of all the FM that follows it, and that would outvote a start which
    // is the same.
    Block apart = ours.slice(0, lead / STRETCHES / 2);
    Blocks.addScaled(apart, theirs.slice(0, apart.length()), -1);
    if (!rough.filters()
        && apart.meanPower() < SAME * theirs.slice(0, apart.length()).meanPower()) {
      return rough;
    }
    Block match = Fft.correlate(ours.slice(-lead, lead + ours.length()), theirs);
    double delay = Floats.argMax(Blocks.powers(match), 0, lead + ours.length()) - lead;
    Interpolator between = new Interpolator(PASS, STOP);
    int margin = between.reach() + 4;
    Block near = ours.slice((int) delay - margin, theirs.length() + 2 * margin);
    Block wanted =
        between.read(
            theirs.slice(-margin, theirs.length() + 2 * margin), margin, 1, theirs.length());
    double fraction = 0;
    for (double step = 0.5; step > WHOLE / 8; step /= 8) {
      double at = margin + fraction;
      List<List<Complex>> around =
          DoubleStream.of(-step, 0, step)
              .mapToObj(by -> gains(between.read(near, at + by, 1, wanted.length()), wanted, true))
              .toList();
      fraction +=
          step
              * Stats.median(
                  IntStream.range(0, around.get(0).size())
                      .mapToDouble(
                          k -> peak(around.stream().map(each -> each.get(k).abs()).toList()))
                      .toArray());
    }
    List<Complex> gains =
        gains(between.read(near, margin + fraction, 1, wanted.length()), wanted, false);
    Complex gain = new Complex(Stats.median(gains, Complex::re), Stats.median(gains, Complex::im));
    return new Alignment(
        signal.format(),
        reference.format(),
        delay + (Math.abs(fraction) < WHOLE ? 0 : fraction),
        gain.abs() > 0 ? gain : Complex.ONE);
  }

  /** Where a parabola through three values peaks, in steps from the middle one. */
  private static double peak(List<Double> three) {
    double bend = 2 * three.get(1) - three.get(0) - three.get(2);
    return bend > 0 ? Floats.clamp((three.get(2) - three.get(0)) / bend / 2, -2, 2) : 0;
  }

  /** The gain of each stretch that has signal; {@code normalized}, its correlation. */
  private static List<Complex> gains(Block ours, Block theirs, boolean normalized) {
    int length = theirs.length() / STRETCHES;
    List<Complex> gains = new ArrayList<>();
    for (int k = 0; k < STRETCHES; k++) {
      Block a = ours.slice(k * length, length);
      Block b = theirs.slice(k * length, length);
      double[] sums = new double[4];
      for (int i = 0; i < length; i++) {
        Complex x = new Complex(a.re()[i], a.complex() ? a.im()[i] : 0);
        Complex y = new Complex(b.re()[i], b.complex() ? b.im()[i] : 0);
        sums[0] += x.re() * y.re() + x.im() * y.im();
        sums[1] += x.im() * y.re() - x.re() * y.im();
        sums[2] += x.power();
        sums[3] += y.power();
      }
      if (sums[3] > 0) {
        gains.add(
            new Complex(sums[0], sums[1])
                .times(1 / (normalized ? Math.sqrt(sums[2] * sums[3]) + 1e-30 : sums[3])));
      }
    }
    return gains;
  }

  public double delaySeconds() {
    return delay / reference.rateHz();
  }

  /** Whether samples must be interpolated, and the top of the band left out. */
  public boolean filters() {
    return signal.rateHz() != reference.rateHz() || delay != Math.rint(delay);
  }

  /** How many samples at each end the filters spoil. */
  public int guard() {
    return filters() ? (int) (256 * Math.max(1, reference.rateHz() / signal.rateHz())) : 0;
  }

  /** The signal at the reference's rate, time and level. */
  public SampleSource aligned(SampleSource samples) {
    if (signal.complex() != reference.complex()) {
      return samples;
    }
    double first = delay * signal.rateHz() / reference.rateHz();
    long whole = (long) Math.floor(first);
    SampleSource moved = shifted(samples, whole);
    Complex inverse = Complex.ONE.over(gain);
    return (filters() ? filtered(moved, first - whole) : moved)
        .map(
            reference,
            block -> {
              block.scale((float) (block.complex() ? inverse.abs() : inverse.re()));
              if (block.complex()) {
                Mixer.rotate(block, inverse.turns(), 0);
              }
              return block;
            });
  }

  /** The reference through the same filter as the signal. */
  public SampleSource comparable(SampleSource samples) {
    return filters() ? filtered(samples, 0) : samples;
  }

  private static SampleSource shifted(SampleSource samples, long by) {
    if (by >= 0) {
      return new Tape(samples).consumedFrom(by, 0);
    }
    Deque<Block> silence =
        new ArrayDeque<>(List.of(Block.allocate((int) -by, samples.format().complex())));
    return SampleSource.of(
        samples.format(), () -> silence.isEmpty() ? samples.next() : silence.remove());
  }

  private SampleSource filtered(SampleSource samples, double first) {
    double share = Math.min(signal.rateHz(), reference.rateHz()) / samples.format().rateHz();
    return Resampler.through(
        new Interpolator(PASS * share, STOP * share),
        reference.rateHz(),
        samples,
        first,
        Workers.NONE);
  }
}
