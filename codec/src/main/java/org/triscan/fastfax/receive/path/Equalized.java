package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Convolver;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.HeaderModem;
import org.triscan.fastfax.Sideband;
import org.triscan.signal.PathProfile;

/** A transmission with its path undone, and what was learnt of that path. */
public final class Equalized {
  /** An error density, on Q's scale, at which a stretch owes nothing more to its own signal. */
  private static final float LOST = 0.5f;

  /**
   * What the equalizer measured.
   *
   * @param received the signal's power, noise included
   * @param carrier the carrier's, as the path delivers it
   * @param rowMismatch by how much a row's broad areas differ from its neighbours', on the
   *     carrier's scale. Photographs have under 0.05, and misplaced lines over 1
   */
  record Powers(double received, double carrier, double rowMismatch) {}

  private static final double PROFILE_STEP_SECONDS = 0.04;

  private final Grid grid;
  private final double[] delays;
  private final Optional<Block> taps;
  private final List<Block> gains;
  private final float[] errors;
  private final DoubleUnaryOperator colour;
  private final Residual residual;
  private final Powers powers;
  private final Envelope envelope;
  private final SyncError syncError;
  private final boolean tonesCancelled;

  Equalized(
      Grid grid,
      double[] delays,
      Optional<Block> taps,
      List<Block> gains,
      float[] video,
      float[] errors,
      DoubleUnaryOperator colour,
      Residual residual,
      Powers powers,
      boolean tonesCancelled) {
    this.tonesCancelled = tonesCancelled;
    this.grid = grid;
    this.delays = delays;
    this.taps = taps;
    this.gains = gains;
    this.errors = errors;
    this.colour = colour;
    this.residual = residual;
    this.powers = powers;
    FastFax sent = grid.format();
    Block ticks =
        new BandFilter(
                SampleSource.of(
                    grid.perCycle() * sent.pilotHz(), Block.iq(new float[video.length], video)),
                0,
                hz ->
                    new Slope(0.47 * grid.perCycle(), 0.5 * grid.perCycle())
                        .lowPass(hz / sent.pilotHz()),
                0.1 * sent.pilotHz(),
                sent.clockHz())
            .readAll();
    FastFax bothSidebands =
        new FastFax(
            sent.clockHz(),
            sent.width(),
            sent.height(),
            sent.lumaCycles(),
            sent.color(),
            sent.portrait(),
            Sideband.DSB,
            sent.video(),
            sent.geometry());
    envelope =
        new Envelope(
            bothSidebands,
            ticks,
            new boolean[errors.length],
            IntStream.range(0, errors.length).mapToDouble(grid::seconds).toArray());
    grid.stretches()
        .forEach(stretch -> Arrays.fill(envelope.covered(), stretch.first(), stretch.end(), true));
    syncError = SyncError.of(envelope);
  }

  /** Whether the path was taken as fading rays, and not as a fixed response. */
  public boolean fades() {
    return taps.isEmpty();
  }

  public Grid grid() {
    return grid;
  }

  /** The video alone on Q, as a flat path with both sidebands would have left it. */
  public Envelope envelope() {
    return envelope;
  }

  SyncError syncError() {
    return syncError;
  }

  public boolean tonesCancelled() {
    return tonesCancelled;
  }

  public double rowMismatch() {
    return powers.rowMismatch();
  }

  /**
   * The variance that the noise would have on a flat path's Q. The solver smooths some of it away.
   */
  double noiseOnQ() {
    return residual.noise() / 2 / (powers.carrier() + 1e-30);
  }

  /**
   * Whether the error in the syncs is no more than noise, so that no other model of the path could
   * do better.
   */
  public boolean isSettled() {
    return !syncError.patterned()
        && syncError.power() < 1.5 * quality(1).usualNoise() / hiddenNoise();
  }

  /** Takes the share of white noise that the detector passes. */
  public Quality quality(double noiseGain) {
    FastFax format = grid.format();
    float[] noise = errors.clone();
    Floats.scale(noise, (float) (noiseGain * bandShare() * hiddenNoise()), noise.length);
    boolean[] lost = new boolean[noise.length];
    for (int cycle = 0; cycle < lost.length; cycle++) {
      lost[cycle] = !envelope.received(cycle) || errors[cycle] > LOST;
    }
    double usual =
        Stats.median(
            IntStream.range(grid.firstCycle() / 16 + 1, grid.endCycle() / 16)
                .mapToDouble(k -> noise[16 * k])
                .toArray());
    return new Quality(noise, lost, usual, hz -> colour.applyAsDouble(hz / format.pilotHz()));
  }

  private double bandShare() {
    return 2 * grid.format().video().zero() / grid.format().pilotHz() / grid.perCycle();
  }

  /**
   * With one sideband the noise is measured where the other would be, and a radio's filter may have
   * cut it there. The syncs show by how much.
   */
  private double hiddenNoise() {
    if (grid.format().sideband() == Sideband.DSB) {
      return 1;
    }
    double expected =
        bandShare()
            * Stats.median(
                Arrays.stream(grid.syncs()).mapToDouble(cycle -> errors[cycle]).toArray());
    return Floats.clamp(syncError.power() / expected, 1, 30);
  }

  public double snrDb() {
    double power = powers.received();
    double inChannel =
        residual.noise()
            * hiddenNoise()
            * grid.format().channel().widthHz()
            / (grid.perCycle() * grid.format().pilotHz());
    return Stats.db(Math.max(1e-3 * power, power - residual.noise()) / (inChannel + 1e-9 * power));
  }

  /**
   * For the header, at four samples a cycle: the inverse of a fixed response, as far as noise
   * allows.
   */
  public Optional<UnaryOperator<Block>> inverseFilter() {
    return taps.map(
        found -> {
          Block response = Fft.of(found, found.length());
          double floor = 0.003 * response.meanPower();
          int perCycle = HeaderModem.SAMPLES_PER_CYCLE;
          Convolver convolver =
              new Convolver(
                  Model.TABLE_CYCLES * perCycle, 2 * Model.LONGEST_CYCLES * perCycle, Workers.NONE);
          Block inverse =
              convolver.table(
                  cycles -> {
                    Complex gain =
                        Complex.at(
                            response,
                            Math.floorMod(
                                Math.round(cycles * convolver.size()), response.length()));
                    return gain.conjugate().times(1 / (gain.power() + floor));
                  });
          return signal -> convolver.apply(signal, inverse);
        });
  }

  /** A fixed response's rays are its strongest peaks. */
  public PathProfile profile() {
    int step = (int) Math.max(1, PROFILE_STEP_SECONDS * grid.pilotHz());
    List<Block> levels = new ArrayList<>();
    List<Double> cycles = new ArrayList<>();
    if (taps.isEmpty()) {
      for (int ray = 0; ray < delays.length; ray++) {
        levels.add(thinned(gains.get(ray), step, 1));
        cycles.add(delays[ray]);
      }
    } else {
      float[] left = Blocks.powers(taps.get());
      for (int peak = 0; peak < 3; peak++) {
        int at = Floats.argMax(left, 0, left.length);
        double energy = 0;
        for (int near = at - grid.perCycle(); near <= at + grid.perCycle(); near++) {
          energy += left[near & (left.length - 1)];
          left[near & (left.length - 1)] = 0;
        }
        levels.add(thinned(gains.get(0), step, Math.sqrt(energy)));
        cycles.add((double) (at < left.length / 2 ? at : at - left.length) / grid.perCycle());
      }
    }
    return PathProfile.of(
        grid.seconds(grid.firstCycle()),
        step / grid.pilotHz(),
        Stats.values(cycles, delay -> delay / grid.pilotHz()),
        levels);
  }

  private Block thinned(Block gain, int stepCycles, double scale) {
    Block out =
        Block.allocate(Math.max(1, (grid.endCycle() - grid.firstCycle()) / stepCycles), true);
    for (int i = 0; i < out.length(); i++) {
      Complex.at(gain, (grid.firstCycle() + i * stepCycles) * grid.perCycle())
          .times(scale)
          .store(out, i);
    }
    return out;
  }
}
