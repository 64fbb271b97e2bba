package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.dsp.Block;
import org.triscan.formats.Bytes;

/** The writer falls back on a slower way when this one fails, which would hide a fault in it. */
class Pcm16Test {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatFitsIsPackedAndWhatDoesNotIsReported(boolean complex) {
    Function<Float, Block> after =
        last ->
            complex
                ? Block.iq(new float[] {-1}, new float[] {last})
                : Block.real(new float[] {-1, last});
    ByteBuffer out = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(new Pcm16().pack(after.apply(32_767 / 32_768f), complex, out)).isTrue();
    assertThat(out.array()).isEqualTo(Bytes.hex("0080 ff7f"));
    assertThat(new Pcm16().pack(after.apply(1f), complex, out)).isFalse();
  }
}
