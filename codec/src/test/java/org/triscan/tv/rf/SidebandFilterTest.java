package org.triscan.tv.rf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Slope;

class SidebandFilterTest {
  /** At 20 MS/s it is three filters, and at 11.5 two. */
  @ParameterizedTest
  @CsvSource({
    "20e6, 0, 1",
    "20e6, 3e6, 2",
    "20e6, 5e6, 2",
    "20e6, -2e6, 0",
    "20e6, 5.5e6, 0",
    "20e6, -9e6, 0",
    "11.5e6, 3e6, 2",
    "11.5e6, 5.5e6, 0"
  })
  void aToneHasTheNyquistSlopesGain(double rateHz, double hz, double gain) {
    Slope nyquist = new Slope(0.65e6, -0.65e6);
    SidebandFilter filter =
        new SidebandFilter(
            new VideoFilter(
                at -> 2 * nyquist.at(at), nyquist.width(), new Slope(5e6, 5.37e6), 5.75e6, 0),
            rateHz);
    Block video = Block.allocate(3000, false);
    filter.apply(Waves.tone(3000 + 2 * filter.reach(), true, hz / rateHz), filter.reach(), video);
    assertThat(Math.sqrt(video.meanPower() * (hz == 0 ? 1 : 2))).isCloseTo(gain, within(0.05));
  }
}
