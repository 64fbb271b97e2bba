package org.triscan.tv.receive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reading;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.acquire.Station;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.receive.track.LockedFrame;
import org.triscan.tv.rf.RfSystem;

/** Measures received frames against their standard. */
record TvMeter(
    TvMode mode,
    Optional<Station.Radio> radio,
    OptionalDouble fmCarrierHz,
    double whiteGain,
    double originSeconds,
    double rateHz) {
  private static final double IN_STEP_LINES = 0.3;

  /** The variance that noise adds for each hertz of video, in units of white. */
  double noiseDensity(Frame frame) {
    double bandHz = Math.min(rateHz, mode.raster().rateHz()) / 2 * 0.92;
    return frame.locked().noise()
        / radio.map(found -> Math.min(bandHz, found.filter().topHz())).orElse(bandHz);
  }

  double seconds(Frame frame, double lines) {
    return originSeconds + (frame.locked().start() + lines * frame.locked().period()) / rateHz;
  }

  Measurements measure(Frame first, Frame last) {
    Raster raster = mode.raster();
    Frame best = last.locked().validRows() > first.locked().validRows() ? last : first;
    LockedFrame locked = best.locked();
    double lineHz = rateHz / locked.period();
    double nominalHz =
        TvModes.ALL.stream()
            .filter(standard -> standard.name().equals(mode.name()))
            .findFirst()
            .orElse(mode)
            .raster()
            .lineHz();
    double subcarrierHz =
        mode.color().subcarrierHz() * lineHz / raster.lineHz() + best.bursts().offsetHz();
    List<Reading> readings = new ArrayList<>();
    readings.add(new Reading("line rate", "Hz", lineHz, nominalHz, nominalHz * 2e-4));
    readings.add(
        new Reading(
            "sync width",
            "µs",
            locked.syncWidth() / raster.samples(1),
            raster.timing().syncEnd() / raster.samples(1),
            0.2));
    if (best.bursts().present()) {
      readings.add(
          new Reading(
              "subcarrier",
              "Hz",
              subcarrierHz,
              mode.color().subcarrierHz(),
              mode.color().subcarrierHz() * 2e-4));
      readings.add(new Reading("burst level", "%", 100 * best.bursts().gain(), 100, 10));
    }
    double syncLevel = locked.blanking() - locked.white() / whiteGain * raster.levels().sync();
    if (radio.isEmpty() && fmCarrierHz.isEmpty()) {
      double nominalMv = 1000 * raster.levels().whiteVolts() * raster.levels().sync();
      // Files have any gain, so the sync is judged against the white that the burst and the picture
      // show.
      readings.add(
          new Reading("sync depth", "mV", nominalMv / whiteGain, nominalMv, 0.05 * nominalMv));
    } else if (radio.isPresent() && mode.rf().boosted()) {
      double zeroVolts = -locked.blanking() / locked.white() * raster.levels().whiteVolts();
      readings.add(
          new Reading(
              "carrier zero",
              "V",
              zeroVolts,
              zeroVolts > 0.85 ? RfSystem.FULL_VOLTS : RfSystem.REDUCED_VOLTS,
              0.03));
    } else if (radio.isPresent() && mode.rf().carrier().sync() > 0) {
      readings.add(
          new Reading(
              "white carrier",
              "% of sync",
              100 * (locked.blanking() + locked.white()) / syncLevel,
              100 * mode.rf().carrier().white(),
              3));
    }
    int row =
        IntStream.range(0, raster.height())
            .map(y -> (y + raster.height() * 3 / 10) % raster.height())
            .filter(best::valid)
            .findFirst()
            .orElse(0);
    float[] millivolts =
        Arrays.copyOfRange(
            locked.rows()[row], Raster.MARGIN - 12, Raster.MARGIN + raster.lineSamples());
    Floats.scale(millivolts, (float) (1000 * raster.levels().whiteVolts()), millivolts.length);
    return new Measurements(
        Math.max(0, seconds(first, 0)),
        seconds(last, raster.lines()),
        snrDb(best),
        (lineHz / nominalHz - 1) * 1e6,
        radio.map(found -> found.vision().carrierHz()).orElse(fmCarrierHz.orElse(subcarrierHz)),
        readings,
        timeline(raster, seconds(first, 0), lineHz),
        new Trace(
            "mV",
            millivolts.length / raster.rateHz(),
            List.of("video"),
            List.of(millivolts),
            radio.isEmpty() && fmCarrierHz.isEmpty()
                ? OptionalDouble.of(1000 * raster.levels().whiteVolts() / locked.white())
                : OptionalDouble.empty()));
  }

  private double snrDb(Frame frame) {
    LockedFrame locked = frame.locked();
    if (radio.isPresent()) {
      double density =
          2 * locked.noise() * Stats.square(locked.white()) / radio.get().filter().noiseHz();
      double power = radio.get().vision().power();
      return Stats.db(
          Math.max(0.01 * power, power - density * radio.get().vision().spectrum().rateHz())
              / (density * mode.channel().widthHz() + 1e-12 * power));
    }
    double power =
        Stats.mean(
            IntStream.range(0, locked.rows().length)
                .filter(y -> y % 16 == 0 && frame.valid(y))
                .mapToDouble(y -> Block.real(locked.rows()[y]).meanPower())
                .toArray());
    power *=
        (double) mode.raster().heldSamples()
            / mode.raster().lineSamples()
            * mode.raster().height()
            / mode.raster().lines();
    return Stats.db(
        Math.max(1e-3, power - locked.noise()) / (noiseDensity(frame) * mode.videoHz() + 1e-12));
  }

  private static Timeline timeline(Raster raster, double zeroSeconds, double lineHz) {
    return seconds -> {
      double lines = (seconds - zeroSeconds) * lineHz;
      if (lines < 0) {
        return Timeline.Place.of("before the first frame");
      }
      int line = (int) ((long) lines % raster.lines());
      return new Timeline.Place(
          (int) (lines / raster.lines()),
          raster.fieldOf(line) + 1,
          line,
          raster.rowOf(line),
          raster.part(line, (lines - Math.floor(lines)) * raster.lineSamples()));
    };
  }

  /**
   * How many whole frames a dropout took between two that came. The signal's rhythm runs on through
   * a dropout; where it does not, another signal has begun, and nothing is missing.
   */
  int framesMissed(Frame before, Frame after) {
    double lines = (after.locked().start() - before.locked().start()) / before.locked().period();
    int frames = (int) Math.round(lines / mode.raster().lines());
    boolean inStep = Math.abs(lines - (double) frames * mode.raster().lines()) < IN_STEP_LINES;
    return inStep || !(before.isWhole() || after.isWhole()) ? Math.max(0, frames - 1) : 0;
  }
}
