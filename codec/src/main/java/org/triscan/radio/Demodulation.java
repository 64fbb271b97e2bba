package org.triscan.radio;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Vis;

/** The ways that a recording may hold slow-scan audio. */
public enum Demodulation {
  /**
   * It is IQ of an FM signal, which may lie anywhere in it and move. FM is tried first, since its
   * sidebands can pass for audio.
   */
  FM,
  /** It is the audio, in mono or on either or both sides of stereo. */
  AUDIO,
  /** It is IQ of one sideband, which may lie anywhere in it and move. */
  USB,
  LSB;

  /**
   * The envelope's kurtosis is 1 for slow scan and 2 for noise. Above this, at about −3 dB SNR, a
   * piece shows no sync.
   */
  private static final double NOISELIKE = 1.88;

  private static final double FM_RATE_HZ = 24_000;

  /** How far ahead of the audio that it gives the recording is read, to follow the carrier. */
  public double leadSeconds() {
    return 1
        + Afc.PIECE_SECONDS
            * switch (this) {
              case AUDIO -> 0;
              case FM -> 2;
              case USB, LSB -> 5;
            };
  }

  /** The listener is told, about once a second, where in the recording the carrier is. */
  SampleSource audio(SampleSource recording, DoubleConsumer carrierHz) {
    double rateHz = recording.format().rateHz();
    return switch (this) {
      case AUDIO -> recording;
      case FM ->
          Discriminator.hertz(
              Resampler.through(
                  new Interpolator(
                      Math.min(7000, 0.42 * rateHz) / rateHz,
                      Math.min(9500, 0.58 * rateHz) / rateHz),
                  FM_RATE_HZ,
                  Afc.follow(recording, Demodulation::fmCentreHz, 0, 1, carrierHz),
                  0,
                  Workers.NONE));
      case USB -> Afc.follow(recording, Demodulation::syncHz, Vis.SYNC_HZ, 4, carrierHz);
      case LSB ->
          USB.audio(
              recording.map(
                  recording.format(),
                  block -> {
                    block.conjugate();
                    return block;
                  }),
              hz -> carrierHz.accept(-hz));
    };
  }

  private static OptionalDouble fmCentreHz(Block piece, double rateHz) {
    return StrongestBand.in(piece, rateHz, 12_000, 1)
        .map(band -> OptionalDouble.of(band.centreHz()))
        .orElse(OptionalDouble.empty());
  }

  /**
   * A slow-scan signal is one tone at a time, and the lowest that reaches full strength is the
   * sync.
   */
  private static OptionalDouble syncHz(Block piece, double rateHz) {
    Optional<StrongestBand> band =
        StrongestBand.in(piece, rateHz, 1500, 2).filter(found -> found.share() > 0.4);
    if (band.isEmpty()) {
      return OptionalDouble.empty();
    }
    Block z =
        new BandFilter(
                SampleSource.of(rateHz, piece),
                band.get().centreHz(),
                new Slope(1500, 2000)::lowPass,
                500,
                4000)
            .readAll();
    if (Block.real(Blocks.powers(z)).meanPower() > NOISELIKE * Stats.square(z.meanPower())) {
      return OptionalDouble.empty();
    }
    double narrowHz = rateHz * z.length() / piece.length();
    int length = (int) (0.0065 * narrowHz);
    int size = 256;
    float[][] strongest = new float[2][size];
    for (int at = 0; at + length <= z.length(); at += length / 4) {
      float[] power = Spectrum.of(z.slice(at, length), narrowHz, size).power();
      for (int bin = 0; bin < size; bin++) {
        strongest[1][bin] = Math.max(strongest[1][bin], Math.min(strongest[0][bin], power[bin]));
        strongest[0][bin] = Math.max(strongest[0][bin], power[bin]);
      }
    }
    float[] held = strongest[1];
    float top = held[Floats.argMax(held, 0, size)];
    int bin = 1;
    while (bin + 2 < size && held[bin] < 0.3 * top) {
      bin++;
    }
    Spectrum spectrum = new Spectrum(held, narrowHz);
    return OptionalDouble.of(
        band.get().centreHz() + spectrum.peakHz(spectrum.hz(bin), spectrum.hz(bin) + 230));
  }
}
