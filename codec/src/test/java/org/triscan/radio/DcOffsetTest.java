package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;

class DcOffsetTest {
  private static final double RATE_HZ = 24_000;

  @ParameterizedTest
  @CsvSource({"3000, 3000, 2", "0, 3000, 2", "0, 1200, 0.5", "0, 1200, 0", "500, 3000, 0"})
  void theOffsetGoesAndTheCarrierStays(double carrierHz, double deviationHz, float offset) {
    Block sent =
        Tones.fm(
            RATE_HZ, 0.04, 1, at -> carrierHz + deviationHz * Math.sin(2 * Math.PI * 1900 * at));
    Block got = Signals.noisy(sent, 0.01, 1);
    Blocks.subtract(got, new Complex(offset, -offset / 2));
    DcOffset.remove(got, 0, 0);
    assertThat(Tones.matchDb(got, sent)).isGreaterThan(30);
  }

  @Test
  void anOffsetThatWasMovedGoesWhileTheStationIsSilent() {
    Block got = Signals.noisy(Tones.fm(RATE_HZ, 0.04, 1, at -> 2400), 0.01, 1);
    DcOffset.remove(got, 0.3, 0.1);
    assertThat(got.meanPower()).isLessThan(3e-4);
  }
}
