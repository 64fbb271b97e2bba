package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;

/** Each way to change a rate, against the same tone computed at the new instants. */
class ResamplerTest {
  @ParameterizedTest
  @CsvSource({
    "0.4, 0.6, 0.37",
    "0.4, 0.5, 1.3",
    "0.1, 0.2, 2.7",
    "0.1, 0.2, 4.4",
    "0.02, 0.05, 9.1",
    "0.4, 0.6, 1",
    "0.4, 0.6, 1.00002",
    "0.4, 0.6, 0.999997"
  })
  void anInterpolatorReadsBetweenSamples(double pass, double stop, double step) {
    Interpolator between = new Interpolator(pass, stop);
    double start = between.reach() + 0.3;
    int count = (int) (5000 / step);
    Block got =
        between.read(Waves.tone(5003 + 2 * between.reach(), true, 0.8 * pass), start, step, count);
    assertThat(Waves.worst(got, Waves.of(count, true, i -> 0.8 * pass * (start + i * step)), 0))
        .isLessThan(2e-3);
  }

  @Test
  void theKernelIsASincThatEndsAtItsReach() {
    Interpolator between = new Interpolator(0.375, 0.625);
    assertThat(between.reach()).isEqualTo(10);
    assertThat(DoubleStream.of(0, 1, -2, 9.5).map(between::kernel).toArray())
        .containsExactly(new double[] {1, 0, 0, 0}, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"11025, 0", "11025, 0.4", "5000, 2.5"})
  void resamplingAddsNoDelay(double rateHz, double first) {
    SampleSource tone = SampleSource.of(8000, Waves.tone(8000, true, -1700 / 8000.0));
    Block got = Resampler.to(rateHz, tone, 2000, first, Workers.NONE).readAll();
    assertThat(
            Waves.worst(
                got, Waves.of((int) rateHz, true, i -> -1700 * (i / rateHz + first / 8000)), 60))
        .isLessThan(2e-3);
    assertThat(Resampler.to(8000, tone, 2000, Workers.NONE)).isSameAs(tone);
  }

  @ParameterizedTest
  @CsvSource({"4000, 2050, 1500", "4000, 2100, 4000", "24000, 2900, 3000"})
  void aliasesAndImagesAreStopped(double rateHz, double hz, double bandHz) {
    Block got =
        Resampler.to(
                rateHz,
                SampleSource.of(8000, Waves.tone(4000, true, hz / 8000)),
                bandHz,
                Workers.NONE)
            .readAll();
    assertThat(Signals.tone(got, rateHz, hz - Math.min(8000, rateHz), 0.1, 0.4).abs())
        .isLessThan(1e-3);
  }

  @Test
  void aDecimatorRoundsTheLengthUpAndLeavesWhatItCannotLower() {
    SampleSource lower =
        Decimator.keeping(700, SampleSource.of(8000, Waves.tone(20_001, false, 0.08)));
    assertThat(lower.format()).isEqualTo(SignalFormat.real(2000));
    assertThat(Waves.worst(lower.readAll(), Waves.tone(5001, false, 0.32), 20)).isLessThan(2e-3);
    SampleSource real = SampleSource.of(8000, Waves.tone(10, false, 0));
    assertThat(Decimator.keeping(1900, real)).isSameAs(real);
    assertThat(Decimator.keeping(1800, real).format().rateHz()).isEqualTo(4000);
    SampleSource iq = Mixer.asComplex(real);
    assertThat(Decimator.keeping(100, iq)).isSameAs(iq);
  }

  @Test
  void theKernelHasKaisersWindow() {
    // I0(7) is 168.5939, and I0(3.5) is 7.3782.
    double distance = 9 * Math.sqrt(0.75);
    assertThat(new Interpolator(0.375, 0.625).kernel(distance))
        .isCloseTo(
            Math.sin(Math.PI * distance) / (Math.PI * distance) * 6.3782 / 167.5939, within(1e-7));
  }

  @Test
  void loweringTheRateKeepsTheBandToItsTop() {
    Block got =
        Resampler.to(
                4000,
                SampleSource.of(8000, Waves.tone(4000, true, 1940 / 8000.0)),
                4000,
                Workers.NONE)
            .readAll();
    assertThat(Signals.tone(got, 4000, 1940, 0.1, 0.4).abs()).isCloseTo(1, within(2e-3));
  }
}
