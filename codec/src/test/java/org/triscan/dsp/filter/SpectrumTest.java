package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;

class SpectrumTest {
  @Test
  void plantedTonesHaveTheirFrequenciesAndPowers() {
    Block x = Waves.scaled(Waves.noise(8192, true, 1), 0.01);
    Blocks.addScaled(x, Waves.tone(8192, true, -1003 / 8000.0), 0.5f);
    Blocks.addScaled(x, Waves.tone(8192, true, 2011 / 8000.0), 0.2f);
    Spectrum spectrum = Spectrum.of(x, 8000, 256);
    assertThat(spectrum.peakHz(0, 4000)).isCloseTo(2011, within(0.7));
    assertThat(spectrum.peaksHz(-4000, 4000, 2, 200).stream().mapToDouble(hz -> hz).toArray())
        .containsExactly(new double[] {-1003, 2011}, within(0.7));
    assertThat(spectrum.tonePower(-1003)).isCloseTo(0.25, withinPercentage(1));
    assertThat(spectrum.tonePower(2011)).isCloseTo(0.04, withinPercentage(1));
    assertThat(spectrum.floor(-4000, 4000)).isCloseTo(2e-4 / 256, withinPercentage(8));
  }

  @Test
  void aShortRealBlockIsPaddedAndKeepsItsPower() {
    Spectrum spectrum = Spectrum.of(Waves.tone(100, false, 0.25), 8000, 256);
    assertThat(spectrum.powerBetween(0, 4000)).isCloseTo(0.25, within(1e-4));
    assertThat(spectrum.powerBetween(-4000, 0)).isCloseTo(0.25, within(1e-4));
  }

  @Test
  void bandsHoldBothTheirEndBins() {
    Spectrum spectrum = new Spectrum(new float[] {9, 0, 1, 2, 4, 0, 0, 8}, 8);
    assertThat(spectrum.powerBetween(-2, 0)).isCloseTo(7, within(1e-9));
    assertThat(spectrum.floor(-2, 0)).isEqualTo(2);
    assertThat(spectrum.peakHz(1, 99)).isEqualTo(3);
    assertThat(spectrum.peaksHz(-4, 3, 5, 4)).containsExactly(-4.0, 3.0);
    assertThat(Spectrum.hann(3)).containsExactly(new float[] {0.25f, 1, 0.25f}, within(1e-6f));
  }

  @Test
  void windowsOverlapByHalf() {
    // Three windows of eight cover sixteen samples, and two of them see this click.
    Block click = Block.real(Waves.floats(16, i -> i == 7 ? 3 : 0));
    float[] hann = Spectrum.hann(8);
    assertThat(Spectrum.of(click, 8, 8).powerBetween(-4, 4))
        .isCloseTo(hann[7] * hann[7] + hann[3] * hann[3], within(1e-5));
  }
}
