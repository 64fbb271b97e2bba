package org.triscan.fastfax.receive.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Stats;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;

/**
 * Follows the carrier's frequency roughly, a chunk at a time: well enough to keep the syncs in
 * view.
 */
public final class CarrierTrack {
  /** How far from where it was the carrier is looked for, in pilots. */
  private static final double REACH = 1 / 14.0;

  /**
   * A line this far from where the carrier was counts half, since stripes can make stronger lines
   * than the carrier.
   */
  private static final double NEAR = 1 / 150.0;

  private static final double OVER_NOISE = 40;

  /** A median over this many chunks bridges a fade. */
  private static final int RECENT = 5;

  private final Lock lock;
  private final List<Double> times = new ArrayList<>();
  private final List<Double> offsetsHz = new ArrayList<>();
  private double firstHz;
  private double heardSeconds;
  private boolean gone;

  /** For a station that takes over from another, and is heard from the lock's time on. */
  CarrierTrack(Lock lock, double firstHz) {
    this.lock = lock;
    this.firstHz = firstHz;
    heardSeconds = lock.seconds();
  }

  /** The strongest line in reach just after a time, which is mostly the carrier. */
  static double strongestHz(Baseband baseband, double seconds, double pilotHz) {
    Block z =
        baseband.read(
            seconds,
            2 * SyncStrength.CHUNK_CYCLES,
            1,
            new Baseband.Tuning(pilotHz, 0, false),
            baseband.filter(0.1, 0.9));
    return pilotHz * Spectrum.of(z, 1, Fft.sizeFor(z.length())).peakHz(-REACH, REACH);
  }

  /**
   * The carrier is known at the lock, and may have drifted since the baseband's start, so it is
   * first followed back there.
   */
  public CarrierTrack(Baseband baseband, Lock lock) {
    this.lock = lock;
    heardSeconds = lock.seconds();
    int cycles = SyncStrength.CHUNK_CYCLES;
    Interpolator filter = baseband.filter(0.1, 0.9);
    for (double at = lock.seconds() - cycles / lock.pilotHz();
        at >= baseband.originSeconds();
        at -= cycles / lock.pilotHz()) {
      firstHz +=
          restHz(
                  baseband.read(
                      at, cycles, 1, new Baseband.Tuning(lock.pilotHz(), firstHz, false), filter))
              .orElse(0);
    }
  }

  /** The offset from the lock's carrier that the next chunk is expected at. */
  double dueHz() {
    return offsetsHz.isEmpty()
        ? firstHz
        : Stats.median(
            offsetsHz.subList(Math.max(0, offsetsHz.size() - RECENT), offsetsHz.size()), hz -> hz);
  }

  /**
   * Takes a chunk that was tuned to {@link #dueHz}, at one sample a cycle, and the time of its
   * middle.
   */
  void add(double seconds, Block chunk) {
    OptionalDouble restHz = restHz(chunk);
    offsetsHz.add(dueHz() + restHz.orElse(0));
    times.add(seconds);
    gone |=
        seconds > lock.seconds() && !(Math.abs(restHz.orElse(Double.NaN)) < NEAR * lock.pilotHz());
    heardSeconds = gone ? heardSeconds : seconds;
  }

  /** The time until which the carrier has been there without a break since the lock. */
  public double heardSeconds() {
    return heardSeconds;
  }

  private OptionalDouble restHz(Block chunk) {
    Spectrum spectrum = Spectrum.of(chunk, 1, Fft.sizeFor(chunk.length()));
    double found =
        spectrum.peaksHz(-REACH, REACH, 8, 2 * spectrum.binHz()).stream()
            .max(
                Comparator.comparingDouble(
                    pilots -> spectrum.tonePower(pilots) / (1 + Stats.square(pilots / NEAR))))
            .orElse(0.0);
    return spectrum.tonePower(found) > OVER_NOISE * spectrum.floor(-4 * REACH, 4 * REACH)
        ? OptionalDouble.of(found * lock.pilotHz())
        : OptionalDouble.empty();
  }

  /** The offset at each time so far. Video crowds the carrier, so it may be some lines off. */
  public Curve offsetsHz() {
    return times.isEmpty()
        ? new Curve(new double[1], new double[] {firstHz})
        : new Curve(
            Stats.values(times, time -> time),
            Stats.runningMedian(Stats.values(offsetsHz, hz -> hz), 1));
  }

  /**
   * The offset up to a time, as a straight line. In a fade a line of the video is often stronger
   * than the carrier, so a start tone has the last word.
   */
  public Curve straightHz(double toSeconds) {
    List<Integer> chunks =
        IntStream.range(0, times.size())
            .filter(k -> k == 0 || times.get(k) < toSeconds)
            .boxed()
            .toList();
    int apart = Math.max(1, chunks.size() / 2);
    double drift =
        Stats.median(
            chunks.subList(0, chunks.size() - apart),
            k ->
                (offsetsHz.get(k + apart) - offsetsHz.get(k))
                    / (times.get(k + apart) - times.get(k)));
    double toneSeconds = lock.inTone(1 / 8.0);
    DoubleUnaryOperator atZero =
        rise ->
            lock.exactPilot()
                ? -rise * toneSeconds
                : Stats.median(chunks, k -> offsetsHz.get(k) - rise * times.get(k));
    DoubleUnaryOperator agreeing =
        rise -> {
          double start = atZero.applyAsDouble(rise);
          return chunks.stream()
              .filter(
                  k ->
                      Math.abs(offsetsHz.get(k) - start - rise * times.get(k))
                          < lock.pilotHz() / 500)
              .count();
        };
    double slope =
        agreeing.applyAsDouble(drift) > agreeing.applyAsDouble(0) + 0.2 * chunks.size() ? drift : 0;
    double start = atZero.applyAsDouble(slope);
    return new Curve(new double[] {0, toSeconds}, new double[] {start, start + slope * toSeconds});
  }
}
