package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;

class KurtosisMeterTest {
  @Test
  void aSineHasOneAndAHalfAndASquareWaveOne() {
    float[] samples = new float[32_000];
    for (int i = 0; i < samples.length; i++) {
      float sine = (float) StrictMath.sin(0.9 * i + 0.1);
      samples[i] = 0.3f * (i < 16_000 ? sine : Math.signum(sine));
    }
    KurtosisMeter meter = new KurtosisMeter(10);
    meter.watch(SampleSource.of(8000, Block.real(samples))).readAll();
    assertThat(meter.between(10, 11.7)).isCloseTo(1.5, within(0.01));
    assertThat(meter.between(12.1, 14)).isCloseTo(1, within(0.001));
  }
}
