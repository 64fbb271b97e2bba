package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.fastfax.receive.track.Sync;
import org.triscan.fastfax.receive.track.SyncTemplate;

/** Measures each sync of a timing against its template, as a flat path would leave it. */
public final class SyncMarks {
  /** A sync, with its line and the cycle of the schedule at which its group starts. */
  public record Mark(Schedule.Slot slot, int cycle, Sync sync) {}

  private final Baseband baseband;
  private final LineTiming timing;

  /** By the surroundings that they were made for. */
  private final Map<List<Integer>, SyncTemplate> templates = new HashMap<>();

  private final Optional<Block> fixedParts;
  private final List<Mark> marks = new ArrayList<>();
  private double offsetHz;
  private double driftHzPerSecond;
  private double tunedSeconds;

  private SyncMarks(Baseband baseband, LineTiming timing) {
    this.baseband = baseband;
    this.timing = timing;
    fixedParts =
        Optional.of(timing.format())
            .filter(format -> format.sideband() == Sideband.SSB)
            .map(Waveform::schedule);
    fixedParts.ifPresent(ticks -> Floats.affine(ticks.re(), 1, -1, ticks.length()));
    tunedSeconds = timing.first().seconds();
    offsetHz = timing.offsetsHz().at(tunedSeconds);
  }

  /** The syncs that could be measured, in order. */
  public static List<Mark> of(Baseband baseband, LineTiming timing) {
    SyncMarks all = new SyncMarks(baseband, timing);
    FastFax format = timing.format();
    int second = format.geometry().chromaSyncCycle(format.lumaCycles());
    for (LineTiming.Line line : timing.lines()) {
      all.measure(line, 0);
      if (format.color()) {
        all.measure(line, second);
      }
    }
    return all.marks;
  }

  /**
   * Each line's first sync just where the timing has it, whatever is there. Its top gives the gain.
   */
  public static List<Mark> ruled(Baseband baseband, LineTiming timing) {
    Geometry geometry = timing.format().geometry();
    return timing.lines().stream()
        .map(
            line -> {
              double offsetHz = timing.offsetsHz().at(line.seconds());
              Block group =
                  baseband.read(
                      line.seconds(),
                      geometry.syncGroup(),
                      new Baseband.Tuning(timing.pilotHz(), offsetHz, false));
              Complex gain =
                  Blocks.mean(
                          group,
                          (geometry.pad() + 1) * Baseband.PER_CYCLE,
                          (geometry.pad() + geometry.hSync() - 1) * Baseband.PER_CYCLE)
                      .times(Complex.unit(offsetHz * geometry.syncGroup() / 2.0 / timing.pilotHz()))
                      .times(1 / Layout.SYNC_LEVEL);
              return new Mark(
                  line.slot(), line.slot().cycle(), new Sync(line.seconds(), gain, offsetHz, 0, 0));
            })
        .toList();
  }

  /** How many of the picture's lines have a mark. */
  public static long rows(List<Mark> marks) {
    return marks.stream()
        .map(Mark::slot)
        .filter(slot -> slot.field() != Schedule.BARS)
        .distinct()
        .count();
  }

  private void measure(LineTiming.Line line, int inLine) {
    int cycle = line.slot().cycle() + inLine;
    double seconds = dueSeconds(cycle, line.seconds() + inLine / timing.pilotHz());
    double pilotHz = timing.pilotHz();
    Baseband.Tuning rough = timing.tuningAt(seconds);
    double dueHz = offsetHz + driftHzPerSecond * (seconds - tunedSeconds);
    SyncTemplate template = template(line.slot(), inLine);
    Optional<Sync> found = template.findNear(baseband, seconds, rough.at(dueHz));
    if (found.isEmpty() && Math.abs(rough.offsetHz() - dueHz) > pilotHz / 200) {
      dueHz = rough.offsetHz();
      found = template.findNear(baseband, seconds, rough);
    }
    if (found.isPresent() && (marks.isEmpty() || found.get().seconds() > tunedSeconds)) {
      // A second-order loop on the carrier's frequency. It need only keep the syncs in view.
      double errorHz = Floats.clamp(found.get().offsetHz() - dueHz, -pilotHz / 100, pilotHz / 100);
      driftHzPerSecond += 0.007 * errorHz * pilotHz / Math.max(timing.format().lineCycles(), 300);
      offsetHz = dueHz + 0.12 * errorHz;
      tunedSeconds = found.get().seconds();
      marks.add(new Mark(line.slot(), cycle, found.get()));
    }
  }

  /**
   * The syncs before say more exactly than the timing where one is due, unless there has been a
   * jump.
   */
  private double dueSeconds(int cycle, double roughSeconds) {
    double due =
        Stats.median(
            marks.subList(Math.max(0, marks.size() - 5), marks.size()),
            mark -> mark.sync().seconds() + (cycle - mark.cycle()) / timing.pilotHz());
    return Math.abs(due - roughSeconds) * timing.pilotHz() < 1.5 ? due : roughSeconds;
  }

  /**
   * In SSB the other syncs and the field pulses reach into a sync's Q, and would pass for errors of
   * gain and phase.
   */
  private SyncTemplate template(Schedule.Slot slot, int inLine) {
    FastFax format = timing.format();
    if (fixedParts.isEmpty()) {
      return templates.computeIfAbsent(
          List.of(), key -> new SyncTemplate(format.sideband(), format.geometry()));
    }
    int context = SyncTemplate.CONTEXT_CYCLES;
    Schedule schedule = new Schedule(format);
    int cycle = slot.cycle() + inLine;
    int fromEnd =
        Math.min(
            cycle - schedule.slot(slot.field(), 0).cycle(),
            schedule.pulseCycle(slot.field() + 1) - cycle - format.geometry().syncGroup());
    return templates.computeIfAbsent(
        List.of(inLine, fromEnd < context ? cycle : -1),
        key ->
            new SyncTemplate(
                format.sideband(),
                format.geometry(),
                fixedParts
                    .get()
                    .slice(
                        (cycle - context) * Layout.TICKS,
                        (2 * context + format.geometry().syncGroup()) * Layout.TICKS)));
  }
}
