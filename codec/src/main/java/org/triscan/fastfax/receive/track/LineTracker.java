package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;

/** Follows a transmission from sync to sync, through dropouts and lost samples, until it ends. */
public final class LineTracker {
  public static final int NO_PULSE = -1;

  private static final double GIVE_UP_SECONDS = 12;
  private static final int GIVE_UP_LINES = 30;

  /** A field pulse scores about two thirds of a sync. */
  private static final double POORER = 0.95;

  private static final int FALSE_START_LINES = 3;

  /**
   * A line as received, with at least one of its syncs.
   *
   * @param seconds where it starts
   * @param pulse the field that a pulse just before it announces, or {@link #NO_PULSE}
   * @param chromaId about +1 on an even row and −1 on an odd one; 0 if unknown
   */
  public record Line(
      double seconds, Optional<Sync> luma, Optional<Sync> chroma, int pulse, double chromaId) {
    public List<Sync> syncs() {
      return Stream.concat(luma.stream(), chroma.stream()).toList();
    }

    double score() {
      return luma.map(Sync::score).orElse(0.0) + chroma.map(Sync::score).orElse(0.0);
    }
  }

  private final Baseband baseband;
  private final SyncTemplate template;
  private final boolean color;
  private final Geometry geometry;
  private final int lineCycles;
  private final int chromaSyncCycle;
  private final List<Line> lines = new ArrayList<>();
  private Baseband.Tuning tuning;
  private double driftHzPerSecond;
  private double tunedSeconds;
  private int lastField = NO_PULSE;
  private double firstSeconds;

  public LineTracker(Baseband baseband, LineFinder.Lines found) {
    this.baseband = baseband;
    template = found.template();
    geometry = template.geometry();
    tuning = found.tuning();
    color = found.color();
    lineCycles = geometry.lineCycles(found.lumaCycles(), color);
    chromaSyncCycle = geometry.chromaSyncCycle(found.lumaCycles());
    tunedSeconds = found.first().seconds();
    firstSeconds = tunedSeconds - seconds(chromaSyncCycle + 2);
  }

  public List<Line> lines() {
    return lines;
  }

  public double pilotHz() {
    return tuning.pilotHz();
  }

  /** Finds the next line, and says whether this transmission had one. */
  public boolean advance() {
    Optional<Line> next = Optional.empty();
    double from = firstSeconds;
    if (!lines.isEmpty()) {
      double due = endSeconds();
      Optional<Line> direct = lineAt(due);
      next =
          direct
              .filter(line -> sure(line) && !isFieldPulse(line))
              .or(() -> lineAt(due + seconds(geometry.fieldPulse())).filter(this::sure))
              .or(() -> direct.filter(this::plausible));
      from = due - seconds(lineCycles - geometry.syncGroup());
    }
    // The more lines there have been, the longer it is worth waiting for the next.
    double limit =
        from
            + Math.min(
                Math.max(GIVE_UP_SECONDS, seconds(GIVE_UP_LINES * lineCycles)),
                seconds((6 + 4.0 * lines.size()) * lineCycles));
    for (double at = from;
        next.isEmpty() && at < limit && baseband.reaches(at + seconds(lineCycles));
        at += seconds(lineCycles)) {
      next = search(at);
    }
    if (next.isEmpty() || lines.size() > FastFax.MAX_SIDE + 2 * Layout.BAR_LINES) {
      return false;
    }
    Line line = next.get();
    boolean follows = !lines.isEmpty() && Math.abs(line.seconds() - endSeconds()) < seconds(2);
    int pulse = follows ? NO_PULSE : pulseBefore(line);
    // A few poor lines that the first good one is out of step with were none.
    if (!follows
        && pulseMayMislead()
        && lines.size() <= FALSE_START_LINES
        && lines.stream().allMatch(early -> early.score() < POORER * line.score())) {
      lines.clear();
    }
    // Fields only count up, so after a gap anything else belongs to the next transmission.
    boolean afterGap =
        !lines.isEmpty() && line.seconds() - endSeconds() > seconds(geometry.fieldPulse() + 2);
    if (afterGap && pulse != NO_PULSE && pulse <= Math.max(lastField, Schedule.BARS)) {
      return false;
    }
    lastField = pulse == NO_PULSE ? lastField : pulse;
    steer(line, follows);
    lines.add(new Line(line.seconds(), line.luma(), line.chroma(), pulse, chromaId(line)));
    return true;
  }

  /** Where the last line found ends. */
  public double endSeconds() {
    return lines.get(lines.size() - 1).seconds() + seconds(lineCycles);
  }

  /**
   * Whether the last line found ran to its end, so that the transmission stopped there and was not
   * cut.
   */
  public boolean stoppedCleanly() {
    Line last = lines.get(lines.size() - 1);
    double level =
        mean(baseband.read(endSeconds(), geometry.pad(), tuningAt(endSeconds())), 0, geometry.pad())
            .abs();
    return level > 0.5 * last.syncs().get(0).gain().abs();
  }

  private boolean sure(Line line) {
    return line.score() > (color ? 1.5 : 1) * template.convincing();
  }

  /**
   * A field pulse has the pilot too, so on Q alone, or beside a long sync, it passes for a poor
   * one.
   */
  private boolean isFieldPulse(Line line) {
    return pulseMayMislead()
        && line.score() < POORER * lines.get(lines.size() - 1).score()
        && lineAt(line.seconds() + seconds(geometry.fieldPulse()))
            .filter(after -> after.score() > line.score() && pulseBefore(after) != NO_PULSE)
            .isPresent();
  }

  private boolean pulseMayMislead() {
    return template.sideband() != Sideband.DSB || !geometry.equals(Geometry.USUAL);
  }

  /** A line that started there would take the next one's first sync for its own second. */
  private boolean isInFieldPulse(Sync sync, Baseband.Tuning now) {
    return pulseMayMislead()
        && template
            .findAll(
                baseband,
                sync.seconds() + seconds(2),
                geometry.fieldPulse() + geometry.syncGroup(),
                now)
            .stream()
            .anyMatch(
                after ->
                    POORER * after.score() > sync.score()
                        && pulseBefore(
                                new Line(
                                    after.seconds(),
                                    Optional.of(after),
                                    Optional.empty(),
                                    NO_PULSE,
                                    0))
                            != NO_PULSE);
  }

  /**
   * One sync alone may be the other kind, after lost samples; a weak pair in the right place is a
   * line in a fade.
   */
  private boolean plausible(Line line) {
    return line.syncs().size() == (color ? 2 : 1)
        || (line.luma().isPresent()
            && search(line.seconds() + seconds(2) - seconds(lineCycles / 2.0)).isEmpty());
  }

  private Optional<Line> lineAt(double seconds) {
    Baseband.Tuning now = tuningAt(seconds);
    Optional<Sync> luma = template.findNear(baseband, seconds, now);
    double chromaSeconds = luma.map(Sync::seconds).orElse(seconds) + seconds(chromaSyncCycle);
    Optional<Sync> chroma =
        color ? template.findNear(baseband, chromaSeconds, now) : Optional.empty();
    return luma.map(Sync::seconds)
        .or(() -> chroma.map(sync -> sync.seconds() - seconds(chromaSyncCycle)))
        .map(start -> new Line(start, luma, chroma, NO_PULSE, 0));
  }

  /**
   * The best whole line that starts within one line's time, with the carrier where it is due or
   * where it seems to be.
   */
  private Optional<Line> search(double seconds) {
    Baseband.Tuning due = tuningAt(seconds);
    for (int attempt = 0; attempt < 2; attempt++) {
      Baseband.Tuning tried =
          attempt == 0 ? due : due.at(baseband.strongestOffsetHz(seconds, 1000, due));
      if (attempt > 0 && Math.abs(tried.offsetHz() - due.offsetHz()) < tuning.pilotHz() / 200) {
        break;
      }
      for (Sync sync : template.findAll(baseband, seconds, lineCycles, tried)) {
        Optional<Sync> second =
            template.findNear(
                baseband, sync.seconds() + seconds(color ? chromaSyncCycle : lineCycles), tried);
        if (second.isPresent()
            && second.get().score() > template.convincing()
            && sync.score() > template.doubtful()
            && !isInFieldPulse(sync, tried)) {
          tuning = tried;
          tunedSeconds = seconds;
          return Optional.of(
              new Line(
                  sync.seconds(),
                  Optional.of(sync),
                  color ? second : Optional.empty(),
                  NO_PULSE,
                  0));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A second-order loop on the carrier's frequency, and a slow one on the clock. They need only
   * keep the syncs in view.
   */
  private void steer(Line line, boolean follows) {
    Baseband.Tuning due = tuningAt(line.seconds());
    double errorHz =
        Floats.clamp(
            Stats.median(line.syncs(), Sync::offsetHz) - due.offsetHz(),
            -due.pilotHz() / 100,
            due.pilotHz() / 100);
    double pilotHz = due.pilotHz();
    if (follows) {
      pilotHz *=
          1
              - 0.05
                  * Floats.clamp((line.seconds() - endSeconds()) * pilotHz, -0.1, 0.1)
                  / lineCycles;
    }
    driftHzPerSecond += 0.015 * errorHz / seconds(Math.max(lineCycles, 300));
    tuning = new Baseband.Tuning(pilotHz, due.offsetHz() + 0.2 * errorHz, due.inverted());
    tunedSeconds = line.seconds();
  }

  private Baseband.Tuning tuningAt(double seconds) {
    return tuning.at(tuning.offsetHz() + driftHzPerSecond * (seconds - tunedSeconds));
  }

  /** A field pulse has the pilot in all three slots, and its number in their levels. */
  private int pulseBefore(Line line) {
    int cycles = Layout.FIELDS * geometry.slot();
    double start = line.seconds() - seconds(cycles);
    Block pulse = baseband.read(start, cycles, tuningAt(start));
    Block pilot = pulse.slice(0, pulse.length());
    Mixer.rotate(pilot, 0, -1.0 / SyncTemplate.PER_CYCLE);
    double unit = line.syncs().get(0).gain().abs();
    float[] levels = new float[Layout.FIELDS];
    int part = geometry.slot() / 2;
    for (int at = 0; at < cycles; at += geometry.slot()) {
      double level = (mean(pulse, at, part).abs() + mean(pulse, at + part, part).abs()) / 2 / unit;
      if (level < 1.2
          || mean(pilot, at, part).abs() + mean(pilot, at + part, part).abs() < 0.5 * unit) {
        return NO_PULSE;
      }
      levels[at / geometry.slot()] = (float) level;
    }
    int highest = Floats.argMax(levels, 0, levels.length);
    double others = (levels[0] + levels[1] + levels[2] - levels[highest]) / 2;
    return levels[highest] > 1.2 * others ? highest + 1 : Schedule.BARS;
  }

  private double chromaId(Line line) {
    if (line.chroma().isEmpty()) {
      return 0;
    }
    int half = geometry.idHalf();
    double start = line.chroma().get().seconds() - seconds(2 * half);
    Block porch = baseband.read(start, 2 * half + geometry.syncGroup(), tuningAt(start));
    Complex carrier =
        mean(porch, 2 * half + geometry.pad(), geometry.hSync()).times(1 / Layout.SYNC_LEVEL);
    return mean(porch, 0, half).minus(mean(porch, half, half)).over(carrier).im() / 2;
  }

  private static Complex mean(Block block, int cycle, int cycles) {
    return Blocks.mean(
        block, cycle * SyncTemplate.PER_CYCLE, (cycle + cycles) * SyncTemplate.PER_CYCLE);
  }

  private double seconds(double cycles) {
    return cycles / tuning.pilotHz();
  }
}
