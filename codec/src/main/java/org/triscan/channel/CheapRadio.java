package org.triscan.channel;

import java.util.OptionalDouble;
import java.util.Random;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Trig;

/**
 * What a cheap oscillator and a slow sampler do to IQ.
 *
 * @param humHz the peak deviation that the mains gives the carrier
 * @param linewidthHz the width of the carrier, from its phase noise
 * @param captureHz the rate of the recording, which keeps only the band around 0 Hz
 */
public record CheapRadio(double humHz, double linewidthHz, OptionalDouble captureHz) {
  private static final double HUM_RATE_HZ = 100;

  /** A tuner's filter is flat over this share of the band that it samples. */
  private static final double FLAT_SHARE = 0.8;

  public boolean isUnsteady() {
    return humHz != 0 || linewidthHz != 0;
  }

  public SampleSource apply(SampleSource signal, long seed) {
    double rateHz = signal.format().rateHz();
    Random random = new Random(seed);
    double deviation = Math.sqrt(linewidthHz / Trig.TAU / rateHz);
    double[] walk = {0};
    long[] position = {0};
    SampleSource shaken =
        !isUnsteady()
            ? signal
            : signal.map(
                signal.format(),
                block -> {
                  for (int i = 0; i < block.length(); i++) {
                    walk[0] += deviation == 0 ? 0 : deviation * random.nextGaussian();
                    double hum =
                        humHz
                            / HUM_RATE_HZ
                            / Trig.TAU
                            * Trig.sin(HUM_RATE_HZ * position[0]++ / rateHz);
                    Complex.at(block, i).times(Complex.unit(walk[0] + hum)).store(block, i);
                  }
                  return block;
                });
    double wantedHz = captureHz.orElse(rateHz);
    return Resampler.to(
        wantedHz, shaken, FLAT_SHARE * Math.min(wantedHz, rateHz) / 2, Workers.NONE);
  }
}
