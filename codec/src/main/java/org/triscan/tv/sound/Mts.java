package org.triscan.tv.sound;

import java.util.Arrays;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.Tape;
import org.triscan.tv.rf.Extra;

/**
 * PAL-FWVGA's multichannel sound: L+R, a pilot, L−R and a second programme on one FM carrier.
 * Frequencies are in line rates.
 */
public final class Mts {
  public static final double CARRIER = 396;

  private static final double LEVEL = 0.3162;
  private static final double PILOT = 1.5;
  private static final double SAP = 6.5;
  private static final double MAIN_HZ = 25e3;
  private static final double PILOT_HZ = 5e3;
  private static final double SAP_HZ = 15e3;
  private static final double SAP_SWING_HZ = 10e3;
  private static final double SAP_TOP_HZ = 10e3;
  private static final double TOP_HZ = 15e3;
  private static final double EMPHASIS_SECONDS = 75e-6;

  private Mts() {}

  public static Extra send(SampleSource audio, Optional<SampleSource> second, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    double bandHz = Audio.BAND_PER_LINE * lineHz;
    SampleSource processed =
        Audio.each(
            Audio.sumAndDifference(audio, lineHz, TOP_HZ),
            Audio.emphasis(EMPHASIS_SECONDS, audioHz, false).andThen(Audio.limiter(audioHz)),
            new Dbx(audioHz)::compress);
    Optional<Tape> sap =
        second.map(
            source -> {
              Dbx compander = new Dbx(audioHz);
              SampleSource swing =
                  Audio.each(
                      Mixer.realPart(Audio.sumAndDifference(source, lineHz, SAP_TOP_HZ)),
                      x -> SAP_SWING_HZ * compander.compress(x),
                      x -> x);
              return new Tape(
                  Mixer.shift(
                      Audio.frequencyModulated(
                          Resampler.to(bandHz, swing, 30e3, Workers.NONE), SAP_HZ),
                      SAP * lineHz));
            });
    long[] position = {0};
    SampleSource multiplex =
        Resampler.to(bandHz, processed, 30e3, Workers.NONE)
            .map(
                SignalFormat.real(bandHz),
                block -> {
                  long at = position[0];
                  float[] hz =
                      sap.map(tape -> tape.read(at, block.length()).re())
                          .orElse(new float[block.length()]);
                  sap.ifPresent(tape -> tape.release(at));
                  for (int i = 0; i < hz.length; i++) {
                    double turns = PILOT * (at + i) / Audio.BAND_PER_LINE;
                    hz[i] +=
                        (float)
                            (MAIN_HZ * (block.re()[i] + block.im()[i] * Trig.sin(2 * turns))
                                + PILOT_HZ * Trig.sin(turns));
                  }
                  position[0] += hz.length;
                  return Block.real(hz);
                });
    return new Extra(
        Audio.filtered(Audio.frequencyModulated(multiplex, LEVEL), bandHz, 200e3, 250e3),
        CARRIER * lineHz,
        250e3);
  }

  /** The multiplex, in hertz, from the band around the carrier. */
  private static SampleSource multiplex(SampleSource band) {
    return Discriminator.hertz(Audio.filtered(band, band.format().rateHz(), 190e3, 250e3));
  }

  /** Whether the second programme's subcarrier is there. */
  static boolean hasSap(Block band, double lineHz) {
    double bandHz = Audio.BAND_PER_LINE * lineHz;
    Spectrum spectrum =
        Spectrum.of(multiplex(SampleSource.of(bandHz, band)).readAll(), bandHz, 1024);
    return 2 * spectrum.powerBetween(SAP * lineHz - 20e3, SAP * lineHz + 20e3)
        > SAP_HZ * SAP_HZ / 8;
  }

  static SampleSource receive(SampleSource band, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    long[] position = {0};
    Complex[] pilot = {Complex.ZERO};
    SampleSource both =
        multiplex(band)
            .map(
                band.format(),
                block -> {
                  Block turned =
                      Block.iq(
                          Arrays.copyOf(block.re(), block.length()), new float[block.length()]);
                  Floats.multiply(
                      turned.re(), Spectrum.hann(block.length()), turned.re(), block.length());
                  double step = PILOT / Audio.BAND_PER_LINE;
                  Mixer.rotate(turned, -step * position[0], -step);
                  Complex now = Blocks.mean(turned).times(4);
                  pilot[0] = pilot[0].times(0.7).plus(now.times(block.length()));
                  // The pilot is a sine, and the subcarrier the sine of twice its angle.
                  double pilotTurns = pilot[0].turns() + 0.25;
                  double stereo = now.abs() > PILOT_HZ / 3 ? 2 : 0;
                  Block out = Block.allocate(block.length(), true);
                  for (int i = 0; i < out.length(); i++) {
                    out.re()[i] = (float) (block.re()[i] / MAIN_HZ);
                    out.im()[i] =
                        (float)
                            (out.re()[i]
                                * stereo
                                * Trig.sin(2 * (step * position[0]++ + pilotTurns)));
                  }
                  return out;
                });
    SampleSource narrow =
        Audio.filtered(
            Resampler.to(audioHz, both, 20e3, Workers.NONE), audioHz, 16e3, PILOT * lineHz - 400);
    return Audio.output(
        Audio.each(
            narrow,
            Audio.withoutDc(audioHz).andThen(Audio.emphasis(EMPHASIS_SECONDS, audioHz, true)),
            new Dbx(audioHz)::expand),
        TOP_HZ);
  }

  static SampleSource receiveSap(SampleSource band, double lineHz) {
    double audioHz = Audio.AUDIO_PER_LINE * lineHz;
    SampleSource complex = Mixer.asComplex(multiplex(band));
    SampleSource carrier =
        Audio.filtered(
            Resampler.to(audioHz, Mixer.shift(complex, -SAP * lineHz), 30e3, Workers.NONE),
            audioHz,
            24e3,
            29e3);
    Dbx compander = new Dbx(audioHz);
    return Audio.output(
        Audio.each(
            Audio.filtered(Discriminator.hertz(carrier), audioHz, 11.5e3, 14e3),
            hz -> compander.expand(hz / SAP_SWING_HZ),
            x -> x),
        SAP_TOP_HZ);
  }
}
