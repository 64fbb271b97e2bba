package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.signal.Remedy;

class SignalReaderTest {
  private static Recording open(String name, SignalReader.Hints hints, Object... parts) {
    return SignalReader.open(Input.of(new ByteArrayInputStream(Bytes.of(parts)), name), hints);
  }

  @Test
  void hintsOverruleTheNameAndTheContent() {
    Recording got =
        open(
            "a_8k.s16",
            new SignalReader.Hints(Optional.of(SignalType.CS8), OptionalDouble.of(9000)),
            "OggS");
    assertThat(got.samples().format()).isEqualTo(SignalFormat.iq(9000));
    assertThat(got.samples().readAll().re()).containsExactly('O' / 128f, 'g' / 128f);
  }

  @Test
  void rawSamplesMayStartLikeMp3() {
    assertThat(
            open("a_8k.u8", SignalReader.Hints.NONE, Bytes.hex("fffb9000"))
                .samples()
                .readAll()
                .re())
        .containsExactly(127 / 128f, 123 / 128f, 0.125f, -1);
  }

  @ParameterizedTest
  @CsvSource({
    "a, 8000, 9000, true",
    "a, 8000, 0, false",
    "a.s16, 2e6, 9000, false",
    "a.s16, 3e6, 9000, true"
  })
  void sixteenBitsAreIqIfTheyAlternateAndTheNameLeavesItOpen(
      String name, double rateHz, int apart, boolean complex) {
    Object[] samples =
        IntStream.range(0, 40).mapToObj(i -> (short) (100 * i + i % 2 * apart)).toArray();
    SignalReader.Hints hints = new SignalReader.Hints(Optional.empty(), OptionalDouble.of(rateHz));
    assertThat(open(name, hints, samples).samples().format().complex()).isEqualTo(complex);
  }

  @Test
  void whatIsNoSignalIsSaidToBeSo() {
    assertThatThrownBy(() -> open("a.tbc", SignalReader.Hints.NONE))
        .hasMessageContaining("is empty");
    assertThatThrownBy(() -> open("a.wav", SignalReader.Hints.NONE, "GIF89a"))
        .hasFieldOrPropertyWithValue("remedy", Remedy.ENCODE);
  }
}
