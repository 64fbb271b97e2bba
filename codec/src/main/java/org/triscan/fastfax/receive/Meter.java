package org.triscan.fastfax.receive;

import static org.triscan.fastfax.Layout.TICKS;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.Waveform;
import org.triscan.fastfax.receive.path.Envelope;
import org.triscan.fastfax.receive.path.Placement;
import org.triscan.fastfax.receive.path.Quality;
import org.triscan.fastfax.receive.read.Bars;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reading;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;

/** Measures a received transmission against the specification. */
final class Meter {
  private final Envelope envelope;
  private final FastFax format;
  private final Quality quality;
  private final double noiseGain;
  private final Schedule schedule;
  private final List<Schedule.Slot> whole = new ArrayList<>();

  Meter(Envelope envelope, Quality quality, double noiseGain) {
    this.noiseGain = noiseGain;
    this.envelope = envelope;
    this.quality = quality;
    format = envelope.format();
    schedule = new Schedule(format);
    for (int field = Schedule.BARS; field <= Layout.FIELDS; field++) {
      schedule.slots(field).stream()
          .filter(slot -> !quality.lost()[slot.cycle() + format.geometry().syncGroup() / 2])
          .forEach(whole::add);
    }
  }

  Measurements measure(
      Placement placement, double startSeconds, Bars bars, double snrDb, boolean flat) {
    double pilotHz = placement.pilotHz();
    Block line = meanLine();
    double idle = Floats.mean(line.re(), TICKS, 3 * TICKS);
    int from = (format.geometry().pad() + 1) * TICKS;
    int to = (format.geometry().pad() + format.geometry().hSync() - 1) * TICKS;
    double pilot = 0;
    for (int i = from; i < to; i++) {
      pilot += 2 * line.im()[i] * Trig.sin((i + 0.5) / TICKS) / (to - from);
    }
    List<Reading> readings = new ArrayList<>();
    readings.add(new Reading("pilot", "Hz", pilotHz, format.pilotHz(), format.pilotHz() * 2e-4));
    double lineMs = 1000.0 * format.lineCycles() / format.pilotHz();
    readings.add(
        new Reading(
            "line period", "ms", lineMs * format.pilotHz() / pilotHz, lineMs, lineMs * 2e-4));
    // An equalizer makes the syncs fit, so they say nothing of how they were sent.
    if (flat && format.sideband() == Sideband.DSB) {
      readings.add(
          new Reading(
              "sync level",
              "× carrier",
              Floats.mean(line.re(), from, to) / idle,
              Layout.SYNC_LEVEL,
              0.15));
    }
    if (flat) {
      readings.add(new Reading("pilot level", "× carrier", pilot, 1, 0.05));
    }
    if (bars.lines() >= 4) {
      readings.add(new Reading("bars luma", "%", 100 * bars.lumaGain(), 100, 3));
      readings.add(new Reading("bars chroma", "%", 100 * bars.chromaGain(), 100, 3));
    }
    return new Measurements(
        startSeconds,
        placement.endSeconds(),
        snrDb,
        (pilotHz / format.pilotHz() - 1) * 1e6,
        placement.offsetHz(),
        readings,
        timeline(schedule, placement.zeroSeconds(), pilotHz),
        trace(pilotHz));
  }

  private static Timeline timeline(Schedule schedule, double zeroSeconds, double pilotHz) {
    return seconds -> schedule.at((seconds - zeroSeconds) * pilotHz);
  }

  /** Q's variance is half the channel's noise, whatever the sidebands. */
  double snrDb() {
    double power = 0;
    int count = 0;
    for (int i = 0; i < whole.size(); i += 7) {
      power += line(whole.get(i)).meanPower();
      count++;
    }
    double noise = 2 * quality.usualNoise() / noiseGain;
    return Stats.db(Math.max(1e-3, power / Math.max(1, count) - noise) / (noise + 1e-9));
  }

  private Block line(Schedule.Slot slot) {
    Block line = envelope.rest().slice(slot.cycle() * TICKS, format.lineCycles() * TICKS);
    Block fixed = Waveform.line(format, slot.row());
    Floats.addScaled(line.re(), fixed.re(), 1, line.length());
    Floats.addScaled(line.im(), fixed.im(), 1, line.length());
    return line;
  }

  private Block meanLine() {
    Block sum = Block.allocate(format.geometry().syncGroup() * TICKS, true);
    Block fixed = Waveform.line(format, 0);
    fixed.copyTo(0, sum, 0, sum.length());
    for (Schedule.Slot slot : whole) {
      Block sync = envelope.rest().slice(slot.cycle() * TICKS, sum.length());
      Floats.addScaled(sum.re(), sync.re(), 1f / whole.size(), sum.length());
      Floats.addScaled(sum.im(), sync.im(), 1f / whole.size(), sum.length());
    }
    return sum;
  }

  private Trace trace(double pilotHz) {
    Block line = line(whole.isEmpty() ? schedule.slot(1, 0) : whole.get(whole.size() * 3 / 20));
    return new Trace(
        "× carrier",
        format.lineCycles() / pilotHz,
        List.of("I", "Q"),
        List.of(line.re(), line.im()));
  }
}
