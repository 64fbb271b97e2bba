package org.triscan.sstv.receive.track;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Smoother;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;

/**
 * Follows a speed that changes, as a tape's does, by the times of the syncs, and resamples the
 * audio to an even one. That mends the pitch as well as the lines.
 */
public final class Wow {

  /** A step of this share of a line is a jump, and no change of speed. */
  private static final double MOST_SPEED_ERROR = 0.012;

  private static final int PIECE = 64;
  private static final Interpolator BETWEEN = new Interpolator(0.42, 0.58);

  private Wow() {}

  /**
   * How late each sync comes, over the time at which an even speed would bring it: as measured, and
   * smoothed if that predicts them better.
   */
  public static List<Curve> of(
      AudioSegment audio, SstvMode mode, Timing timing, List<SyncPath.Mark> marks) {
    int[] clear =
        IntStream.range(0, marks.size())
            .filter(i -> marks.get(i).score() > SyncPath.PRESENT)
            .toArray();
    if (clear.length < 16) {
      return List.of();
    }
    double[] times =
        Arrays.stream(clear)
            .mapToDouble(
                i ->
                    marks.get(i).seconds()
                        + SyncMatch.peak(
                            SyncMatch.of(
                                audio, mode, marks.get(i).seconds(), timing.offsetsHz()[i])))
            .toArray();
    double period = mode.lineSeconds() * timing.stretch();
    double[] late = new double[times.length];
    double[] due = times.clone();
    for (int k = 1; k < late.length; k++) {
      double apart = (timing.lines()[clear[k]] - timing.lines()[clear[k - 1]]) * period;
      double step = times[k] - times[k - 1] - apart;
      late[k] = late[k - 1] + (Math.abs(step) < MOST_SPEED_ERROR * apart ? step : 0);
      due[k] -= late[k];
    }
    double[] smooth = new Smoother(due, late).best();
    return Stream.concat(
            Stream.of(late), Stream.of(smooth).filter(other -> !Arrays.equals(other, late)))
        .map(each -> new Curve(due, each))
        .toList();
  }

  /** The audio as an even speed would have given it. */
  public static AudioSegment undone(AudioSegment audio, Curve lateSeconds) {
    double rateHz = audio.rateHz();
    Block out = Block.allocate(audio.samples().length(), true);
    for (int at = 0; at < out.length(); at += PIECE) {
      double late = spline(lateSeconds, audio.startSeconds() + at / rateHz);
      double slope =
          (spline(lateSeconds, audio.startSeconds() + (at + PIECE) / rateHz) - late)
              * rateHz
              / PIECE;
      double position = at + late * rateHz;
      int from = (int) Math.floor(position) - BETWEEN.reach();
      Block piece =
          BETWEEN.read(
              audio.samples().slice(from, 2 * (PIECE + BETWEEN.reach())),
              position - from,
              1 + slope,
              Math.min(PIECE, out.length() - at));
      // The segment's oscillator ran on the recording's time.
      Mixer.rotate(piece, late * AudioSegment.CENTRE_HZ, slope * AudioSegment.CENTRE_HZ / rateHz);
      piece.copyTo(0, out, at, piece.length());
    }
    return audio.with(out);
  }

  /**
   * A Catmull-Rom spline through a curve's points, so that the speed changes smoothly within each
   * line.
   */
  private static double spline(Curve curve, double x) {
    int found = Arrays.binarySearch(curve.x(), x);
    int k = found >= 0 ? found : -found - 2;
    if (k < 1 || k + 2 >= curve.x().length) {
      return curve.at(x);
    }
    double width = curve.x()[k + 1] - curve.x()[k];
    double u = (x - curve.x()[k]) / width;
    double rise = curve.y()[k + 1] - curve.y()[k];
    IntToDoubleFunction bend =
        i ->
            (curve.y()[i + 1] - curve.y()[i - 1]) / (curve.x()[i + 1] - curve.x()[i - 1]) * width
                - rise;
    return curve.y()[k]
        + u * rise
        + u * (1 - u) * ((1 - u) * bend.applyAsDouble(k) - u * bend.applyAsDouble(k + 1));
  }
}
