package org.triscan.tv.receive.read;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.math.Floats;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.color.ChromaGrid;
import org.triscan.tv.receive.color.Scan;

/**
 * The dropout compensator. It mends a streak in the composite signal, before any comb can spread
 * it: from the frame beside where nothing moves there, and otherwise from the lines above and
 * below.
 */
public record Concealer(Raster raster, ChromaGrid grid, MotionDetector cells) {
  /** The rows around a streak differ by less than this from another frame's where nothing moves. */
  private static final double STILL = 0.015;

  /** How far away a row with a suitable subcarrier is looked for. */
  private static final int CHROMA_ROWS = 12;

  /** The streak's edges, and the filters' ringing from them, reach this far. */
  private static final double MARGIN_MICROSECONDS = 1.2;

  private record Source(Frame frame, int row) {
    float[] line() {
      return frame.rows()[row];
    }
  }

  /** Changes the frame's rows and its coarse luma. */
  public void conceal(Frame frame, List<Frame> beside, List<Streak> streaks) {
    for (Streak streak : streaks) {
      int y = streak.row();
      List<Source> resting =
          beside.stream()
              .filter(other -> other.valid(y) && isStill(frame, other, streak))
              .map(other -> new Source(other, y))
              .toList();
      List<Source> near =
          IntStream.rangeClosed(1, CHROMA_ROWS)
              .flatMap(apart -> IntStream.of(y - apart, y + apart))
              .filter(
                  row ->
                      row >= 0
                          && row < raster.height()
                          && frame.valid(row)
                          && streaks.stream()
                              .noneMatch(
                                  other ->
                                      other.row() == row
                                          && other.from() < streak.to()
                                          && streak.from() < other.to()))
              .mapToObj(row -> new Source(frame, row))
              .toList();
      List<Source> lumas =
          resting.isEmpty()
              ? near.stream()
                  .filter(source -> (source.row() - y) % raster.fields() == 0)
                  .limit(2)
                  .toList()
              : resting;
      if (!lumas.isEmpty()) {
        mend(frame, streak, lumas, Stream.concat(resting.stream(), near.stream()).toList());
      }
    }
  }

  private void mend(Frame frame, Streak streak, List<Source> lumas, List<Source> chromas) {
    float[] made = new float[raster.heldSamples()];
    for (Source source : lumas) {
      Floats.addScaled(made, source.line(), 1f / lumas.size(), made.length);
      Floats.addScaled(made, chroma(source), -1f / lumas.size(), made.length);
    }
    Scan.Key key = frame.key(streak.row());
    // A row whose subcarrier is opposite does as well, turned over.
    chromas.stream()
        .filter(
            source ->
                key.matches(source.frame().key(source.row()), 0)
                    || key.matches(source.frame().key(source.row()), 0.5))
        .findFirst()
        .or(
            () ->
                chromas.stream()
                    .filter(source -> key.sign() == source.frame().key(source.row()).sign())
                    .findFirst())
        .ifPresent(
            source ->
                Floats.addScaled(
                    made,
                    chroma(source),
                    key.matches(source.frame().key(source.row()), 0.5) ? -1 : 1,
                    made.length));
    float[] row = frame.rows()[streak.row()];
    int margin = (int) raster.samples(MARGIN_MICROSECONDS);
    int from = Math.max(Raster.MARGIN + (int) raster.timing().burstEnd(), streak.from() - margin);
    int to = Math.min(Raster.MARGIN + raster.lineSamples(), streak.to() + margin);
    System.arraycopy(made, from, row, from, Math.max(0, to - from));
    frame.coarse()[streak.row()] = cells.coarse(new float[][] {row})[0];
  }

  private float[] chroma(Source source) {
    return grid.nearSubcarrier(new float[][] {source.line()})[0];
  }

  private boolean isStill(Frame frame, Frame other, Streak streak) {
    double most = STILL + 5 * cells.coarseDeviation(frame);
    return IntStream.of(streak.row() - raster.fields(), streak.row() + raster.fields())
        .filter(row -> row >= 0 && row < raster.height())
        .allMatch(
            row ->
                frame.valid(row)
                    && other.valid(row)
                    && IntStream.range(0, frame.coarse()[row].length)
                        .filter(
                            cell ->
                                cells.sampleOf(cell + 1) > streak.from()
                                    && cells.sampleOf(cell) < streak.to())
                        .allMatch(
                            cell ->
                                Math.abs(frame.coarse()[row][cell] - other.coarse()[row][cell])
                                    < most));
  }
}
