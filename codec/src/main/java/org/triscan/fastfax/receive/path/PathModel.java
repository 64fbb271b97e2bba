package org.triscan.fastfax.receive.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Steps;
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

  /** A model for each stretch, in order. Lost samples and long dropouts break a stretch. */
  public static List<PathModel> of(List<Mark> marks, FastFax format, double roughPilotHz) {
    double pilotHz = pilotHz(marks, roughPilotHz);
    int[] bounds =
        Steps.bounds(
            Stats.values(marks, mark -> mark.sync().seconds() * pilotHz - mark.cycle()), 0.03, 6);
    List<PathModel> models = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= marks.size(); i++) {
      if (Arrays.binarySearch(bounds, i) >= 0
          || marks.get(i).cycle() - marks.get(i - 1).cycle()
              > 4 * format.lineCycles() + format.geometry().fieldPulse()) {
        models.add(new PathModel(marks.subList(from, i), pilotHz, format.geometry()));
        from = i;
      }
    }
    return models;
  }

  private static double pilotHz(List<Mark> marks, double roughHz) {
    int apart = Math.min(32, marks.size() / 2);
    double[] rates = new double[apart == 0 ? 0 : marks.size() - apart];
    for (int i = 0; i < rates.length; i++) {
      rates[i] =
          (marks.get(i + apart).cycle() - marks.get(i).cycle())
              / (marks.get(i + apart).sync().seconds() - marks.get(i).sync().seconds());
    }
    return Math.abs(Stats.median(rates) / roughHz - 1) < 0.02 ? Stats.median(rates) : roughHz;
  }

  private PathModel(List<Mark> marks, double pilotHz, Geometry geometry) {
    this.pilotHz = pilotHz;
    double[] cycles = Stats.values(marks, Mark::cycle);
    firstCycle = cycles[0];
    lastCycle = cycles[cycles.length - 1];
    double[] late = Stats.values(marks, mark -> mark.sync().seconds() - mark.cycle() / pilotHz);
    secondsByCycle = new Curve(cycles, new Smoother(cycles, late, trust(late)).best(8));
    times =
        Stats.values(marks, mark -> mark.sync().seconds() + geometry.syncGroup() / 2.0 / pilotHz);
    double[] measuredHz = Stats.values(marks, mark -> mark.sync().offsetHz());
    double[] hz = new Smoother(times, measuredHz, trust(measuredHz)).over(FREQUENCY_REACH);
    // A sync alone measures frequency coarsely; the phase from one sync to the next gives the rest.
    Block gains = gains(marks, integrate(hz));
    double[] restHz = restHz(gains);
    Arrays.setAll(hz, i -> hz[i] + restHz[i]);
    offsetsHz = new Curve(times, hz);
    turns = integrate(hz);
    gains = gains(marks, turns);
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

  private double[] integrate(double[] hz) {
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

  private double[] restHz(Block gains) {
    double[] hz = new double[times.length];
    double[] weights = new double[times.length];
    for (int i = 1; i < hz.length; i++) {
      Complex step = Complex.at(gains, i).times(Complex.at(gains, i - 1).conjugate());
      hz[i] = step.turns() / (times[i] - times[i - 1]);
      weights[i] = step.abs() * (times[i] - times[i - 1]);
    }
    return new Smoother(times, hz, weights).over(FREQUENCY_REACH / 2);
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
