package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;

/**
 * Turns runs of lines into a timing. What no header says of the variant is measured from the syncs;
 * it is then taken as landscape, unstretched and of the usual bandwidth.
 */
public final class TimingFit {
  /**
   * The clocks of the paper's table and the ends of the range, which a measured clock is taken for
   * if it is near.
   */
  private static final double[] USUAL_CLOCKS_KHZ = {
    40, 38, 32, 30, 25, 20, 15, 13.5, 12, 9.6, 4.8, 48, 96
  };

  /**
   * The pilot on one side is this many times that on the other only if the other was not sent: 14
   * dB. A steep tilt gives 12.
   */
  private static final double ONE_SIDED = 25;

  /** More lines than these add nothing to a measurement. */
  private static final int ENOUGH_LINES = 128;

  /** Syncs that lie beneath another signal have less than this share of its syncs' strength. */
  private static final double FAINT = 0.5;

  /** A step in the syncs' times is a jump if it is this much more than so many usual ones. */
  private static final double LEAST_SLIP_CYCLES = 0.05;

  private static final double OVER_JITTER = 10;

  private final Lock lock;
  private final List<Run> runs;
  private final Rhythm rhythm;
  private final double lineSeconds;
  private final Landmarks upright;
  private final CarrierTrack carrier;

  /**
   * The finished timing of some runs.
   *
   * @param nextSeconds when the lines of another station start, if they are among them
   */
  public record Finished(LineTiming timing, OptionalDouble nextSeconds) {}

  /** Takes at least one run. */
  public TimingFit(
      Baseband baseband, Lock lock, SyncStrength strength, Rhythm rhythm, List<Run> runs) {
    this.lock = lock;
    this.runs = runs;
    this.rhythm = rhythm;
    carrier = strength.carrier();
    lineSeconds = lineSeconds(runs);
    upright =
        new Landmarks(
            baseband,
            strength.geometry(),
            rhythm,
            lock.pilotHz(),
            false,
            strength.carrier().offsetsHz());
  }

  /** The least-squares slope that the runs share. */
  private static double lineSeconds(List<Run> runs) {
    double together = 0;
    double spread = 0;
    for (Run run : runs) {
      for (int k = 0; k < run.count(); k++) {
        double along = k - (run.count() - 1) / 2.0;
        together += along * (run.seconds()[k] - run.firstSeconds());
        spread += along * along;
      }
    }
    return together / spread;
  }

  /** The timing in the variant that a header gave. */
  public LineTiming announced(FastFax format, boolean inverted) {
    Landmarks marks =
        (inverted ? upright.mirrored() : upright).at(format.lineCycles() / lineSeconds);
    return timing(
        format,
        marks,
        Numbering.of(
            clues(runs, marks, format.lineCycles()), format, marks.pilotHz(), lock.exactPilot()),
        true);
  }

  /** The timing in the variant that fits best. */
  public LineTiming measured() {
    double[] all = runs.stream().flatMapToDouble(run -> Arrays.stream(run.seconds())).toArray();
    int stride = all.length / ENOUGH_LINES + 1;
    List<Double> some =
        IntStream.range(0, all.length).filter(k -> k % stride == 0).mapToObj(k -> all[k]).toList();
    double above = Stats.mean(Stats.values(some, seconds -> upright.pilotPower(seconds, 1)));
    double below = Stats.mean(Stats.values(some, seconds -> upright.pilotPower(seconds, -1)));
    Landmarks marks = above > below ? upright : upright.mirrored();
    Sideband sideband =
        Math.max(above, below) < ONE_SIDED * Math.min(above, below)
            ? Sideband.DSB
            : hasVestige(marks, some) ? Sideband.VSB : Sideband.SSB;
    SyncTemplate template = new SyncTemplate(sideband, marks.geometry());
    List<Sync> syncs = syncs(template, marks, some);
    if (sideband == Sideband.DSB) {
      // A mirrored spectrum negates the pilot.
      List<Sync> other = syncs(template, marks.mirrored(), some);
      if (total(other) > total(syncs)) {
        marks = marks.mirrored();
        syncs = other;
      }
    }
    int lumaCycles = lumaCycles(syncs, total(syncs) / some.size());
    return withHeight(
        marks.at(Geometry.USUAL.lineCycles(lumaCycles, rhythm.color()) / lineSeconds),
        lumaCycles,
        sideband,
        all.length);
  }

  private static List<Sync> syncs(SyncTemplate template, Landmarks marks, List<Double> lines) {
    return lines.stream()
        .flatMap(
            seconds ->
                template.findNear(marks.baseband(), seconds, marks.tuningAt(seconds)).stream())
        .toList();
  }

  private static double total(List<Sync> syncs) {
    return syncs.stream().mapToDouble(Sync::score).sum();
  }

  /**
   * A vestige is whole to a tenth of the pilot, and a sync has power there whatever the picture.
   */
  private static boolean hasVestige(Landmarks marks, List<Double> lines) {
    double lower = 0;
    double upper = 0;
    for (double seconds : lines) {
      Spectrum spectrum =
          Spectrum.of(
              marks.read(seconds - 120 / marks.pilotHz(), 256),
              Baseband.PER_CYCLE,
              256 * Baseband.PER_CYCLE);
      lower += spectrum.powerBetween(-0.1, -0.04);
      upper += spectrum.powerBetween(0.04, 0.1);
    }
    return lower > 0.15 * upper;
  }

  /**
   * Without a start tone the pilot in the syncs gives the clock, as far as they match. The usual
   * width wins within that tolerance.
   */
  private int lumaCycles(List<Sync> syncs, double match) {
    double cycles =
        lineSeconds
            * lock.pilotHz()
            * (1 + (lock.exactPilot() ? 0 : Stats.median(syncs, Sync::stretch)));
    double tolerance =
        lock.exactPilot()
            ? 0.0025
            : 0.001 + 0.03 / Math.sqrt(syncs.size() + 1) + Rhythm.PILOT_ERROR * (1 - match);
    IntToDoubleFunction error =
        luma -> Math.abs(Geometry.USUAL.lineCycles(luma, rhythm.color()) / cycles - 1);
    return error.applyAsDouble(FastFax.DEFAULT.lumaCycles()) < tolerance
        ? FastFax.DEFAULT.lumaCycles()
        : IntStream.rangeClosed(4, FastFax.MAX_SIDE / 4)
            .boxed()
            .min(Comparator.comparingDouble(error::applyAsDouble))
            .orElseThrow();
  }

  /**
   * Tries each height that the runs suggest. Without a whole field the usual 3:2 is the best guess,
   * and then the least that will do.
   */
  private LineTiming withHeight(Landmarks marks, int lumaCycles, Sideband sideband, int lines) {
    double clockHz = nominalClockHz(marks.pilotHz() * Layout.TICKS);
    IntFunction<FastFax> variant =
        height ->
            new FastFax(
                clockHz,
                4 * lumaCycles,
                height,
                lumaCycles,
                rhythm.color(),
                false,
                sideband,
                FastFax.videoFor(clockHz / 4));
    int tallest = Math.min(FastFax.MAX_SIDE, FastFax.MAX_PIXELS / 4 / lumaCycles);
    FastFax format = variant.apply(Math.min(tallest / 6 * 6, 6 * Math.max(1, 4 * lumaCycles / 9)));
    List<Numbering.Clues> clues = clues(runs, marks, format.lineCycles());
    Numbering best = Numbering.of(clues, format, marks.pilotHz(), lock.exactPilot());
    double least = best.score() + 0.5;
    double spanned =
        Math.max(
            lines,
            (runs.get(runs.size() - 1).lastSeconds() - runs.get(0).firstSeconds()) / lineSeconds);
    for (int height = 6; height <= Math.min(tallest, Layout.FIELDS * (spanned + 2)); height += 6) {
      Numbering tried =
          Numbering.of(clues, variant.apply(height), marks.pilotHz(), lock.exactPilot());
      if (tried.score() > least) {
        best = tried;
        least = tried.score() + 0.01;
        format = variant.apply(height);
      }
    }
    boolean wholeField =
        best.lines().get(0).slot().cycle() <= new Schedule(format).slot(2, 0).cycle()
            && best.lines().get(best.lines().size() - 1).slot().field() == Layout.FIELDS;
    return timing(format, marks, best, wholeField);
  }

  private static double nominalClockHz(double measuredHz) {
    return Arrays.stream(USUAL_CLOCKS_KHZ)
        .map(kHz -> 1000 * kHz)
        .filter(hz -> Math.abs(measuredHz / hz - 1) < 0.003)
        .findFirst()
        .orElse(100 * Math.rint(measuredHz / 100));
  }

  /**
   * Bars that come after a picture's lines are those of the next transmission, whose start tone was
   * lost.
   */
  private List<Numbering.Clues> clues(List<Run> parts, Landmarks marks, int lineCycles) {
    List<Numbering.Clues> all = new ArrayList<>();
    int lines = 0;
    for (Run run : parts) {
      Numbering.Clues clues = marks.of(run, lineCycles);
      if (lines > Layout.BAR_LINES
          && clues.pulse() == Schedule.BARS
          && run.count() == Layout.BAR_LINES
          && run.firstSeconds() - all.get(all.size() - 1).run().lastSeconds()
              > Layout.BAR_LINES * lineSeconds) {
        break;
      }
      all.add(clues);
      lines += run.count();
    }
    return all;
  }

  private static LineTiming timing(
      FastFax format, Landmarks marks, Numbering numbering, boolean heightKnown) {
    return new LineTiming(
        format,
        marks.pilotHz(),
        marks.inverted(),
        marks.offsetsHz(),
        numbering.lines(),
        heightKnown);
  }

  /**
   * Lets the syncs' exact times and the rows themselves have a say in a timing that has jumps or
   * gaps. That reads every line, so it is done once, at the end.
   */
  public Finished finished(LineTiming rough) {
    FastFax format = rough.format();
    Schedule schedule = new Schedule(format);
    if (lock.exactPilot()
        && Breaks.followsAnothersPreamble(
            upright.baseband(), rough, lock, carrier.heardSeconds())) {
      return new Finished(rough, OptionalDouble.of(runs.get(0).firstSeconds()));
    }
    if (runs.size() == rough.last().slot().field() - rough.first().slot().field() + 1
        && rough.lines().size() == runs.stream().mapToInt(Run::count).sum()
        && rough.last().slot().cycle()
            == schedule.pulseCycle(Layout.FIELDS + 1) - format.lineCycles()
        && rough.lines().stream().allMatch(line -> Breaks.isInStep(rough, rough.first(), line))) {
      return new Finished(rough, OptionalDouble.empty());
    }
    Landmarks marks = (rough.inverted() ? upright.mirrored() : upright).at(rough.pilotHz());
    SyncTemplate template = new SyncTemplate(format.sideband(), format.geometry());
    List<Run> parts = runs.stream().flatMap(run -> atSlips(run, template, marks).stream()).toList();
    RowLikeness likeness = new RowLikeness(marks, format, parts);
    Numbering numbering =
        Numbering.matched(
            clues(parts, marks, format.lineCycles()),
            format,
            marks.pilotHz(),
            lock.exactPilot(),
            likeness);
    LineTiming timing = timing(format, marks, numbering, rough.heightKnown());
    OptionalDouble broken =
        new Breaks(marks.baseband(), timing, numbering.heard(), likeness).firstSeconds();
    return new Finished(timing, broken.isPresent() ? broken : leftOverSeconds(timing));
  }

  /**
   * Parts a run where its syncs step by a few cycles or less. The tracker follows such a step, but
   * whole lines may have gone with it.
   */
  private List<Run> atSlips(Run run, SyncTemplate template, Landmarks marks) {
    List<Integer> found = new ArrayList<>();
    List<Double> late = new ArrayList<>();
    for (int k = 0; k < run.count(); k++) {
      double seconds = run.seconds()[k];
      Optional<Sync> sync = template.findNear(marks.baseband(), seconds, marks.tuningAt(seconds));
      if (sync.isPresent()) {
        found.add(k);
        late.add((sync.get().seconds() - k * lineSeconds) * marks.pilotHz());
      }
    }
    double[] steps =
        IntStream.range(1, late.size())
            .mapToDouble(i -> Math.abs(late.get(i) - late.get(i - 1)))
            .toArray();
    double limit = LEAST_SLIP_CYCLES + OVER_JITTER * Stats.median(steps);
    List<Run> parts = new ArrayList<>();
    double from = run.firstSeconds();
    for (int i = 0; i < steps.length && found.size() > run.count() / 2; i++) {
      if (steps[i] > limit) {
        run.between(from, run.seconds()[found.get(i) + 1]).ifPresent(parts::add);
        from = run.seconds()[found.get(i + 1)];
      }
    }
    run.between(from, Double.POSITIVE_INFINITY).ifPresent(parts::add);
    return parts.isEmpty() ? List.of(run) : parts;
  }

  /**
   * When the colour bars start, if they follow much fainter lines. Those are another station's,
   * seen through the preamble.
   */
  public OptionalDouble barsAfterFaintLines() {
    double strength = 0;
    int lines = 0;
    for (Run run : runs) {
      if (strength * run.count() < FAINT * run.strength() * lines
          && Math.abs(run.count() - Layout.BAR_LINES) <= 1
          && upright.pulseBefore(run.firstSeconds()) == Schedule.BARS) {
        return OptionalDouble.of(run.firstSeconds());
      }
      strength += run.strength();
      lines += run.count();
    }
    return OptionalDouble.empty();
  }

  /** When the last line starts whose syncs are about as strong as the others'. */
  public double clearUntilSeconds() {
    return runs.stream().filter(this::isClear).mapToDouble(Run::lastSeconds).max().orElse(0);
  }

  private boolean isClear(Run run) {
    return run.strength() / run.count()
        > FAINT
            * runs.stream().mapToDouble(Run::strength).sum()
            / runs.stream().mapToInt(Run::count).sum();
  }

  /**
   * When the lines start for which a timing has no place at its end, if they could be a picture.
   */
  private OptionalDouble leftOverSeconds(LineTiming timing) {
    List<Run> left =
        runs.stream()
            .filter(run -> run.firstSeconds() > timing.last().seconds() && isClear(run))
            .toList();
    return left.stream().mapToInt(Run::count).sum() > Layout.BAR_LINES
        ? OptionalDouble.of(left.get(0).firstSeconds())
        : OptionalDouble.empty();
  }
}
