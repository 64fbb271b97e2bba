package org.triscan.fastfax.receive.path;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * A decision-directed equalizer, which fits the path and the video in turn. The syncs give a first
 * idea of the path, and that a first picture. From then on the rows around each line say what it
 * should hold, the path is fitted to that, and the video is solved for again.
 */
public final class Equalizer {
  private static final int ROUNDS = 4;

  /** How long a fading ray's gain holds: 1 Hz of spread turns it by a twentieth of a radian. */
  private static final double CELL_SECONDS = 0.012;

  /**
   * About a line, so that the gain of a fixed path does not follow what is hard to predict in a
   * row.
   */
  private static final int STEADY_CELL_CYCLES = 320;

  /** Rays that keep this share of their power in one combination may be a fixed filter. */
  private static final double STEADY = 0.9;

  /**
   * The least share of the syncs' energy that rays must explain to be worth fitting. Noise alone
   * stays under 0.05.
   */
  private static final double LEAST_EXPLAINED = 0.1;

  /** What the path's model gets wrong however clean the signal, as a share of its power. */
  private static final double MODEL_ERROR = 3e-5;

  /** The error density of the cycles at a jump, which is that of knowing nothing. */
  private static final float GAP_ERROR = 1;

  private final Grid grid;
  private final Model model;
  private final Block received;
  private final double power;
  private final boolean cancelTones;

  private final Rays rays;
  private boolean tonesCancelled;

  private Equalizer(Grid grid, Model model, Block received, Rays rays, boolean cancelTones) {
    this.rays = rays;
    this.cancelTones = cancelTones;
    this.grid = grid;
    this.model = model;
    this.received = received;
    power =
        received.meanPower()
            * received.length()
            / ((grid.endCycle() - grid.firstCycle()) * model.perCycle());
  }

  /**
   * Finds the rays and lays the signal on their clock; or gives nothing, if the syncs are not
   * there.
   */
  public static Optional<Equalizer> of(
      Baseband baseband, Grid rough, boolean knowsWayUp, boolean cancelTones, Workers workers) {
    Model model = Model.of(rough, workers);
    Grid grid = rough;
    Block first = grid.read(baseband);
    SyncMatches matches = new SyncMatches(model, first, grid.syncs());
    if (!knowsWayUp) {
      first.conjugate();
      SyncMatches mirrored = new SyncMatches(model, first, grid.syncs());
      if (RayFinder.pairShare(mirrored) > RayFinder.pairShare(matches)) {
        grid = grid.inverted(!grid.inverted());
        matches = mirrored;
      }
    }
    Rays rays = RayFinder.find(matches, grid.steps());
    if (rays.explained() < LEAST_EXPLAINED) {
      return Optional.empty();
    }
    grid = rays.aligned(grid);
    return Optional.of(new Equalizer(grid, model, grid.read(baseband), rays, cancelTones));
  }

  /**
   * The path as one long response that does not change, unless the rays fade or too few lines came.
   */
  public Optional<Equalized> fixed() {
    return (rays.steadiness() > STEADY ? fixedResponse() : Optional.<Block>empty())
        .map(taps -> solve(new double[] {0}, Optional.of(taps)));
  }

  /** The most rays that the syncs show: two or more. */
  public int mostRays() {
    return rays.sets().size() + 1;
  }

  /** The path as two or more rays whose gains change, if the syncs show as many. */
  public Optional<Equalized> fading(int count) {
    return count > mostRays()
        ? Optional.empty()
        : Optional.of(solve(rays.delays(count), Optional.empty()));
  }

  private Optional<Block> fixedResponse() {
    float[] none = new float[received.length()];
    Block gain =
        fit(responses(new double[] {0}, Optional.empty()), none, Model.Prior.PICTURE, 0.03, true)
            .gains()
            .get(0);
    double level = gain.meanPower();
    Block steady = Blocks.product(received, gain, true);
    // Only the phase is taken out, since a filter makes the one ray's level noisy.
    for (int i = 0; i < steady.length(); i++) {
      Complex.at(steady, i).times(1 / Math.sqrt(level * gain.power(i) + 1e-30)).store(steady, i);
    }
    return FoldedLines.of(model, grid, steady)
        .map(lines -> new FixedResponse(model, lines).learn());
  }

  private List<Block> responses(double[] delays, Optional<Block> taps) {
    Optional<Block> shared = taps.map(found -> Fft.of(found, found.length()));
    return Arrays.stream(delays)
        .mapToObj(
            delay ->
                model.table(pilots -> Complex.unit(-pilots * delay).times(model.sideband(pilots))))
        .map(ray -> shared.map(filter -> Blocks.product(ray, filter, false)).orElse(ray))
        .toList();
  }

  /** The carrier has about a quarter of a picture's power. */
  private double carrierPower() {
    return power / 4;
  }

  private Multipath fit(
      List<Block> responses,
      float[] video,
      Model.Prior prior,
      double relativeNoise,
      boolean steady) {
    Block whitener = model.whitener(prior, relativeNoise);
    List<Block> copies =
        model
            .convolver()
            .spread(
                model.with(video),
                responses.stream().map(ray -> Blocks.product(ray, whitener, false)).toList());
    int cell =
        steady ? STEADY_CELL_CYCLES : (int) Floats.clamp(CELL_SECONDS * grid.pilotHz(), 8, 64);
    return new Multipath(
        model.convolver(),
        responses,
        new GainFit(model.convolver().apply(received, whitener), copies, grid, cell)
            .gains(carrierPower()));
  }

  private Equalized solve(double[] delays, Optional<Block> taps) {
    List<Block> responses = responses(delays, taps);
    double windowCycles =
        taps.isPresent()
            ? 4 * Model.LONGEST_CYCLES
            : Math.max(
                Math.max(32, 3 * CELL_SECONDS * grid.pilotHz()),
                8
                    * (Arrays.stream(delays).max().orElseThrow()
                        - Arrays.stream(delays).min().orElseThrow()));
    int window = Fft.sizeFor(windowCycles) * model.perCycle();
    float[] guess = new float[received.length()];
    Residual bursts = Residual.none(received.length(), 0.03 * carrierPower());
    for (int round = 0; ; round++) {
      Model.Prior prior = round == 0 ? Model.Prior.PICTURE : Model.Prior.DETAIL;
      Multipath path =
          fit(responses, guess, prior, bursts.noise() / carrierPower(), taps.isPresent());
      fillGaps(path, guess);
      if (round > 0 && cancelTones) {
        tonesCancelled |=
            ToneCanceller.BESIDE_VIDEO.cancel(received, rest(path, guess), model.perCycle());
      }
      double noise = bursts.noise() + MODEL_ERROR * power;
      VideoSolver solver =
          new VideoSolver(
              model,
              path.times(bursts.weights()),
              round == ROUNDS ? Model.Prior.LOOSE : prior,
              noise,
              window);
      float[] video = solver.solve(bursts.weighted(received), guess, round == ROUNDS ? 6 : 2);
      bursts = Residual.of(rest(path, video), grid, power);
      float[] errors = solver.errors();
      grid.gaps().forEach(gap -> Arrays.fill(errors, gap[0], gap[1], GAP_ERROR));

      if (round == ROUNDS) {
        return new Equalized(
            grid,
            delays,
            taps,
            path.gains(),
            video,
            errors,
            solver.colour(),
            bursts,
            new Equalized.Powers(
                power,
                path.apply(model.known()).meanPower() / model.known().meanPower(),
                mismatch(video, guess)),
            tonesCancelled);
      }
      guess = new RowPredictor(model).predict(video, errors);
    }
  }

  /** How far the video's broad areas lie from what the rows around them predict. */
  private double mismatch(float[] video, float[] guess) {
    float[] difference = new float[video.length];
    Floats.mix(video, 1, guess, -1, difference, video.length);
    return Block.real(Floats.boxMean(difference, 8 * model.perCycle())).meanPower()
        * video.length
        / ((grid.endCycle() - grid.firstCycle()) * model.perCycle());
  }

  private Block rest(Multipath path, float[] video) {
    Block rest = received.slice(0, received.length());
    Blocks.addScaled(rest, path.apply(model.with(video)), -1);
    return rest;
  }

  /**
   * Puts what the path and the guess predict where a jump has left nothing, as the EM algorithm
   * does with missing data. Those samples then pull the video nowhere, and the solver's equations
   * stay as easy as they were.
   */
  private void fillGaps(Multipath path, float[] guess) {
    if (!grid.gaps().isEmpty()) {
      Block predicted = path.apply(model.with(guess));
      int perCycle = model.perCycle();
      for (int[] gap : grid.gaps()) {
        predicted.copyTo(
            gap[0] * perCycle, received, gap[0] * perCycle, (gap[1] - gap[0]) * perCycle);
      }
    }
  }
}
