package org.triscan.fastfax.receive.track;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.LeastSquares;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * The known shape of a sync between its pads, to find syncs with and to measure them against. With
 * one sideband the picture leaks into I, so only Q is compared.
 */
public final class SyncTemplate {
  /** With one sideband, a pulse on I leaks this far into Q. */
  public static final int CONTEXT_CYCLES = 160;

  private static final int PER_CYCLE = Baseband.PER_CYCLE;

  /** The picture rings into the outer cycle of each pad, so that is left out. */
  private static final int SKIP = PER_CYCLE;

  private final Geometry geometry;
  private final int length;

  /** The pilot's cosine and sine over the top of a sync, and zero beside it. */
  private final Block pilotTone;

  private final Sideband sideband;
  private final Block shape;
  private final Block slope;
  private final double energy;

  /** For a sync by itself. */
  public SyncTemplate(Sideband sideband, Geometry geometry) {
    this(sideband, geometry, alone(geometry));
  }

  private static Block alone(Geometry geometry) {
    Block ticks = Waveform.idle(2 * CONTEXT_CYCLES + geometry.syncGroup());
    Waveform.sync(ticks, CONTEXT_CYCLES + geometry.pad(), geometry.hSync(), Layout.SYNC_LEVEL);
    Floats.affine(ticks.re(), 1, -1, ticks.length());
    return ticks;
  }

  /**
   * For a sync among its neighbours: takes the fixed parts less the carrier, from {@link
   * #CONTEXT_CYCLES} before its group to as long after.
   */
  public SyncTemplate(Sideband sideband, Geometry geometry, Block ticks) {
    this.geometry = geometry;
    length = geometry.syncGroup() * PER_CYCLE - 2 * SKIP;
    pilotTone = Block.allocate(length, true);
    for (int i = 0; i < length; i++) {
      if (Math.abs(cycles(i)) < geometry.hSync() / 2.0 - 0.5) {
        Complex.unit(cycles(i) + geometry.hSync() % 2 / 2.0).store(pilotTone, i);
      }
    }
    this.sideband = sideband;
    FastFax usual = FastFax.DEFAULT;
    Block sent =
        BandFilter.apply(
            ticks,
            usual.clockHz(),
            hz -> usual.gain(hz) * sideband.gain(hz, usual.clockHz()),
            usual.clockHz() / (sideband == Sideband.SSB ? 400 : 128));
    Interpolator between = new Interpolator(0.25, 0.75);
    double first = CONTEXT_CYCLES * Layout.TICKS + 2 * SKIP + 0.5;
    shape = between.read(sent, first, 2, length);
    Floats.affine(shape.re(), 1, 1, length);
    double ticksApart = 0.1;
    slope = between.read(sent, first + ticksApart / 2, 2, length);
    Block earlier = between.read(sent, first - ticksApart / 2, 2, length);
    float perCycle = (float) (Layout.TICKS / ticksApart);
    Floats.mix(slope.re(), perCycle, earlier.re(), -perCycle, slope.re(), length);
    Floats.mix(slope.im(), perCycle, earlier.im(), -perCycle, slope.im(), length);
    energy = (sideband == Sideband.DSB ? shape : Block.real(shape.im())).meanPower() * length;
  }

  /** How far a sample lies from the middle of the sync. */
  private double cycles(int sample) {
    return (sample + 0.5 - length / 2.0) / PER_CYCLE;
  }

  /** The score below which a place is no sync, where one was expected. */
  private double doubtful() {
    return sideband == Sideband.DSB ? 0.16 : 0.3;
  }

  /**
   * For each sample, how well a sync group that starts there fits: 1 is perfect, 0 no better than a
   * plain carrier.
   */
  private float[] scores(Block z) {
    int count = z.length() - geometry.syncGroup() * PER_CYCLE + 1;
    float[] reOnIm = new float[count], imOnIm = new float[count];
    float[] products = new float[z.length()];
    double[] reRe = runningProducts(z.re(), z.re(), products);
    double[] imIm = runningProducts(z.im(), z.im(), products);
    float[] scores = new float[count];
    if (sideband != Sideband.DSB) {
      Kernels.get().fir(z.re(), SKIP, shape.im(), reOnIm, 0, count);
      Kernels.get().fir(z.im(), SKIP, shape.im(), imOnIm, 0, count);
      double[] reIm = runningProducts(z.re(), z.im(), products);
      for (int i = 0; i < count; i++) {
        double a = window(reRe, i), b = window(reIm, i), c = window(imIm, i);
        double explained =
            c * reOnIm[i] * reOnIm[i] - 2 * b * reOnIm[i] * imOnIm[i] + a * imOnIm[i] * imOnIm[i];
        scores[i] =
            (float) (explained / (a * c - b * b + 1e-4 * (a + c) * (a + c) + 1e-40) / energy);
      }
      return scores;
    }
    float[] reOnRe = new float[count], imOnRe = new float[count];
    Kernels.get().firPair(z.re(), SKIP, shape.re(), shape.im(), reOnRe, reOnIm, 0, count);
    Kernels.get().firPair(z.im(), SKIP, shape.re(), shape.im(), imOnRe, imOnIm, 0, count);
    double[] re = Floats.prefixSums(z.re(), z.length());
    double[] im = Floats.prefixSums(z.im(), z.length());
    for (int i = 0; i < count; i++) {
      double power = window(reRe, i) + window(imIm, i);
      double asSync =
          (Stats.square(reOnRe[i] + imOnIm[i]) + Stats.square(imOnRe[i] - reOnIm[i])) / energy;
      double asCarrier = (Stats.square(window(re, i)) + Stats.square(window(im, i))) / length;
      scores[i] = (float) ((asSync - asCarrier) / (power - asCarrier + 1e-3 * power + 1e-20));
    }
    return scores;
  }

  /**
   * The sync that starts within about ⅛ cycle of a time, if a pilot is there too. A bright bar in
   * the picture has none.
   */
  private Optional<Sync> measure(
      Baseband baseband, double seconds, Baseband.Tuning tuning, double score) {
    Block z = baseband.read(seconds, geometry.syncGroup(), tuning).slice(SKIP, length);
    Complex gain =
        sideband == Sideband.DSB
            ? Complex.correlation(z, 0, shape, 0, length).times(1 / energy)
            : gainFromQ(z);
    double[] fit = fit(z, gain);
    double start = seconds;
    // With one sideband a delay looks much like a turn of the carrier, and it takes longer to tell
    // them apart.
    for (int round = sideband == Sideband.DSB ? 1 : 3; round > 0; round--) {
      start -= Floats.clamp(fit[2], -0.25, 0.25) / tuning.pilotHz();
      z = baseband.read(start, geometry.syncGroup(), tuning).slice(SKIP, length);
      gain = sideband == Sideband.DSB ? gain : gainFromQ(z);
      fit = fit(z, gain);
    }
    gain = gain.times(new Complex(1 + fit[0], fit[1]));
    double errorOnQ = 0;
    double pilot = 0, pilotNorm = 0, spin = 0, spinNorm = 0, stretch = 0, stretchNorm = 0;
    Complex inverse = Complex.ONE.over(gain);
    for (int i = 0; i < length; i++) {
      double cycles = cycles(i);
      double errorRe = z.re()[i] * inverse.re() - z.im()[i] * inverse.im() - shape.re()[i];
      double errorIm = z.re()[i] * inverse.im() + z.im()[i] * inverse.re() - shape.im()[i];
      errorOnQ += errorIm * errorIm;
      spin += cycles * (errorIm * shape.re()[i] - errorRe * shape.im()[i]);
      spinNorm += cycles * cycles * shape.power(i);
      double stretched = cycles * pilotTone.re()[i];
      pilot += errorIm * pilotTone.im()[i];
      pilotNorm += pilotTone.im()[i] * pilotTone.im()[i];
      stretch += errorIm * stretched;
      stretchNorm += Trig.TAU * stretched * stretched;
    }
    if (!(gain.power() > 0 && Math.abs(pilot / pilotNorm) < 0.62)) {
      return Optional.empty();
    }
    double radians = sideband == Sideband.DSB ? spin / spinNorm : spinOnQ(z, inverse);
    double spinHz = radians / Trig.TAU * tuning.pilotHz() * (tuning.inverted() ? -1 : 1);
    Complex held =
        (tuning.inverted() ? gain.conjugate() : gain)
            .times(Complex.unit(tuning.offsetHz() * geometry.syncGroup() / 2.0 / tuning.pilotHz()));
    return Optional.of(
        new Sync(
            start - Floats.clamp(fit[2], -0.1, 0.1) / tuning.pilotHz(),
            held,
            tuning.offsetHz() + spinHz,
            stretch / stretchNorm,
            sideband == Sideband.DSB ? score : 1 - errorOnQ / energy));
  }

  /**
   * How fast the carrier turns, in radians a cycle. On Q alone that resembles the other errors, so
   * all are fitted together.
   */
  private double spinOnQ(Block z, Complex inverseGain) {
    LeastSquares fit = new LeastSquares(4);
    for (int i = 0; i < length; i++) {
      Complex sample = Complex.at(z, i).times(inverseGain);
      fit.add(
          sample.im() - shape.im()[i],
          shape.im()[i],
          sample.re(),
          slope.im()[i],
          cycles(i) * sample.re());
    }
    return fit.solve()[3];
  }

  private Complex gainFromQ(Block z) {
    LeastSquares fit = new LeastSquares(2);
    for (int i = 0; i < length; i++) {
      fit.add(shape.im()[i], z.im()[i], z.re()[i]);
    }
    double[] inverse = fit.solve();
    return Complex.ONE.over(new Complex(inverse[0], inverse[1]));
  }

  /** The errors of a gain's size and phase, and how many cycles late the block starts. */
  private double[] fit(Block z, Complex gain) {
    LeastSquares fit = new LeastSquares(3);
    Complex inverse = Complex.ONE.over(gain);
    double[] terms = new double[3];
    for (int i = 0; i < length; i++) {
      double re = z.re()[i] * inverse.re() - z.im()[i] * inverse.im();
      double im = z.re()[i] * inverse.im() + z.im()[i] * inverse.re();
      terms[0] = shape.im()[i];
      terms[1] = sideband == Sideband.DSB ? shape.re()[i] : re;
      terms[2] = slope.im()[i];
      fit.add(im - shape.im()[i], terms);
      if (sideband == Sideband.DSB) {
        terms[0] = shape.re()[i];
        terms[1] = -shape.im()[i];
        terms[2] = slope.re()[i];
        fit.add(re - shape.re()[i], terms);
      }
    }
    return fit.solve();
  }

  private static double[] runningProducts(float[] a, float[] b, float[] scratch) {
    Floats.multiply(a, b, scratch, scratch.length);
    return Floats.prefixSums(scratch, scratch.length);
  }

  private double window(double[] sums, int start) {
    return sums[start + SKIP + length] - sums[start + SKIP];
  }

  /**
   * Places tried in a cycle. On Q alone, a sync that lies between two samples would score only
   * half.
   */
  private int steps() {
    return sideband == Sideband.DSB ? PER_CYCLE : 2 * PER_CYCLE;
  }

  private float[] scores(Baseband baseband, double seconds, int cycles, Baseband.Tuning tuning) {
    int phases = steps() / PER_CYCLE;
    float[] out = new float[cycles * steps() + 1];
    for (int phase = 0; phase < phases; phase++) {
      float[] scores =
          scores(
              baseband.read(
                  seconds + phase / (steps() * tuning.pilotHz()),
                  cycles + geometry.syncGroup(),
                  tuning));
      for (int i = phase; i < out.length; i += phases) {
        out[i] = scores[i / phases];
      }
    }
    return out;
  }

  /** The sync within a cycle or so of where one is due. */
  public Optional<Sync> findNear(Baseband baseband, double seconds, Baseband.Tuning tuning) {
    int lead = 2;
    double from = seconds - lead / tuning.pilotHz();
    float[] scores = scores(baseband, from, 2 * lead, tuning);
    int due = lead * steps();
    int near = Floats.argMax(scores, due - steps() / 4, due + steps() / 4 + 1);
    int anywhere = Floats.argMax(scores, 0, scores.length);
    // The pilot repeats every cycle, so in noise a neighbouring cycle can score a little better
    // than the true one.
    int best =
        scores[anywhere] > scores[near] + 0.15 * (1 - scores[anywhere]) + 0.02 ? anywhere : near;
    boolean atEdge = best == 0 || best == scores.length - 1;
    return scores[best] > doubtful() && !atEdge
        ? measure(baseband, from + best / (steps() * tuning.pilotHz()), tuning, scores[best])
        : Optional.empty();
  }
}
