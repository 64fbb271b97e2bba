package org.triscan.fastfax.receive;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.path.Envelope;
import org.triscan.fastfax.receive.path.Equalized;
import org.triscan.fastfax.receive.path.Equalizer;
import org.triscan.fastfax.receive.path.Grid;
import org.triscan.fastfax.receive.path.Interference;
import org.triscan.fastfax.receive.path.PathModel;
import org.triscan.fastfax.receive.path.SyncError;
import org.triscan.fastfax.receive.path.SyncMarks;
import org.triscan.fastfax.receive.track.CarrierTrack;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.picture.Picture;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;

/**
 * Makes the picture of a timing. Its path is first taken to be flat, which is quick and repairs
 * nothing. If that leaves a pattern in the syncs, the equalizer gets it too, and the one that
 * explains the syncs better is read.
 */
record Receiver(
    Baseband baseband,
    Lock lock,
    LineTiming timing,
    CarrierTrack carrier,
    HeaderReader.Result header,
    FastFaxOptions options,
    Receiving receiving) {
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
  private static final int LEAST_ROWS = 3;

  /** A flat path, with the syncs that it was fitted to and what it leaves in them. */
  private record Flat(Readout readout, List<SyncMarks.Mark> marks, SyncError error) {}

  /** The picture so far, as a flat path gives it. */
  Optional<Picture> preview() {
    return flat().flatMap(flat -> read(flat, false)).map(Reception::picture);
  }

  Optional<Reception> receive() {
    Optional<Flat> flat = flat();
    Supplier<Optional<Reception>> asFlat =
        () ->
            flat.filter(
                    fit ->
                        fit.error().power()
                                < (fit.error().patterned() ? WORST_PATTERN : WORST_NOISE)
                            && !fit.readout().isDrowned())
                .flatMap(fit -> read(fit, receiving.denoise()));
    boolean enough =
        flat.filter(
                fit ->
                    !fit.error().patterned()
                        && fit.error().power() < WORST_MISFIT
                        && fit.readout().placement().rows() > 0.8 * rows())
            .isPresent();

    Optional<Reception> plain = enough ? asFlat.get() : Optional.empty();
    if (plain.isPresent()) {
      return plain;
    }
    Optional<Readout> equalized = equalize();

    Optional<Readout> usable = equalized.filter(readout -> !readout.isDrowned());
    if (!enough && (usable.isEmpty() || (flat.isPresent() && isBetter(flat.get(), usable.get())))) {
      plain = asFlat.get();
    }
    Optional<Reception> best =
        plain.or(
            () ->
                usable.map(
                    readout ->
                        readout
                            .read(options, receiving.denoise(), receiving.workers())
                            .reception()));
    if (best.isEmpty()
        && lock.exactPilot()
        && Stream.concat(flat.map(Flat::readout).stream(), equalized.stream())
            .anyMatch(Readout::isDrowned)) {
      receiving.seen().accept(new Sign("Fast Fax, with echoes that could not be undone", true));
    }
    return best;
  }

  /** A flat path's few lines may be those of a moment when one ray was gone. */
  private static boolean isBetter(Flat flat, Readout equalized) {
    Readout.Placement placement = flat.readout().placement();
    return (placement.complete() || !equalized.placement().complete())
        && placement.rows() > 0.8 * equalized.placement().rows()
        && flat.error().power() < equalized.equalized().orElseThrow().misfit() / 2;
  }

  private Optional<Flat> flat() {
    FastFax format = timing.format();
    List<SyncMarks.Mark> marks = SyncMarks.of(baseband, timing);
    long rows =
        marks.stream()
            .map(SyncMarks.Mark::slot)
            .filter(slot -> slot.field() != Schedule.BARS)
            .distinct()
            .count();
    if (rows < LEAST_ROWS) {
      return Optional.empty();
    }
    List<PathModel> models = PathModel.of(marks, format, timing.pilotHz());
    Envelope envelope = Envelope.of(baseband, format, models, timing.inverted());
    if (options.cancelTones() && format.sideband() == Sideband.DSB) {
      Interference.cancel(envelope);
    }
    PathModel middle = models.get(models.size() / 2);
    Schedule.Slot first = marks.get(0).slot();
    int end = marks.get(marks.size() - 1).slot().cycle() + format.lineCycles();
    Readout.Placement placement =
        new Readout.Placement(
            startSeconds(models.get(0).seconds(first.cycle())),
            models.get(0).seconds(0),
            models.get(models.size() - 1).seconds(end),
            models.get(0).pilotHz(),
            baseband.carrierHz()
                + middle.offsetHz(middle.seconds((middle.firstCycle() + middle.lastCycle()) / 2)),
            rows,
            isComplete(first.cycle(), end));
    return Optional.of(
        new Flat(
            new Readout(
                format, header, placement, envelope, PathModel.profile(models), Optional.empty()),
            marks,
            SyncError.of(envelope)));
  }

  private double startSeconds(double firstLineSeconds) {
    return lock.exactPilot() ? lock.seconds() : Math.max(0, firstLineSeconds);
  }

  private boolean isComplete(int firstCycle, int endCycle) {
    Schedule schedule = new Schedule(timing.format());
    return firstCycle <= schedule.slot(1, 1).cycle()
        && endCycle >= schedule.cycles() - 2 * timing.format().lineCycles();
  }

  private long rows() {
    return timing.lines().stream().filter(line -> line.slot().field() != Schedule.BARS).count();
  }

  private Optional<Reception> read(Flat flat, boolean denoise) {
    Readout.Read read = flat.readout().read(options, denoise, receiving.workers());
    return flat.readout().announced() || isCredible(flat, read)
        ? Optional.of(read.reception())
        : Optional.empty();
  }

  /**
   * A voice has a carrier and regular pulses too. But its pulses wander, and between them its
   * carrier does not hold.
   */
  private boolean isCredible(Flat flat, Readout.Read read) {
    FastFax format = timing.format();
    List<SyncMarks.Mark> lines =
        flat.marks().stream().filter(mark -> mark.cycle() == mark.slot().cycle()).toList();
    double[] bends =
        IntStream.range(2, lines.size())
            .filter(i -> lines.get(i).cycle() - lines.get(i - 2).cycle() == 2 * format.lineCycles())
            .mapToDouble(
                i ->
                    Math.abs(
                            lines.get(i).sync().seconds()
                                - 2 * lines.get(i - 1).sync().seconds()
                                + lines.get(i - 2).sync().seconds())
                        * format.pilotHz())
            .toArray();
    long whole =
        lines.stream()
            .filter(
                line ->
                    !read.quality()
                        .lost()[
                        line.cycle() + format.geometry().syncGroup() + format.lumaCycles() / 2])
            .count();
    boolean steady =
        bends.length >= Math.max(8, 0.6 * lines.size())
            && Stats.median(bends) < 0.15
            && whole > 0.7 * lines.size();
    double expected =
        (timing.last().slot().cycle() - timing.first().slot().cycle())
            / (double) format.lineCycles();
    // A chord can match all of that briefly, so require alternating colour IDs, or many lines on
    // end.
    return steady
        && read.reception().measured().snrDb() > -1
        && lines.size() > 0.3 * expected
        && (format.color()
            ? Stats.median(lines, line -> idError(flat.readout().envelope(), line.slot())) < 0.5
            : lines.size() >= Layout.BAR_LINES + 2 && lines.size() > 0.8 * expected);
  }

  /** 0 if a line has the colour ID of its row, and 1 if it has none. */
  private static double idError(Envelope envelope, Schedule.Slot slot) {
    Geometry geometry = envelope.format().geometry();
    int half = geometry.idHalf() * Layout.TICKS;
    int middle =
        (slot.cycle() + geometry.chromaSyncCycle(envelope.format().lumaCycles())) * Layout.TICKS
            - half;
    float[] rest = envelope.rest().im();
    return (Floats.mean(rest, middle, middle + half) - Floats.mean(rest, middle - half, middle))
        / ((slot.row() & 1) == 0 ? 2 : -2);
  }

  private Optional<Readout> equalize() {
    // The equalizer knows only the usual geometry.
    if (!timing.format().geometry().equals(Geometry.USUAL)
        || rows() < LEAST_ROWS
        || timing.lines().size() < Layout.BAR_LINES) {
      return Optional.empty();
    }
    Grid grid = Grid.of(timing, carrier.straightHz(timing.endSeconds()));
    Optional<Equalized> best =
        Equalizer.run(
                baseband,
                grid,
                header.received().isPresent() || grid.format().sideband() != Sideband.DSB,
                options.cancelTones(),
                receiving.workers())
            .filter(
                found ->
                    found.misfit()
                        < (lock.exactPilot() || header.sent()
                            ? WORST_MISFIT
                            : WORST_UNANNOUNCED_MISFIT));
    if (best.isEmpty()) {
      return Optional.empty();
    }
    HeaderReader.Result read = headerThrough(best.get());
    Equalized equalized =
        read.format()
            .filter(
                format ->
                    !format.equals(grid.format())
                        && new Schedule(format).cycles() == new Schedule(grid.format()).cycles())
            .flatMap(
                format ->
                    Equalizer.run(
                        baseband,
                        best.get().grid().with(format),
                        true,
                        options.cancelTones(),
                        receiving.workers()))
            .orElse(best.get());
    return equalized.isCredible(read.format().isPresent())
        ? Optional.of(readout(equalized, read))
        : Optional.empty();
  }

  /** A header that the echoes spoilt may be whole once they are undone. */
  private HeaderReader.Result headerThrough(Equalized path) {
    if (header.worth() == HeaderReader.WHOLE) {
      return header;
    }
    Grid grid = path.grid();
    HeaderReader.Result again =
        HeaderReader.read(
            baseband,
            grid.offsetsHz(),
            new Baseband.Tuning(grid.pilotHz(), 0, grid.inverted()),
            grid.seconds(Geometry.USUAL.fieldPulse()),
            path.inverseFilter().orElse(UnaryOperator.identity()));
    return again.worth() > header.worth() || !header.sent() ? again : header;
  }

  private Readout readout(Equalized equalized, HeaderReader.Result read) {
    Grid grid = equalized.grid();
    Readout.Placement placement =
        new Readout.Placement(
            startSeconds(grid.seconds(grid.firstCycle())),
            grid.seconds(0),
            grid.seconds(grid.endCycle()),
            grid.pilotHz(),
            baseband.carrierHz()
                + grid.offsetsHz().at(grid.seconds((grid.firstCycle() + grid.endCycle()) / 2.0)),
            rows(),
            isComplete(grid.firstCycle(), grid.endCycle()));
    return new Readout(
        grid.format(),
        read,
        placement,
        equalized.envelope(),
        equalized.profile(),
        Optional.of(equalized));
  }
}
