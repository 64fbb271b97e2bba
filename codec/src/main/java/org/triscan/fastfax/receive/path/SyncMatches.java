package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Waveform;

/**
 * The output of a matched filter for the sync group, at each delay around each sync of a grid. It
 * is scaled so that a ray's power is its share of the whitened signal there.
 */
final class SyncMatches {
  /** How far from the grid a ray may lie, small jumps included: 10 ms at the 40 kHz clock. */
  static final int REACH_CYCLES = 48;

  /**
   * Delays measured in a cycle. With fewer, interpolation favours the measured ones, and bends the
   * clock to stay on them.
   */
  static final int STEPS = 16;

  static final int WIDTH = 2 * REACH_CYCLES * STEPS + 1;

  /** Whitening stops at this share of the carrier's power, as it would in noise. */
  private static final double NOISE = 0.03;

  private final int[] syncs;
  private final List<Block> matches = new ArrayList<>();
  private final double[] powers;
  private final Block likeness;
  private final int shortestGap;
  private final Geometry geometry;

  /** Takes the cycles at which the sync groups start. */
  SyncMatches(Model model, Block received, int[] syncs) {
    this.syncs = syncs;
    geometry = model.format().geometry();
    shortestGap =
        IntStream.range(1, syncs.length).map(n -> syncs[n] - syncs[n - 1]).min().orElse(1);
    Block whitener = model.whitener(Model.Prior.PICTURE, NOISE);
    Block pulse =
        Blocks.product(
            Blocks.product(pulse(model), whitener, false),
            model.table(pilots -> new Complex(model.sideband(pilots), 0)),
            false);
    List<Block> matched =
        model.convolver().spread(received, phases(model, Blocks.product(whitener, pulse, true)));
    likeness =
        interleaved(
            phases(model, Blocks.product(pulse, pulse, true)).stream().map(Fft::inverseOf).toList(),
            0,
            2 * WIDTH);
    float energy = likeness.re()[0];
    likeness.scale(1 / energy);
    Block white = model.convolver().apply(received, whitener);
    int perCycle = model.perCycle();
    int near = geometry.syncGroup() + 32;
    powers = new double[syncs.length];
    for (int sync : syncs) {
      Block match = interleaved(matched, (sync - REACH_CYCLES) * perCycle, WIDTH);
      // Where the signal breaks off, what is left within reach must not count for more than a sync.
      double power =
          Math.max(
              white.slice((sync - 16) * perCycle, near * perCycle).meanPower(),
              0.5
                  * white
                      .slice(
                          (sync - REACH_CYCLES) * perCycle,
                          (geometry.syncGroup() + 2 * REACH_CYCLES) * perCycle)
                      .meanPower());
      match.scale((float) (1 / Math.sqrt(energy * power * near * perCycle + 1e-30)));
      powers[matches.size()] = power;
      matches.add(match);
    }
  }

  /** A response, advanced by each of the steps that lie between two samples. */
  private static List<Block> phases(Model model, Block response) {
    return IntStream.range(0, STEPS / model.perCycle())
        .mapToObj(
            phase ->
                Blocks.product(
                    response, model.table(pilots -> Complex.unit(pilots * phase / STEPS)), false))
        .toList();
  }

  /** The spectrum of a sync group, less its carrier. */
  private static Block pulse(Model model) {
    Block ticks =
        Waveform.line(model.format(), 0)
            .slice(0, model.format().geometry().syncGroup() * Layout.TICKS);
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

  int count() {
    return syncs.length;
  }

  int cycle(int sync) {
    return syncs[sync];
  }

  /** A sync's cycle from the middle of all, as a share of their span. */
  double along(int sync) {
    return (syncs[sync] - syncs[0]) / span() - 0.5;
  }

  double span() {
    return Math.max(1, syncs[syncs.length - 1] - syncs[0]);
  }

  /** The power around a sync, which its matches are a share of. */
  double power(int sync) {
    return powers[sync];
  }

  int shortestGap() {
    return shortestGap;
  }

  /**
   * How far apart rays may lie. In a narrow picture the next sync is within reach, and would pass
   * for one.
   */
  int widestCycles() {
    return Math.min(REACH_CYCLES, shortestGap - geometry.hSync() - geometry.pad());
  }

  /** A sync's match at every step of delay, from the earliest. */
  Block steps(int sync) {
    return matches.get(sync);
  }

  Complex at(int sync, double delay) {
    return between(matches.get(sync), (delay + REACH_CYCLES) * STEPS);
  }

  /** What a ray alone shows this many cycles after its own delay. */
  Complex overlap(double cycles) {
    Complex value = between(likeness, Math.abs(cycles) * STEPS);
    return cycles < 0 ? value.conjugate() : value;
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
}
