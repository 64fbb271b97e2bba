package org.triscan.tv.sound;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;

/**
 * What the sound systems share. They all run at multiples of the line rate, which keeps sound and
 * picture in step.
 */
public final class Audio {
  /** Samples a line in a sound or data band. */
  public static final int BAND_PER_LINE = 96;

  /** Samples a line where audio is filtered and companded. */
  static final int AUDIO_PER_LINE = 16;

  static final double OUTPUT_HZ = 48_000;

  /** An emphasis must level off somewhere; BTSC's does so here. */
  static final double EMPHASIS_END_HZ = 62_500;

  private Audio() {}

  /** (L + R)/2 and (L − R)/2 as a pair, band-limited, with silence for ever after. */
  static SampleSource sumAndDifference(SampleSource audio, double lineHz, double topHz) {
    double inputHz = audio.format().rateHz();
    double rateHz = AUDIO_PER_LINE * lineHz;
    SampleSource pair =
        audio.map(
            SignalFormat.iq(inputHz),
            block -> {
              Block out = Block.allocate(block.length(), true);
              float[] right = block.complex() ? block.im() : block.re();
              Floats.mix(block.re(), 0.5f, right, 0.5f, out.re(), out.length());
              Floats.mix(block.re(), 0.5f, right, -0.5f, out.im(), out.length());
              return out;
            });
    SampleSource endless =
        SampleSource.of(
            pair.format(),
            () -> {
              Block block = pair.next();
              return block.length() > 0 ? block : Block.allocate(4096, true);
            });
    return filtered(
        endless, rateHz, Math.min(topHz, 0.45 * inputHz), Math.min(topHz + 1500, 0.55 * inputHz));
  }

  /** At another rate, through a low-pass filter with these edges. */
  static SampleSource filtered(SampleSource signal, double rateHz, double passHz, double stopHz) {
    double inputHz = signal.format().rateHz();
    return Resampler.through(
        new Interpolator(passHz / inputHz, stopHz / inputHz), rateHz, signal, 0, Workers.NONE);
  }

  /**
   * Passes each sample of the first channel through one stage, and of any second through another.
   */
  static SampleSource each(
      SampleSource signal, DoubleUnaryOperator first, DoubleUnaryOperator second) {
    return signal.map(
        signal.format(),
        block -> {
          for (int i = 0; i < block.length(); i++) {
            block.re()[i] = (float) first.applyAsDouble(block.re()[i]);
          }
          for (int i = 0; block.complex() && i < block.length(); i++) {
            block.im()[i] = (float) second.applyAsDouble(block.im()[i]);
          }
          return block;
        });
  }

  /** What is heard: left and right from a sum and a difference, or one channel as it is. */
  static SampleSource output(SampleSource signal, double topHz) {
    SampleSource slow = filtered(signal, OUTPUT_HZ, topHz, topHz + 3000);
    return slow.map(
        slow.format(),
        block -> {
          for (int i = 0; block.complex() && i < block.length(); i++) {
            float sum = block.re()[i];
            block.re()[i] = sum + block.im()[i];
            block.im()[i] = sum - block.im()[i];
          }
          return block;
        });
  }

  /**
   * Keeps a signal within ±1. It turns down at once and holds, so that a steady tone is not
   * distorted.
   */
  static DoubleUnaryOperator limiter(double rateHz) {
    double[] peak = {1};
    int[] held = {0};
    return x -> {
      held[0] = Math.abs(x) > 0.999 * peak[0] ? 0 : held[0] + 1;
      peak[0] =
          Math.max(
              Math.max(1, Math.abs(x)),
              held[0] > 0.04 * rateHz ? peak[0] * (1 - 5 / rateHz) : peak[0]);
      return x / peak[0];
    };
  }

  /** Pre-emphasis of a time constant, or its inverse; none if the time is 0. */
  static DoubleUnaryOperator emphasis(double seconds, double rateHz, boolean undo) {
    double cornerHz = seconds == 0 ? EMPHASIS_END_HZ : 1 / (Trig.TAU * seconds);
    return (undo
            ? Biquad.shelf(EMPHASIS_END_HZ, cornerHz, rateHz)
            : Biquad.shelf(cornerHz, EMPHASIS_END_HZ, rateHz))
        ::next;
  }

  /** Takes out what a carrier's mistuning leaves. */
  static DoubleUnaryOperator withoutDc(double rateHz) {
    return Biquad.firstOrder(0, 1 / 0.3, 0.3, rateHz)::next;
  }

  /** FM of a carrier at 0 Hz by a signal in hertz. */
  static SampleSource frequencyModulated(SampleSource hertz, double level) {
    double rateHz = hertz.format().rateHz();
    double[] turns = {0};
    return hertz.map(
        SignalFormat.iq(rateHz),
        block -> {
          Block out = Block.allocate(block.length(), true);
          for (int i = 0; i < out.length(); i++) {
            turns[0] = Trig.wrap(turns[0] + block.re()[i] / rateHz);
            out.re()[i] = (float) (level * Trig.cos(turns[0]));
            out.im()[i] = (float) (level * Trig.sin(turns[0]));
          }
          return out;
        });
  }
}
