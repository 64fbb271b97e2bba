package org.triscan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.fastfax.FastFax;
import org.triscan.picture.Clip;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;
import org.triscan.tv.send.TvSettings;

class EncoderTest {
  @ParameterizedTest
  @CsvSource({"bw8, 48000, 8.938", "pal, 16000000, 0.16"})
  void aPictureOfAnySizeIsSentAtTheModesOwnRateAndLength(
      String mode, double rateHz, double seconds) {
    SampleSource signal = new Encoder(mode).encode(Signals.scene(50, 70));
    assertThat(signal.format()).isEqualTo(SignalFormat.real(rateHz));
    assertThat(signal.readAll().length() / rateHz).isCloseTo(seconds, within(0.001));
  }

  @Test
  void aVariantGivenAsTheModeIsSentAsItIs() {
    FastFax small = FastFax.of(12_000, 96, 48);
    assertThat(new Encoder(small).send(Clip.still(Signals.scene(50, 70))).mode()).isEqualTo(small);
  }

  @Test
  void aRefusalNamesARemedyAndNoFlag() {
    Encoder encoder = new Encoder("pal").television(new TvSettings().system("i"));
    assertThatThrownBy(encoder::variant)
        .hasMessageNotContaining("--")
        .isInstanceOfSatisfying(
            TriscanException.class, e -> assertThat(e.remedy()).contains(Remedy.RADIO_FREQUENCY));
  }
}
