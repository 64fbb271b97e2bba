package org.triscan.sstv.receive.read;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.PerThread;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.ToneSequence;
import org.triscan.sstv.receive.track.Timing;

/**
 * Turns one line's audio into pixels. The phase is followed through a filter as narrow as the
 * line's SNR needs to stay above the FM threshold. What that filter leaves out is then added as a
 * linear correction, which cannot click. So the noise stays Gaussian and of known spectrum, and the
 * choice of what to keep is left to the two-dimensional filter.
 */
final class Demodulator {
  /** The filters' half-widths; the first stands for no filter. */
  private static final double[] HALF_WIDTHS_HZ = {
    2400, 1500, 1100, 850, 680, 560, 420, 300, 210, 150, 110
  };

  /** Without a guide the filter must hold black and white. */
  private static final int NARROWEST_UNGUIDED = 5;

  /**
   * Narrower filters than this one lose what a guide gets wrong, so they wait until clicks cost
   * more.
   */
  private static final int NARROWEST_USUAL = 7;

  private static final double WANTED_CNR = 30;
  private static final double LEAST_CNR = 4;
  private static final double MARGIN_SECONDS = 0.016;
  private static final double LEVEL_SECONDS = 0.012;

  private static final int TILT_BINS = 32;

  /**
   * A line, by its parts.
   *
   * @param scans fractions of the tone range
   * @param noise the noise's density over the signal's power, at each pixel
   * @param clicks where the envelope jumps, as it does at an impulse
   * @param ripple the spectrum of the envelope, which is also that of the noise in the phase
   */
  record Line(float[][] scans, float[][] noise, boolean[][] clicks, Spectrum ripple) {}

  private final AudioSegment audio;
  private final SstvMode mode;
  private final Timing timing;
  private final Fir[] narrow = new Fir[HALF_WIDTHS_HZ.length];
  private final Map<Double, PixelFilter> pixelFilters = new HashMap<>();
  private final double[] usualNoise;

  /** The samples of a line with its margins. */
  private final int count;

  private final PerThread<Work> scratch = new PerThread<>(Work::new);

  /** One thread's arrays for the line at hand. */
  private final class Work {
    final Block signal = Block.allocate(count, true);
    final float[] turns = new float[count];
    final float[] size = new float[count];
    final float[] level = new float[count];
    final float[] power = new float[count];
    final float[] noise = new float[count];
    final float[] bursts = new float[count];
  }

  Demodulator(AudioSegment audio, SstvMode mode, Timing timing) {
    this.audio = audio;
    this.mode = mode;
    this.timing = timing;
    count = (int) ((mode.lineSeconds() * timing.stretch() + 2 * MARGIN_SECONDS) * audio.rateHz());
    for (int k = 1; k < narrow.length; k++) {
      Slope edge = new Slope(0.6 * HALF_WIDTHS_HZ[k], 1.4 * HALF_WIDTHS_HZ[k]);
      narrow[k] = Fir.sending(edge::lowPass, edge, audio.rateHz());
    }
    // Deep in noise one sync says little.
    usualNoise = Stats.runningMedian(timing.noise(), noise() * Timing.NOISE_BAND_HZ > 0.5 ? 10 : 3);
    for (SstvMode.Part part : mode.line()) {
      if (part.kind().isScan()) {
        pixelFilters.computeIfAbsent(
            part.seconds(),
            seconds -> new PixelFilter(mode.width() / seconds, audio.rateHz(), noise()));
      }
    }
  }

  /** The picture's usual noise density over its signal power. */
  double noise() {
    return Stats.median(timing.noise());
  }

  PixelFilter pixelFilter(int part) {
    return Objects.requireNonNull(pixelFilters.get(mode.line().get(part).seconds()));
  }

  /**
   * One entry of the timing, taken to start so much later. A guide is an estimate of the line,
   * which lets the filter be narrower still.
   */
  Line line(int entry, double lateSeconds, Optional<ToneSequence> guide) {
    double rateHz = audio.rateHz();
    double start = timing.starts()[entry] + lateSeconds;
    double origin =
        audio.startSeconds() + Math.round(audio.position(start - MARGIN_SECONDS)) / rateHz;

    Work work = scratch.get();
    Block z = audio.tuned(origin, SstvMode.CENTRE_HZ + timing.offsetsHz()[entry], work.signal);
    float[] turns = work.turns;
    Arrays.fill(turns, 0);
    guide.ifPresent(
        tones ->
            unwind(
                z,
                tones.phases(
                    (origin - start) / timing.stretch(), 1 / rateHz / timing.stretch(), count),
                turns));
    int filter = 0;
    while (filter < (guide.isPresent() ? narrow.length - 1 : NARROWEST_UNGUIDED)
        && 2
                * HALF_WIDTHS_HZ[filter]
                * usualNoise[entry]
                * (filter < NARROWEST_USUAL ? WANTED_CNR : LEAST_CNR)
            > 1) {
      filter++;
    }
    float[] ripple =
        follow(
            z,
            filter == 0 ? z : Block.iq(narrow[filter].apply(z.re()), narrow[filter].apply(z.im())),
            work);
    int span = (int) Math.round((rateHz / Timing.NOISE_BAND_HZ - 1) / 2);
    float[] power = work.power;
    float[] noise = work.noise;
    float[] bursts = work.bursts;
    Floats.boxMean(ripple, span, power);
    Floats.multiply(power, power, power, count);
    Floats.boxMean(power, (int) (LEVEL_SECONDS * rateHz), noise);
    bound(noise, (float) (2 * (2 * span + 1) / rateHz), entry, 2 * HALF_WIDTHS_HZ[filter]);
    Floats.multiply(ripple, ripple, power, count);
    Floats.boxMean(power, 2 * span + 1, bursts);
    float clickLevel = (float) (0.012 + 2 * usualNoise[entry] * rateHz);
    Floats.affine(turns, (float) (rateHz / SstvMode.SPAN_HZ / timing.toneScale()), 0.5f, count);
    int parts = mode.line().size();
    Line out =
        new Line(
            new float[parts][],
            new float[parts][],
            new boolean[parts][],
            Spectrum.of(
                Block.real(ripple).slice(count / 4, Math.min(count / 2, 16 * TILT_BINS)),
                rateHz,
                TILT_BINS));
    for (int part = 0; part < out.scans().length; part++) {
      SstvMode.Part described = mode.line().get(part);
      int pixels = described.kind().isScan() ? mode.width() : 1;
      double step = described.seconds() * timing.stretch() * rateHz / pixels;
      // Each element of turns is the step that ends at its sample.
      double first =
          (start + mode.start(part) * timing.stretch() - origin) * rateHz + step / 2 + 0.5;
      out.scans()[part] =
          pixels > 1
              ? pixelFilter(part).read(turns, first, step, pixels)
              : new float[] {
                (float) Floats.mean(turns, (int) (first - step / 3), (int) (first + step / 3) + 1)
              };
      out.noise()[part] = new float[pixels];
      out.clicks()[part] = new boolean[pixels];
      pick(noise, bursts, clickLevel, first, step, out.noise()[part], out.clicks()[part]);
    }
    return out;
  }

  private static void pick(
      float[] noise,
      float[] bursts,
      float clickLevel,
      double first,
      double step,
      float[] pixelNoise,
      boolean[] clicks) {
    for (int x = 0; x < pixelNoise.length; x++) {
      int at = (int) (first + x * step);
      pixelNoise[x] = noise[at];
      clicks[x] = bursts[at] > clickLevel;
    }
  }

  /** Takes the guide's phase out of the signal, and puts its steps into {@code turns}. */
  private void unwind(Block z, double[] phases, float[] turns) {
    double centre = SstvMode.CENTRE_HZ / audio.rateHz() / timing.stretch();
    for (int i = 0; i < turns.length; i++) {
      Complex.at(z, i).times(Complex.unit(centre * i - phases[i])).store(z, i);
      turns[i] = i == 0 ? 0 : (float) (phases[i] - phases[i - 1] - centre);
    }
  }

  /**
   * How the noise's density rises away from the tone, as it does in the audio of an FM radio. It is
   * never taken to fall.
   */
  DoubleUnaryOperator tilt(List<Line> lines) {
    double[] rise = new double[TILT_BINS / 2];
    Arrays.setAll(
        rise,
        k ->
            Floats.clamp(
                Stats.median(
                    lines,
                    line ->
                        line.ripple().power()[TILT_BINS / 2 + k]
                            / (line.ripple().floor(200, 900) + 1e-20)),
                1,
                20));
    return hz -> Curve.between(rise, hz / audio.rateHz() * TILT_BINS);
  }

  /**
   * Adds the signal's phase steps to {@code turns}, and gives its envelope's ripple. Noise moves
   * that as much as the phase.
   */
  private float[] follow(Block z, Block smooth, Work work) {
    magnitudes(smooth.re(), smooth.im(), work.size);
    Floats.boxMean(work.size, (int) (LEVEL_SECONDS * audio.rateHz()), work.level);
    Discriminator.addTurns(smooth, work.turns);
    float[] along = work.size;
    if (z.re() != smooth.re()) {
      along = new float[count];
      addCorrection(z, smooth, work.size, work.level, along, work.turns);
    }
    toRipple(along, work.level);
    return along;
  }

  private static void magnitudes(float[] re, float[] im, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) Math.sqrt(re[i] * re[i] + im[i] * im[i]) + 1e-12f;
    }
  }

  private static void toRipple(float[] envelope, float[] level) {
    for (int i = 0; i < envelope.length; i++) {
      envelope[i] = level[i] < 1e-7f ? 100 : envelope[i] / level[i] - 1;
    }
  }

  private static void addCorrection(
      Block z, Block smooth, float[] size, float[] level, float[] along, float[] turns) {
    float before = 0;
    for (int i = 0; i < turns.length; i++) {
      along[i] = (z.re()[i] * smooth.re()[i] + z.im()[i] * smooth.im()[i]) / size[i];
      float across =
          (z.im()[i] * smooth.re()[i] - z.re()[i] * smooth.im()[i])
              / size[i]
              / level[i]
              * (float) (1 / Trig.TAU);
      turns[i] += across - before;
      before = across;
    }
  }

  /**
   * Turns the envelope's ripple into noise density. A band limit makes a clean picture's edges
   * ripple too, so unless the ripple is gross it is believed only as far as the syncs bear it out.
   * Near the threshold, clicks add to it.
   */
  private void bound(float[] ripple, float perHz, int entry, double bandHz) {
    float least = (float) (0.6 * usualNoise[entry]);
    float most =
        (float)
            (3
                * Math.max(
                    usualNoise[entry],
                    Math.max(
                        timing.noise()[entry],
                        timing.noise()[Math.min(entry + 1, usualNoise.length - 1)])));
    float gross = (float) (0.08 / Timing.NOISE_BAND_HZ);
    float clicksPerDensity = (float) (3.5 * bandHz);
    for (int i = 0; i < ripple.length; i++) {
      float density = Floats.clamp(ripple[i] * perHz, 0, 1);
      density = density > gross ? Math.max(least, density) : Floats.clamp(density, least, most);
      float clicks = density * clicksPerDensity;
      ripple[i] = density * Floats.clamp(1 + clicks * clicks * clicks * clicks, 1, 50);
    }
  }
}
