package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;

class MixerTest {
  @Test
  void aShiftRunsOnFromBlockToBlock() {
    SampleSource moved = Mixer.shift(SampleSource.of(8000, Waves.tone(70_000, true, 0.1)), -123.4);
    assertThat(Waves.worst(moved.readAll(), Waves.tone(70_000, true, 0.1 - 123.4 / 8000), 0))
        .isLessThan(1e-5);
  }

  @Test
  void aRotationTouchesOnlyItsRange() {
    Block block = Waves.tone(100, true, 0);
    Mixer.rotate(block, 10, 70, 0.3, 0.01);
    assertThat(
            Waves.worst(
                block, Waves.of(100, true, i -> i < 10 || i >= 80 ? 0 : 0.3 + 0.01 * (i - 10)), 0))
        .isLessThan(1e-6);
  }

  @Test
  void realAndComplexFormsShareTheirI() {
    Block iq = Mixer.asComplex(SampleSource.of(8000, Block.real(new float[] {1, 2}))).readAll();
    assertThat(iq.im()).containsExactly(0, 0);
    Block real = Mixer.realPart(SampleSource.of(8000, iq)).readAll();
    assertThat(Waves.worst(real, Block.real(new float[] {1, 2}), 0)).isZero();
  }

  @Test
  void aChirpsFrequencyRisesInALine() {
    Block got =
        Discriminator.hertz(
                SampleSource.of(1000, Waves.of(400, true, i -> 0.0005 * i * i - 0.2 * i)))
            .readAll();
    assertThat(Waves.worst(got, Block.real(Waves.floats(400, i -> i - 200.5)), 1)).isLessThan(1e-3);
  }

  @Test
  void aRotationWithoutAStepStillTurns() {
    Block block = Waves.tone(5, true, 0);
    Mixer.rotate(block, 0.25, 0);
    assertThat(Waves.worst(block, Waves.of(5, true, i -> 0.25), 0)).isLessThan(1e-6);
  }
}
