package org.triscan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Trig;

/** Signals that repeat as lines do, and are no picture. */
class FalsePicturesTest {
  private static final double RATE_HZ = 12_000;

  private static void assertNoPicture(double seconds, DoubleUnaryOperator signal) {
    Block samples =
        Block.real(Waves.floats((int) (seconds * RATE_HZ), i -> signal.applyAsDouble(i / RATE_HZ)));
    assertThat(
            new Decoder()
                .decode(SampleSource.of(RATE_HZ, Signals.noisy(samples, 0.003, 1)))
                .map(found -> found.mode().name()))
        .isEmpty();
  }

  /** At 75 baud, five characters last as long as a weather fax's line. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void aTeleprintersStartAndStopBitsAreNoChart(long seed) {
    int[] characters = new Random(seed).ints(1200, 0, 32).toArray();
    double[] turns = {0};
    assertNoPicture(
        120,
        seconds -> {
          int frame = 0b11 << 6 | characters[(int) (10 * seconds)] << 1;
          int bit = frame >> (int) (7.5 * (10 * seconds % 1)) & 1;
          turns[0] += (1700 + 450 * bit) / RATE_HZ;
          return 0.3 * Trig.sin(turns[0]);
        });
  }

  /**
   * A note may pass for the carrier, and another for the pilot. Each bar then fits as the last did.
   */
  @Test
  void aLoopOfChordsIsNoFastFax() {
    int[][] semitones = {{0, 20, 14}, {27, 3, 2}, {34, 7, 18}, {16, 1, 28}};
    double beatSeconds = 1742 / RATE_HZ;
    assertNoPicture(
        60,
        seconds -> {
          double sum = 0;
          for (int ago = 0; ago < 2; ago++) {
            double age = seconds % beatSeconds + ago * beatSeconds;
            for (int note : semitones[Math.floorMod((int) (seconds / beatSeconds) - ago, 4)]) {
              sum += Trig.sin(220 * Math.pow(2, note / 12.0) * age) * Math.exp(-7.8 * age);
            }
          }
          return 0.15 * sum;
        });
  }
}
