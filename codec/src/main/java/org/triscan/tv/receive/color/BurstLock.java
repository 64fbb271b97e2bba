package org.triscan.tv.receive.color;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.tv.color.Subcarrier;
import org.triscan.tv.raster.Raster;

/**
 * Recovers the subcarrier and the line switch from a frame's bursts, all at once and so without a
 * loop's delay.
 */
final class BurstLock {
  private final Raster raster;
  private final Subcarrier carrier;
  private final double amplitude;
  private final double centreTurns;
  private final double swingTurns;

  /** The burst lies at {@code centreTurns + sign·swingTurns} from the subcarrier's cosine. */
  BurstLock(
      Raster raster, Subcarrier carrier, double amplitude, double centreTurns, double swingTurns) {
    this.raster = raster;
    this.carrier = carrier;
    this.amplitude = amplitude;
    this.centreTurns = centreTurns;
    this.swingTurns = swingTurns;
  }

  ColorReceiver.Bursts lock(float[][] rows, boolean[] valid) {
    int[] lines =
        IntStream.range(0, raster.lines()).filter(line -> raster.rowOf(line) >= 0).toArray();
    Block bursts = Block.allocate(raster.lines(), true);
    double inset = raster.samples(0.12);
    for (int line : lines) {
      if (valid[raster.rowOf(line)]) {
        carrier
            .measure(
                rows[raster.rowOf(line)],
                raster.timing().burstStart() + inset,
                raster.timing().burstEnd() - inset)
            .times(Complex.unit(-carrier.turns(line)))
            .store(bursts, line);
      }
    }
    // A subcarrier that is not tied to the line rate, as in tape and consoles, gains a little on
    // every line.
    int lag = swingTurns == 0 ? 1 : 2;
    double stepTurns =
        Complex.correlation(bursts, lag, bursts, 0, bursts.length() - lag).turns() / lag;
    Mixer.rotate(bursts, 0, -stepTurns);
    int evenSign = evenSign(bursts);
    IntUnaryOperator sign = line -> swingTurns == 0 ? 1 : (line & 1) == 0 ? evenSign : -evenSign;
    for (int line : lines) {
      Complex.at(bursts, line)
          .times(Complex.unit(-centreTurns - sign.applyAsInt(line) * swingTurns))
          .store(bursts, line);
    }
    double[] x = Arrays.stream(lines).asDoubleStream().toArray();
    double[] weights = weights(bursts, lines);
    double[] re =
        new Smoother(
                x, Arrays.stream(lines).mapToDouble(line -> bursts.re()[line]).toArray(), weights)
            .best();
    double[] im =
        new Smoother(
                x, Arrays.stream(lines).mapToDouble(line -> bursts.im()[line]).toArray(), weights)
            .best();
    double gain =
        Stats.median(
                IntStream.range(0, lines.length)
                    .filter(k -> weights[k] > 0)
                    .mapToDouble(k -> new Complex(re[k], im[k]).abs())
                    .toArray())
            / amplitude;
    Scan.Key[] keys = new Scan.Key[rows.length];
    for (int k = 0; k < lines.length; k++) {
      keys[raster.rowOf(lines[k])] =
          new Scan.Key(
              sign.applyAsInt(lines[k]),
              carrier.turns(lines[k]) + stepTurns * lines[k] + Trig.angle(re[k], im[k]),
              Floats.clamp(gain, 0.1, 10));
    }
    return new ColorReceiver.Bursts(
        keys, confidence(bursts, gain, stepTurns), gain, stepTurns * raster.lineHz());
  }

  private int evenSign(Block bursts) {
    double swing = 0;
    for (int line = 1; line < bursts.length(); line++) {
      swing +=
          Complex.at(bursts, line).times(Complex.at(bursts, line - 1).conjugate()).im()
              * ((line & 1) == 0 ? 1 : -1);
    }
    return swing * swingTurns >= 0 ? 1 : -1;
  }

  /** A line whose burst is blanked takes its neighbours' phase. */
  private static double[] weights(Block bursts, int[] lines) {
    double usual =
        Stats.median(
            Arrays.stream(lines).mapToDouble(bursts::power).filter(power -> power > 0).toArray());
    return Arrays.stream(lines)
        .mapToDouble(line -> bursts.power(line) > usual / 9 && agrees(bursts, line) ? 1 : 0)
        .toArray();
  }

  /**
   * Copy protection turns the burst over on a few lines in every twenty, and leaves their colour as
   * it is.
   */
  private static boolean agrees(Block bursts, int line) {
    Complex around =
        Blocks.mean(bursts, Math.max(0, line - 10), Math.min(bursts.length(), line + 11));
    return Complex.at(bursts, line).times(around.conjugate()).re()
        > -0.5 * Math.sqrt(bursts.power(line) * around.power());
  }

  /**
   * Neighbouring lines agree only under the right switch, and a burst of another frequency measures
   * weak.
   */
  private static double confidence(Block bursts, double gain, double stepTurns) {
    double agreement =
        Complex.correlation(bursts, 1, bursts, 0, bursts.length() - 1).re()
            / (bursts.meanPower() * bursts.length() + 1e-20);
    return agreement * Math.min(1, 3 * gain) * (1 - Math.abs(stepTurns) / 2);
  }
}
