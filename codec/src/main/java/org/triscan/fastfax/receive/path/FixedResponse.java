package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.ConjugateGradient;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/**
 * Learns a long response that does not change, such as a room's or a filter's. A plain fit to the
 * known parts gives a first idea. Each round is then a Gauss-Newton step on the taps, whose
 * expected sizes come from the round before.
 */
final class FixedResponse {
  private static final int ROUNDS = 14;

  /** The logarithm of how far the first guess at the taps' sizes fades in a round. */
  private static final double FADING = 0.4;

  private static final int STEPS = 100;

  /** Taps before the strongest ray, which a filter's rise or an earlier ray needs. */
  private static final int LEAD_CYCLES = 48;

  /**
   * At first any response is expected that decays over about this long. With more freedom, late
   * taps explain the picture.
   */
  private static final double USUAL_DECAY_CYCLES = 20;

  /** What a mean of lines never gets below, since it does not quite repeat. */
  private static final double LEAST_NOISE = 2e-6;

  private final Model model;
  private final FoldedLines lines;
  private final int size;
  private final Block sideband;
  private final Block taps;

  /** Takes lines whose strongest ray is on time, with a gain of about 1. */
  FixedResponse(Model model, FoldedLines lines) {
    this.model = model;
    this.lines = lines;
    size = lines.size();
    sideband = Block.allocate(size, true);
    for (int bin = 0; bin < size; bin++) {
      sideband.re()[bin] = (float) model.sideband(pilots(bin));
    }
    taps = Block.allocate(size, true);
  }

  private double pilots(int bin) {
    return (double) (2 * bin < size ? bin : bin - size) / size * model.perCycle();
  }

  /** The impulse response, in a block of the length of the model's tables. */
  Block learn() {
    fitKnownParts();
    double noise = 0.03;
    for (int round = 0; round < ROUNDS; round++) {
      float[] videoOverNoise = new float[size];
      for (int bin = 0; bin < size; bin++) {
        videoOverNoise[bin] = (float) (Model.Prior.PICTURE.at(pilots(bin)) / noise);
      }
      ResponseErrors errors =
          new ResponseErrors(lines, sideband, Fft.of(taps, size), videoOverNoise);
      noise = Math.max(LEAST_NOISE, errors.noise());

      step(errors.gradient(), errors::curvature, errors.stiffness(), noise, round + 1);
    }
    Block out = Block.allocate(model.convolver().size(), true);
    int lead = LEAD_CYCLES * model.perCycle();
    taps.copyTo(0, out, 0, size - lead);
    taps.copyTo(size - lead, out, out.length() - lead, lead);
    return out;
  }

  /** With the video as noise. It is rough, but cannot go astray. */
  private void fitKnownParts() {
    Block known = Blocks.product(lines.known(), sideband, false);
    Block weighted = known.slice(0, size);
    for (int bin = 0; bin < size; bin++) {
      Complex.at(known, bin)
          .times(1 / (Model.Prior.PICTURE.at(pilots(bin)) + 0.03))
          .store(weighted, bin);
    }
    Block gradient = Block.allocate(size, true);
    lines
        .received()
        .forEach(
            received ->
                Blocks.addScaled(
                    gradient,
                    Blocks.product(received, weighted, true),
                    1f / lines.received().size()));
    Block stiffness = Blocks.product(known, weighted, true);
    step(gradient, change -> Blocks.product(change, stiffness, false), stiffness.re(), 0.3, 0);
  }

  /**
   * At first any decaying response is expected; later, one like that found. Taps outside the span
   * are held at zero.
   */
  private float[] expectedSizes(int round) {
    int perCycle = model.perCycle();
    int lead = LEAD_CYCLES * perCycle;
    float[] powers = new float[Model.LONGEST_CYCLES * perCycle];
    for (int i = 0; i < powers.length; i++) {
      powers[i] = taps.power(Math.floorMod(i - lead, size));
    }
    float[] near = Floats.boxMean(powers, perCycle);
    float[] far = Floats.boxMean(powers, 12 * perCycle);
    float[] out = new float[size];
    for (int i = 0; i < powers.length; i++) {
      double broad =
          0.03
              * StrictMath.exp(
                  -(i < lead ? 5.0 * (lead - i) : i - lead) / (USUAL_DECAY_CYCLES * perCycle)
                      - FADING * round);
      out[Math.floorMod(i - lead, size)] = (float) (broad + near[i] + 0.2 * far[i] + 1e-12);
    }
    return out;
  }

  /**
   * Moves the taps to where the errors and the expected sizes balance. The unknowns are the taps'
   * real parts, then their imaginary ones.
   */
  private void step(
      Block gradient, UnaryOperator<Block> curvature, float[] stiffness, double noise, int round) {
    float[] sizes = expectedSizes(round);
    float[] smooth = Floats.boxMean(stiffness, 4);
    float usual = (float) Stats.quantile(Stats.widen(smooth), 0.7);
    float[] pull = new float[2 * size];
    float[] freedom = new float[2 * size];
    for (int i = 0; i < pull.length; i++) {
      pull[i] = sizes[i % size] > 0 ? (float) (noise / 2 / sizes[i % size]) : 0;
      freedom[i] = sizes[i % size] > 0 ? (float) Math.sqrt(usual / (usual + pull[i])) : 0;
    }
    Block inverse = Block.allocate(size, true);
    for (int bin = 0; bin < size; bin++) {
      inverse.re()[bin] = 1 / (smooth[bin] + 0.03f * usual);
    }
    float[] right = flat(Fft.inverseOf(gradient));
    float[] now = flat(taps);
    Floats.scale(now, -1, now.length);
    Floats.addProduct(right, pull, now, right.length);
    float[] change =
        ConjugateGradient.solve(
            x -> {
              float[] out = filtered(x, curvature);
              Floats.addProduct(out, pull, x, out.length);
              return out;
            },
            x ->
                times(
                    filtered(
                        times(x, freedom), spectrum -> Blocks.product(spectrum, inverse, false)),
                    freedom),
            right,
            STEPS,
            1e-9);
    Blocks.addScaled(taps, block(change), 1);
  }

  private static float[] times(float[] a, float[] b) {
    float[] out = new float[a.length];
    Floats.multiply(a, b, out, out.length);
    return out;
  }

  private float[] filtered(float[] x, UnaryOperator<Block> onSpectrum) {
    return flat(Fft.inverseOf(onSpectrum.apply(Fft.of(block(x), size))));
  }

  private Block block(float[] x) {
    return Block.iq(Arrays.copyOf(x, size), Arrays.copyOfRange(x, size, 2 * size));
  }

  private float[] flat(Block z) {
    float[] out = Arrays.copyOf(z.re(), 2 * size);
    System.arraycopy(z.im(), 0, out, size, size);
    return out;
  }
}
