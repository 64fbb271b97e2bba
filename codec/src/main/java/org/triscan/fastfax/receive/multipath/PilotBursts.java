package org.triscan.fastfax.receive.multipath;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Curve;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Stats;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.track.SyncTemplate;

/**
 * How strong the pilot is at each cycle of a recording. It is a power, so echoes add to it and
 * cannot cancel it.
 */
final class PilotBursts {
  static final int CHUNK_CYCLES = 1000;

  /** No one burst or crash of static may outweigh many lines. */
  private static final float MOST = 5;

  /** Wide enough that a field pulse does not pass for the usual level. */
  private static final int LEVEL_REACH_CYCLES = 400;

  private final Baseband baseband;
  private final double pilotHz;
  private final List<Double> offsetsHz = new ArrayList<>();
  private float[] above = new float[0];
  private float[] below = new float[0];
  private int cycles;

  /** Starts at the baseband's start. */
  PilotBursts(Baseband baseband, double pilotHz) {
    this.baseband = baseband;
    this.pilotHz = pilotHz;
  }

  int cycles() {
    return cycles;
  }

  double seconds(double cycle) {
    return baseband.originSeconds() + cycle / pilotHz;
  }

  /** Reads one more chunk, and says whether the recording had one. */
  boolean advance() {
    if (!baseband.reaches(seconds(cycles + Geometry.USUAL.syncGroup()))) {
      return false;
    }
    double recentHz =
        Stats.median(
            offsetsHz.subList(Math.max(0, offsetsHz.size() - 9), offsetsHz.size()), hz -> hz);
    Baseband.Tuning tuning = new Baseband.Tuning(pilotHz, recentHz, false);
    offsetsHz.add(baseband.strongestOffsetHz(seconds(cycles), CHUNK_CYCLES, tuning));
    if (above.length == cycles) {
      above = Arrays.copyOf(above, 2 * cycles + CHUNK_CYCLES);
      below = Arrays.copyOf(below, above.length);
    }
    Block z =
        baseband.read(
            seconds(cycles + Geometry.USUAL.pad()), CHUNK_CYCLES + Geometry.USUAL.hSync(), tuning);
    measure(z, 1, above);
    measure(z, -1, below);
    cycles += CHUNK_CYCLES;
    return true;
  }

  private void measure(Block z, int side, float[] powers) {
    int step = SyncTemplate.PER_CYCLE;
    Block pilot = z.slice(0, z.length());
    Mixer.rotate(pilot, 0, (double) -side / step);
    for (int k = 0; k < CHUNK_CYCLES; k++) {
      powers[cycles + k] =
          (float) Blocks.mean(pilot, k * step, (k + Geometry.USUAL.hSync()) * step).power();
    }
  }

  /**
   * For a sync group that starts at each cycle of a stretch: about 0 where there is none, whatever
   * the signal's level.
   */
  float[] contrast(int from, int to) {
    float[] out = new float[to - from];
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) Math.sqrt(above[from + i] + below[from + i]);
    }
    // A tone that leaks in, as those of the VIS do, beats within a few cycles.
    out = Floats.boxMean(Floats.boxMean(out, 1), 2);
    float[] level = Floats.boxMean(out, LEVEL_REACH_CYCLES);
    for (int i = 0; i < out.length; i++) {
      out[i] = level[i] > 1e-9f ? Math.min(MOST, out[i] / level[i] - 1) : 0;
    }
    return out;
  }

  /** The bursts' power above the carrier over that below it, given where they start. */
  double balance(int[] starts) {
    double[] excess = new double[2];
    for (int side = 0; side < 2; side++) {
      float[] powers = side == 0 ? above : below;
      double atBursts =
          Stats.mean(Arrays.stream(starts).mapToDouble(cycle -> powers[cycle]).toArray());
      excess[side] =
          Math.max(
              1e-3 * atBursts + 1e-30,
              atBursts - Floats.mean(powers, starts[0], starts[starts.length - 1]));
    }
    return excess[0] / excess[1];
  }

  /**
   * The carrier's offset up to a cycle, as a straight line. In a fade a line of the video is often
   * stronger than the carrier, so a start tone has the last word.
   */
  Curve offsets(int toCycle, Lock lock) {
    List<Integer> chunks =
        IntStream.range(0, Math.min(offsetsHz.size(), toCycle / CHUNK_CYCLES + 1)).boxed().toList();
    int apart = Math.max(1, chunks.size() / 2);
    double drift =
        Stats.median(
            chunks.subList(0, chunks.size() - apart),
            k -> (offsetsHz.get(k + apart) - offsetsHz.get(k)) / apart);
    double toneChunk =
        ((lock.seconds() - seconds(0)) * pilotHz + Layout.START_TONE / 8.0) / CHUNK_CYCLES;
    DoubleUnaryOperator start =
        rise ->
            lock.exactPilot()
                ? -rise * toneChunk
                : Stats.median(chunks, k -> offsetsHz.get(k) - rise * (k + 0.5));
    DoubleUnaryOperator agreeing =
        rise -> {
          double at = start.applyAsDouble(rise);
          return chunks.stream()
              .filter(k -> Math.abs(offsetsHz.get(k) - at - rise * (k + 0.5)) < pilotHz / 500)
              .count();
        };
    double slope =
        agreeing.applyAsDouble(drift) > agreeing.applyAsDouble(0) + 0.2 * chunks.size() ? drift : 0;
    double first = start.applyAsDouble(slope);
    return new Curve(
        new double[] {seconds(0), seconds(chunks.size() * (double) CHUNK_CYCLES)},
        new double[] {first, first + slope * chunks.size()});
  }
}
