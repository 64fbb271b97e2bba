package org.triscan.fastfax.receive.track;

import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;

/**
 * Reads what the signal says of a line's place: the field pulse before it, its colour ID, and the
 * pad after it.
 */
record Landmarks(
    Baseband baseband,
    Geometry geometry,
    Rhythm rhythm,
    double pilotHz,
    boolean inverted,
    Curve offsetsHz) {
  static final int NO_PULSE = -1;

  /** The lines whose colour IDs are read; more add nothing. */
  private static final int ID_LINES = 12;

  /** What a run's landmarks say. */
  Numbering.Clues of(Run run, int lineCycles) {
    double parity = 0;
    for (int k = 0; k < Math.min(run.count(), ID_LINES) && rhythm.color(); k++) {
      parity +=
          (k % 2 == 0 ? 1 : -1)
              * Floats.clamp(
                  chromaId(
                      run.seconds()[k] + rhythm.second() / rhythm.period() * lineCycles / pilotHz),
                  -1,
                  1)
              / ID_LINES;
    }
    double padLevel =
        mean(read(run.lastSeconds() + lineCycles / pilotHz, geometry.pad()), 0, geometry.pad())
            .abs();
    return new Numbering.Clues(
        run,
        pulseBefore(run.firstSeconds()),
        parity,
        padLevel > 0.5 * carrierLevel(run.lastSeconds()));
  }

  private double carrierLevel(double lineSeconds) {
    return mean(read(lineSeconds, geometry.syncGroup()), geometry.pad(), geometry.hSync()).abs()
        / Layout.SYNC_LEVEL;
  }

  /** A field pulse has the pilot in all three slots, and its number in their levels. */
  int pulseBefore(double lineSeconds) {
    Block pulse = read(lineSeconds - geometry.vSync() / pilotHz, geometry.vSync());
    double unit = carrierLevel(lineSeconds);
    float[] levels = new float[Layout.FIELDS];
    int part = geometry.slot() / 2;
    for (int at = 0; at < geometry.vSync(); at += part) {
      double level = mean(pulse, at, part).abs() / unit;
      if (!(level > 0.9 && level < 2 * Layout.SYNC_LEVEL)
          || tone(pulse, at, part, 1).abs() + tone(pulse, at, part, -1).abs() < 0.4 * unit) {
        return NO_PULSE;
      }
      levels[at / geometry.slot()] += (float) level;
    }
    int highest = Floats.argMax(levels, 0, levels.length);
    double others = (levels[0] + levels[1] + levels[2] - levels[highest]) / 2;
    return levels[highest] > 1.2 * others ? highest + 1 : Schedule.BARS;
  }

  /** About +1 on an even row and −1 on an odd one. */
  private double chromaId(double syncSeconds) {
    int half = geometry.idHalf();
    Block porch = read(syncSeconds - 2 * half / pilotHz, 2 * half + geometry.syncGroup());
    Complex carrier =
        mean(porch, 2 * half + geometry.pad(), geometry.hSync()).times(1 / Layout.SYNC_LEVEL);
    return carrier.power() > 0
        ? mean(porch, 0, half).minus(mean(porch, half, half)).over(carrier).im() / 2
        : 0;
  }

  /**
   * The pilot's power in a line's first sync on one side of the carrier, less that of the noise
   * beside it.
   */
  double pilotPower(double lineSeconds, int side) {
    Block sync = read(lineSeconds + geometry.pad() / pilotHz, geometry.hSync());
    double beside = 2.0 / geometry.hSync();
    return tone(sync, 0, geometry.hSync(), side).power()
        - (tone(sync, 0, geometry.hSync(), side - beside).power()
                + tone(sync, 0, geometry.hSync(), side + beside).power())
            / 2;
  }

  Block read(double seconds, int cycles) {
    return baseband.read(seconds, cycles, tuningAt(seconds));
  }

  Baseband.Tuning tuningAt(double seconds) {
    return new Baseband.Tuning(pilotHz, offsetsHz.at(seconds), inverted);
  }

  Landmarks mirrored() {
    return new Landmarks(baseband, geometry, rhythm, pilotHz, !inverted, offsetsHz);
  }

  Landmarks at(double otherPilotHz) {
    return new Landmarks(baseband, geometry, rhythm, otherPilotHz, inverted, offsetsHz);
  }

  private static Complex tone(Block block, int cycle, int cycles, double pilots) {
    Block part = block.slice(cycle * Baseband.PER_CYCLE, cycles * Baseband.PER_CYCLE);
    Mixer.rotate(part, 0, -pilots / Baseband.PER_CYCLE);
    return Blocks.mean(part);
  }

  private static Complex mean(Block block, int cycle, int cycles) {
    return Blocks.mean(block, cycle * Baseband.PER_CYCLE, (cycle + cycles) * Baseband.PER_CYCLE);
  }
}
