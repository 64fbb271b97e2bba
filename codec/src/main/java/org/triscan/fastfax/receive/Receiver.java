package org.triscan.fastfax.receive;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.multipath.Acquisition;
import org.triscan.fastfax.receive.multipath.Equalized;
import org.triscan.fastfax.receive.multipath.Equalizer;
import org.triscan.fastfax.receive.multipath.Grid;
import org.triscan.fastfax.receive.path.SyncError;
import org.triscan.fastfax.receive.track.LineFinder;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.signal.Vis;

/**
 * Receives the transmission at a lock. It is first taken to have come by a flat path, which is
 * quick and follows drift and lost samples. If that finds no lines, or leaves a pattern in the
 * syncs, the equalizer gets it, and the one that explains the syncs better is read.
 */
final class Receiver {
  /** Above this, on the scale of the carrier's power, the syncs are not there. */
  private static final double WORST_MISFIT = 1.5;

  /** With neither start tone nor header, other signals' rhythms must be kept out too. */
  private static final double WORST_UNANNOUNCED_MISFIT = 0.4;

  /**
   * The error in the syncs beyond which a flat path gives no picture: if it is an echo's, and if it
   * is noise.
   */
  private static final double WORST_PATTERN = 0.5;

  private static final double WORST_NOISE = 6;

  /** The start tone, and the header as far as its parameters at half speed. */
  private static final int PARAMETERS_CYCLES = Layout.START_TONE + 8000;

  private final Baseband baseband;
  private final Lock lock;
  private final FastFaxOptions options;
  private final Receiving receiving;
  private OptionalDouble endSeconds = OptionalDouble.empty();
  private boolean drowned;

  Receiver(Baseband baseband, Lock lock, FastFaxOptions options, Receiving receiving) {
    this.baseband = baseband;
    this.lock = lock;
    this.options = options;
    this.receiving = receiving;
  }

  /** Where the lines that were found end, whether or not they made a picture. */
  OptionalDouble endSeconds() {
    return endSeconds;
  }

  /** Takes the time by which lines must have begun. */
  Optional<Reception> receive(double limitSeconds) {
    Optional<Reception> found = best(limitSeconds);
    if (found.isEmpty() && drowned) {
      receiving.seen().accept(new Sign("Fast Fax, with echoes that could not be undone", true));
    }
    return found;
  }

  private Optional<Reception> best(double limitSeconds) {
    LineFinder usual = new LineFinder(baseband, lock, Optional.empty());
    Optional<Transmission> asUsual = find(usual, limitSeconds);
    HeaderReader.Result header =
        asUsual
            .map(Transmission::header)
            .filter(read -> read.parameters().isPresent())
            .or(() -> headerAlone(usual))
            .orElse(new HeaderReader.Result(Optional.empty(), false, false));
    header
        .parameters()
        .flatMap(HeaderParameters::problem)
        .ifPresent(
            why ->
                receiving
                    .seen()
                    .accept(new Sign("a Fast Fax header that cannot be followed: " + why, false)));
    Optional<FastFax> unusual =
        header.format().filter(format -> !format.geometry().equals(Geometry.USUAL));
    Optional<Transmission> transmission =
        unusual.isEmpty() ? asUsual : find(new LineFinder(baseband, lock, unusual), limitSeconds);
    Optional<Readout> flat = transmission.flatMap(Transmission::follow);
    transmission.ifPresent(found -> endSeconds = OptionalDouble.of(found.endSeconds()));
    Optional<SyncError> error = flat.map(readout -> SyncError.of(readout.envelope()));

    Supplier<Optional<Reception>> asFlat =
        () ->
            flat.filter(
                    readout ->
                        error.orElseThrow().power()
                            < (error.get().patterned() ? WORST_PATTERN : WORST_NOISE))
                .filter(this::isAboveItsEchoes)
                .flatMap(readout -> transmission.orElseThrow().read(readout, receiving.denoise()));
    // The equalizer knows only the usual geometry.
    if (unusual.isPresent()) {
      return asFlat.get();
    }
    boolean suspect =
        error.isEmpty()
            || error.get().patterned()
            || error.get().power() > WORST_MISFIT
            || mayBeMisnumbered(flat.orElseThrow());
    Optional<Reception> plain = suspect ? Optional.empty() : asFlat.get();
    if (plain.isPresent()) {
      return plain;
    }
    Optional<Readout> equalized = equalize(limitSeconds).filter(this::isAboveItsEchoes);
    if (equalized.isEmpty() || (flat.isPresent() && isBetter(flat.get(), equalized.get()))) {
      plain = suspect ? asFlat.get() : plain;
      if (plain.isPresent() || equalized.isEmpty()) {
        return plain;
      }
    }
    endSeconds = OptionalDouble.of(equalized.get().placement().endSeconds());
    return Optional.of(
        equalized.get().read(options, receiving.denoise(), receiving.workers()).reception());
  }

  /**
   * A transmission that fails this is passed over whole, so that its last lines are not taken for
   * another.
   */
  private boolean isAboveItsEchoes(Readout readout) {
    if (!readout.isDrowned()) {
      return true;
    }
    drowned |= lock.exactPilot();
    endSeconds =
        OptionalDouble.of(Math.max(endSeconds.orElse(0), readout.placement().endSeconds()));
    return false;
  }

  private Optional<Transmission> find(LineFinder finder, double limitSeconds) {
    return finder
        .find(limitSeconds)
        .map(
            lines -> new Transmission(baseband, lock, lines, finder.offsets(), options, receiving));
  }

  /** After a start tone the header can be read without lines, which it may be needed to find. */
  private Optional<HeaderReader.Result> headerAlone(LineFinder finder) {
    return Stream.of(false, true)
        .filter(inverted -> lock.exactPilot())
        .map(
            inverted ->
                HeaderReader.read(
                    baseband,
                    finder.offsets(),
                    new Baseband.Tuning(lock.pilotHz(), 0, inverted),
                    lock.seconds() + Vis.SECONDS + PARAMETERS_CYCLES / lock.pilotHz(),
                    UnaryOperator.identity()))
        .filter(read -> read.parameters().isPresent())
        .findFirst();
  }

  /**
   * With one sideband and lines that fit evenly into a field pulse, the pulse can pass for lines.
   */
  private static boolean mayBeMisnumbered(Readout flat) {
    return !flat.placement().complete() && flat.format().sideband() != Sideband.DSB;
  }

  /** A flat path's few lines may be those of a moment when one ray was gone. */
  private static boolean isBetter(Readout flat, Readout equalized) {
    return (flat.placement().complete() || !equalized.placement().complete())
        && flat.placement().rows() > 0.8 * equalized.placement().rows()
        && SyncError.of(flat.envelope()).power() < equalized.equalized().orElseThrow().misfit() / 2;
  }

  private Optional<Readout> equalize(double limitSeconds) {
    Acquisition acquisition = new Acquisition(baseband, lock);
    Optional<Acquisition.Found> found = acquisition.find(limitSeconds);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    HeaderReader.Result header = found.get().header();
    if (header.format().filter(format -> !format.geometry().equals(Geometry.USUAL)).isPresent()) {
      return Optional.empty();
    }
    Grid grid = found.get().grid();
    Optional<Equalized> best =
        Equalizer.run(
            baseband,
            grid,
            header.sent() || grid.format().sideband() != Sideband.DSB,
            options.cancelTones(),
            receiving.workers());
    if (best.isEmpty()
        || !(best.get().misfit()
            < (lock.exactPilot() || header.sent() ? WORST_MISFIT : WORST_UNANNOUNCED_MISFIT))) {
      return Optional.empty();
    }
    if (header.worth() < HeaderReader.WHOLE) {
      HeaderReader.Result again =
          acquisition.header(
              best.get().grid(), best.get().inverseFilter().orElse(UnaryOperator.identity()));
      header = again.worth() > header.worth() || !header.sent() ? again : header;
      Optional<FastFax> late =
          header
              .format()
              .filter(
                  format ->
                      !format.equals(grid.format())
                          && new Schedule(format).cycles() == new Schedule(grid.format()).cycles());
      if (late.isPresent()) {
        Optional<Equalized> announced =
            Equalizer.run(
                baseband,
                best.get().grid().with(late.get()),
                true,
                options.cancelTones(),
                receiving.workers());
        best = announced.isPresent() ? announced : best;
      }
    }
    return best.get().isCredible(header.format().isPresent())
        ? Optional.of(readout(best.get(), header))
        : Optional.empty();
  }

  private Readout readout(Equalized equalized, HeaderReader.Result header) {
    Grid grid = equalized.grid();
    FastFax format = grid.format();
    Schedule schedule = new Schedule(format);
    int first = Math.max(grid.firstCycle(), schedule.pulseCycle(1));
    boolean complete =
        grid.firstCycle() <= schedule.slot(1, 1).cycle()
            && grid.endCycle() >= schedule.cycles() - 2 * format.lineCycles();
    double carrierHz =
        baseband.carrierHz()
            + grid.offsetsHz().at(grid.seconds((grid.firstCycle() + grid.endCycle()) / 2.0));
    Readout.Placement placement =
        new Readout.Placement(
            lock.exactPilot() ? lock.seconds() : Math.max(0, grid.seconds(grid.firstCycle())),
            grid.zeroSeconds(),
            grid.seconds(grid.endCycle()),
            grid.pilotHz(),
            carrierHz,
            Math.max(0, grid.endCycle() - first) / format.lineCycles(),
            complete);
    return new Readout(
        format,
        header,
        placement,
        equalized.envelope(),
        equalized.profile(),
        Optional.of(equalized));
  }
}
