package org.triscan.tv.rf;

import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Chunked;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.tv.raster.Raster;

/** Video as the frequency of a carrier, as drones, amateur television and satellites send it. */
public final class FmVideo {
  /** The default rate of a signal that is sent. */
  public static final double RATE_HZ = 20e6;

  /** What one volt moves the carrier by, at the frequency that the emphasis leaves alone. */
  private static final double HZ_PER_VOLT = 8e6;

  /** The volts that lie on the carrier's rest frequency: midway from the sync's tip to white. */
  private static final double REST_VOLTS = 0.2;

  /**
   * A click needs the envelope to pass near zero. Two samples' product below this share of the mean
   * power is suspect.
   */
  private static final double CLICK_SHARE = 0.2;

  private static final int CLICK_REACH = 3;
  private static final int LEVEL_SAMPLES = 1024;

  /**
   * The pre-emphasis of CCIR Recommendation 405, by its corners and its loss at low frequencies.
   */
  public enum Emphasis {
    NONE(1e6, 1e6, 0),
    LINES_525(0.187e6, 0.875e6, 10),
    LINES_625(0.313e6, 1.565e6, 11);

    private final double zeroHz;
    private final double poleHz;
    private final double lossDb;

    Emphasis(double zeroHz, double poleHz, double lossDb) {
      this.zeroHz = zeroHz;
      this.poleHz = poleHz;
      this.lossDb = lossDb;
    }

    public static Emphasis usualFor(Raster raster) {
      return raster.lines() < 550 ? LINES_525 : LINES_625;
    }

    public SampleSource undo(SampleSource video) {
      return this == NONE
          ? video
          : filtered(video, Biquad.shelf(poleHz, zeroHz, video.format().rateHz()));
    }
  }

  private FmVideo() {}

  private static SampleSource filtered(SampleSource video, Biquad filter) {
    return video.map(
        video.format(),
        block -> {
          filter.apply(block.re(), 0, block.length());
          return block;
        });
  }

  /**
   * The sound subcarrier at a frequency, as satellites and amateurs modulate it. Its level swings
   * the carrier by 0.6 MHz.
   */
  public static RfSystem.Aural soundAt(double hz) {
    return new RfSystem.Aural(hz, 0.6e6, 85e3, 50e-6);
  }

  /** The usual subcarrier, or a higher one where the video is too wide for that. */
  public static RfSystem.Aural soundAbove(double videoHz) {
    return soundAt(videoHz < 6.1e6 ? 6.5e6 : 7.4e6);
  }

  /** The sample rate that a sound subcarrier needs. */
  public static double leastRateHz(double soundHz) {
    return 2 * soundHz + 3e6;
  }

  /** The video's edge below a sound subcarrier. */
  public static Slope edgeBelow(double soundHz) {
    return new Slope(soundHz - 0.8e6, soundHz - 0.15e6);
  }

  private static SampleSource withSound(SampleSource video, Extra sound, double step) {
    double rateHz = video.format().rateHz();
    TriscanException.require(
        rateHz >= leastRateHz(sound.offsetHz()),
        "FM video with sound needs a sample rate of "
            + Text.hertz(leastRateHz(sound.offsetHz()))
            + " or more");
    Fir edge = Fir.lowPass(edgeBelow(sound.offsetHz()), rateHz);
    SampleSource inVolts =
        sound
            .signal()
            .map(
                sound.signal().format(),
                block -> {
                  block.scale((float) (1 / rateHz / step / 2 / VisionModulator.PEAK));
                  return block;
                });
    return Mixer.realPart(
        new Extra(inVolts, sound.offsetHz(), sound.bandHz())
            .addTo(
                Mixer.asComplex(
                    Chunked.map(
                        video,
                        edge.reach(),
                        (window, first) -> Block.real(edge.apply(window.re())))),
                Workers.NONE));
  }

  /** Takes composite video whose full scale is 2 V, and any sound subcarrier in hertz of swing. */
  public static SampleSource send(
      SampleSource composite, Emphasis emphasis, Optional<Extra> sound) {
    double rateHz = composite.format().rateHz();
    double step = HZ_PER_VOLT * Math.sqrt(Stats.powerRatio(-emphasis.lossDb)) / rateHz;
    double[] turns = {0};
    SampleSource video =
        filtered(composite, Biquad.shelf(emphasis.zeroHz, emphasis.poleHz, rateHz));
    return sound
        .map(subcarrier -> withSound(video, subcarrier, step))
        .orElse(video)
        .map(
            SignalFormat.iq(rateHz),
            block -> {
              Block out = Block.allocate(block.length(), true);
              for (int i = 0; i < out.length(); i++) {
                turns[0] = Trig.wrap(turns[0] + step * (2 * block.re()[i] - REST_VOLTS));
                out.re()[i] = (float) (VisionModulator.PEAK * Trig.cos(turns[0]));
                out.im()[i] = (float) (VisionModulator.PEAK * Trig.sin(turns[0]));
              }
              return out;
            });
  }

  /** The frequency, in turns a sample from the swing's centre, with clicks concealed. */
  public static SampleSource detect(SampleSource capture, Swing swing) {
    Block last = Block.allocate(1, true);

    return capture.map(
        SignalFormat.real(capture.format().rateHz()),
        block -> {
          Block before = block.slice(-1, block.length());
          last.copyTo(0, before, 0, 1);
          block.copyTo(block.length() - 1, last, 0, 1);
          Block steps = Blocks.product(block, before, true);
          float[] turns = new float[steps.length()];
          Trig.angles(steps.re(), steps.im(), turns, turns.length);
          float[] powers = Blocks.powers(steps);
          float limit =
              (float)
                  (CLICK_SHARE
                      * CLICK_SHARE
                      * Floats.mean(powers, 0, Math.min(powers.length, LEVEL_SAMPLES)));
          for (int i = 0; i < turns.length; i++) {
            if (powers[i] < limit) {
              turns[i] =
                  (float)
                      Blocks.mean(
                              steps,
                              Math.max(0, i - CLICK_REACH),
                              Math.min(turns.length, i + CLICK_REACH + 1))
                          .turns();
            }
          }
          swing.unwrap(turns);
          return Block.real(turns);
        });
  }
}
