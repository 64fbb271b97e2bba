package org.triscan.sstv;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.signal.Vis;

/** A run of tones with continuous phase. Their times are exact, whatever the sample rate. */
public final class ToneSequence {
  private double[] ends = new double[1024];
  private double[] hertz = new double[1024];
  private int count;

  /** A line whose scans are given as fractions of the tone range, by the part's index. */
  public static ToneSequence line(SstvMode mode, boolean odd, IntFunction<float[]> scan) {
    ToneSequence out = new ToneSequence();
    for (int index = 0; index < mode.line().size(); index++) {
      SstvMode.Part part = mode.line().get(index);
      if (part.kind().isScan()) {
        float[] row = scan.apply(index);
        for (float value : row) {
          out.add(
              SstvMode.BLACK_HZ + SstvMode.SPAN_HZ * Floats.clamp(value, 0, 1),
              part.seconds() / row.length);
        }
      } else {
        out.add(
            part.kind() == SstvMode.Kind.TONE
                ? part.hz()
                : part.kind() == SstvMode.Kind.HOLD
                    ? out.hertz[out.count - 1]
                    : odd ? SstvMode.WHITE_HZ : SstvMode.BLACK_HZ,
            part.seconds());
      }
    }
    return out;
  }

  public static ToneSequence of(List<Vis.Tone> tones) {
    ToneSequence out = new ToneSequence();
    tones.forEach(tone -> out.add(tone.hz(), tone.seconds()));
    return out;
  }

  void add(double hz, double seconds) {
    if (count == ends.length) {
      ends = Arrays.copyOf(ends, 2 * count);
      hertz = Arrays.copyOf(hertz, 2 * count);
    }
    ends[count] = seconds() + seconds;
    hertz[count++] = hz;
  }

  public double seconds() {
    return count == 0 ? 0 : ends[count - 1];
  }

  /**
   * The phase, in turns from the start, at {@code first + i·step} seconds. The end tones run on
   * beyond the ends.
   */
  public double[] phases(double first, double step, int samples) {
    double[] out = new double[samples];
    int tone = 0;
    double start = 0;
    double turns = 0;
    for (int i = 0; i < samples; i++) {
      double seconds = first + i * step;
      for (; tone + 1 < count && seconds >= ends[tone]; tone++) {
        turns += hertz[tone] * (ends[tone] - start);
        start = ends[tone];
      }
      out[i] = turns + hertz[tone] * (seconds - start);
    }
    return out;
  }

  /** Puts one tone in the place of all that end within a time. */
  public ToneSequence startingWith(double hz, double seconds) {
    for (int tone = 0; tone < count && ends[tone] <= seconds; tone++) {
      hertz[tone] = hz;
    }
    return this;
  }

  /**
   * The signal of sequences end to end, a block for each. IQ is the upper sideband of a carrier at
   * 0 Hz.
   */
  public static SampleSource play(
      Iterator<ToneSequence> sequences, SignalFormat output, double level) {
    return SampleSource.of(
        output,
        new Supplier<>() {
          private double startSeconds;
          private double startTurns;
          private long samples;

          @Override
          public Block get() {
            if (!sequences.hasNext()) {
              return Block.END;
            }
            ToneSequence tones = sequences.next();
            int count =
                (int)
                    ((long) Math.ceil((startSeconds + tones.seconds()) * output.rateHz() - 1e-4)
                        - samples);
            double[] turns =
                tones.phases(samples / output.rateHz() - startSeconds, 1 / output.rateHz(), count);
            Block out = Block.allocate(count, output.complex());
            wave(turns, startTurns, level, out.re());
            wave(turns, startTurns - 0.25, level, out.im());
            startTurns = Trig.wrap(startTurns + tones.phases(tones.seconds(), 0, 1)[0]);
            startSeconds += tones.seconds();
            samples += count;
            return out;
          }
        });
  }

  private static void wave(double[] turns, double offset, double level, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) (level * Trig.sin(turns[i] + offset));
    }
  }
}
