package org.triscan.tv.rf;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.Tape;

/**
 * Synchronous detection of a vision carrier that may drift. The video's sign is left to the sync
 * separator.
 */
public final class VisionDemodulator {
  private static final double CHUNK_SECONDS = 0.02;

  /** The most chunks that a steady carrier's phase is averaged over. */
  private static final int LONGEST_MEMORY = 40;

  private record Detected(Block video, Optional<Block> locked) {}

  /**
   * A chunk and its margins, with the carrier near 0 Hz.
   *
   * @param first the sample at which the thinned ones start
   * @param count how many of its samples are new
   */
  private record Tuned(Block samples, Block thinned, int first, int count) {}

  private final Tape input;
  private final double probedHz;
  private final Vision vision;
  private final int factor;
  private final int chunk;
  private final int margin;
  private final double middleTurns;
  private final Interpolator doubler = new Interpolator(0.46, 0.54);
  private final SidebandFilter detector;
  private final Supplier<Optional<Detected>> chunks;
  private final Deque<Block> waiting = new ArrayDeque<>();
  private final Tape locked;
  private final Recycler recycler;
  private boolean keepLocked = true;
  private long position;
  private double carrierHz;
  private double endTurns;
  private int memory;

  /** The video of a short capture. */
  public static Block detect(Block capture, double rateHz, Vision vision, VideoFilter filter) {
    VisionDemodulator demodulator =
        new VisionDemodulator(
            SampleSource.of(rateHz, capture), vision, filter, Workers.NONE, new Recycler());
    demodulator.stopKeeping();
    return demodulator.video().readAll();
  }

  /** Until {@link #stopKeeping}, the whole locked signal is also kept for {@link #locked}. */
  public VisionDemodulator(
      SampleSource capture, Vision vision, VideoFilter filter, Workers workers, Recycler recycler) {
    input = new Tape(capture);
    this.vision = vision;
    this.recycler = recycler;
    probedHz = vision.inverted() ? -vision.carrierHz() : vision.carrierHz();
    carrierHz = probedHz;
    factor = (int) Math.round(rateHz(input.rateHz(), filter) / input.rateHz());
    middleTurns =
        factor == 1
            ? 0
            : Math.min(filter.topHz() - 1e6, input.rateHz() - 1.6e6) / 2 / input.rateHz();
    chunk = (int) (CHUNK_SECONDS * input.rateHz());
    margin = (int) (Costas.MARGIN_SECONDS * input.rateHz());
    detector = new SidebandFilter(filter, rateHz());
    Supplier<Optional<Tuned>> tuned = workers.inOrder(this::nextChunk);
    chunks = workers.inOrder(() -> tuned.get().map(this::follow));
    locked =
        new Tape(
            recycler.lending(SignalFormat.iq(rateHz()), () -> Optional.ofNullable(waiting.poll())));
  }

  /**
   * The video's rate. A channel that reaches past half the capture's wraps round, so it is centred,
   * and the rate doubled, before it is filtered.
   */
  public static double rateHz(double captureHz, VideoFilter filter) {
    return filter.topHz() > captureHz / 2 ? 2 * captureHz : captureHz;
  }

  private double rateHz() {
    return input.rateHz() * factor;
  }

  public SampleSource video() {
    return recycler.lending(
        SignalFormat.real(rateHz()),
        () -> {
          Optional<Detected> next = chunks.get();
          next.flatMap(Detected::locked).filter(unused -> keepLocked).ifPresent(waiting::add);
          return next.map(Detected::video);
        });
  }

  /**
   * The signal with its carrier at 0 Hz and phase 0, on the same samples as video that has been
   * read. Earlier ones are forgotten.
   */
  public Block locked(long from, int count) {
    Block out = recycler.block(count, true);
    locked.read(from, out);
    locked.release(from + count - count / 8 - margin);
    return out;
  }

  public void stopKeeping() {
    keepLocked = false;
    waiting.clear();
  }

  /** Only copies the next chunk. Whatever takes each sample is left to the workers. */
  private Optional<Supplier<Tuned>> nextChunk() {
    Block z = recycler.block(chunk + 2 * margin, true);
    input.read(position - margin, z);
    int count = (int) Math.min(chunk, input.end() - position);
    input.release(position + count - margin);
    if (count <= 0) {
      return Optional.empty();
    }
    int first = position == 0 ? margin : 0;
    int end = (int) Math.min(z.length(), input.end() - position + margin);
    position += count;
    return Optional.of(() -> tune(z, first, end, count));
  }

  private Tuned tune(Block z, int first, int end, int count) {
    for (int i = first; vision.offset().power() > 0 && i < end; i++) {
      z.re()[i] -= (float) vision.offset().re();
      z.im()[i] -= (float) vision.offset().im();
    }
    if (Math.abs(vision.carrierHz()) < 100) {
      unwrap(z.re(), z.length());
    }
    if (vision.inverted()) {
      z.conjugate();
    }
    double stepTurns = probedHz / input.rateHz();
    Mixer.rotate(z, margin * stepTurns, -stepTurns);
    // The silence outside the recording would look like a step of the carrier.
    Block recorded =
        first == 0 && end == z.length() ? z : z.slice(first, Math.max(end - first, margin));
    return new Tuned(z, Costas.thinned(recorded, Costas.step(input.rateHz())), first, count);
  }

  /** The loop that follows the carrier from chunk to chunk. It sees only the thinned samples. */
  private Supplier<Detected> follow(Tuned tuned) {
    int first = tuned.first();
    boolean keep = keepLocked;
    double stepTurns = carrierHz / input.rateHz();
    double driftTurns = (carrierHz - probedHz) / input.rateHz();
    Mixer.rotate(
        tuned.thinned(),
        (margin - first + 0.5) * driftTurns,
        -driftTurns * Costas.step(input.rateHz()));
    Costas.Phase phase =
        vision.unsteady()
            ? Costas.followQuickly(tuned.thinned(), input.rateHz())
            : Costas.follow(tuned.thinned(), input.rateHz());
    double half = Math.abs(Trig.wrap(phase.at(margin - first) - endTurns)) > 0.25 ? 0.5 : 0;
    double due = endTurns;
    double error = Trig.wrap(phase.at(margin - first + chunk / 2.0) + half - due);
    DoubleUnaryOperator turnsAt;
    if (phase.straight()
        && first == 0
        && Math.abs(error) + Math.abs(phase.at(margin + chunk) - phase.at(margin))
            < Costas.STRAIGHT_TURNS) {
      // A step between chunks would be heard, so a steady carrier is followed by a slow loop.
      memory = Math.min(LONGEST_MEMORY, memory + 1);
      // These gains make the loop a least-squares line through the chunks so far.
      double frequencyGain = 6.0 / (memory + 2) / (memory + 3);
      double gain = frequencyGain * (2 * memory + 3) / 3;
      endTurns = Trig.wrap(due + gain * error + chunk * stepTurns);
      carrierHz += frequencyGain * error / CHUNK_SECONDS;
      turnsAt = sample -> due + gain * error * (sample - margin) / chunk;
    } else {
      memory = 0;
      endTurns = phase.at(margin - first + chunk) + half + chunk * stepTurns;
      carrierHz += tuned.count() == chunk ? phase.restHz() : 0;
      turnsAt = sample -> phase.at(sample - first) + half;
    }
    return () ->
        detect(
            tuned.samples(),
            sample -> turnsAt.applyAsDouble(sample) + (sample - margin) * driftTurns,
            tuned.count(),
            keep);
  }

  /**
   * A modulator that overflows its integers, as hacktv can, turns a steady carrier's highest peaks
   * into the lowest values.
   */
  private static void unwrap(float[] inPhase, int count) {
    boolean steady =
        IntStream.range(0, 256).filter(k -> inPhase[(int) ((long) k * count / 256)] > 0.05f).count()
            > 200;
    for (int i = 1; steady && i < count; i++) {
      inPhase[i] += inPhase[i] < -0.65f && inPhase[i] >= -1 && inPhase[i - 1] > 0.3f ? 2 : 0;
    }
  }

  private Detected detect(Block z, DoubleUnaryOperator turnsAt, int count, boolean keep) {
    int run = vision.unsteady() ? 64 : 512;
    for (int at = 0; at < z.length(); at += run) {
      double turns = turnsAt.applyAsDouble(at);
      Mixer.rotate(
          z,
          at,
          Math.min(run, z.length() - at),
          -turns - at * middleTurns,
          (turns - turnsAt.applyAsDouble(at + run)) / run - middleTurns);
    }
    int lead = detector.reach() + detector.reach() % 2;
    Block wide = z;
    int start = margin;
    if (factor > 1) {
      wide = recycler.block(2 * count + 2 * lead, true);
      doubler.read(z.re(), margin - lead / 2.0, 0.5, wide.re(), 0, wide.length());
      doubler.read(z.im(), margin - lead / 2.0, 0.5, wide.im(), 0, wide.length());
      recycler.give(z);
      Mixer.rotate(wide, (margin - lead / 2.0) * middleTurns, middleTurns / 2);
      start = lead;
    }
    Block video = recycler.block(factor * count, false);
    detector.apply(wide, start, video);
    Optional<Block> kept = Optional.empty();
    if (keep) {
      kept = Optional.of(recycler.block(video.length(), true));
      Blocks.slice(wide, start, kept.get());
    }
    recycler.give(wide);
    return new Detected(video, kept);
  }
}
