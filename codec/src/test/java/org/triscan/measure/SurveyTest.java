package org.triscan.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.signal.Mode;

class SurveyTest {
  private static Survey of(double rateHz, Block signal) {
    SampleSource source = SampleSource.of(rateHz, signal);
    Survey survey = new Survey(source.format());
    assertThat(Waves.worst(survey.watch(source).readAll(), signal, 0)).isZero();
    return survey;
  }

  @Test
  void levelsAndGapsAreThePlantedOnes() {
    Survey survey =
        of(
            8000,
            Block.real(
                Waves.floats(40_000, i -> i < 400 || i / 4000 == 8 ? 0 : i < 500 ? -1 : 0.5)));
    assertThat(survey.seconds()).isEqualTo(5);
    assertThat(survey.peak()).isEqualTo(1);
    assertThat(survey.clipped()).isEqualTo(100);
    assertThat(survey.offset()).isEqualTo((35_500 * 0.5 - 100) / 40_000);
    assertThat(survey.rms()).isEqualTo(Math.sqrt((35_500 * 0.25 + 100) / 40_000));
    assertThat(survey.gaps()).hasSize(1);
    assertThat(survey.gaps().get(0).startSeconds()).isCloseTo(4, within(2e-4));
    assertThat(survey.gaps().get(0).seconds()).isCloseTo(0.5, within(2e-4));
  }

  @ParameterizedTest
  @CsvSource({"8000, false, -9.03", "2e6, true, -6.02"})
  void tonesHaveTheirPlacesAndLevels(double rateHz, boolean complex, double db) {
    Block signal = Waves.scaled(Waves.tone(70_000, complex, 0.1), 0.5);
    Blocks.addScaled(
        signal.complex() ? signal : Block.iq(signal.re(), new float[70_000]),
        Waves.tone(70_000, true, 0.3),
        0.05f);
    Survey survey = of(rateHz, signal);
    assertThat(survey.tones().stream().mapToDouble(tone -> tone.hz() / rateHz).toArray())
        .containsExactly(new double[] {0.1, 0.3}, within(1e-4));
    assertThat(survey.tones().stream().mapToDouble(Survey.Tone::db).toArray())
        .containsExactly(new double[] {db, db - 20}, within(0.05));
    assertThat(survey.outsideDb(new Mode.Band(0, 0.2 * rateHz))).isCloseTo(-20, within(0.05));
    assertThat(survey.occupied().widthHz() / rateHz).isCloseTo(0.2, within(0.005));
    assertThat(survey.isStereo()).isEqualTo(!complex);
  }

  @Test
  void aLongSpectrogramIsHalvedAndKeepsItsLevel() {
    Survey survey = of(1000, Waves.tone(64 * 1300, true, 0.25));
    assertThat(survey.columnSeconds()).isEqualTo(0.128);
    assertThat(survey.spectrogram())
        .hasSize(650)
        .allSatisfy(
            column -> assertThat(64 * Floats.mean(column, 0, 64)).isCloseTo(1, within(1e-4)));
  }

  @Test
  void aZoomPartsTonesAHertzApart() {
    Block signal = Waves.tone(80_000, true, 1003 / 8000.0);
    Blocks.addScaled(signal, Waves.tone(80_000, true, 1004 / 8000.0), 0.5f);
    Spectrum zoom = Zoom.of(SampleSource.of(8000, signal), 1000, 20);
    assertThat(zoom.rateHz()).isEqualTo(80);
    assertThat(zoom.peaksHz(-10, 10, 2, 0.5).stream().mapToDouble(hz -> hz).toArray())
        .containsExactly(new double[] {3, 4}, within(0.01));
  }
}
