package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.ConjugateGradient;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;

/**
 * Finds the video that best explains the signal through a known path. The video is real, so where
 * both sidebands are sent, a notch in one is filled from the other. What neither shows is left as
 * it was guessed.
 */
final class VideoSolver {
  /** The frequency, in pilots, up to which noise shows in the picture. */
  private static final double VISIBLE_PILOTS = 1.2;

  private final Model model;
  private final Multipath path;
  private final Model.Prior prior;
  private final float noise;
  private final int size;
  private final float[] window;

  /** The equations' inverse for each half-overlapping window, were the path steady within it. */
  private final List<float[]> inverses;

  /**
   * Sets up for one path.
   *
   * @param noise its variance in a complex sample
   * @param size the samples in which the path hardly changes, a power of two
   */
  VideoSolver(Model model, Multipath path, Model.Prior prior, double noise, int size) {
    this.model = model;
    this.path = path;
    this.prior = prior;
    this.noise = (float) (noise / 2);
    this.size = size;
    window = new float[size];
    for (int i = 0; i < size; i++) {
      window[i] = (float) Trig.sin((i + 0.5) / size / 2);
    }
    inverses =
        model.convolver().workers().map(model.known().length() / (size / 2) + 2, this::inverse);
  }

  private float[] inverse(int block) {
    int sample = Math.min(block * size / 2, model.known().length() - 1);
    int bins = model.convolver().size();
    float[] out = new float[size / 2 + 1];
    for (int k = 0; k < out.length; k++) {
      int bin = k * (bins / size);
      float power = (path.power(sample, bin) + path.power(sample, (bins - bin) % bins)) / 2;
      out[k] = (float) (1 / (power + noise / prior.at(pilots(k))));
    }
    return out;
  }

  private double pilots(int bin) {
    return (double) bin * model.perCycle() / size;
  }

  /** The video, from a guess that it is expected to lie near. */
  float[] solve(Block received, float[] guess, int steps) {
    Block rest = received.slice(0, received.length());
    Blocks.addScaled(rest, path.apply(model.with(guess)), -1);
    float[] right = path.adjoint(rest).im();
    float[] video = ConjugateGradient.solve(this::normal, this::roughInverse, right, steps, 1e-5);
    Floats.addScaled(video, guess, 1, video.length);
    return video;
  }

  private float[] normal(float[] video) {
    float[] out = path.adjoint(path.apply(Block.iq(new float[video.length], video))).im();
    // The prior's inverse is a constant and a second difference.
    float flat = (float) (noise * Stats.square(prior.knee()) / prior.level());
    float bend = (float) (noise * Stats.square(model.perCycle() / Trig.TAU) / prior.level());
    for (int i = 0; i < out.length; i++) {
      out[i] +=
          (flat + 2 * bend) * video[i]
              - bend * ((i > 0 ? video[i - 1] : 0) + (i + 1 < out.length ? video[i + 1] : 0));
    }
    return out;
  }

  private float[] roughInverse(float[] x) {
    float[] out = new float[x.length];
    // Windows of one parity do not overlap, so they can be added side by side.
    for (int parity = 0; parity < 2; parity++) {
      int first = parity;
      int jobs = 8;
      model
          .convolver()
          .workers()
          .map(
              jobs,
              job -> {
                float[] bins = new float[size];
                for (int block = first + 2 * job; block < inverses.size(); block += 2 * jobs) {
                  filterWindow(x, block, bins, out);
                }
                return true;
              });
    }
    return out;
  }

  private void filterWindow(float[] x, int block, float[] bins, float[] out) {
    int start = (block - 1) * size / 2;
    int from = Math.max(0, -start);
    int to = Math.min(size, x.length - start);
    Arrays.fill(bins, 0);
    for (int i = from; i < to; i++) {
      bins[i] = x[start + i] * window[i];
    }
    Fft.forwardReal(bins);
    float[] inverse = inverses.get(block);
    for (int i = 0; i < size; i++) {
      bins[i] *= inverse[i / 2];
    }
    Fft.inverseReal(bins);
    for (int i = from; i < to; i++) {
      out[start + i] += bins[i] * window[i];
    }
  }

  /**
   * The density of the video's error at each cycle, as the variance that it would give a sample if
   * it were white.
   */
  float[] errors() {
    int visible = (int) (VISIBLE_PILOTS / pilots(1));
    double[] blocks = Stats.values(inverses, inverse -> noise * Floats.mean(inverse, 0, visible));
    float[] out = new float[model.known().length() / model.perCycle()];
    for (int cycle = 0; cycle < out.length; cycle++) {
      out[cycle] = (float) Curve.between(blocks, cycle * 2.0 * model.perCycle() / size);
    }
    return out;
  }

  /** How that density is spread, by frequency in pilots. */
  DoubleUnaryOperator colour() {
    int visible = (int) (VISIBLE_PILOTS / pilots(1));
    float[] sum = new float[size / 2 + 1];
    for (float[] inverse : inverses) {
      Floats.addScaled(
          sum,
          inverse,
          (float) (1 / Floats.mean(inverse, 0, visible) / inverses.size()),
          sum.length);
    }
    double[] smooth = Stats.widen(Floats.boxMean(sum, size / 128));
    return pilots -> Curve.between(smooth, pilots / pilots(1));
  }
}
