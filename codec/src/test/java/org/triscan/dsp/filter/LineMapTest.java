package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Waves;
import org.triscan.dsp.Block;

class LineMapTest {
  @Test
  void tapsBeyondTheEndsFallOnTheEdgeSamples() {
    LineMap map = new LineMap(70, 70, i -> new LineMap.Taps(i - 1, new float[] {1, 0, 100}));
    float[][] got = map.apply(20, y -> Waves.floats(70, x -> x + y));
    for (int row = 0; row < 20; row++) {
      int y = row;
      assertThat(got[y])
          .isEqualTo(
              Waves.floats(70, x -> Math.max(0, x - 1) + 100 * Math.min(69, x + 1) + 101 * y));
    }
    float[] one = map.newRow();
    map.apply(Waves.floats(70, x -> x), one);
    assertThat(one).hasSize(128).startsWith(got[0]);
    float[][] reused = {new float[70]};
    map.apply(y -> Waves.floats(70, x -> x), reused);
    assertThat(reused[0]).isEqualTo(got[0]);
  }

  @Test
  void lanczosTapsAreTheKnownOnes() {
    LineMap.Taps half = LineMap.lanczos(4.5, 1, 2);
    assertThat(half.first()).isEqualTo(3);
    assertThat(half.weights())
        .containsExactly(new float[] {-1 / 16f, 9 / 16f, 9 / 16f, -1 / 16f}, within(1e-6f));
    assertThat(LineMap.lanczos(4, 0.5, 3).weights()).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource({"0.03, 1", "0.4, 0"})
  void shrinkingKeepsSlowWavesInPlaceAndStopsFastOnes(double cycles, double gain) {
    float[][] got =
        LineMap.resampling(200, 79, 0.75, 2.5, 3)
            .apply(new float[][] {Waves.tone(200, false, cycles).re()});
    assertThat(
            Waves.worst(
                Block.real(got[0]),
                Waves.scaled(Waves.of(79, false, i -> cycles * (0.75 + 2.5 * i)), gain),
                4))
        .isLessThan(0.01);
  }

  @Test
  void aPlaneIsRefilledPastItsFirstBatch() {
    float[][] plane = new float[18][1];
    new LineMap(1, 1, i -> new LineMap.Taps(0, new float[] {2})).apply(y -> new float[] {y}, plane);
    assertThat(plane[17]).containsExactly(34);
  }
}
