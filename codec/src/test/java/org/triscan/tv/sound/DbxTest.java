package org.triscan.tv.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Stats;

/** The compander against the analog curves of FCC OET-60. Levels are peaks, 1 being 100 %. */
class DbxTest {
  private static final double RATE_HZ = 16 * 12_624;

  private static double rise(double hz, double cornerHz) {
    return Math.hypot(1, hz / cornerHz);
  }

  /** The bulletin's F(f). */
  private static double fixedEmphasis(double hz) {
    return rise(hz, 408) * rise(hz, 2190) / rise(hz, 5230) / rise(hz, 62_500);
  }

  /** The bulletin's S(f, b). */
  private static double variableEmphasis(double hz, double b) {
    return rise(hz, 20_100 * (b + 1) / (b + 51)) / rise(hz, 20_100 * (b + 1) / (1 + 51 * b));
  }

  /** The bulletin's P(f). */
  private static double wideBandWeight(double hz) {
    return hz / 35.4 / rise(hz, 35.4) / rise(hz, 2090);
  }

  /** The bulletin's Q(f). */
  private static double spectralWeight(double hz) {
    return Math.pow(hz / 5860, 3)
        / Math.hypot(1 - Stats.square(hz / 7660), hz / 7310)
        / rise(hz, 26_900)
        / rise(hz, 3920);
  }

  /** The compressor's gain when its detectors hold these levels of a tone. */
  private static double gain(double hz, double wideBandLevel, double spectralLevel) {
    double a = wideBandLevel * wideBandWeight(hz) / (0.0899 * wideBandWeight(300));
    double b = spectralLevel * spectralWeight(hz) / (0.0516 * spectralWeight(8000));
    return fixedEmphasis(hz) * variableEmphasis(hz, b) / a;
  }

  private static Block tone(DoubleUnaryOperator stage, double hz, DoubleUnaryOperator levelAt) {
    Block out = Block.allocate((int) RATE_HZ, false);
    for (int i = 0; i < out.length(); i++) {
      double seconds = i / RATE_HZ;
      double in = levelAt.applyAsDouble(seconds) * Math.sin(2 * Math.PI * hz * seconds);
      out.re()[i] = (float) stage.applyAsDouble(in);
    }
    return out;
  }

  private static double compressed(double hz, double level) {
    Block out = tone(new Dbx(RATE_HZ)::compress, hz, seconds -> level);
    return 2 * Signals.tone(out, RATE_HZ, hz, 0.8, 1).abs();
  }

  private static double db(double amplitudeRatio) {
    return Stats.db(Stats.square(amplitudeRatio));
  }

  @ParameterizedTest
  @CsvSource({"300, 0.141, 0", "8000, 0.32, 18.4"})
  void meetsTheCalibrationPoints(double hz, double out, double gainDb) {
    assertThat(db(compressed(hz, out / Math.pow(10, gainDb / 20)) / out)).isCloseTo(0, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 100, 300, 1000, 3000, 5000, 8000, 11_000, 14_000})
  void followsTheCurvesAtEveryLevel(double hz) {
    for (double in : new double[] {0.0005, 0.005, 0.05, 0.16}) {
      double out = compressed(hz, in);
      assertThat(db(out / in / gain(hz, out, out))).as("level %s", in).isCloseTo(0, within(0.35));
    }
  }

  /**
   * After a drop in level, the detectors' powers settle with time constants of 34.7 and 11.4 ms.
   */
  @ParameterizedTest
  @CsvSource({"1000, 0.05", "1000, 0.15", "8000, 0.02", "8000, 0.05", "8000, 0.08"})
  void releasesAtTheStandardsRates(double hz, double afterSeconds) {
    double loud = 0.3;
    double quiet = 0.003;
    Block out = tone(new Dbx(RATE_HZ)::expand, hz, seconds -> seconds < 0.5 ? loud : quiet);
    double at = 0.5 + afterSeconds;
    double level = 2 * Signals.tone(out, RATE_HZ, hz, at - 0.002, at + 0.002).abs();
    DoubleUnaryOperator held =
        constant -> Math.hypot(quiet, loud * Math.exp(-afterSeconds / constant / 2));
    double expected = quiet / gain(hz, held.applyAsDouble(0.0347), held.applyAsDouble(0.0114));
    assertThat(db(level / expected)).isCloseTo(0, within(0.3));
  }
}
