package org.triscan.channel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Tape;

/**
 * What a sound card, a link or a web receiver does to a signal that has come through the air. Times
 * are the input's.
 *
 * @param pumpSeconds the time constant of an automatic gain control, if there is one
 * @param glitchesPerSecond how often, at random, it loses, repeats or inserts up to {@code
 *     glitchSeconds} of samples
 */
public record Recorder(
    OptionalDouble pumpSeconds,
    List<Glitch> glitches,
    double glitchesPerSecond,
    double glitchSeconds) {
  /** The RMS level that the gain control aims at, and the most that it raises the signal. */
  private static final double TARGET_LEVEL = 0.15;

  private static final double MAX_GAIN = 30;

  public enum Kind {
    LOSE,
    /** The samples just before are played again. */
    REPEAT,
    /** Zeros. */
    INSERT
  }

  public record Glitch(Kind kind, double startSeconds, double seconds) {}

  /** Takes the input's length, over which random glitches are spread. */
  public SampleSource apply(SampleSource signal, double seconds, long seed) {
    List<Glitch> all = new ArrayList<>(glitches);
    Random random = new Random(new SplittableRandom(seed).nextLong());
    for (double at = 0;
        glitchesPerSecond > 0
            && (at -= StrictMath.log(1 - random.nextDouble()) / glitchesPerSecond) < seconds; ) {
      all.add(
          new Glitch(
              Kind.values()[random.nextInt(Kind.values().length)],
              at,
              glitchSeconds * (1 - random.nextDouble())));
    }
    all.sort(Comparator.comparingDouble(Glitch::startSeconds));
    SampleSource levelled =
        pumpSeconds.isPresent() ? pumped(signal, pumpSeconds.getAsDouble()) : signal;
    return all.isEmpty() ? levelled : spliced(levelled, all);
  }

  private static SampleSource pumped(SampleSource signal, double seconds) {
    double step = 1 - StrictMath.exp(-1 / (seconds * signal.format().rateHz()));
    double[] power = {TARGET_LEVEL * TARGET_LEVEL};
    return signal.map(
        signal.format(),
        block -> {
          for (int i = 0; i < block.length(); i++) {
            power[0] += step * (block.power(i) - power[0]);
            float gain = (float) Math.min(MAX_GAIN, TARGET_LEVEL / Math.sqrt(power[0] + 1e-30));
            block.re()[i] = Floats.clamp(block.re()[i] * gain, -1, 1);
            if (block.complex()) {
              block.im()[i] = Floats.clamp(block.im()[i] * gain, -1, 1);
            }
          }
          return block;
        });
  }

  private static SampleSource spliced(SampleSource signal, List<Glitch> inOrder) {
    Tape tape = new Tape(signal);
    Deque<Glitch> due = new ArrayDeque<>(inOrder);
    long history =
        Math.round(
            tape.rateHz()
                * inOrder.stream()
                    .filter(glitch -> glitch.kind() == Kind.REPEAT)
                    .mapToDouble(Glitch::seconds)
                    .max()
                    .orElse(0));
    long[] at = {0};
    return SampleSource.of(
        signal.format(),
        () -> {
          while (!due.isEmpty()
              && Math.round(due.element().startSeconds() * tape.rateHz()) <= at[0]
              && tape.reaches(at[0] + 1)) {
            Glitch glitch = due.remove();
            int count = (int) Math.round(glitch.seconds() * tape.rateHz());
            if (glitch.kind() == Kind.LOSE) {
              at[0] += count;
            } else if (count > 0) {
              return glitch.kind() == Kind.REPEAT
                  ? tape.read(at[0] - count, count)
                  : Block.allocate(count, tape.format().complex());
            }
          }
          Block block =
              tape.readUpTo(
                  at[0],
                  (int)
                      Floats.clamp(
                          due.isEmpty()
                              ? Double.MAX_VALUE
                              : (double)
                                  (Math.round(due.element().startSeconds() * tape.rateHz())
                                      - at[0]),
                          1,
                          1 << 15));
          at[0] += block.length();
          tape.release(at[0] - history);
          return block;
        });
  }
}
