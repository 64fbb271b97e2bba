package org.triscan.tv.receive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.signal.Dropout;
import org.triscan.signal.Marks;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.read.Concealer;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.receive.read.Streak;
import org.triscan.tv.receive.read.StreakFinder;

/**
 * Passes on a station's frames, with their dropouts concealed and listed. It is one frame ahead of
 * what it gives, and changes only that one, so no worker sees a row change.
 */
final class DropoutStage {
  private final Supplier<Optional<Frame>> frames;
  private final TvMeter meter;
  private final Raster raster;
  private final StreakFinder finder;
  private final Concealer concealer;
  private final Marks marks;
  private Optional<Frame> before = Optional.empty();
  private Optional<Frame> after = Optional.empty();

  /** A spoilt stretch of a frame, in lines from its start. */
  private record Stretch(double from, double to) {}

  DropoutStage(
      Supplier<Optional<Frame>> frames,
      TvMeter meter,
      StreakFinder finder,
      Concealer concealer,
      Marks marks) {
    this.frames = frames;
    this.meter = meter;
    this.finder = finder;
    this.concealer = concealer;
    this.marks = marks;
    raster = meter.mode().raster();
  }

  Optional<Frame> next() {
    Optional<Frame> current = before.isEmpty() ? frames.get() : after;
    after = current.isEmpty() ? current : frames.get();
    Optional<Frame> mended = current.map(this::mended);
    before = mended.or(() -> before);
    return mended;
  }

  private Frame mended(Frame frame) {
    List<Frame> beside = Stream.concat(before.stream(), after.stream()).toList();
    List<Streak> marked = marked(frame);
    concealer.conceal(frame, beside, marked);
    List<Streak> found = finder.in(frame, beside);
    concealer.conceal(frame, beside, found);
    Stream<Stretch> streaks =
        Stream.concat(marked.stream(), found.stream())
            .map(
                streak ->
                    new Stretch(
                        lines(streak.row(), streak.from()), lines(streak.row(), streak.to())));
    return frame.with(
        Stream.concat(
                lostFrames(frame).stream(),
                joined(Stream.concat(streaks, lostLines(frame))).stream()
                    .map(stretch -> dropout(frame, stretch)))
            .toList());
  }

  private double lines(int row, int sample) {
    return raster.lineOf(row) + (double) (sample - Raster.MARGIN) / raster.lineSamples();
  }

  /** What the file says is damaged, where that lies in the picture. */
  private List<Streak> marked(Frame frame) {
    double zero = meter.seconds(frame, 0);
    double lineSeconds = meter.seconds(frame, 1) - zero;
    List<Streak> streaks = new ArrayList<>();
    for (Marks.Mark mark : marks.before(meter.seconds(frame, raster.lines()))) {
      int line = (int) Math.floor((mark.startSeconds() + mark.seconds() / 2 - zero) / lineSeconds);
      double from =
          Raster.MARGIN
              + ((mark.startSeconds() - zero) / lineSeconds - line) * raster.lineSamples();
      int row = line < 0 ? -1 : raster.rowOf(line);
      if (row >= 0 && frame.valid(row)) {
        streaks.add(
            new Streak(
                row,
                Math.max(Raster.MARGIN, (int) from),
                (int)
                    Math.min(
                        Raster.MARGIN + raster.lineSamples() - 1,
                        from + 1 + mark.seconds() / lineSeconds * raster.lineSamples())));
      }
    }
    return streaks;
  }

  /**
   * The lines that lost their syncs too. Those before a capture's start or after its end are no
   * dropouts, and nor is the one in each field of a tape where its heads change over.
   */
  private Stream<Stretch> lostLines(Frame frame) {
    IntSummaryStatistics came =
        IntStream.range(0, raster.height())
            .filter(frame::valid)
            .map(raster::lineOf)
            .summaryStatistics();
    return IntStream.range(0, raster.height())
        .filter(row -> !frame.valid(row) && !finder.isAtHeadSwitch(frame, row))
        .map(raster::lineOf)
        .filter(
            line ->
                (before.isPresent() || line > came.getMin())
                    && (after.isPresent() || line < came.getMax()))
        .mapToObj(line -> new Stretch(line, line + 0.999));
  }

  private Optional<Dropout> lostFrames(Frame frame) {
    return before
        .filter(last -> meter.framesMissed(last, frame) > 0)
        .map(last -> meter.seconds(last, raster.lines()))
        .map(end -> new Dropout(1, 0, raster.height() - 1, end, meter.seconds(frame, 0) - end));
  }

  /** A dropout runs on through the blanking between two lines. */
  private List<Stretch> joined(Stream<Stretch> parts) {
    double blanking =
        1.3 - (raster.timing().activeEnd() - raster.timing().activeStart()) / raster.lineSamples();
    List<Stretch> all = new ArrayList<>();
    parts
        .sorted(Comparator.comparingDouble(Stretch::from))
        .forEachOrdered(
            part -> {
              Stretch last = all.isEmpty() ? part : all.get(all.size() - 1);
              if (!all.isEmpty() && part.from() - last.to() < blanking) {
                all.set(all.size() - 1, new Stretch(last.from(), Math.max(last.to(), part.to())));
              } else {
                all.add(part);
              }
            });
    return all;
  }

  private Dropout dropout(Frame frame, Stretch stretch) {
    int first = (int) stretch.from();
    int scale = meter.mode().height() / raster.height();
    double start = meter.seconds(frame, stretch.from());
    return new Dropout(
        raster.fieldOf(first) + 1,
        scale * raster.rowOf(first),
        scale * Math.max(raster.rowOf(first), raster.rowOf((int) stretch.to())),
        start,
        meter.seconds(frame, stretch.to()) - start);
  }
}
