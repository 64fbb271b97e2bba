package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.receive.path.SyncMarks.Mark;
import org.triscan.signal.PathProfile;

/**
 * What the radio path did to a stretch of lines between two breaks: its clock, its carrier's
 * frequency and its gain, each fitted to all the stretch's syncs at once.
 */
public final class PathModel {
  private static final int FREQUENCY_REACH = 40;

  private final Curve secondsByCycle;
  private final Curve offsetsHz;
  private final double[] times;
  private final double[] turns;
  private final Curve gainRe;
  private final Curve gainIm;
  private final double pilotHz;
  private final double firstCycle;
  private final double lastCycle;

  /** A model for each stretch, in order. Jumps and long dropouts break a stretch. */
  public static List<PathModel> of(List<Mark> marks, FastFax format, double roughPilotHz) {
    Stretches stretches = Stretches.of(marks, format, roughPilotHz);
    List<List<Mark>> parts = stretches.parts();
    List<PathModel> models = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      // A jump turns the carrier but keeps its frequency, so a short stretch borrows that from its
      // neighbours.
      int from = i;
      int to = i + 1;
      while (to - from < parts.size()
          && parts.subList(from, to).stream().mapToInt(List::size).sum() < FREQUENCY_REACH / 2) {
        from = Math.max(0, from - 1);
        to = Math.min(parts.size(), to + 1);
      }
      models.add(
          new PathModel(
              parts.get(i),
              offsetsHz(parts.subList(from, to), stretches.pilotHz(), format.geometry()),
              stretches.pilotHz(),
              format.geometry()));
    }
    return models;
  }

  /**
   * The carrier's frequency over some stretches. A sync alone measures it coarsely; the phase from
   * one sync to the next gives the rest.
   */
  private static Curve offsetsHz(List<List<Mark>> parts, double pilotHz, Geometry geometry) {
    List<Mark> marks = parts.stream().flatMap(List::stream).toList();
    double[] times = middleSeconds(marks, pilotHz, geometry);
    double[] measuredHz = Stats.values(marks, mark -> mark.sync().offsetHz());
    double[] hz = new Smoother(times, measuredHz, trust(measuredHz)).over(FREQUENCY_REACH);
    Block gains = gains(marks, integrate(times, hz));
    double[] stepHz = new double[times.length];
    double[] weights = new double[times.length];
    int first = 0;
    for (List<Mark> part : parts) {
      for (int i = first + 1; i < first + part.size(); i++) {
        Complex step = Complex.at(gains, i).times(Complex.at(gains, i - 1).conjugate());
        stepHz[i] = step.turns() / (times[i] - times[i - 1]);
        weights[i] = step.abs() * (times[i] - times[i - 1]);
      }
      first += part.size();
    }
    double[] restHz = new Smoother(times, stepHz, weights).over(FREQUENCY_REACH / 2);
    Arrays.setAll(hz, i -> hz[i] + restHz[i]);
    return new Curve(times, hz);
  }

  private static double[] middleSeconds(List<Mark> marks, double pilotHz, Geometry geometry) {
    return Stats.values(
        marks, mark -> mark.sync().seconds() + geometry.syncGroup() / 2.0 / pilotHz);
  }

  private PathModel(List<Mark> marks, Curve sharedHz, double pilotHz, Geometry geometry) {
    this.pilotHz = pilotHz;
    double[] cycles = Stats.values(marks, Mark::cycle);
    firstCycle = cycles[0];
    lastCycle = cycles[cycles.length - 1];
    double[] late = Stats.values(marks, mark -> mark.sync().seconds() - mark.cycle() / pilotHz);
    secondsByCycle = new Curve(cycles, new Smoother(cycles, late, trust(late)).best(8));
    times = middleSeconds(marks, pilotHz, geometry);
    offsetsHz = new Curve(times, Arrays.stream(times).map(sharedHz::at).toArray());
    turns = integrate(times, offsetsHz.y());
    Block gains = gains(marks, turns);
    gainRe = new Curve(times, new Smoother(times, Stats.widen(gains.re())).best());
    gainIm = new Curve(times, new Smoother(times, Stats.widen(gains.im())).best());
  }

  /**
   * Weight 0 for the values that stray far from their neighbours, as where a dropout cuts a sync.
   */
  private static double[] trust(double[] values) {
    double[] middle = Stats.runningMedian(values, 4);
    double[] distance = new double[values.length];
    Arrays.setAll(distance, i -> Math.abs(values[i] - middle[i]));
    double limit = 4 * Stats.quantile(distance, 0.8);
    Arrays.setAll(distance, i -> distance[i] <= limit ? 1 : 0);
    return distance;
  }

  private static double[] integrate(double[] times, double[] hz) {
    double[] out = new double[hz.length];
    for (int i = 1; i < out.length; i++) {
      out[i] = out[i - 1] + (hz[i] + hz[i - 1]) / 2 * (times[i] - times[i - 1]);
    }
    return out;
  }

  private static Block gains(List<Mark> marks, double[] turns) {
    Block out = Block.allocate(turns.length, true);
    for (int i = 0; i < turns.length; i++) {
      marks.get(i).sync().gain().times(Complex.unit(-turns[i])).store(out, i);
    }
    return out;
  }

  public double pilotHz() {
    return pilotHz;
  }

  public double firstCycle() {
    return firstCycle;
  }

  public double lastCycle() {
    return lastCycle;
  }

  /** When a cycle of the schedule came. */
  public double seconds(double cycle) {
    return cycle / pilotHz + secondsByCycle.at(cycle);
  }

  public double offsetHz(double seconds) {
    return offsetsHz.at(seconds);
  }

  /** The carrier as the baseband holds it. */
  Complex carrier(double seconds) {
    int found = Arrays.binarySearch(times, seconds);
    int before = Math.max(0, found >= 0 ? found : -found - 2);
    double phase =
        turns[before]
            + (offsetsHz.y()[before] + offsetsHz.at(seconds)) / 2 * (seconds - times[before]);
    return new Complex(gainRe.at(seconds), gainIm.at(seconds)).times(Complex.unit(phase));
  }

  /** The one ray of some stretches. */
  public static PathProfile profile(List<PathModel> models) {
    double start = models.get(0).times[0];
    PathModel last = models.get(models.size() - 1);
    double step = 0.04;
    Block gain =
        Block.allocate((int) ((last.times[last.times.length - 1] - start) / step) + 1, true);
    for (PathModel model : models) {
      for (int i = (int) ((model.times[0] - start) / step);
          i < gain.length() && start + i * step <= model.times[model.times.length - 1];
          i++) {
        new Complex(model.gainRe.at(start + i * step), model.gainIm.at(start + i * step))
            .store(gain, i);
      }
    }
    return PathProfile.of(start, step, new double[1], List.of(gain));
  }
}
