package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.tv.rf.RfSystem;

/** The television transmitter against the specifications' numbers, measured from its samples. */
class TvSignalTest {
  private static Block volts(TvMode mode, Picture picture, int frames) {
    Block signal = Tv.send(mode, picture, frames, false);
    signal.scale(2);
    return signal;
  }

  @ParameterizedTest
  @CsvSource({
    "pal-fwvga, 12687120, 526, 1005, 45, 4, 178.333, 353.667, 7",
    "secam-7mhz, 21003600, 575, 1522, 68, 5, 196.667, 387.333, 8"
  })
  void rasterFollowsThePaper(
      String name,
      double rateHz,
      int lines,
      int lineSamples,
      int sync,
      double first,
      double second,
      double third,
      int broad) {
    TvMode mode = (TvMode) Modes.named(name);
    Block signal = volts(mode, Picture.black(mode.width(), mode.height()), 1);
    assertThat(mode.raster().rateHz()).isEqualTo(rateHz);
    assertThat(signal.length()).isEqualTo(lines * lineSamples);
    float[] smooth = Floats.boxMean(Floats.boxMean(signal.re(), 2), 1);
    List<Double> falls = Signals.crossings(smooth, 9, signal.length() - 9, -0.15, false);
    List<Double> rises = Signals.crossings(smooth, lineSamples / 4, signal.length(), -0.15, true);
    double[] broadStarts =
        IntStream.range(0, rises.size())
            .filter(k -> rises.get(k) - falls.get(k) > 2 * sync)
            .mapToDouble(k -> falls.get(k) / lineSamples)
            .toArray();
    assertThat(broadStarts).hasSize(3 * broad);
    assertThat(new double[] {broadStarts[0], broadStarts[broad], broadStarts[2 * broad]})
        .containsExactly(new double[] {first, second, third}, within(0.001));
    assertThat(rises.get(100) - falls.get(100)).isCloseTo(sync, within(0.1));
    assertThat(signal.re()[100 * lineSamples + sync / 2]).isCloseTo(-0.3f, within(1e-3f));
  }

  @Test
  void palChromaHasThePapersLevelsAndPhases() {
    double rateHz = 12_687_120;
    Block signal = volts(TvModes.PAL_FWVGA, Tv.bars(TvModes.PAL_FWVGA), 2);
    BiFunction<Integer, Integer, Complex> chroma =
        (line, at) ->
            Signals.tone(
                    signal,
                    rateHz,
                    rateHz / 4,
                    (line * 1005 + at - 12) / rateHz,
                    (line * 1005 + at + 12) / rateHz)
                .times(2);
    for (int line : new int[] {100, 101, 626, 627}) {
      // As a sine, the burst is at 135° on even lines and 225° on odd ones.
      Complex burst = chroma.apply(line, 69).times(Complex.unit(0.25));
      assertThat(
              burst
                  .minus(Complex.unit(line % 2 == 0 ? 135 / 360.0 : 225 / 360.0).times(0.15))
                  .abs())
          .isLessThan(1e-3);
    }
    assertThat(
            140
                * (Floats.mean(signal.re(), 100_500 + 260, 100_500 + 300)
                    + chroma.apply(100, 280).abs()))
        .isCloseTo(130.67, within(0.5));
    assertThat(
            140
                * (Floats.mean(signal.re(), 100_500 + 796, 100_500 + 836)
                    - chroma.apply(100, 816).abs()))
        .isCloseTo(-32.67, within(0.5));
  }

  @Test
  void lumaAndChromaInterleaveAt12HzAndRepeatInTwoFrames() {
    double rateHz = 12_687_120;
    Block signal = volts(TvModes.PAL_FWVGA, TestPattern.TESTCARD.draw(854, 480), 6);
    int frame = 526 * 1005;
    assertThat(signal.slice(frame, frame).re()).isEqualTo(signal.slice(3 * frame, frame).re());
    double end = 0.25;
    assertThat(Signals.tone(signal, rateHz, 3_171_780, 0, end).abs())
        .isGreaterThan(
            100
                * Signals.tone(
                        volts(TvModes.PAL_FWVGA, TestPattern.MULTIBURST.draw(854, 480), 6),
                        rateHz,
                        12_624 * 30 + 12,
                        0,
                        end)
                    .abs());
    assertThat(3_171_780 % 24).isEqualTo(12);
  }

  @Test
  void secamRestsAtThirtyOneAndAHalfPerCentOfItsPeak() {
    double rateHz = 21_003_600;
    Block signal = volts(TvModes.SECAM_7MHZ, Tv.bars(TvModes.SECAM_7MHZ), 1);
    IntFunction<Complex> chroma =
        at ->
            Signals.tone(
                    signal,
                    rateHz,
                    rateHz / 4,
                    (101 * 1522 + at - 20) / rateHz,
                    (101 * 1522 + at + 20) / rateHz)
                .times(2 / 0.7);
    assertThat(chroma.apply(274).abs()).isCloseTo(0.1175, within(1e-3));
    assertThat(chroma.apply(274).abs() / chroma.apply(434).abs()).isCloseTo(0.315, within(0.003));
    assertThat(Trig.TAU * chroma.apply(434).turns()).isCloseTo(1.25, within(0.01));
    assertThat(chroma.apply(118).turns()).isCloseTo(-0.125, within(0.001));
  }

  @Test
  void secamIiiHasItsRestFrequenciesBellAndIdentification() {
    Block signal = volts(TvModes.SECAM, Picture.black(768, 576), 1);
    DoubleBinaryOperator level =
        (line, hz) ->
            4
                / 0.7
                * Signals.tone(
                        signal, 16e6, hz, (line * 1024 + 560) / 16e6, (line * 1024 + 960) / 16e6)
                    .abs();
    assertThat(level.applyAsDouble(100, 4_406_250)).isCloseTo(0.305, within(0.012));
    assertThat(level.applyAsDouble(101, 4_250_000)).isCloseTo(0.238, within(0.008));
    assertThat(level.applyAsDouble(8, 4_756_250)).isCloseTo(0.77, within(0.07));
    assertThat(level.applyAsDouble(9, 3_900_000)).isCloseTo(0.71, within(0.07));
  }

  @ParameterizedTest
  @ValueSource(strings = {"pal-fwvga", "secam-7mhz", "pal", "secam", "ntsc"})
  void rfIs50DbDownOutsideItsChannel(String name) {
    TvMode mode = (TvMode) Modes.named(name);
    Block signal = Tv.send(mode, TestPattern.ZONEPLATE.draw(mode.width(), mode.height()), 1, true);
    assertThat(
            Signals.outsideDb(
                signal,
                mode.raster().rateHz(),
                mode.channel().lowHz(),
                mode.channel().highHz(),
                4096))
        .isLessThan(-50);
  }

  @ParameterizedTest
  @CsvSource({"0.448, 0.599, -0.337", "1, 0.769, 0.231"})
  void carrierLevelsFollowTheZero(double zeroVolts, double blanking, double white) {
    TvMode mode =
        TvModes.PAL_FWVGA.with(RfSystem.FWVGA.with(RfSystem.Modulation.zeroAt(zeroVolts)));
    float[] i = Tv.send(mode, Tv.bars(mode), 1, true).re();
    assertThat(
            DoubleStream.of(20, 940, 180)
                .map(at -> 2 * Floats.mean(i, 100_500 + (int) at - 8, 100_500 + (int) at + 8))
                .toArray())
        .containsExactly(new double[] {1, blanking, white}, within(0.004));
  }
}
