package org.triscan.wefax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;

/**
 * Where a chart's lines lie in its video, in samples.
 *
 * @param start a cell of its start tone, with the medians of all; and {@code stop} likewise
 * @param closed whether a stop tone or the next start tone has ended it
 * @param tailHz the steady tone after the stop tone, which is black
 */
record Extent(
    double from,
    double to,
    Optional<Video.Cell> start,
    Optional<Video.Cell> stop,
    boolean closed,
    OptionalDouble tailHz) {
  /** A start tone within so many cells is this chart's own. */
  private static final int HEAD_CELLS = 200;

  /**
   * A fade may leave no more of a tone than so many cells. At the start of the recording fewer will
   * do.
   */
  private static final int TONE_CELLS = 25;

  private static final int CUT_TONE_CELLS = 8;
  private static final int FADE_CELLS = 8;
  private static final int TAIL_CELLS = 15;

  /** A run that is longer than this began as stripes in the picture. */
  private static final double LONGEST_TONE_SECONDS = 7;

  /** Neighbouring lines of a picture are more alike than this. */
  private static final double ALIKE = 0.3;

  private record Run(int from, int to, Video.Cell usual) {
    boolean isStop() {
      return usual.keyedHz() == FaxMode.STOP_HZ;
    }

    /** Without the stripes that it began with. */
    Run tone() {
      return (to - from) * Video.CELL_SECONDS > LONGEST_TONE_SECONDS
          ? new Run(to - (int) Math.round(FaxMode.TONE_SECONDS / Video.CELL_SECONDS), to, usual)
          : this;
    }
  }

  /** Takes the period of the lines, in samples. */
  static Extent of(Video video, double period) {
    List<Video.Cell> cells = video.cells;
    Optional<Run> start = run(cells, 0).filter(run -> run.from() < HEAD_CELLS && !run.isStop());
    int from =
        start
            .map(Run::to)
            .orElseGet(
                () ->
                    IntStream.range(0, cells.size())
                        .filter(at -> lasts(cells, at))
                        .findFirst()
                        .orElse(cells.size()));
    Optional<Run> end = run(cells, from + 1);
    while (end.isPresent() && isStripes(video, end.get(), period)) {
      end = run(cells, end.get().to());
    }
    end = end.map(Run::tone);
    Optional<Run> stop = end.filter(Run::isStop);
    int to = end.map(Run::from).orElse(cells.size());
    while (stop.isEmpty() && to > from && !lasts(cells, to - FADE_CELLS)) {
      to--;
    }
    List<Video.Cell> tail =
        stop.filter(run -> run.to() + TAIL_CELLS <= cells.size())
            .map(run -> cells.subList(run.to() + 2, run.to() + TAIL_CELLS))
            .orElse(List.of());
    double tailHz = Stats.median(tail, Video.Cell::meanHz);
    boolean steady =
        !tail.isEmpty()
            && tail.stream()
                .allMatch(
                    cell ->
                        cell.came()
                            && cell.keyedHz() == 0
                            && Math.abs(cell.meanHz() - tailHz) < 60);
    return new Extent(
        (double) video.position(from),
        (double) video.position(to),
        start.map(Run::usual),
        stop.map(Run::usual),
        end.filter(run -> hasSequel(video, run, period)).isPresent(),
        steady ? OptionalDouble.of(tailHz) : OptionalDouble.empty());
  }

  /** Whether enough has come after a run to tell what it was. */
  private static boolean hasSequel(Video video, Run run, double period) {
    return video.position(run.to() + TAIL_CELLS)
            + (run.isStop() ? 2 * period : (Phasing.LEAST_LINES + 1) * video.rateHz)
        <= video.position(video.cells.size());
  }

  /**
   * Fine stripes in a picture sound like a tone. But the chart goes on after them, while phasing
   * follows a start tone, and no lines follow a stop tone.
   */
  private static boolean isStripes(Video video, Run run, double period) {
    if (!hasSequel(video, run, period)) {
      return false;
    }
    Ruling after = new Ruling(video, (double) video.position(run.to() + 1), period, 3);
    boolean lines =
        video.cells.subList(run.to() + 1, run.to() + TAIL_CELLS).stream()
                .allMatch(cell -> cell.came() && cell.keyedHz() == 0)
            && after.likeness() > ALIKE;
    return run.isStop()
        ? lines
        : after.came(0)
            && after.came(2)
            && FaxMode.SPEEDS.stream()
                .mapToDouble(speed -> 60 * video.rateHz / speed)
                .map(nominal -> Math.abs(period / nominal - 1) < 0.1 ? period : nominal)
                .noneMatch(
                    line ->
                        Phasing.at(
                                video,
                                after.start(0),
                                after.start(0) + (Phasing.LEAST_LINES + 1) * line,
                                line)
                            .isPresent());
  }

  Extent until(double limit) {
    return limit >= to
        ? this
        : new Extent(from, limit, start, Optional.empty(), closed, OptionalDouble.empty());
  }

  /** Noise alone passes for a faint signal in a cell now and then, but not in several in a row. */
  private static boolean lasts(List<Video.Cell> cells, int from) {
    return from >= 0
        && from + FADE_CELLS <= cells.size()
        && cells.subList(from, from + FADE_CELLS).stream().allMatch(Video.Cell::came);
  }

  /** The first keying tone from a cell on. Short fades do not break it. */
  private static Optional<Run> run(List<Video.Cell> cells, int first) {
    for (int from = first; from < cells.size(); from++) {
      double hz = cells.get(from).keyedHz();
      List<Video.Cell> keyed = new ArrayList<>();
      int to = from;
      for (int at = from; hz > 0 && at < Math.min(cells.size(), to + FADE_CELLS); at++) {
        if (cells.get(at).keyedHz() == hz) {
          keyed.add(cells.get(at));
          to = at + 1;
        }
      }
      if (keyed.size() >= (from < FADE_CELLS ? CUT_TONE_CELLS : TONE_CELLS)
          && keyed.size() > 0.75 * (to - from)) {
        return Optional.of(
            new Run(
                from,
                to,
                new Video.Cell(
                    0,
                    Stats.median(keyed, Video.Cell::meanHz),
                    hz,
                    Stats.median(keyed, Video.Cell::shiftHz))));
      }
    }
    return Optional.empty();
  }
}
