package org.triscan.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

/** Each impairment by itself, on a carrier at 1000 Hz, measured against what was asked for. */
class ChannelTest {
  private static final double RATE_HZ = 8000;
  private static final double AMPLITUDE = 0.01;

  private boolean inverted;
  private double offsetHz;
  private double drift;
  private List<RadioPath.Retune> retunes = List.of();
  private Optional<RadioPath.Fading> fading = Optional.empty();
  private List<Response> responses = List.of();
  private Optional<RadioPath.Fades> fades = Optional.empty();
  private double ppm;
  private List<RadioPath.Span> dropouts = List.of();
  private List<RadioPath.Tone> tones = List.of();
  private double impulses;
  private OptionalDouble snrDb = OptionalDouble.empty();
  private OptionalDouble clipDb = OptionalDouble.empty();
  private List<RadioPath.Span> losses = List.of();
  private long seed = 1;

  /** Two seconds, sent so quietly that nothing is turned down, and scaled back up. */
  private Block received(boolean complex) {
    Block sent = Waves.scaled(Waves.tone(16_000, complex, 1000 / RATE_HZ), AMPLITUDE);
    RadioPath path =
        new RadioPath(
            inverted, offsetHz, drift, retunes, fading, responses, fades, ppm, dropouts, tones,
            impulses, snrDb, clipDb, losses, seed);
    Channel channel = new Channel(path, Level.of(SampleSource.of(RATE_HZ, sent)), 1200, 2000);
    return Waves.scaled(channel.apply(SampleSource.of(RATE_HZ, sent)).readAll(), 1 / AMPLITUDE);
  }

  private static Block wave(boolean complex, DoubleUnaryOperator turnsAtSeconds) {
    return Waves.of(16_000, complex, i -> turnsAtSeconds.applyAsDouble(i / RATE_HZ));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mirrorOffsetDriftAndRetuningAddUp(boolean complex) {
    inverted = true;
    offsetHz = 33;
    drift = 10;
    retunes = List.of(new RadioPath.Retune(0.5, -70));
    assertThat(
            Waves.worst(
                received(complex),
                wave(complex, t -> 1433 * t + 5 * (t - 1) * (t - 1) - 70 * Math.max(0, t - 0.5)),
                800))
        .isLessThan(2e-3);
  }

  @ParameterizedTest
  @CsvSource({"false, 2", "true, 4"})
  void theSnrIsStatedInTheChannelsBandwidth(boolean complex, double channelsInTheFile) {
    snrDb = OptionalDouble.of(10);
    Block got = received(complex);
    assertThat(received(complex).re()).isEqualTo(got.re());
    Block clean = wave(complex, t -> 1000 * t);
    Floats.addScaled(got.re(), clean.re(), -1, got.length());
    Floats.addScaled(got.im(), clean.im(), -1, got.im().length);
    assertThat(Stats.db(clean.meanPower() / (got.meanPower() / channelsInTheFile)))
        .isCloseTo(10, within(0.15));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWhistleAndAnEchoHaveTheirLevels(boolean complex) {
    tones = List.of(new RadioPath.Tone(300, -20));
    responses = List.of(new Response.Echo(0.25, 0.75));
    Block got = Waves.scaled(received(complex), complex ? 1 : 2);
    assertThat(Signals.tone(got, RATE_HZ, 1500, 0.5, 1.5).abs()).isCloseTo(0.1, within(1e-3));
    assertThat(Signals.tone(got, RATE_HZ, 1000, 0.5, 1.5).minus(new Complex(0.8, -0.6)).abs())
        .isLessThan(1e-3);
  }

  @Test
  void aFastClockRaisesThePitchAndShortensTheSignal() {
    ppm = 2000;
    assertThat(Waves.worst(received(true), wave(true, t -> 1002 * t).first(15_968), 200))
        .isLessThan(2e-3);
  }

  @Test
  void fadesDropoutsAndLossesComeOnTime() {
    fades = Optional.of(new RadioPath.Fades(20, 1));
    dropouts = List.of(new RadioPath.Span(1.1, 0.1));
    losses = List.of(new RadioPath.Span(1.5, 0.25));
    Block got = received(true);
    assertThat(got.length()).isEqualTo(14_000);
    assertThat(
            IntStream.of(2000, 4000, 8000, 12_000)
                .mapToDouble(i -> Stats.db(got.power(i)))
                .toArray())
        .containsExactly(new double[] {-5, -20, 0, -5}, within(0.01));
    assertThat(got.slice(8801, 798).meanPower()).isZero();
    assertThat(got.power(9601)).isPositive();
  }

  @Test
  void clippingIsAboveTheRmsLevel() {
    clipDb = OptionalDouble.of(-3.0103);
    assertThat(Level.of(SampleSource.of(RATE_HZ, received(false))).peak())
        .isCloseTo(0.5, within(1e-4));
  }

  @Test
  void impulsesComeAtTheirRate() {
    impulses = 50;
    Block got = received(true);
    Blocks.addScaled(got, wave(true, t -> 1000 * t), -1);
    assertThat(
            IntStream.range(1, got.length())
                .filter(i -> got.power(i) > 1 && got.power(i - 1) < 1e-2)
                .count())
        .isBetween(70L, 130L);
  }

  @Test
  void fadingIsRayleighWithItsDopplerSpread() {
    fading = Optional.of(RadioPath.Condition.HIGH_DISTURBED.fading());
    double power = 0;
    double deep = 0;
    double change = 0;
    for (seed = 1; seed <= 8; seed++) {
      Block got = received(true);
      power += got.meanPower() / 8;
      deep += IntStream.range(0, 16_000).filter(i -> got.power(i) < 0.1).count() / 128_000.0;
      Blocks.addScaled(got, got.slice(-8, 16_000), -1);
      change += got.slice(100, 15_900).meanPower() / 8;
    }
    assertThat(power).isCloseTo(1, within(0.1));
    assertThat(deep).isCloseTo(1 - Math.exp(-0.1), within(0.02));
    assertThat(2 * Math.sqrt(change / power) / (2 * Math.PI * 1e-3)).isCloseTo(30, within(3.0));
  }

  @Test
  void aLevelLeavesOutSilence() {
    assertThat(
            Level.of(
                SampleSource.of(
                    RATE_HZ, Block.real(Waves.floats(12_000, i -> i < 4000 ? -0.5 : 0.001)))))
        .isEqualTo(new Level(0.25, 0.5, 1.5));
  }
}
