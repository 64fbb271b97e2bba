package org.triscan.sstv.receive.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.Timing;

class DemodulatorTest {
  private static final double RATE_HZ = 6000;
  private static final SstvMode MODE = (SstvMode) Modes.named("martin4");

  /** A steady tone, read as a line that starts at 1 s on a receiver that is off by so much. */
  private static float[] green(double toneHz, double offsetHz, double sigma) {
    Block z = Block.allocate((int) (2 * RATE_HZ), true);
    for (int i = 0; i < z.length(); i++) {
      Complex.unit((toneHz + offsetHz - AudioSegment.CENTRE_HZ) * i / RATE_HZ).store(z, i);
    }
    Timing timing =
        new Timing(
            new int[1],
            new double[] {1},
            1,
            new double[] {offsetHz},
            1,
            new double[] {2 * sigma * sigma / RATE_HZ + 1e-12});
    int scan =
        IntStream.range(0, MODE.line().size())
            .filter(part -> MODE.line().get(part).kind().isScan())
            .findFirst()
            .orElseThrow();
    return new Demodulator(new AudioSegment(Signals.noisy(z, sigma, 1), RATE_HZ, 0), MODE, timing)
        .line(0, 0, Optional.empty())
        .scans()[scan];
  }

  @ParameterizedTest
  @CsvSource({"1500, 0, 0", "1700, 0, 0.25", "2300, 0, 1", "2100, -180, 0.75"})
  void eachToneHasItsLevel(double toneHz, double offsetHz, float level) {
    float[] row = green(toneHz, offsetHz, 0);
    assertThat(Stats.widen(row)).hasSize(320);
    assertThat(Arrays.stream(Stats.widen(row)).boxed())
        .allSatisfy(value -> assertThat(value).isCloseTo(level, within(0.004)));
  }

  @Test
  void noiseDoesNotPullTheLevelTowardsTheMiddle() {
    assertThat(Stats.mean(Stats.widen(green(2200, 0, 0.5)))).isCloseTo(0.875, within(0.02));
  }
}
