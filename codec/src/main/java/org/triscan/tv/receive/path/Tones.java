package org.triscan.tv.receive.path;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Chunked;
import org.triscan.signal.Text;

/**
 * Cancels steady tones, such as a sound carrier that a slow sampler has folded into the picture.
 * Unlike the picture's own lines and their ghosts, they go on through the vertical syncs.
 */
public final class Tones {
  private static final int CANDIDATES = 6;

  private static final double LOWEST_HZ = 0.4e6;

  /**
   * The gaps between the stretches give a tone sidebands, at the pulses' rate and its first few
   * multiples.
   */
  private static final double APART_HZ = 130e3;

  /** Each way. Three lines' mean keeps clear of the picture's lines a few kilohertz away. */
  private static final double REACH_SECONDS = 200e-6;

  /** Noise alone lets a tone explain less than this share of the vertical syncs' variance. */
  private static final double EXPLAINED = 0.03;

  private Tones() {}

  /** Cancellers of the strongest tone, of the two strongest, and so on. */
  public static List<Cancelling> proposals(FlatParts all) {
    FlatParts parts = all.vertical();
    double rateHz = parts.rateHz();
    float[] tips = parts.gather(parts.video(), 0);
    Block video = Block.real(parts.video());
    List<Cancelling> found = new ArrayList<>();
    for (double hz :
        Spectrum.of(Block.real(parts.scatter(tips)), rateHz, Fft.sizeFor(rateHz / 1000))
            .peaksHz(LOWEST_HZ, rateHz / 2 - LOWEST_HZ / 4, CANDIDATES, APART_HZ)) {
      float[] tone = parts.gather(tone(video, hz / rateHz, rateHz), 0);
      double together = Floats.dot(tone, tips);
      if (together > 0.7 * Floats.dot(tone, tone)
          && Math.min(together, Floats.dot(tone, tone)) > EXPLAINED * Floats.dot(tips, tips)) {
        FrontEnd before = found.isEmpty() ? FrontEnd.NONE : found.get(found.size() - 1).stage();
        found.add(new Cancelling(before.then(canceller(hz, rateHz)), found.size() + 1));
        Floats.addScaled(tips, tone, -1, tips.length);
      }
    }
    return found;
  }

  private static FrontEnd canceller(double hz, double rateHz) {
    return new FrontEnd(
        "tone cancelled: " + Text.hertz(Math.rint(hz / 1e3) * 1e3),
        source ->
            Chunked.map(
                source,
                (int) (2 * REACH_SECONDS * rateHz) + 2,
                (window, first) -> {
                  Floats.addScaled(
                      window.re(), tone(window, hz / rateHz, rateHz), -1, window.length());
                  return window;
                }));
  }

  private static float[] tone(Block video, double step, double rateHz) {
    Block still = Block.iq(video.re().clone(), new float[video.length()]);
    Mixer.rotate(still, 0, -step);
    Block tone = Blocks.smoothed(still, (int) (REACH_SECONDS * rateHz));
    Mixer.rotate(tone, 0, step);
    tone.scale(2);
    return tone.re();
  }
}
