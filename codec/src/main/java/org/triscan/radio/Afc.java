package org.triscan.radio;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Tape;

/**
 * Automatic frequency control for a recording: it looks ahead as well as behind, so it follows
 * Doppler without lag.
 */
public final class Afc {
  static final double PIECE_SECONDS = 1.1;

  /**
   * Estimates of one signal agree to within this, and drift by no more than that from piece to
   * piece.
   */
  private static final double AGREEING_HZ = 130;

  private static final double DRIFT_HZ = 70;

  /** The receiver behind this tunes itself within so many hertz. */
  private static final double PULL_IN_HZ = 400;

  /** A picture's own tones and a VIS bias the estimates of a steady signal by up to this. */
  private static final double BACKLASH_HZ = 110;

  /** A drift is believed if it leaves no more than this share of a steady signal's misfit. */
  private static final double DRIFT_MISFIT = 0.5;

  /**
   * A straight line through some estimates.
   *
   * @param slopeHz from one piece to the next; 0 unless the estimates clearly drift
   */
  private record Trend(double hz, double slopeHz) {}

  /** Finds the frequency to follow in a piece of signal, if it can. */
  public interface Estimator {
    OptionalDouble hz(Block piece, double rateHz);
  }

  private final Tape input;
  private final Estimator estimator;
  private final double targetHz;
  private final int reach;
  private final DoubleConsumer shiftHz;
  private final int piece;
  private final TreeMap<Long, OptionalDouble> estimates = new TreeMap<>();
  private long index;
  private double turns;
  private OptionalDouble lastHz = OptionalDouble.empty();

  /** The steps of the estimate that were not followed. */
  private double slipHz;

  private Afc(
      SampleSource source,
      Estimator estimator,
      double targetHz,
      int reach,
      DoubleConsumer shiftHz) {
    input = new Tape(source);
    this.estimator = estimator;
    this.targetHz = targetHz;
    this.reach = reach;
    this.shiftHz = shiftHz;
    piece = (int) (PIECE_SECONDS * input.rateHz());
  }

  /**
   * The signal moved so that the estimated frequency stays at {@code targetHz}, judged over ±reach
   * pieces of about a second.
   */
  public static SampleSource follow(
      SampleSource source,
      Estimator estimator,
      double targetHz,
      int reach,
      DoubleConsumer shiftHz) {
    return SampleSource.of(
        source.format(), new Afc(source, estimator, targetHz, reach, shiftHz)::next);
  }

  private Block next() {
    double followedHz = lastHz.orElse(targetHz) + slipHz;
    Trend trend =
        fit(index + 1)
            .filter(found -> !isOutvoting(found.hz(), followedHz))
            .orElse(new Trend(followedHz, 0));
    double estimateHz = trend.hz();
    boolean held = lastHz.isPresent() && Math.abs(lastHz.getAsDouble() - estimateHz) < PULL_IN_HZ;
    // Drift is followed in a straight line, and a distant signal is jumped to. A small step is a
    // new signal or a turn of the dial. Its time is known only to a second, so following it would
    // bend a picture or its VIS.
    if (!held) {
      slipHz = 0;
    } else if (reach > 1
        && Math.abs(estimateHz - slipHz - lastHz.getAsDouble()) > AGREEING_HZ + BACKLASH_HZ) {
      slipHz = estimateHz - lastHz.getAsDouble();
    }
    double aimHz = estimateHz - slipHz;
    double startHz = held ? lastHz.getAsDouble() : aimHz - trend.slopeHz();
    // A steady signal gets one steady shift, and the receiver finds what is left of its tuning.
    double backlashHz = reach > 1 ? BACKLASH_HZ : 0;
    double endHz = Floats.clamp(startHz + trend.slopeHz(), aimHz - backlashHz, aimHz + backlashHz);
    Block out = read(index);
    int run = 256;
    for (int at = 0; at < out.length(); at += run) {
      double step =
          (targetHz - startHz - (endHz - startHz) * (at + run / 2.0) / piece) / input.rateHz();
      int count = Math.min(run, out.length() - at);
      Mixer.rotate(out, at, count, turns, step);
      turns = Trig.wrap(turns + count * step);
    }
    lastHz = OptionalDouble.of(endHz);
    shiftHz.accept(estimateHz - targetHz);
    estimates.headMap(++index - reach).clear();
    input.release(index * piece);
    return out;
  }

  /**
   * Whether a distant signal has outvoted one that has yet to end, or whose call sign is still to
   * come.
   */
  private boolean isOutvoting(double estimateHz, double followedHz) {
    return lastHz.isPresent()
        && Math.abs(estimateHz - followedHz) > PULL_IN_HZ
        && (isNear(index, followedHz)
            || ((isNear(index - 1, followedHz) || isNear(index - 2, followedHz))
                && !isNear(index, estimateHz)));
  }

  private boolean isNear(long piece, double hz) {
    return estimates.getOrDefault(piece, OptionalDouble.empty()).stream()
        .anyMatch(own -> Math.abs(own - hz) < AGREEING_HZ);
  }

  private Block read(long number) {
    return input.readUpTo(number * piece, piece);
  }

  /**
   * The frequency at the start of a piece, by the median line (Siegel's estimator) through the
   * largest group of estimates around it that agree. The others are of whatever comes before or
   * after the signal.
   */
  private Optional<Trend> fit(long boundary) {
    List<double[]> all = new ArrayList<>();
    for (long number = Math.max(0, boundary - reach); number < boundary + reach; number++) {
      OptionalDouble hz =
          estimates.computeIfAbsent(
              number,
              key -> {
                Block block = read(key);
                return block.length() < piece / 2
                    ? OptionalDouble.empty()
                    : estimator.hz(block, input.rateHz());
              });
      if (hz.isPresent()) {
        all.add(new double[] {number + 0.5 - boundary, hz.getAsDouble()});
      }
    }
    List<double[]> points =
        reach == 1
            ? all
            : all.stream()
                .map(
                    a ->
                        all.stream()
                            .filter(
                                b ->
                                    Math.abs(b[1] - a[1])
                                        < AGREEING_HZ
                                            + DRIFT_HZ * Math.min(2, Math.abs(b[0] - a[0])))
                            .toList())
                .max(Comparator.comparingInt(List::size))
                .orElse(all);
    double slope =
        points.size() < 5
            ? 0
            : Stats.median(
                points,
                a ->
                    Stats.median(
                        points.stream().filter(b -> b[0] != a[0]).toList(),
                        b -> (b[1] - a[1]) / (b[0] - a[0])));
    // The low bits of a VIS can tilt the line through a signal that is steady.
    double drift = misfit(points, slope) < DRIFT_MISFIT * misfit(points, 0) ? slope : 0;
    return points.isEmpty()
        ? Optional.empty()
        : Optional.of(new Trend(intercept(points, drift), drift));
  }

  private static double intercept(List<double[]> points, double slope) {
    return Stats.median(points, point -> point[1] - slope * point[0]);
  }

  private static double misfit(List<double[]> points, double slope) {
    double intercept = intercept(points, slope);
    return Stats.median(points, point -> Math.abs(point[1] - slope * point[0] - intercept));
  }
}
