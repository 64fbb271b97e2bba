package org.triscan.sstv.receive.acquire;

import java.util.Arrays;
import org.triscan.dsp.Block;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.radio.AudioSegment;

/**
 * Short spectra of a stretch of audio. Each holds a tone's share of the power in the band, so
 * fading does not show.
 */
final class Sonogram {
  private final float[][] frames;
  private final double hopSeconds;
  private final double firstSeconds;
  private final double lowHz;
  private final double binHz;

  /**
   * A pure tone reads about 1. {@code padding} times the window is transformed, for closer bins.
   */
  Sonogram(AudioSegment audio, double windowSeconds, double hopSeconds, double padding) {
    this.hopSeconds = hopSeconds;
    int length = (int) Math.round(windowSeconds * audio.rateHz());
    int size = Fft.sizeFor(padding * length);
    binHz = audio.rateHz() / size;
    int first = (int) Math.round((AudioSegment.LOW_HZ - AudioSegment.CENTRE_HZ) / binHz);
    lowHz = AudioSegment.CENTRE_HZ + first * binHz;
    firstSeconds = audio.startSeconds() + (length - 1) / 2.0 / audio.rateHz();
    frames =
        new float
            [Math.max(
                0, (int) ((audio.samples().length() - length - 1) / (hopSeconds * audio.rateHz())))]
            [(int) ((AudioSegment.HIGH_HZ - lowHz) / binHz) + 1];
    float[] window = new float[length];
    for (int i = 0; i < length; i++) {
      window[i] = (float) Trig.sin((i + 0.5) / length / 2);
    }
    float[] pairs = new float[2 * size];
    for (int frame = 0; frame < frames.length; frame++) {
      load(audio.samples(), (int) Math.round(frame * hopSeconds * audio.rateHz()), window, pairs);
      Fft.forward(pairs);
      share(pairs, first, 1.23f * size / length, frames[frame]);
    }
  }

  private static void load(Block samples, int from, float[] window, float[] pairs) {
    Arrays.fill(pairs, 2 * window.length, pairs.length, 0);
    for (int i = 0; i < window.length; i++) {
      pairs[2 * i] = samples.re()[from + i] * window[i];
      pairs[2 * i + 1] = samples.im()[from + i] * window[i];
    }
  }

  private static void share(float[] pairs, int first, float scale, float[] out) {
    float total = 1e-20f;
    for (int k = 0; k < out.length; k++) {
      int at = 2 * ((first + k) & (pairs.length / 2 - 1));
      out[k] = pairs[at] * pairs[at] + pairs[at + 1] * pairs[at + 1];
      total += out[k];
    }
    for (int k = 0; k < out.length; k++) {
      out[k] *= scale / total;
    }
  }

  int frames() {
    return frames.length;
  }

  int bins() {
    return frames.length == 0 ? 0 : frames[0].length;
  }

  /** The time at a frame's middle. */
  double seconds(double frame) {
    return firstSeconds + frame * hopSeconds;
  }

  double hz(double bin) {
    return lowHz + bin * binHz;
  }

  int bin(double hz) {
    return Floats.clamp((int) Math.round((hz - lowHz) / binHz), 0, bins() - 1);
  }

  float share(int frame, int bin) {
    return frame < frames.length ? frames[frame][bin] : 0;
  }

  /** One bin through time. */
  float[] track(int bin) {
    float[] out = new float[frames.length];
    for (int frame = 0; frame < out.length; frame++) {
      out[frame] = frames[frame][bin];
    }
    return out;
  }
}
