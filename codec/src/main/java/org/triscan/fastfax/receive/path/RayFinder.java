package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Waveform;

/**
 * Finds the delays of the rays, the clock's error and the carrier's, from the syncs alone. Each
 * sync is free to have its own gains, so fading does not matter. The delays chosen are those that
 * leave the least of all the syncs unexplained.
 */
final class RayFinder {
  /** How far from the grid a ray may lie: 6 ms at the 40 kHz clock. */
  private static final int REACH_CYCLES = 32;

  /**
   * Delays measured in a cycle. With fewer, interpolation favours the measured ones, and bends the
   * clock to stay on them.
   */
  private static final int STEPS = 16;

  private static final int WIDTH = 2 * REACH_CYCLES * STEPS + 1;

  /** Closer rays are told apart only by noise. Two at this distance stand in for them. */
  private static final double NEAREST_CYCLES = 0.25;

  /** More syncs than these add nothing to a search. */
  private static final int ENOUGH_SYNCS = 256;

  /** Whitening stops at this share of the carrier's power, as it would in noise. */
  private static final double NOISE = 0.03;

  private final int[] syncs;
  private final List<Block> matches = new ArrayList<>();
  private final Block likeness;
  private final double middle;
  private final double span;
  private final int shortestGap;
  private double slope;

  /**
   * Rays at delays in cycles, the strongest first.
   *
   * @param explained their share of the whitened signal around the syncs
   * @param steadiness 1 if the rays keep the same gain and phase to each other throughout
   */
  record Rays(double[] delays, double explained, double steadiness) {}

  RayFinder(Model model, Block received, int[] syncs) {
    this.syncs = syncs;
    shortestGap =
        IntStream.range(1, syncs.length).map(n -> syncs[n] - syncs[n - 1]).min().orElse(1);
    middle = (syncs[0] + syncs[syncs.length - 1]) / 2.0;
    span = Math.max(1, syncs[syncs.length - 1] - syncs[0]);
    Block whitener = model.whitener(Model.Prior.PICTURE, NOISE);
    Block pulse =
        Blocks.product(
            Blocks.product(pulse(model), whitener, false),
            model.table(pilots -> new Complex(model.sideband(pilots), 0)),
            false);
    int phases = STEPS / model.perCycle();
    List<Block> filters =
        IntStream.range(0, phases)
            .mapToObj(
                phase ->
                    Blocks.product(
                        Blocks.product(whitener, pulse, true),
                        model.table(pilots -> Complex.unit(pilots * phase / STEPS)),
                        false))
            .toList();
    List<Block> matched = model.convolver().spread(received, filters);
    Block autocorrelation = Blocks.product(pulse, pulse, true);
    List<Block> own =
        IntStream.range(0, phases)
            .mapToObj(
                phase ->
                    Fft.inverseOf(
                        Blocks.product(
                            autocorrelation,
                            model.table(pilots -> Complex.unit(pilots * phase / STEPS)),
                            false)))
            .toList();
    likeness = interleaved(own, 0, 2 * WIDTH);
    float energy = likeness.re()[0];
    likeness.scale(1 / energy);
    Block white = model.convolver().apply(received, whitener);
    for (int sync : syncs) {
      Block match = interleaved(matched, (sync - REACH_CYCLES) * model.perCycle(), WIDTH);
      int around = (Geometry.USUAL.syncGroup() + REACH_CYCLES) * model.perCycle();
      double power =
          white.slice((sync - REACH_CYCLES / 2) * model.perCycle(), around).meanPower() * around;
      match.scale((float) (1 / Math.sqrt(energy * power + 1e-30)));
      matches.add(match);
    }
  }

  /** The spectrum of a sync group, less its carrier. */
  private static Block pulse(Model model) {
    Block ticks =
        Waveform.line(model.format(), 0).slice(0, Geometry.USUAL.syncGroup() * Layout.TICKS);
    Floats.affine(ticks.re(), 1, -1, ticks.length());
    Block spectrum = Fft.of(ticks, Model.TABLE_CYCLES * Layout.TICKS);
    return model.table(
        pilots ->
            Complex.at(
                    spectrum,
                    Math.floorMod(Math.round(pilots * Model.TABLE_CYCLES), spectrum.length()))
                .times(model.format().video().lowPass(pilots * model.format().pilotHz())));
  }

  private static Block interleaved(List<Block> phases, int from, int count) {
    Block out = Block.allocate(count, true);
    for (int i = 0; i < count; i++) {
      Block phase = phases.get(i % phases.size());
      int at = from + i / phases.size();
      if (at >= 0 && at < phase.length()) {
        out.re()[i] = phase.re()[at];
        out.im()[i] = phase.im()[at];
      }
    }
    return out;
  }

  /** How much later, in cycles, each cycle comes than the one before. {@link #find} measures it. */
  double slope() {
    return slope;
  }

  /** The cycle at which the rays' delays hold. */
  double middle() {
    return middle;
  }

  /** The best pair. A path with only one ray gets a second that is very weak. */
  Rays find() {
    float[] profile = alignedProfile();
    double[] delays = {delay(Floats.argMax(profile, 0, WIDTH)), 0};
    // The pilot repeats every cycle, so where rays overlap, the highest peak may belong to neither.
    double most = 0;
    double peak = delays[0];
    for (double first = peak - 2; first < peak + 2.1; first += 0.25) {
      for (int at = 0; at < WIDTH; at += STEPS / 4) {
        double[] tried = {first, delay(at)};
        double score =
            profile[at] > 0.5 * Floats.mean(profile, 0, WIDTH)
                ? explained(tried, slope, syncs.length / (ENOUGH_SYNCS / 4) + 1)
                : 0;
        if (score > most) {
          most = score;
          delays = tried;
        }
      }
    }
    return polished(delays);
  }

  /** The best delays and slope near some. */
  private Rays polished(double[] start) {
    double[] delays = start.clone();
    double most = explained(delays, slope, 1);
    for (double step = 0.25; step > 0.003; step /= 2) {
      for (boolean moved = true; moved; ) {
        moved = false;
        for (int way = 0; way < 2 * delays.length + 4; way++) {
          double change = way % 2 == 0 ? step : -step;
          double[] tried = delays.clone();
          for (int r = 0; r < tried.length; r++) {
            tried[r] += way / 2 == r || way / 2 == tried.length ? change : 0;
          }
          double triedSlope = slope + (way / 2 > tried.length ? 2 * change / span : 0);
          double score = explained(tried, triedSlope, 1);
          if (score > most) {
            most = score;
            delays = tried;
            slope = triedSlope;
            moved = true;
          }
        }
      }
    }
    return described(delays, most);
  }

  private Rays described(double[] delays, double explained) {
    double[] powers = new double[2];
    Complex together = Complex.ZERO;
    Complex overlap = overlap(delays);
    for (int n = 0; n < syncs.length; n++) {
      Complex a = match(n, delays[0], slope);
      Complex b = match(n, delays[1], slope);
      Complex first = a.minus(b.times(overlap.conjugate()));
      Complex second = b.minus(a.times(overlap));
      powers[0] += first.power();
      powers[1] += second.power();
      together = together.plus(first.times(second.conjugate()));
    }
    double total = powers[0] + powers[1] + 1e-30;
    double principal =
        0.5 + Math.sqrt(Stats.square(powers[0] - powers[1]) / 4 + together.power()) / total;
    return new Rays(
        powers[0] >= powers[1] ? delays : new double[] {delays[1], delays[0]},
        explained,
        principal);
  }

  /** The mean power at each delay, with the slope that makes it sharpest. */
  private float[] alignedProfile() {
    int groups = Math.min(syncs.length, 64);
    float[][] profiles = new float[groups][WIDTH];
    for (int n = 0; n < syncs.length; n++) {
      Floats.addScaled(
          profiles[n * groups / syncs.length], Blocks.powers(matches.get(n)), 1, WIDTH);
    }
    float[] best = new float[WIDTH];
    double most = -1;
    for (int drift = -WIDTH / 3; drift <= WIDTH / 3; drift++) {
      float[] sum = new float[WIDTH];
      for (int group = 0; group < groups; group++) {
        int shift =
            (int)
                Math.round(
                    drift * (syncs[(2 * group + 1) * syncs.length / (2 * groups)] - middle) / span);
        for (int at = 0; at < WIDTH; at++) {
          sum[at] += profiles[group][Math.floorMod(at + shift, WIDTH)];
        }
      }
      if (Floats.dot(sum, sum) > most) {
        most = Floats.dot(sum, sum);
        best = sum;
        slope = drift / span / STEPS;
      }
    }
    return best;
  }

  private static double delay(int step) {
    return (double) step / STEPS - REACH_CYCLES;
  }

  private double explained(double[] delays, double tilt, int stride) {
    // In a narrow picture the next sync lies within reach, and would pass for a ray.
    double apart = Math.abs(delays[0] - delays[1]);
    if (apart < NEAREST_CYCLES
        || apart > shortestGap - Geometry.USUAL.hSync() - Geometry.USUAL.pad()) {
      return 0;
    }
    Complex overlap = overlap(delays);
    double sum = 0;
    int count = 0;
    for (int n = 0; n < syncs.length; n += stride, count++) {
      Complex first = match(n, delays[0], tilt);
      sum +=
          first.power()
              + match(n, delays[1], tilt).minus(first.times(overlap)).power()
                  / (1 - overlap.power());
    }
    return sum / count;
  }

  /** What a ray at the first delay alone shows at the second. */
  private Complex overlap(double[] delays) {
    double apart = (delays[1] - delays[0]) * STEPS;
    Complex value = between(likeness, Math.abs(apart));
    return apart < 0 ? value.conjugate() : value;
  }

  private Complex match(int sync, double delay, double tilt) {
    return between(
        matches.get(sync), (delay + tilt * (syncs[sync] - middle) + REACH_CYCLES) * STEPS);
  }

  /** Cubic interpolation; zero near the ends. */
  private static Complex between(Block z, double position) {
    int at = (int) position;
    if (at < 1 || at + 2 >= z.length()) {
      return Complex.ZERO;
    }
    return new Complex(cubic(z.re(), at, position - at), cubic(z.im(), at, position - at));
  }

  private static double cubic(float[] x, int at, double u) {
    return ((x[at + 2] * (u + 1) - x[at - 1] * (u - 2)) * u * (u - 1)
            + 3 * (x[at] * (u - 1) - x[at + 1] * u) * (u + 1) * (u - 2))
        / 6;
  }

  /**
   * How far the carrier is off over the cycles, from the rays' turn between one sync and the next.
   */
  Curve restHz(Rays rays, double pilotHz) {
    int groups = Floats.clamp(syncs.length / 48, 1, 32);
    double[] cycles = new double[groups];
    double[] hz = new double[groups];
    for (int group = 0; group < groups; group++) {
      Complex turn = Complex.ZERO;
      for (int n = Math.max(1, group * syncs.length / groups);
          n < (group + 1) * syncs.length / groups;
          n++) {
        for (int r = 0; r < rays.delays().length && syncs[n] - syncs[n - 1] == shortestGap; r++) {
          turn =
              turn.plus(
                  match(n, rays.delays()[r], slope)
                      .times(match(n - 1, rays.delays()[r], slope).conjugate()));
        }
      }
      double turns = turn.turns();
      double before = group == 0 ? 0 : hz[group - 1] * shortestGap / pilotHz;
      cycles[group] = syncs[(2 * group + 1) * syncs.length / (2 * groups)];
      hz[group] = (before + Trig.wrap(turns - before)) * pilotHz / shortestGap;
    }
    return extended(cycles, new Smoother(cycles, hz).best(Math.min(groups, 4)));
  }

  /** The curve with its ends drawn on to the first and the last sync. */
  private Curve extended(double[] cycles, double[] hz) {
    int last = cycles.length - 1;
    if (last > 0) {
      hz[0] += (hz[1] - hz[0]) * (syncs[0] - cycles[0]) / (cycles[1] - cycles[0]);
      cycles[0] = syncs[0];
      hz[last] +=
          (hz[last] - hz[last - 1])
              * (syncs[syncs.length - 1] - cycles[last])
              / (cycles[last] - cycles[last - 1]);
      cycles[last] = syncs[syncs.length - 1];
    }
    return new Curve(cycles, hz);
  }
}
