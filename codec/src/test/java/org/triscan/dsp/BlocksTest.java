package org.triscan.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Decimator;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Fir;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Smoother;
import org.triscan.dsp.math.Steps;
import org.triscan.dsp.math.Trig;

class BlocksTest {
  private static Block cosine(double cycles, int count) {
    Block block = Block.allocate(count, false);
    for (int i = 0; i < count; i++) {
      block.re()[i] = (float) Math.cos(2 * Math.PI * cycles * i);
    }
    return block;
  }

  @Property(seed = "1", tries = 500)
  void trigonometryAgreesWithTheJdk(
      @ForAll @DoubleRange(min = -50, max = 50) double a,
      @ForAll @DoubleRange(min = -3, max = 3) double b) {
    assertThat(Trig.sin(a + b / 7)).isCloseTo(Math.sin(2 * Math.PI * (a + b / 7)), within(2e-9));
    assertThat(Trig.angle(a, b)).isCloseTo(Math.atan2(b, a) / (2 * Math.PI), within(2e-8));
  }

  @ParameterizedTest
  @CsvSource({"0.01, 1", "-0.124, 1e-6", "0.25, 1", "0.377, 1e4", "-0.49, 1", "0, 1"})
  void theDiscriminatorMeasuresATonesStep(double stepTurns, double level) {
    Block tone = Block.allocate(100, true);
    for (int i = 0; i < tone.length(); i++) {
      Complex.unit(stepTurns * i).times(level).store(tone, i);
    }
    float[] turns = new float[tone.length()];
    Discriminator.addTurns(tone, turns);
    assertThat(turns[0]).isZero();
    for (int i = 1; i < turns.length; i++) {
      assertThat((double) turns[i]).isCloseTo(stepTurns, within(2e-7));
    }
    Discriminator.addTurns(Block.allocate(100, true), turns);
    assertThat((double) turns[50]).as("silence adds nothing").isCloseTo(stepTurns, within(2e-7));
  }

  @Test
  void aBoxMeanNarrowsAtTheEnds() {
    assertThat(Floats.boxMean(new float[] {2, 4, 0, 8}, 1)).containsExactly(3, 2, 4, 4);
    assertThat(Floats.boxMean(new float[] {2, 4}, 5)).containsExactly(3, 3);
  }

  @ParameterizedTest
  @CsvSource({"1000, 1000, 1", "4800, 4800, 1", "7500, 4500, 0", "23000, 1000, 0"})
  void decimationKeepsTheBandInPhaseAndStopsAliases(double hz, double landsAtHz, double gain) {
    float[] tone = new float[48_000];
    for (int i = 0; i < tone.length; i++) {
      tone[i] = (float) Trig.cos(hz * i / 48_000);
    }
    Block out = Decimator.keeping(4850, SampleSource.of(48_000, Block.real(tone))).readAll();
    assertThat(out.length()).isEqualTo(12_000);
    assertThat(Signals.tone(out, 12_000, landsAtHz, 0.1, 0.9).minus(new Complex(gain / 2, 0)).abs())
        .isLessThan(1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.999, 1.001",
    "4.0e6, 0.99, 1.01",
    "4.5e6, 0.68, 0.73",
    "4.9e6, -0.005, 0.005",
    "6e6, -0.001, 0.001"
  })
  void lowPassMeetsItsMask(double hz, double least, double most) {
    assertThat(Fir.lowPass(Slope.corner(4.5e6, 4.75e6), 12.7e6).gain(hz / 12.7e6))
        .isBetween(least, most);
  }

  @ParameterizedTest
  @CsvSource({"44100, 5000, 1", "96000, 15000, 1", "8000, 3000, 1", "8000, 5000, 0"})
  void resamplerKeepsTheBandInPlaceAndStopsAliases(double rateHz, double hz, double gain) {
    Block out =
        Resampler.to(
                rateHz,
                SampleSource.of(48_000, cosine(hz / 48_000, 48_000)),
                0.4 * Math.min(rateHz, 48_000),
                Workers.NONE)
            .readAll();
    assertThat(out.length()).isEqualTo((int) rateHz);
    assertThat(Signals.tone(out, rateHz, hz, 0.2, 0.8).times(2).minus(new Complex(gain, 0)).abs())
        .isLessThan(2e-3);
  }

  @Test
  void bandFilterMovesAToneWithoutDelay() {
    SampleSource band =
        new BandFilter(
            SampleSource.of(48_000, cosine(2000 / 48_000.0, 96_000)),
            1903.7,
            new Slope(1000, 1500)::lowPass,
            500,
            5000);
    assertThat(band.format()).isEqualTo(SignalFormat.iq(6000));
    assertThat(Signals.tone(band.readAll(), 6000, 96.3, 0.2, 1.8).minus(Complex.ONE).abs())
        .isLessThan(1e-3);
  }

  @Test
  void smootherAveragesNoiseAndStepsAreFound() {
    double[] x = IntStream.range(0, 400).asDoubleStream().toArray();
    Random random = new Random(1);
    double[] y = Arrays.stream(x).map(at -> 0.01 * at + random.nextGaussian()).toArray();
    assertThat(new Smoother(x, y).best()[200]).isCloseTo(2, within(0.2));
    Arrays.setAll(y, i -> 0.1 * random.nextGaussian() + (i >= 123 ? 3 : 0));
    assertThat(Steps.bounds(y, 0.1, 6)).containsExactly(0, 123, 400);
  }

  @Test
  void rippleIsNoneForAToneAndOneForNoise() {
    assertThat(Blocks.ripple(Waves.tone(1000, true, 0.1))).isCloseTo(0, within(1e-5));
    assertThat(Blocks.ripple(Waves.tone(1000, false, 0.1))).isCloseTo(0.5, within(1e-5));
    assertThat(Blocks.ripple(Waves.noise(100_000, true, 1))).isCloseTo(1, within(0.03));
  }
}
