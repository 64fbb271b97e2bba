package org.triscan.fastfax.receive;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.path.Envelope;
import org.triscan.fastfax.receive.path.Interference;
import org.triscan.fastfax.receive.path.PathModel;
import org.triscan.fastfax.receive.read.Quality;
import org.triscan.fastfax.receive.track.LineFinder;
import org.triscan.fastfax.receive.track.LineTracker;
import org.triscan.fastfax.receive.track.Numbering;
import org.triscan.fastfax.receive.track.Sync;
import org.triscan.fastfax.receive.track.SyncTemplate;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;

/**
 * Receives one transmission sync by sync, from its first lines to its end, taking its path to be
 * flat.
 */
final class Transmission {
  private static final int PREVIEW_LINES = 32;

  private final Baseband baseband;
  private final Lock lock;
  private final LineFinder.Lines found;
  private final LineTracker tracker;
  private final HeaderReader.Result header;
  private final Optional<FastFax> announced;
  private final FastFaxOptions options;
  private final Receiving receiving;
  private List<Numbering.Placed> placed = List.of();

  Transmission(
      Baseband baseband,
      Lock lock,
      LineFinder.Lines found,
      Curve offsetsHz,
      FastFaxOptions options,
      Receiving receiving) {
    this.baseband = baseband;
    this.lock = lock;
    this.options = options;
    this.receiving = receiving;
    header =
        HeaderReader.read(
            baseband, offsetsHz, found.tuning(), found.first().seconds(), UnaryOperator.identity());
    int lineCycles = found.template().geometry().lineCycles(found.lumaCycles(), found.color());
    announced =
        header
            .format()
            .filter(
                format ->
                    format.geometry().equals(found.template().geometry())
                        && Math.abs(
                                format.lineCycles()
                                        / format.pilotHz()
                                        * found.tuning().pilotHz()
                                        / lineCycles
                                    - 1)
                            < 0.02);
    this.found =
        announced
            .map(
                format ->
                    new LineFinder.Lines(
                        new SyncTemplate(format.sideband(), format.geometry()),
                        new Baseband.Tuning(
                            found.tuning().pilotHz() * format.lineCycles() / lineCycles,
                            found.tuning().offsetHz(),
                            found.tuning().inverted()),
                        format.lumaCycles(),
                        format.color(),
                        found.first(),
                        found.score()))
            .orElse(found);
    tracker = new LineTracker(baseband, this.found);
  }

  HeaderReader.Result header() {
    return header;
  }

  /** Where the last line that was read ends. */
  double endSeconds() {
    return tracker.lines().isEmpty() ? found.first().seconds() : tracker.endSeconds();
  }

  /** Follows the lines to their end. */
  Optional<Readout> follow() {
    double dueEnd = Double.MAX_VALUE;
    while (endSeconds() < dueEnd && tracker.advance()) {
      int count = tracker.lines().size();
      LineTracker.Line line = tracker.lines().get(count - 1);
      if (line.pulse() != LineTracker.NO_PULSE && numbering().lastField() == Layout.FIELDS) {
        dueEnd = dueEnd(line);
      }
      if (count % PREVIEW_LINES == 0) {
        receiving
            .preview()
            .ifPresent(
                preview ->
                    lay(false)
                        .flatMap(partial -> read(partial, false))
                        .ifPresent(partial -> preview.accept(partial.picture())));
      }
    }
    return tracker.lines().isEmpty() ? Optional.empty() : lay(tracker.stoppedCleanly());
  }

  /** Knowing where the last field ends spares a live recording the wait for more. */
  private double dueEnd(LineTracker.Line firstOfLastField) {
    int lineCycles = found.template().geometry().lineCycles(found.lumaCycles(), found.color());
    OptionalInt lines =
        announced
            .map(format -> OptionalInt.of(format.height() / Layout.FIELDS))
            .orElseGet(() -> numbering().linesPerField(false));
    return lines.isEmpty()
        ? Double.MAX_VALUE
        : firstOfLastField.seconds()
            + (Schedule.lines(Layout.FIELDS, lines.getAsInt(), found.color()) - 0.5)
                * lineCycles
                / tracker.pilotHz();
  }

  private Numbering numbering() {
    return new Numbering(
        tracker.lines(),
        found.template().geometry().lineCycles(found.lumaCycles(), found.color()),
        tracker.pilotHz(),
        found.color(),
        found.template().geometry());
  }

  private Optional<Readout> lay(boolean stoppedCleanly) {
    Numbering numbering = numbering();
    FastFax format = announced.orElseGet(() -> measuredFormat(numbering, stoppedCleanly));
    Schedule schedule = new Schedule(format);
    placed = numbering.place(schedule, stoppedCleanly);
    long rows = placed.stream().filter(line -> line.slot().field() != Schedule.BARS).count();
    if (rows < 3 || 4L * format.lumaCycles() * format.height() > 2L * FastFax.MAX_PIXELS) {
      return Optional.empty();
    }
    List<PathModel> models = PathModel.of(placed, format, tracker.pilotHz());
    Envelope envelope = Envelope.of(baseband, format, models, found.tuning().inverted());
    if (options.cancelTones() && format.sideband() == Sideband.DSB) {
      Interference.cancel(envelope);
    }

    Schedule.Slot first = placed.get(0).slot();
    Schedule.Slot last = placed.get(placed.size() - 1).slot();
    boolean complete =
        first.cycle() <= schedule.slot(1, 1).cycle()
            && last.field() == Layout.FIELDS
            && last.index() >= schedule.lines(Layout.FIELDS) - 2;
    double startSeconds =
        lock.exactPilot() ? lock.seconds() : Math.max(0, placed.get(0).line().seconds());
    PathModel middle = models.get(models.size() / 2);
    double carrierHz =
        baseband.carrierHz()
            + middle.offsetHz(middle.seconds((middle.firstCycle() + middle.lastCycle()) / 2));
    Readout.Placement placement =
        new Readout.Placement(
            startSeconds,
            models.get(0).seconds(0),
            endSeconds(),
            models.get(0).pilotHz(),
            carrierHz,
            rows,
            complete);
    return Optional.of(
        new Readout(
            format, header, placement, envelope, PathModel.profile(models), Optional.empty()));
  }

  /** The picture of the lines followed, if it is one. */
  Optional<Reception> read(Readout readout, boolean denoise) {
    Readout.Read read = readout.read(options, denoise, receiving.workers());
    boolean credible =
        announced.isPresent()
            || isCredible(readout.format(), read.quality(), read.reception().measured());
    return credible ? Optional.of(read.reception()) : Optional.empty();
  }

  /**
   * A voice has a carrier and regular pulses too. But its pulses wander, and between them its
   * carrier does not hold.
   */
  private boolean isCredible(FastFax format, Quality quality, Measurements measured) {
    double[] bends =
        IntStream.range(2, placed.size())
            .filter(
                i ->
                    placed.get(i).slot().cycle() - placed.get(i - 2).slot().cycle()
                        == 2 * format.lineCycles())
            .mapToDouble(
                i ->
                    Math.abs(
                            placed.get(i).line().seconds()
                                - 2 * placed.get(i - 1).line().seconds()
                                + placed.get(i - 2).line().seconds())
                        * format.pilotHz())
            .toArray();
    long whole =
        placed.stream()
            .filter(
                line ->
                    !quality
                        .lost()[
                        line.slot().cycle()
                            + found.template().geometry().syncGroup()
                            + format.lumaCycles() / 2])
            .count();
    boolean steady =
        bends.length >= Math.max(8, 0.6 * placed.size())
            && Stats.median(bends) < 0.15
            && whole > 0.7 * placed.size();
    double expected =
        (placed.get(placed.size() - 1).slot().cycle() - placed.get(0).slot().cycle())
            / (double) format.lineCycles();
    // A chord can mimic all of that for a moment, but not the colour IDs' alternation or many lines
    // on end.
    double ids =
        Stats.median(
            placed, line -> line.line().chromaId() * ((line.slot().row() & 1) == 0 ? 1 : -1));
    return steady
        && measured.snrDb() > -1
        && placed.size() > 0.3 * expected
        && (format.color()
            ? ids > 0.5
            : placed.size() >= Layout.BAR_LINES + 2 && placed.size() > 0.8 * expected);
  }

  private FastFax measuredFormat(Numbering numbering, boolean stoppedCleanly) {
    int trackedCycles = found.template().geometry().lineCycles(found.lumaCycles(), found.color());
    List<Sync> syncs = tracker.lines().stream().flatMap(line -> line.syncs().stream()).toList();
    int lumaCycles =
        lock.exactPilot()
            ? found.lumaCycles()
            : LineFinder.lumaCyclesFor(
                trackedCycles * (1 + Stats.median(syncs, Sync::stretch)),
                found.color(),
                0.001 + 0.03 / Math.sqrt(syncs.size()));
    double pilotHz =
        tracker.pilotHz()
            * found.template().geometry().lineCycles(lumaCycles, found.color())
            / trackedCycles;
    int width = 4 * lumaCycles;
    // Without a whole field the height is unknown, and the usual 3:2 is the best guess.
    int lines =
        numbering
            .linesPerField(stoppedCleanly)
            .orElse(Math.max(numbering.leastLinesPerField(), 2 * (width / 9)));
    return MeasuredFormat.of(
        pilotHz, lumaCycles, lines, found.color(), found.template().sideband());
  }
}
