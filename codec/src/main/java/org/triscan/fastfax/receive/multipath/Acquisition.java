package org.triscan.fastfax.receive.multipath;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.MeasuredFormat;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.track.LineFinder;

/** Finds the lines, the header and the geometry of a transmission from its pilot bursts alone. */
public final class Acquisition {
  /** Less than a start tone, so that the next transmission is not taken for more of this one. */
  private static final int GIVE_UP_CYCLES = 9000;

  /** A lock without a start tone knows the pilot only this well. */
  private static final double ROUGH_PILOT = 0.025;

  /** And a start tone this well, when it fades. */
  private static final double FADED_PILOT = 0.0025;

  /**
   * The bursts of one sideband are this much stronger than the other's. A steep tilt gives 12 dB.
   */
  private static final double ONE_SIDED_DB = 14;

  /**
   * Colour has twice the syncs. An edge in a grey picture may add a little where the second would
   * be.
   */
  private static final double COLOUR_GAIN = 1.25;

  /** A transmission as placed, with its header as far as that could be read. */
  public record Found(Grid grid, HeaderReader.Result header) {}

  private final Baseband baseband;
  private final Lock lock;
  private final PilotBursts bursts;

  public Acquisition(Baseband baseband, Lock lock) {
    this.baseband = baseband;
    this.lock = lock;
    bursts = new PilotBursts(baseband, lock.pilotHz());
  }

  /** Reads on to the end of a transmission whose lines start before {@code limitSeconds}. */
  public Optional<Found> find(double limitSeconds) {
    while (bursts.seconds(bursts.cycles() - Rhythm.WINDOW_CYCLES) < limitSeconds
        && bursts.advance()) {
      Optional<Rhythm> rhythm = recentRhythm();
      if (rhythm.isPresent()) {
        return follow(rhythm.get(), limitSeconds);
      }
    }
    return Optional.empty();
  }

  private Optional<Rhythm> recentRhythm() {
    float[] contrast = recent(Rhythm.WINDOW_CYCLES);
    return Rhythm.of(contrast).filter(rhythm -> lock.exactPilot() || rhythm.keepsPhase(contrast));
  }

  private float[] recent(int cycles) {
    return bursts.contrast(Math.max(0, bursts.cycles() - cycles), bursts.cycles());
  }

  private Optional<Found> follow(Rhythm first, double limitSeconds) {
    int seen = bursts.cycles();
    int window = Math.max(2 * PilotBursts.CHUNK_CYCLES, (int) (6 * first.period()));
    int heldTo = seen;
    boolean tested = lock.exactPilot();
    int longest = (FastFax.MAX_SIDE + 2 * Layout.BAR_LINES) * (int) first.period();
    while (bursts.cycles() - heldTo < GIVE_UP_CYCLES
        && bursts.cycles() - seen < longest
        && bursts.advance()) {
      heldTo = first.holds(recent(window)) ? bursts.cycles() : heldTo;
      if (!tested && bursts.cycles() - seen >= 2 * Rhythm.WINDOW_CYCLES) {
        if (!first.keepsPhase(recent(3 * Rhythm.WINDOW_CYCLES))) {
          return Optional.empty();
        }
        tested = true;
      }
      // The tones and the header before the lines can keep a rhythm of their own for a while.
      Optional<Rhythm> other =
          bursts.cycles() - seen < 2 * Rhythm.WINDOW_CYCLES ? recentRhythm() : Optional.empty();
      if (other.isPresent() && !other.get().isNear(first)) {
        return bursts.seconds(bursts.cycles() - 2.0 * Rhythm.WINDOW_CYCLES) < limitSeconds
            ? follow(other.get(), limitSeconds)
            : Optional.empty();
      }
    }
    int from = Math.max(0, seen - Rhythm.WINDOW_CYCLES);
    float[] lines = bursts.contrast(from, heldTo);
    Rhythm rhythm = Rhythm.of(lines).filter(first::isNear).orElseGet(() -> first.refined(lines));
    // Notes that beat keep a rhythm for a moment, and placing the lines is dear.
    if (!rhythm.holds(lines) || !(lock.exactPilot() || rhythm.keepsPhase(lines))) {
      return Optional.empty();
    }
    Placed grey = place(rhythm, false, lines.length, seen, heldTo);
    Placed colour = place(rhythm, true, lines.length, seen, heldTo);
    Grid measured = (colour.score() > COLOUR_GAIN * grey.score() ? colour : grey).grid();

    if (measured.syncs().length < 2 * Layout.BAR_LINES) {
      return Optional.empty();
    }
    Grid sided = withSideband(measured);
    HeaderReader.Result header = header(sided, UnaryOperator.identity());
    Optional<FastFax> announced =
        header
            .format()
            .filter(
                format ->
                    Math.abs(format.lineCycles() / (double) sided.format().lineCycles() - 1)
                        < ROUGH_PILOT);
    if (announced.isEmpty()) {
      return Optional.of(new Found(sided, header));
    }
    FastFax format = announced.get();
    // A long fade may have passed for the end.
    int due =
        (int)
            ((sided.zeroSeconds() - bursts.seconds(0)) * lock.pilotHz()
                + new Schedule(format).cycles() * rhythm.period() / format.lineCycles());
    for (boolean more = true; more && bursts.cycles() < due; ) {
      more = bursts.advance();
    }
    Grid grid =
        place(
                rhythm,
                format.color(),
                format.lumaCycles(),
                new int[] {format.height() / Layout.FIELDS},
                seen,
                Math.min(bursts.cycles(), Math.max(heldTo, due)))
            .grid();
    return Optional.of(new Found(grid.with(format).inverted(header.inverted()), header));
  }

  /** Reads the header, either way up, through a filter at four samples a cycle. */
  public HeaderReader.Result header(Grid grid, UnaryOperator<Block> equalizer) {
    Baseband.Tuning tuning = new Baseband.Tuning(grid.pilotHz(), 0, grid.inverted());
    HeaderReader.Result upright =
        HeaderReader.read(
            baseband,
            grid.offsetsHz(),
            tuning,
            grid.seconds(Geometry.USUAL.fieldPulse()),
            equalizer);
    if (upright.sent() || grid.format().sideband() != Sideband.DSB) {
      return upright;
    }
    return HeaderReader.read(
        baseband,
        grid.offsetsHz(),
        new Baseband.Tuning(grid.pilotHz(), 0, !grid.inverted()),
        grid.seconds(Geometry.USUAL.fieldPulse()),
        equalizer);
  }

  /** The usual 3:2 first, for a transmission that is cut too short to tell. */
  private static int[] heights(Rhythm rhythm, int lumaCycles, int cycles) {
    int most =
        Math.min(
            Math.min(FastFax.MAX_SIDE, FastFax.MAX_PIXELS / 4 / lumaCycles) / Layout.FIELDS,
            (int) (cycles / rhythm.period()) + 2);
    return IntStream.concat(
            IntStream.of(Math.max(2, 2 * (4 * lumaCycles / 9))),
            IntStream.rangeClosed(1, most / 2).map(half -> 2 * half))
        .toArray();
  }

  private record Placed(Grid grid, double score) {}

  private Placed place(Rhythm rhythm, boolean color, int cycles, int seen, int heldTo) {
    int lumaCycles =
        LineFinder.lumaCyclesFor(
            rhythm.period(), color, lock.exactPilot() ? FADED_PILOT : ROUGH_PILOT);
    return place(rhythm, color, lumaCycles, heights(rhythm, lumaCycles, cycles), seen, heldTo);
  }

  /** Takes the cycles at which the rhythm was first and last there. */
  private Placed place(
      Rhythm rhythm, boolean color, int lumaCycles, int[] linesPerField, int seen, int heldTo) {
    int from = Math.max(0, seen - 2 * Rhythm.WINDOW_CYCLES);
    float[] contrast = bursts.contrast(from, Math.min(bursts.cycles(), heldTo));
    DoubleFunction<ScheduleFit> fitAt =
        ratio ->
            ScheduleFit.of(
                shrunk(contrast, ratio),
                lumaCycles,
                color,
                linesPerField,
                lock.exactPilot() ? 0 : Integer.MIN_VALUE,
                seen - from);
    double stretch = rhythm.period() / Geometry.USUAL.lineCycles(lumaCycles, color);
    ScheduleFit fit = fitAt.apply(stretch);
    // Short fields show the period less well than a start tone does.
    ScheduleFit byTone = lock.exactPilot() ? fitAt.apply(1) : fit;
    if (byTone.score() > fit.score()) {
      fit = byTone;
      stretch = 1;
    }
    double pilotHz = lock.pilotHz() / stretch;
    FastFax format =
        MeasuredFormat.of(pilotHz, lumaCycles, fit.linesPerField(), color, Sideband.DSB);
    return new Placed(
        new Grid(
            format,
            bursts.seconds(from + fit.zeroCycle() * stretch),
            pilotHz,
            bursts.offsets(heldTo, lock),
            false,
            Math.max(0, -fit.zeroCycle()),
            Math.min(
                new Schedule(format).cycles(),
                (int) (contrast.length / stretch) - fit.zeroCycle())),
        fit.score());
  }

  private static float[] shrunk(float[] series, double ratio) {
    double[] values = Stats.widen(series);
    float[] out = new float[(int) (values.length / ratio)];
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) Curve.between(values, i * ratio);
    }
    return out;
  }

  /** Fading evens out over a whole transmission, so a sideband that stays weak was never sent. */
  private Grid withSideband(Grid grid) {
    int[] starts =
        Arrays.stream(grid.syncs())
            .map(
                cycle ->
                    Floats.clamp(
                        (int)
                            Math.round((grid.seconds(cycle) - bursts.seconds(0)) * lock.pilotHz()),
                        0,
                        bursts.cycles() - 1))
            .toArray();
    double balanceDb = Stats.db(bursts.balance(starts));
    if (Math.abs(balanceDb) < ONE_SIDED_DB) {
      return grid;
    }
    Grid upright = grid.inverted(balanceDb < 0);
    Spectrum spectrum = Spectrum.of(upright.read(baseband), upright.perCycle(), 1024);
    // A vestige is whole to a tenth of the pilot.
    boolean vestige = spectrum.powerBetween(-0.1, -0.04) > 0.15 * spectrum.powerBetween(0.04, 0.1);
    FastFax format = grid.format();
    return upright.with(
        MeasuredFormat.of(
            grid.pilotHz(),
            format.lumaCycles(),
            format.height() / Layout.FIELDS,
            format.color(),
            vestige ? Sideband.VSB : Sideband.SSB));
  }
}
