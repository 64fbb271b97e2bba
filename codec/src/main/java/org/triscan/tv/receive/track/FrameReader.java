package org.triscan.tv.receive.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.Tape;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.raster.Raster;

/**
 * Cuts video into frames. It checks the vertical sync in every frame, and keeps counting lines
 * where that is broken.
 */
public final class FrameReader {
  /** A signal that gives no frame for this long has ended. */
  public static final double GIVE_UP_SECONDS = 0.3;

  private static final int BRIDGED_LINES = 14;

  /** Syncs that move by this share of a line, and stay there, have jumped. */
  private static final double JUMP_SHARE = 0.022;

  /** A tape's heads change over within this many lines of a field's end. */
  private static final int HEAD_SWITCH_LINES = 14;

  /** The broad pulses place a field to within so many lines. */
  private static final double FIELD_SLACK_LINES = 2.6;

  /**
   * More than fields in the wrong order give, which is four broad pulses of five, or five of six.
   */
  private static final double SURE_MATCH = 0.9;

  /** One of three vertical syncs, roughly. */
  private static final double LEAST_MATCH = 0.2;

  /** A line is lost if its sync's place is this much rougher than that of every so many others. */
  private static final double ROAR = 30;

  private static final int ROUGHNESS_EVERY = 16;

  private final Tape video;
  private final Recycler recycler;
  private final Raster raster;
  private final int polarity;
  private final SyncTracker tracker;
  private final VerticalSync vertical;
  private final List<SyncTracker.Line> waiting = new ArrayList<>();
  private boolean started;
  private boolean afterLoss;

  public FrameReader(SampleSource source, RasterFinder.Found found, Recycler recycler) {
    this.recycler = recycler;
    video = new Tape(source);
    raster = found.raster();
    polarity = found.polarity();
    tracker =
        new SyncTracker(
            video,
            raster,
            polarity,
            found.seconds() * video.rateHz(),
            found.lineSeconds() * video.rateHz(),
            found.depth());
    vertical = new VerticalSync(raster);
  }

  /** The next frame that has any picture rows, or nothing if none comes for a while. */
  public Optional<RawFrame> next() {
    for (int passed = 0; passed < GIVE_UP_SECONDS * raster.lineHz(); ) {
      for (boolean more = true; more && waiting.size() < raster.lines(); ) {
        more = tracker.next().map(waiting::add).orElse(false);
      }
      if (waiting.isEmpty()) {
        return Optional.empty();
      }
      int first = 0;
      boolean placed = !afterLoss;
      Optional<Field> cutField = fieldOfWrongLength();
      List<SyncTracker.Line> before =
          waiting.subList(0, cutField.map(Field::end).orElse(waiting.size()));
      if (cutField.isPresent()) {
        first = vertical.best(before).line();
        placed = true;
      } else if (!started || afterLoss || vertical.match(waiting, 0) < SURE_MATCH) {

        // Lines after a loss say nothing of where those before it lie.
        List<SyncTracker.Line> unbroken =
            waiting.subList(
                0,
                IntStream.range(3, waiting.size() - 3)
                    .filter(k -> jumpsAt(waiting, k))
                    .findFirst()
                    .orElse(waiting.size()));
        List<SyncTracker.Line> evidence =
            vertical.best(unbroken).match() > LEAST_MATCH ? unbroken : waiting;
        VerticalSync.Placing best = vertical.best(evidence);
        first =
            !started || afterLoss || best.match() > vertical.match(evidence, 0) + 0.1
                ? best.line()
                : 0;
        placed |= best.match() > LEAST_MATCH;
      }
      int whole = Math.min(waiting.size(), raster.lines() - first);
      List<SyncTracker.Line> lines =
          waiting.subList(
              0,
              beforeLoss(
                  before.subList(0, Math.min(whole, before.size())),
                  first,
                  vertical.match(before, first) >= 0.8));
      afterLoss = lines.size() < whole;
      RawFrame frame =
          cut(
              lines.subList(0, lines.size() - (afterLoss ? 1 : 0)),
              first,
              started && (first > 0 || vertical.match(waiting, 0) < 0.8));
      if (cutField.isPresent()) {
        // Nothing tells where in the field the lines went, so none of its rows has a sure place.
        Arrays.fill(
            frame.present(),
            Math.min(raster.lines(), first + cutField.get().start()),
            raster.lines(),
            false);
      }
      passed += lines.size();
      lines.clear();
      started |= IntStream.range(0, raster.lines()).anyMatch(line -> frame.found()[line]);
      if (placed
          && IntStream.range(0, raster.height())
                  .filter(row -> frame.found()[raster.lineOf(row)])
                  .count()
              >= 4) {
        return Optional.of(frame);
      }
    }
    return Optional.empty();
  }

  /**
   * The waiting lines from the end of one vertical sync's broad pulses to the start of the next
   * sync.
   */
  private record Field(int start, int end) {}

  /**
   * The first field that is too long or too short, though its line syncs keep their step. Whole
   * lines were then lost or repeated.
   */
  private Optional<Field> fieldOfWrongLength() {

    int start =
        IntStream.range(0, Math.min(4, waiting.size()))
            .filter(k -> waiting.get(k).isBroad())
            .map(this::afterBroad)
            // Until it has found a sync the tracker may take any line for broad. Equalizing pulses
            // follow the true ones.
            .filter(
                k ->
                    k + 4 < waiting.size() && !waiting.get(k).found() && waiting.get(k + 4).found())
            .findFirst()
            .orElse(0);
    for (int k = start + 1; k + 3 < waiting.size(); k++) {
      if (verticalSyncAt(waiting, k)) {
        int next = afterBroad(waiting.get(k + 2).isBroad() ? k + 2 : k + 3);
        List<SyncTracker.Line> between = waiting.subList(start, k);
        // A field that ends much too early was rather broken off by another signal.
        if (start > 0
            && next - start > 0.7 * raster.lines() / raster.fields()
            && !isFieldLength(next - start)
            && between.stream().filter(line -> !line.found()).count() < BRIDGED_LINES / 2
            && IntStream.range(start + 3, k).noneMatch(line -> jumpsAt(waiting, line))) {
          return Optional.of(new Field(start, k));
        }
        start = next;
        k = next;
      }
    }
    return Optional.empty();
  }

  /**
   * Whether so many lines are whole fields, or one of another standard, which is then what the
   * signal has become.
   */
  private boolean isFieldLength(int lines) {
    return Math.abs(Math.IEEEremainder(lines, (double) raster.lines() / raster.fields()))
            < FIELD_SLACK_LINES
        || TvModes.ALL.stream()
            .map(TvMode::raster)
            .anyMatch(
                other ->
                    Math.abs(lines - (double) other.lines() / other.fields()) < FIELD_SLACK_LINES);
  }

  private int afterBroad(int line) {
    return IntStream.range(line, waiting.size())
        .filter(k -> !waiting.get(k).isBroad())
        .findFirst()
        .orElse(waiting.size());
  }

  /**
   * How many lines come before samples were lost. Nobody knows how many lines went with them, so
   * those after are placed afresh.
   */
  private int beforeLoss(List<SyncTracker.Line> lines, int first, boolean syncsInPlace) {
    for (int k = 3; k + 3 < lines.size(); k++) {
      int line = first + k;
      boolean atSwitch = raster.rowOf(line) < 0 || raster.rowOf(line + HEAD_SWITCH_LINES) < 0;
      boolean later = line > raster.lines() - 2 * HEAD_SWITCH_LINES;
      if ((!(atSwitch && (syncsInPlace || later)) && jumpsAt(lines, k))
          || (!atSwitch && verticalSyncAt(lines, k))) {
        return k;
      }
    }
    return lines.size();
  }

  /**
   * Whether equalizing pulses begin at a line, and broad ones follow. Within a picture they start
   * another signal, even if its line syncs fall in step.
   */
  private static boolean verticalSyncAt(List<SyncTracker.Line> lines, int k) {
    return lines.get(k - 1).found()
        && lines.subList(k, k + 2).stream().noneMatch(line -> line.found() || line.isBroad())
        && lines.subList(k + 2, k + 4).stream().anyMatch(SyncTracker.Line::isBroad);
  }

  private boolean jumpsAt(List<SyncTracker.Line> lines, int k) {
    double period = tracker.period();
    int before = k - 1;
    while (before > 0 && k - before < BRIDGED_LINES && !lines.get(before).found()) {
      before--;
    }
    if (before < k - 2) {
      // Across the vertical sync the flywheel has coasted, and the first sync after it shows the
      // jump.
      return lines.get(before).found()
          && lines.subList(k, k + 3).stream().allMatch(SyncTracker.Line::found)
          && Math.abs(
                  lines.get(k + 1).start() - lines.get(before).start() - (k + 1 - before) * period)
              > 3 * JUMP_SHARE * period;
    }
    return lines.get(k).found()
        && IntStream.range(0, 3)
            .allMatch(
                apart ->
                    Math.abs(
                            lines.get(k + apart).start()
                                - lines.get(k - 1 - apart).start()
                                - (2 * apart + 1) * period)
                        > JUMP_SHARE * period)
        && lines.subList(k - 3, k + 3).stream().filter(SyncTracker.Line::found).count() >= 5;
  }

  private RawFrame cut(List<SyncTracker.Line> lines, int first, boolean doubtful) {
    double period = tracker.period();
    long origin = (long) (lines.get(0).start() - period);
    Block samples =
        recycler.block((int) (lines.get(lines.size() - 1).start() + 1.5 * period - origin), false);
    video.read(origin, samples);
    Arrays.fill(samples.re(), samples.length(), samples.re().length, 0);
    video.release(origin + samples.length() - (long) (3 * period));
    if (polarity < 0) {
      samples.scale(-1);
    }
    double[] starts = new double[raster.lines()];
    boolean[] found = new boolean[raster.lines()];
    for (int line = 0; line < starts.length; line++) {
      int nearest = Floats.clamp(line - first, 0, lines.size() - 1);
      starts[line] = lines.get(nearest).start() - origin + (line - first - nearest) * period;
      found[line] =
          nearest == line - first && lines.get(nearest).found() && !raster.startsInPulses(line);
    }
    boolean[] present = new boolean[raster.lines()];
    for (int line = first; line < first + lines.size(); line++) {
      boolean recorded =
          origin + starts[line] > -period / 50
              && origin + starts[line] + period * raster.timing().activeEnd() / raster.lineSamples()
                  <= video.end() + 1;
      present[line] = recorded && (found[line] || (near(found, line, -1) && near(found, line, 1)));
    }
    double usual =
        Stats.median(
            IntStream.range(0, starts.length)
                .filter(line -> found[line] && line % ROUGHNESS_EVERY == 0)
                .mapToDouble(line -> roughness(samples, starts[line]))
                .toArray());
    // Silence, or in FM the roar of a receiver without a carrier.
    IntPredicate lost =
        line ->
            !found[line]
                && (isSilent(samples, starts[line])
                    || (usual > 0 && roughness(samples, starts[line]) > ROAR * usual));
    for (int row = 0; row < raster.height(); row++) {
      // A dropout takes the end of the line before the first missing sync too, and the start of the
      // last line without one.
      int line = raster.lineOf(row);
      int next = Math.min(line + 1, starts.length - 1);
      present[line] &=
          !(lost.test(line)
              || (raster.rowOf(next) >= 0 && lost.test(next))
              || (!found[line] && row >= raster.fields() && lost.test(line - 1)));
    }
    for (int k = 3; k + 3 < lines.size(); k++) {
      // Where the syncs jump, part of the line before is another's.
      present[first + k - 1] &= !jumpsAt(lines, k);
    }
    return new RawFrame(samples, origin, video.rateHz(), starts, found, present, doubtful);
  }

  /** Whether a line without a sync has no step from its picture to its blanking either. */
  private boolean isSilent(Block samples, double start) {
    int part = (int) (tracker.period() / 16);
    float[] line = samples.slice((int) start, 16 * part).re();
    double[] levels =
        IntStream.range(0, 16)
            .mapToDouble(k -> Floats.mean(line, k * part, (k + 1) * part))
            .toArray();
    return Stats.quantile(levels, 1) - Stats.quantile(levels, 0) < 0.3 * tracker.depth();
  }

  /** The variance where a line's sync should be. */
  private double roughness(Block samples, double start) {
    Block tip =
        samples.slice((int) (start + 0.015 * tracker.period()), (int) (0.03 * tracker.period()));
    return tip.meanPower() - Stats.square(Floats.mean(tip.re(), 0, tip.length()));
  }

  private static boolean near(boolean[] found, int line, int direction) {
    return IntStream.rangeClosed(1, BRIDGED_LINES)
        .map(k -> line + direction * k)
        .anyMatch(other -> other < 0 || other >= found.length || found[other]);
  }
}
