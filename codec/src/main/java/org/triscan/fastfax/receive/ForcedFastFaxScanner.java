package org.triscan.fastfax.receive;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.path.PathFit;
import org.triscan.fastfax.receive.path.PathModel;
import org.triscan.fastfax.receive.path.SyncMarks;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.fastfax.receive.track.RuledTiming;
import org.triscan.fastfax.receive.track.Sync;
import org.triscan.fastfax.receive.track.SyncStrength;
import org.triscan.radio.Radio;
import org.triscan.signal.Claim;
import org.triscan.signal.Forced;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Scanner;

/**
 * Reads one picture of the default variant, whose first line of colour bars begins at the signal's
 * start. Nothing is searched for but the carrier, and nothing is refused or repaired.
 */
public final class ForcedFastFaxScanner implements Scanner {
  private static final FastFax FORMAT = FastFax.DEFAULT;
  private static final double STEP_SECONDS = 2;
  private static final double MARGIN_SECONDS = 6;
  private final Radio radio;
  private final Cursor recording;
  private final Forced forced;
  private final FastFaxOptions options;
  private final Receiving receiving;
  private Optional<Tuned> tuned = Optional.empty();

  private record Tuned(Lock lock, Baseband baseband, SyncStrength strength) {}

  public ForcedFastFaxScanner(
      Radio radio, Forced forced, FastFaxOptions options, Receiving receiving) {
    this.radio = radio;
    this.forced = forced;
    this.options = options;
    this.receiving = receiving;
    recording = radio.narrowband().cursor(MARGIN_SECONDS, MARGIN_SECONDS);
  }

  @Override
  public double reachSeconds() {
    return recording.seconds() + STEP_SECONDS;
  }

  @Override
  public void passOver(Claim claim) {}

  @Override
  public Optional<Reception> step() {
    Tuned signal = tuned.orElseGet(this::tune);
    tuned = Optional.of(signal);
    double to = reachSeconds();
    long from = Math.round(recording.seconds() * recording.rateHz());
    int wanted = (int) (STEP_SECONDS * recording.rateHz());
    int available = recording.available(from, wanted);
    while (signal.strength().seconds(signal.strength().cycles()) < to) {
      signal.strength().advance();
    }
    recording.moveTo(to);
    if (available == wanted
        && to * signal.lock().pilotHz()
            < new Schedule(FORMAT).cycles() * (1 + 2 * RuledTiming.MAX_SLANT)) {
      return Optional.empty();
    }
    signal.baseband().close();
    recording.close();
    return read(
        signal,
        RuledTiming.of(
            signal.strength(),
            FORMAT,
            forced.slantPpm().isPresent() ? 0 : RuledTiming.MAX_SLANT,
            (from + available) / recording.rateHz()));
  }

  /** The carrier is the strongest line, by a margin: the picture changes sign from row to row. */
  private Tuned tune() {
    double rateHz = recording.rateHz();
    Spectrum spectrum =
        Spectrum.of(
            recording.read(0, (int) (2 * STEP_SECONDS * rateHz)),
            rateHz,
            Fft.sizeFor(rateHz / 100));
    double roughHz =
        spectrum.peakHz(
            recording.format().complex() ? -rateHz / 2 : FORMAT.pilotHz() / 10, rateHz / 2);
    double carrierHz =
        Spectrum.of(recording.read(0, (int) rateHz), rateHz, Fft.sizeFor(rateHz / 4))
            .peakHz(roughHz - 100, roughHz + 100);
    Lock lock =
        new Lock(
            0, carrierHz, FORMAT.pilotHz() * (1 + forced.slantPpm().orElse(0) / 1e6), false, 1);
    Baseband baseband = new Baseband(recording, 0, lock, false);
    return new Tuned(lock, baseband, new SyncStrength(baseband, lock, Geometry.USUAL));
  }

  private Optional<Reception> read(Tuned signal, LineTiming upright) {
    if (upright.lines().size() < 2) {
      return Optional.empty();
    }
    LineTiming mirrored =
        new LineTiming(FORMAT, upright.pilotHz(), true, upright.offsetsHz(), upright.lines(), true);
    return Stream.of(upright, mirrored)
        .map(timing -> PathFit.flat(signal.baseband(), timing, marks(signal, timing)))
        .max(
            Comparator.comparingDouble(
                fit -> fit.fixedParts().forNats() - fit.fixedParts().againstNats()))
        .map(
            fit ->
                new Report(signal.baseband(), signal.lock(), options, receiving)
                    .reception(fit, HeaderReader.Result.NONE, List.of(), Set.of(), 1))
        .map(got -> got.with(got.measured().shifted(radio.centreHz())));
  }

  /**
   * The syncs as measured, if most could be, and moved to any slant and shift that the user gave.
   */
  private List<SyncMarks.Mark> marks(Tuned signal, LineTiming timing) {
    List<SyncMarks.Mark> measured = SyncMarks.of(signal.baseband(), timing);
    List<SyncMarks.Mark> marks =
        measured.size() > timing.lines().size()
            ? measured
            : SyncMarks.ruled(signal.baseband(), timing);
    if (forced.slantPpm().isEmpty() && forced.shiftPixels().isEmpty()) {
      return marks;
    }
    double pilotHz =
        forced.slantPpm().isPresent()
            ? signal.lock().pilotHz()
            : PathModel.of(marks, FORMAT, timing.pilotHz()).get(0).pilotHz();
    double zeroSeconds =
        forced.shiftPixels().isPresent()
            ? -(timing.first().slot().cycle()
                    + forced.shiftPixels().getAsDouble() * FORMAT.lumaCycles() / FORMAT.width())
                / pilotHz
            : Stats.median(marks, mark -> mark.sync().seconds() - mark.cycle() / pilotHz);
    return marks.stream()
        .map(
            mark ->
                new SyncMarks.Mark(
                    mark.slot(),
                    mark.cycle(),
                    new Sync(
                        zeroSeconds + mark.cycle() / pilotHz,
                        mark.sync().gain(),
                        mark.sync().offsetHz(),
                        0,
                        mark.sync().score())))
        .toList();
  }
}
