package org.triscan.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;

/** The faults of radios and video players. */
class EquipmentTest {
  private static final double RATE_HZ = 12e6;
  private static final double SUBCARRIER_HZ = 4e6;

  private static Block carrier(CheapRadio radio) {
    return radio.apply(SampleSource.of(8000, Waves.tone(16_000, true, 0)), 1).readAll();
  }

  private static Block played(VideoFaults faults, IntToDoubleFunction video) {
    assertThat(faults.any()).isTrue();
    return faults
        .apply(
            SampleSource.of(RATE_HZ, Block.real(Waves.floats(24_000, video))),
            SUBCARRIER_HZ,
            1000,
            1)
        .readAll();
  }

  @Test
  void humIsFmOfItsDeviation() {
    Block got = carrier(new CheapRadio(50, 0, OptionalDouble.of(4000)));
    assertThat(
            Waves.worst(
                got,
                Waves.of(8000, true, i -> 0.5 * Math.sin(2 * Math.PI * i / 40) / (2 * Math.PI)),
                50))
        .isLessThan(2e-3);
  }

  @Test
  void aLinewidthSetsHowSoonThePhaseIsForgotten() {
    Block got = carrier(new CheapRadio(0, 100, OptionalDouble.empty()));
    assertThat(Complex.correlation(got, 8, got, 0, 15_000).re() / 15_000)
        .isCloseTo(Math.exp(-Math.PI * 100 * 1e-3), within(0.02));
  }

  @Test
  void syncsAreCrushedAndThePictureIsNot() {
    Block got = played(new VideoFaults(0, 1, false, 0.4, 0), i -> i < 12_000 ? -0.15 : 0.3);
    assertThat(new float[] {got.re()[6000], got.re()[18_000]})
        .containsExactly(new float[] {-0.06f, 0.3f}, within(1e-4f));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.175, 10", "0.35, 20"})
  void differentialPhaseGrowsWithLuma(double luma, double degrees) {
    Block got =
        played(
            new VideoFaults(0, 1, false, 1, 20), i -> luma + 0.1 * Math.cos(2 * Math.PI * i / 3));
    assertThat(360 * Signals.tone(got, RATE_HZ, SUBCARRIER_HZ, 5e-4, 15e-4).turns())
        .isCloseTo(degrees, within(0.3));
  }

  @Test
  void wowMovesEdgesByTheIntegralOfItsSpeed() {
    Block got =
        played(new VideoFaults(3000, 1000, false, 1, 0), i -> Math.sin(2 * Math.PI * i / 100));
    var late =
        Signals.crossings(got.re(), 1050, 23_050, 0, true).stream()
            .mapToDouble(at -> Math.IEEEremainder(at, 100))
            .summaryStatistics();
    assertThat(late.getMax()).isCloseTo(RATE_HZ * 3000e-6 / (2 * Math.PI * 1000), within(0.05));
    assertThat(late.getMin()).isCloseTo(-late.getMax(), within(0.05));
  }

  @Test
  void aHeadSwitchMovesLumaButNotTheSubcarrier() {
    Block got =
        played(
            new VideoFaults(0, 1, true, 1, 0),
            i -> 0.2 * Math.cos(2 * Math.PI * i / 120) + 0.1 * Math.cos(2 * Math.PI * i / 3));
    Complex step =
        Signals.tone(got, RATE_HZ, 1e5, 1.1e-3, 1.9e-3)
            .over(Signals.tone(got, RATE_HZ, 1e5, 0.1e-3, 0.9e-3));
    assertThat(step.turns() / 1e5).isCloseTo(-2e-6, within(6e-8));
    assertThat(
            Signals.tone(got, RATE_HZ, SUBCARRIER_HZ, 1.1e-3, 1.9e-3)
                .minus(new Complex(0.05, 0))
                .abs())
        .isLessThan(1e-3);
  }
}
