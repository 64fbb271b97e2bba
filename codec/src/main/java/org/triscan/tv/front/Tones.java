package org.triscan.tv.front;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Chunked;
import org.triscan.dsp.Fft;
import org.triscan.dsp.Floats;
import org.triscan.dsp.Mixer;
import org.triscan.dsp.Spectrum;
import org.triscan.dsp.Stats;
import org.triscan.signal.Text;

/**
 * Cancels steady tones, such as a sound carrier that a slow sampler has folded into the picture.
 * Unlike the picture's own lines, they go on through the syncs.
 */
public final class Tones {
  private static final int CANDIDATES = 10;
  private static final int MOST = 3;
  private static final double LOWEST_HZ = 0.4e6;

  /** Each way. Three lines' mean keeps clear of the picture's lines a few kilohertz away. */
  private static final double REACH_SECONDS = 200e-6;

  /** The share of the syncs' variance that a tone must explain. */
  private static final double EXPLAINED = 0.15;

  private Tones() {}

  /** Takes the sync's depth, beside which a tone of a hundredth does not show. */
  public static FrontEnd find(FlatParts parts, double depth) {
    double rateHz = parts.rateHz();
    float[] tips = parts.gather(parts.video(), 0);
    if (Block.real(tips).meanPower() < Stats.square(0.01 * depth)) {
      return FrontEnd.NONE;
    }
    Block video = Block.real(parts.video());
    List<Double> found = new ArrayList<>();
    for (double hz :
        Spectrum.of(video, rateHz, Fft.sizeFor(rateHz / 1000))
            .peaksHz(LOWEST_HZ, rateHz / 2 - LOWEST_HZ / 4, CANDIDATES, 6e3)) {
      float[] tone = parts.gather(tone(video, hz / rateHz, rateHz), 0);
      double together = Floats.dot(tone, tips);
      if (found.size() < MOST
          && together > 0.7 * Floats.dot(tone, tone)
          && Math.min(together, Floats.dot(tone, tone)) > EXPLAINED * Floats.dot(tips, tips)) {
        found.add(hz);
        Floats.addScaled(tips, tone, -1, tips.length);
      }
    }
    FrontEnd all = FrontEnd.NONE;
    for (double hz : found) {
      all =
          all.then(
              new FrontEnd(
                  "tone cancelled: " + Text.hertz(Math.rint(hz / 1e3) * 1e3),
                  source ->
                      Chunked.map(
                          source,
                          (int) (2 * REACH_SECONDS * rateHz) + 2,
                          (window, first) -> {
                            Floats.addScaled(
                                window.re(),
                                tone(window, hz / rateHz, rateHz),
                                -1,
                                window.length());
                            return window;
                          })));
    }
    return all;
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
