package org.triscan.fastfax.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.HeaderModem;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.path.Envelope;
import org.triscan.fastfax.receive.path.Interference;
import org.triscan.fastfax.receive.path.PathModel;
import org.triscan.fastfax.receive.picture.Assembler;
import org.triscan.fastfax.receive.picture.Bars;
import org.triscan.fastfax.receive.picture.Detector;
import org.triscan.fastfax.receive.picture.Quality;
import org.triscan.fastfax.receive.sync.LineFinder;
import org.triscan.fastfax.receive.sync.LineTracker;
import org.triscan.fastfax.receive.sync.Lock;
import org.triscan.fastfax.receive.sync.Numbering;
import org.triscan.fastfax.receive.sync.Sync;
import org.triscan.fastfax.receive.sync.SyncTemplate;
import org.triscan.picture.Picture;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;

/** Receives one transmission, from its first lines to its end. */
final class Transmission {
  private static final int PREVIEW_LINES = 32;

  /**
   * The clocks of the paper's table and the ends of the range, which a measured clock is taken for
   * if it is near.
   */
  private static final double[] USUAL_CLOCKS_KHZ = {
    40, 38, 32, 30, 25, 20, 15, 13.5, 12, 9.6, 4.8, 48, 96
  };

  private final Baseband baseband;
  private final Lock lock;
  private final LineFinder.Lines found;
  private final LineTracker tracker;
  private final Optional<HeaderModem.Received> header;
  private final Optional<FastFax> announced;
  private final FastFaxOptions options;
  private final Receiving receiving;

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
    header = HeaderReader.read(baseband, offsetsHz, found.tuning(), found.first().seconds());
    int lineCycles = Layout.lineCycles(found.lumaCycles(), found.color());
    announced =
        header
            .flatMap(HeaderModem.Received::parameters)
            .flatMap(HeaderParameters::parse)
            .filter(
                format ->
                    Math.abs(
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
                        new SyncTemplate(format.sideband()),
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

  /** Where the last line that was read ends. */
  double endSeconds() {
    return tracker.lines().isEmpty() ? found.first().seconds() : tracker.endSeconds();
  }

  Optional<Reception> receive() {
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
                    decode(false, false).ifPresent(partial -> preview.accept(partial.picture())));
      }
    }
    return tracker.lines().isEmpty()
        ? Optional.empty()
        : decode(tracker.stoppedCleanly(), receiving.denoise());
  }

  /** Knowing where the last field ends spares a live recording the wait for more. */
  private double dueEnd(LineTracker.Line firstOfLastField) {
    int lineCycles = Layout.lineCycles(found.lumaCycles(), found.color());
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
        Layout.lineCycles(found.lumaCycles(), found.color()),
        tracker.pilotHz(),
        found.color());
  }

  private Optional<Reception> decode(boolean stoppedCleanly, boolean denoise) {
    Numbering numbering = numbering();
    FastFax format = announced.orElseGet(() -> measuredFormat(numbering, stoppedCleanly));
    Schedule schedule = new Schedule(format);
    List<Numbering.Placed> placed = numbering.place(schedule, stoppedCleanly);
    long rows = placed.stream().filter(line -> line.slot().field() != Schedule.BARS).count();
    if (rows < 3 || 4L * format.lumaCycles() * format.height() > 2L * FastFax.MAX_PIXELS) {
      return Optional.empty();
    }
    List<PathModel> models = PathModel.of(placed, format, tracker.pilotHz());
    Envelope envelope = Envelope.of(baseband, format, models, found.tuning().inverted());
    if (options.cancelTones() && format.sideband() == Sideband.DSB) {
      Interference.cancel(envelope);
    }
    Detector detector = new Detector(envelope, options);
    Block detected = detector.detect();
    Quality quality = Quality.of(envelope, detected);
    Bars bars = Bars.measure(format, detected.im(), quality);
    Picture picture =
        new Assembler(format, detector, detected.im(), quality, denoise)
            .picture(bars, receiving.workers());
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
    Measurements measured =
        new Meter(envelope, quality, detector.noiseGain())
            .measure(models, bars, startSeconds, endSeconds(), carrierHz);
    if (header.isEmpty() && !isCredible(placed, format, quality, measured)) {
      return Optional.empty();
    }
    Header fields =
        HeaderParameters.of(format)
            .with(header.flatMap(HeaderModem.Received::text).orElse(Header.EMPTY));
    return Optional.of(
        new Reception(
            format,
            picture.turned(format.portrait() ? -1 : 0),
            fields,
            complete,
            quality.dropouts(envelope),
            measured,
            warnings(complete, rows, format),
            header.isPresent() ? List.of("data header") : List.of()));
  }

  /**
   * A voice has a carrier and regular pulses too. But its pulses wander, and between them its
   * carrier does not hold.
   */
  private boolean isCredible(
      List<Numbering.Placed> placed, FastFax format, Quality quality, Measurements measured) {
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
                        .lost()[line.slot().cycle() + Layout.SYNC_GROUP + format.lumaCycles() / 2])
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

  private List<String> warnings(boolean complete, long rows, FastFax format) {
    List<String> out = new ArrayList<>();
    if (!complete) {
      out.add(
          "the transmission is cut short: "
              + Math.min(rows, format.height())
              + " of "
              + format.height()
              + " rows came, and the rest are filled in");
    }
    if (header.isPresent() && announced.isEmpty()) {
      out.add(
          "the data header's parameters are damaged or unusable, so the geometry is measured from the syncs");
    }
    if (header.isPresent() && header.get().text().isEmpty()) {
      out.add("the data header's text failed its CRC and is left out");
    }
    return out;
  }

  private FastFax measuredFormat(Numbering numbering, boolean stoppedCleanly) {
    int trackedCycles = Layout.lineCycles(found.lumaCycles(), found.color());
    List<Sync> syncs = tracker.lines().stream().flatMap(line -> line.syncs().stream()).toList();
    int lumaCycles =
        lock.exactPilot()
            ? found.lumaCycles()
            : LineFinder.lumaCyclesFor(
                trackedCycles * (1 + Stats.median(syncs, Sync::stretch)),
                found.color(),
                0.001 + 0.03 / Math.sqrt(syncs.size()));
    double clockHz =
        nominalClockHz(
            tracker.pilotHz()
                * Layout.TICKS
                * Layout.lineCycles(lumaCycles, found.color())
                / trackedCycles);
    int width = 4 * lumaCycles;
    // Without a whole field the height is unknown, and the usual 3:2 is the best guess.
    int lines =
        numbering
            .linesPerField(stoppedCleanly)
            .orElse(Math.max(numbering.leastLinesPerField(), 2 * (width / 9)));
    return new FastFax(
        clockHz,
        width,
        Layout.FIELDS * lines,
        lumaCycles,
        found.color(),
        false,
        found.template().sideband(),
        FastFax.videoFor(clockHz / 4));
  }

  private static double nominalClockHz(double measuredHz) {
    for (double kHz : USUAL_CLOCKS_KHZ) {
      if (Math.abs(measuredHz / (1000 * kHz) - 1) < 0.003) {
        return 1000 * kHz;
      }
    }
    return 100 * Math.rint(measuredHz / 100);
  }
}
