package org.triscan.tv.receive.color;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Complex;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.LineMap;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Planes;
import org.triscan.tv.color.ArmstrongPm;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.raster.Raster;

/** Receives the Armstrong PM colour of SÉCAM in 7 MHz. */
final class PmReceiver implements ColorReceiver {
  private static final double Q_TURNS = 0.25;
  private static final double SCALE = ArmstrongPm.CARRIER / ArmstrongPm.RESTING;

  private final ArmstrongPm system;
  private final PmDetector detector;
  private final ChromaGrid grid;
  private final BurstLock bursts;
  private final LineMap pure;
  private final LineMap mixed;
  private final Fir leakIntoI;
  private final Fir bothSidebands;
  private final Raster raster;
  private final float[] restingCarrier;
  private final ChromaSieve sieve;

  PmReceiver(ArmstrongPm system, Raster raster, PmDetector detector, double noise) {
    this.system = system;
    this.detector = detector;
    this.raster = raster;
    grid =
        new ChromaGrid(
            raster,
            system,
            ArmstrongPm.BAND,
            3,
            raster.timing().activeStart() - raster.samples(0.4));
    bursts = new BurstLock(raster, grid.carrier(), ArmstrongPm.RESTING * Math.sqrt(2), 0, 0.125);
    pure =
        grid.down((noise > 2e-4 ? new Slope(0.6e6, 2e6) : new Slope(2.7e6, 3.7e6))::lowPass, 1.6);
    mixed = grid.down(new Slope(2.2e6, 3.7e6)::lowPass, 1);
    leakIntoI =
        Fir.quadratureOf(
            hz -> ArmstrongPm.VESTIGE.vestigial(-hz) * new Slope(2.6e6, 3.4e6).lowPass(hz),
            grid.rateHz(),
            24);
    bothSidebands = Fir.lowPass(new Slope(0.45e6, 0.8e6), grid.rateHz());
    restingCarrier = grid.sample(raster.activeGate());
    // Past the vestige I no longer shows the luma on Q, and luma grows quickly towards low
    // frequencies.
    sieve = new ChromaSieve(grid, new double[] {2, 2.3, 60}, 1);
  }

  @Override
  public ChromaGrid grid() {
    return grid;
  }

  /**
   * Each channel is on half the lines. Linear deviation sends weak colours at the carrier's share
   * of their usual size.
   */
  @Override
  public double noiseGain() {
    return 4 * Stats.square(SCALE / ArmstrongPm.GAIN / (system.linear() ? ArmstrongPm.CARRIER : 1));
  }

  @Override
  public Bursts lock(float[][] rows, boolean[] valid) {
    return bursts.lock(rows, valid);
  }

  @Override
  public Separated detect(float[][] luma, Scan chroma, Optional<Scan> opposite) {
    return colours(
        luma, detected(chroma, pure), chroma, opposite.map(other -> detected(other, pure)));
  }

  @Override
  public Separated separate(Scan composite) {
    float[][] i = grid.demodulate(composite, mixed, 0, key -> SCALE);
    float[][] q = grid.demodulate(composite, mixed, Q_TURNS, key -> SCALE);
    float[][] lumaReference = Planes.mix(i, 1, inPhase(q), -1);
    detector.detect(i, q, y -> burst(composite, y), bothSidebands);
    // The rows alternate between the channels, so they hold the two's mean, and half their
    // difference with the rows' sign.
    IntUnaryOperator sign = y -> composite.keys()[y].sign();
    float[][] mean = sieve.sift(q, lumaReference);
    float[][] half =
        sieve.sift(ChromaSieve.signed(q, sign), ChromaSieve.signed(lumaReference, sign));
    float[][] red = Planes.mix(mean, 1, half, 1);
    float[][] blue = Planes.mix(mean, 1, half, -1);
    float[][] t =
        IntStream.range(0, q.length)
            .mapToObj(y -> (sign.applyAsInt(y) > 0 ? red : blue)[y])
            .toArray(float[][]::new);
    float[][] luma =
        grid.without(
            composite,
            new ChromaGrid.Component(inPhase(t), 0, key -> SCALE),
            new ChromaGrid.Component(t, Q_TURNS, key -> SCALE));
    return new Separated(luma, difference(blue, -1), difference(red, 1));
  }

  /**
   * What the transmitter puts on I for a given T: the resting carrier, and what the vestigial
   * filter leaks.
   */
  private float[][] inPhase(float[][] t) {
    float[][] out = Planes.across(t, leakIntoI);
    for (float[] row : out) {
      Floats.mix(row, -1, restingCarrier, (float) ArmstrongPm.CARRIER, row, row.length);
    }
    return out;
  }

  private Complex burst(Scan scan, int y) {
    Scan.Key key = scan.keys()[y];
    return grid.carrier()
        .measure(scan.rows()[y], raster.timing().burstStart(), raster.timing().burstEnd())
        .times(Complex.unit(-key.turns() - key.sign() / 8.0));
  }

  private float[][] detected(Scan scan, LineMap down) {
    float[][] q = grid.demodulate(scan, down, Q_TURNS, key -> SCALE);
    if (detector != PmDetector.PLL) {
      detector.detect(
          grid.demodulate(scan, down, 0, key -> SCALE), q, y -> burst(scan, y), bothSidebands);
    }
    return q;
  }

  private Separated colours(float[][] luma, float[][] t, Scan scan, Optional<float[][]> opposite) {
    return new Separated(
        luma,
        difference(Sequential.channel(-1, t, scan, opposite), -1),
        difference(Sequential.channel(1, t, scan, opposite), 1));
  }

  /** Turns T_R into V or T_B into U, in place. */
  private float[][] difference(float[][] t, int sign) {
    for (float[] row : t) {
      for (int x = 0; system.linear() && x < row.length; x++) {
        row[x] = (float) (Trig.TAU * Trig.angle(ArmstrongPm.CARRIER, row[x]));
      }
      Floats.scale(row, (float) (sign / ArmstrongPm.GAIN), row.length);
    }
    return t;
  }
}
