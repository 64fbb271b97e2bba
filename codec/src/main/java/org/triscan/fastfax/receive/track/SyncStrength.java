package org.triscan.fastfax.receive.track;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;

/**
 * How much the signal looks like a sync group at each cycle, whatever its level, sidebands or path.
 *
 * <p>It is a normalized, noncoherent matched filter. Video is whitened by a difference. Then the
 * pulse and the pilot are each matched on either side of the carrier, and the sides' powers are
 * added, so that no echo can cancel them. The strength is the harmonic mean of the two parts'
 * shares of the energy there: a bar in the picture has only the one, and fine stripes only the
 * other. A clean sync gives about 0.8, and noise about 0.07.
 */
public final class SyncStrength {
  public static final int CHUNK_CYCLES = 1000;

  /** The cycles of each pad that are compared. The picture rings into the others. */
  private static final int FLANK = 2;

  /**
   * A sync must pass a multiple of the mean strength by a margin, which noise then does only now
   * and then.
   */
  private static final float MEAN_TIMES = 1.2f;

  private static final float MARGIN = 0.06f;

  /**
   * The pilot's mean amplitude over the carrier's: 0.4 in the start tone, and under 0.2 in the
   * shortest lines.
   */
  private static final double STEADY_PILOT = 0.28;

  private final Baseband baseband;
  private final Geometry geometry;
  private final double originSeconds;
  private final double pilotHz;
  private final CarrierTrack carrier;
  private final Interpolator filter;

  /**
   * The whitened pulse and its Hilbert transform, which span its two sidebands. Each has unit
   * energy.
   */
  private final float[] edges;

  private final float[] quadrature;
  private float[] excess = new float[0];
  private float[] pilotShares = new float[0];
  private int cycles;

  /** Until when the lock's start tone may still go on. */
  private double toneSeconds;

  /** Starts at the baseband's start, and counts in cycles of the lock's pilot. */
  public SyncStrength(Baseband baseband, Lock lock, Geometry geometry) {
    this(baseband, lock, geometry, baseband.originSeconds(), new CarrierTrack(baseband, lock));
  }

  /**
   * Starts at a time, before a station that takes over from another and whose lines are there at
   * the lock.
   */
  public SyncStrength(Baseband baseband, Lock lock, Geometry geometry, double originSeconds) {
    this(
        baseband,
        lock,
        geometry,
        originSeconds,
        new CarrierTrack(lock, CarrierTrack.strongestHz(baseband, lock.seconds(), lock.pilotHz())));
  }

  private SyncStrength(
      Baseband baseband, Lock lock, Geometry geometry, double originSeconds, CarrierTrack carrier) {
    this.baseband = baseband;
    this.originSeconds = originSeconds;
    this.geometry = geometry;
    pilotHz = lock.pilotHz();
    toneSeconds = lock.exactPilot() ? lock.inTone(0.98) : 0;
    this.carrier = carrier;
    filter = baseband.filter(1.2, 2.8);
    edges = new float[geometry.hSync() + 2 * FLANK];
    Arrays.fill(edges, FLANK - 1, FLANK + 1, 0.5f);
    Arrays.fill(edges, edges.length - FLANK - 1, edges.length - FLANK + 1, -0.5f);
    quadrature = new float[edges.length];
    for (int i = 0; i < edges.length; i++) {
      for (int k = 1 - i % 2; k < edges.length; k += 2) {
        quadrature[i] += edges[k] / (i - k);
      }
    }
    Floats.scale(
        quadrature, (float) (1 / Math.sqrt(Floats.dot(quadrature, quadrature))), quadrature.length);
  }

  public Geometry geometry() {
    return geometry;
  }

  public CarrierTrack carrier() {
    return carrier;
  }

  /** How many cycles have been measured. */
  public int cycles() {
    return cycles;
  }

  public double seconds(double cycle) {
    return originSeconds + cycle / pilotHz;
  }

  /** For a sync group that starts at each cycle: its strength, less what counts as none. */
  float[] excess() {
    return excess;
  }

  /** The pilot's share of the energy there, which stays high throughout a field pulse. */
  float[] pilotShares() {
    return pilotShares;
  }

  /** Measures one more chunk. */
  public void advance() {
    int count = CHUNK_CYCLES + edges.length + 1;
    Block z =
        baseband.read(
            seconds(cycles + geometry.pad() - FLANK - 1),
            count,
            Baseband.PER_CYCLE,
            new Baseband.Tuning(pilotHz, carrier.dueHz(), false),
            filter);
    Block means = Block.allocate(count, true);
    float[] pulse = new float[CHUNK_CYCLES];
    float[] pilot = new float[CHUNK_CYCLES];
    float[] total = new float[CHUNK_CYCLES];
    match(z.re(), means.re(), pulse, pilot, total);
    match(z.im(), means.im(), pulse, pilot, total);
    carrier.add(seconds(cycles + CHUNK_CYCLES / 2.0), means.slice(0, CHUNK_CYCLES));
    if (excess.length == cycles) {
      excess = Arrays.copyOf(excess, 2 * cycles + CHUNK_CYCLES);
      pilotShares = Arrays.copyOf(pilotShares, excess.length);
    }
    // What is far below the carrier is rounding, which can have any shape.
    float least = (float) (0.01 * means.meanPower() + 1e-18);
    for (int k = 0; k < CHUNK_CYCLES; k++) {
      pilotShares[cycles + k] = pilot[k] / (total[k] + least);
      excess[cycles + k] = 4 * pilotShares[cycles + k] * pulse[k] / (pulse[k] + pilot[k] + least);
    }
    float none = MARGIN + MEAN_TIMES * (float) Floats.mean(excess, cycles, cycles + CHUNK_CYCLES);
    toneSeconds = seconds(cycles) < toneSeconds && hasSteadyPilot(z) ? toneSeconds : 0;
    for (int k = 0; k < CHUNK_CYCLES; k++, cycles++) {
      excess[cycles] = (seconds(cycles) < toneSeconds ? 0 : excess[cycles]) - none;
    }
  }

  /** A start tone that is clipped pulses as syncs do, but its pilot never stops. */
  private static boolean hasSteadyPilot(Block z) {
    double pilot = 0;
    for (int side : new int[] {-1, 1}) {
      Block turned = z.slice(0, z.length());
      Mixer.rotate(turned, 0, (double) side / Baseband.PER_CYCLE);
      pilot += Blocks.mean(turned).abs();
    }
    return pilot > STEADY_PILOT * Blocks.mean(z).abs();
  }

  /**
   * Adds the energies of a real part. Those of the two parts add up to those of the two sidebands.
   */
  private void match(float[] x, float[] means, float[] pulse, float[] pilot, float[] total) {
    float[] cosine = new float[means.length];
    float[] sine = new float[means.length];
    for (int k = 0; k < means.length; k++) {
      int at = k * Baseband.PER_CYCLE;
      means[k] = (x[at] + x[at + 1] + x[at + 2] + x[at + 3]) / 4;
      cosine[k] = (x[at] + x[at + 3] - x[at + 1] - x[at + 2]) / 4;
      sine[k] = (x[at] + x[at + 1] - x[at + 2] - x[at + 3]) / 4;
    }
    // This gives a sync's edges as much energy as its pilot.
    float weight = (float) Math.sqrt(geometry.hSync() / 50.0);
    float[] slope = new float[means.length];
    float[] power = new float[means.length];
    for (int k = 1; k + 1 < means.length; k++) {
      slope[k] = weight * (means[k + 1] - means[k - 1]);
      power[k] = slope[k] * slope[k] + cosine[k] * cosine[k] + sine[k] * sine[k];
    }
    float[] onEdges = new float[CHUNK_CYCLES];
    float[] onQuadrature = new float[CHUNK_CYCLES];
    Kernels.get().firPair(slope, 1, edges, quadrature, onEdges, onQuadrature, 0, CHUNK_CYCLES);
    double[] cosines = Floats.prefixSums(cosine, cosine.length);
    double[] sines = Floats.prefixSums(sine, sine.length);
    double[] powers = Floats.prefixSums(power, power.length);
    for (int k = 0; k < CHUNK_CYCLES; k++) {
      int from = k + 1 + FLANK;
      int to = from + geometry.hSync();
      pulse[k] += onEdges[k] * onEdges[k] + onQuadrature[k] * onQuadrature[k];
      pilot[k] +=
          (float)
              ((Stats.square(cosines[to] - cosines[from]) + Stats.square(sines[to] - sines[from]))
                  / geometry.hSync());
      total[k] += (float) (powers[to + FLANK] - powers[from - FLANK]);
    }
  }
}
