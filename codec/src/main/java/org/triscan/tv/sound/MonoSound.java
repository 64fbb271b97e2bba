package org.triscan.tv.sound;

import java.util.function.DoubleUnaryOperator;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.tv.rf.Extra;
import org.triscan.tv.rf.RfSystem;

/** The one sound carrier of a broadcast system: FM, or AM in system L. */
public final class MonoSound {
  private static final double TOP_HZ = 15e3;
  private static final double AM_DEPTH = 0.9;

  private MonoSound() {}

  public static Extra send(SampleSource audio, RfSystem.Aural aural, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    double bandHz = Audio.BAND_PER_LINE * lineHz;
    DoubleUnaryOperator chain =
        Audio.emphasis(aural.emphasisSeconds(), audioHz, false)
            .andThen(Audio.limiter(audioHz))
            .andThen(
                x ->
                    aural.deviationHz() > 0
                        ? x * aural.deviationHz()
                        : aural.level() * (1 + AM_DEPTH * x));
    SampleSource signal =
        Resampler.to(
            bandHz,
            Audio.each(
                Mixer.realPart(Audio.sumAndDifference(audio, lineHz, TOP_HZ)), chain, x -> x),
            20e3,
            Workers.NONE);
    SampleSource band =
        aural.deviationHz() > 0
            ? Audio.frequencyModulated(signal, aural.level())
            : Mixer.asComplex(signal);
    return new Extra(band, aural.hz(), 150e3);
  }

  static SampleSource receive(SampleSource band, RfSystem.Aural aural, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    SampleSource detected =
        aural.deviationHz() > 0
            ? Audio.each(
                Discriminator.hertz(
                    Audio.filtered(
                        band,
                        band.format().rateHz(),
                        2 * aural.deviationHz() + 20e3,
                        2 * aural.deviationHz() + 80e3)),
                hz -> hz / aural.deviationHz(),
                x -> x)
            : envelope(Audio.filtered(band, audioHz, 25e3, 60e3));
    SampleSource slow = Resampler.to(audioHz, detected, 20e3, Workers.NONE);
    return Audio.output(
        Audio.each(
            slow,
            Audio.withoutDc(audioHz)
                .andThen(Audio.emphasis(aural.emphasisSeconds(), audioHz, true)),
            x -> x),
        TOP_HZ);
  }

  private static SampleSource envelope(SampleSource signal) {
    double[] carrier = new double[2];
    return signal.map(
        SignalFormat.real(signal.format().rateHz()),
        z -> {
          float[] out = new float[z.length()];
          for (int i = 0; i < out.length; i++) {
            out[i] = (float) Math.sqrt(z.power(i));
          }
          carrier[0] = 0.9 * carrier[0] + Floats.mean(out, 0, out.length) * out.length;
          carrier[1] = 0.9 * carrier[1] + out.length;
          Floats.affine(
              out,
              (float) (carrier[1] / (carrier[0] + 1e-20) / AM_DEPTH),
              (float) (-1 / AM_DEPTH),
              out.length);
          return Block.real(out);
        });
  }
}
