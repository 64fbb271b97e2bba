package org.triscan.tv.receive.path;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.stream.Chunked;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.rf.Swing;

/**
 * A way from a capture to video, other than the synchronous detection of a vision carrier.
 *
 * @param detector its first stage, whose output still has any sound subcarrier
 * @param filter the rest
 */
public record FrontEnd(
    String name,
    UnaryOperator<SampleSource> detector,
    UnaryOperator<SampleSource> filter,
    OptionalDouble carrierHz,
    Optional<Double> soundHz) {
  FrontEnd(String name, UnaryOperator<SampleSource> video) {
    this(name, UnaryOperator.identity(), video, OptionalDouble.empty(), Optional.empty());
  }

  private SampleSource video(SampleSource capture) {
    return filter.apply(detector.apply(capture));
  }

  /**
   * Below this rate a capture holds too little of a channel for the carrier's filters, and none of
   * its colour.
   */
  public static final double NARROW_HZ = 5e6;

  /** The time base wants several samples in a microsecond. */
  private static final double LEAST_VIDEO_HZ = 9e6;

  /** Sound subcarriers lie above this, and every colour subcarrier below. */
  private static final double LOWEST_SOUND_HZ = 5.4e6;

  /** They lie at multiples of this, and are measured less finely. */
  private static final double SOUND_STEP_HZ = 50e3;

  public static final FrontEnd NONE = new FrontEnd("", video -> video);

  public Block apply(Block capture, double rateHz) {
    return video(SampleSource.of(rateHz, capture)).readAll();
  }

  public double rateHz(Block capture, double rateHz) {
    return video(SampleSource.of(rateHz, capture.first(1))).format().rateHz();
  }

  public FrontEnd then(FrontEnd next) {
    return new FrontEnd(
        name.isEmpty() || next.name.isEmpty() ? name + next.name : name + "; " + next.name,
        detector,
        source -> next.video(filter.apply(source)),
        carrierHz,
        soundHz);
  }

  /**
   * The envelope of AM, less the receiver's DC offset. It needs no carrier to lock to, and gives a
   * soft picture.
   */
  public static FrontEnd envelope(Block capture, double rateHz) {
    Complex mean = Blocks.mean(capture);
    // A mean as large as this is the carrier itself.
    Complex offset = mean.power() < 0.3 * capture.meanPower() ? mean : Complex.ZERO;
    double videoHz = Math.max(rateHz, LEAST_VIDEO_HZ);
    return new FrontEnd(
        "detected by its envelope",
        source -> {
          SampleSource centred =
              source.map(
                  source.format(),
                  block -> {
                    Blocks.subtract(block, offset);
                    return block;
                  });
          SampleSource sizes =
              Resampler.to(videoHz, centred, 0.45 * rateHz, Workers.NONE)
                  .map(
                      SignalFormat.real(videoHz),
                      block -> {
                        float[] out = Blocks.powers(block);
                        for (int i = 0; i < out.length; i++) {
                          out[i] = (float) Math.sqrt(out[i]);
                        }
                        return Block.real(out);
                      });
          return lowPass(sizes, new Slope(0.3 * rateHz, Math.min(0.7 * rateHz, 3.2e6)));
        });
  }

  /** The discriminator, with any sound subcarriers cut off. */
  public static FrontEnd fm(Block capture, double rateHz, Swing swing, FmVideo.Emphasis emphasis) {
    Spectrum spectrum =
        Spectrum.of(
            FmVideo.detect(
                    SampleSource.of(rateHz, capture.first(Math.min(capture.length(), 1 << 17))),
                    swing)
                .readAll(),
            rateHz,
            256);
    Optional<Double> soundHz =
        rateHz / 2 < LOWEST_SOUND_HZ + 0.3e6
            ? Optional.empty()
            : spectrum.peaksHz(LOWEST_SOUND_HZ, rateHz / 2, 3, 0.3e6).stream()
                .filter(
                    hz ->
                        hz > LOWEST_SOUND_HZ + spectrum.binHz() / 2
                            && spectrum.tonePower(hz) > 15 * spectrum.floor(hz - 0.7e6, hz + 0.7e6))
                .min(Comparator.naturalOrder());
    return new FrontEnd(
        emphasis == FmVideo.Emphasis.NONE ? "FM video" : "FM video with pre-emphasis",
        source -> FmVideo.detect(source, swing),
        source -> {
          SampleSource video = emphasis.undo(source);
          return soundHz.map(hz -> lowPass(video, FmVideo.edgeBelow(hz))).orElse(video);
        },
        OptionalDouble.of(swing.centreTurns() * rateHz),
        soundHz.map(hz -> Math.rint(hz / SOUND_STEP_HZ) * SOUND_STEP_HZ));
  }

  private static SampleSource lowPass(SampleSource video, Slope edge) {
    Fir filter = Fir.lowPass(edge, video.format().rateHz());
    return Chunked.map(
        video, filter.reach(), (window, first) -> Block.real(filter.apply(window.re())));
  }
}
