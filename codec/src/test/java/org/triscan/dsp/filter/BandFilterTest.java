package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;

class BandFilterTest {
  @ParameterizedTest
  @CsvSource({"true, -1234.5, 1500, 2000", "false, 1234.5, 2000, 2000", "true, 777.7, 8001, 16000"})
  void aToneOnTheEdgeComesOutMovedAndHalved(
      boolean complex, double centreHz, double leastHz, double rateHz) {
    SampleSource tone = SampleSource.of(8000, Waves.tone(16_000, complex, (centreHz + 400) / 8000));
    SampleSource band = new BandFilter(tone, centreHz, new Slope(200, 600)::lowPass, 400, leastHz);
    assertThat(band.format()).isEqualTo(SignalFormat.iq(rateHz));
    Block wanted = Waves.scaled(Waves.tone((int) (2 * rateHz), true, 400 / rateHz), 0.5);
    assertThat(Waves.worst(band.readAll(), wanted, (int) rateHz / 20)).isLessThan(2e-3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.47})
  void theAnalyticFormOfACosineTurnsOneWay(double cycles) {
    Block got =
        BandFilter.analytic(SampleSource.of(8000, Waves.tone(9000, false, cycles)), 200).readAll();
    assertThat(Waves.worst(got, Waves.tone(9000, true, cycles), 400)).isLessThan(2e-3);
  }

  @Test
  void aBlockKeepsItsLengthAndLosesTheOtherSideband() {
    Block got =
        BandFilter.apply(
            Block.iq(Waves.tone(5000, false, 0.2).re(), new float[5000]),
            8000,
            new Slope(500, -500)::at,
            1000);
    assertThat(Waves.worst(got.first(5000), Waves.scaled(Waves.tone(5000, true, 0.2), 0.5), 300))
        .isLessThan(0.02);
  }

  @Test
  void nothingWrapsAroundHalfTheRate() {
    for (int side : new int[] {-1, 1}) {
      SampleSource tone = SampleSource.of(8000, Waves.tone(8000, true, -side * 3750 / 8000.0));
      Block got = new BandFilter(tone, side * 3750, hz -> 1, 400, 2000).readAll();
      assertThat(got.slice(500, 1000).meanPower()).isLessThan(1e-6);
    }
  }
}
