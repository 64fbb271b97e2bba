package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SignalFormat;

class PcmTest {
  @ParameterizedTest
  @CsvSource({
    "U8, 50",
    "S8, d0",
    "S16, d000",
    "U16, 5000",
    "S24, d00000",
    "S32, d0000000",
    "U32, 50000000",
    "F32, bec00000",
    "F64, bfd8000000000000"
  })
  void minusThreeEighthsHasTheseBytes(SampleType type, String bigEndian) {
    byte[] big = Bytes.hex(bigEndian);
    byte[] little = new byte[big.length];
    IntStream.range(0, big.length).forEach(i -> little[i] = big[big.length - 1 - i]);
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      byte[] one = order == ByteOrder.BIG_ENDIAN ? big : little;
      Block got =
          new Pcm(type, order, 2, 8000)
              .read(new ByteArrayInputStream(Bytes.of(one, one, one, one, one)), 99)
              .readAll();
      assertThat(got.re()).containsExactly(-0.375f, -0.375f);
      assertThat(got.im()).containsExactly(-0.375f, -0.375f);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new SignalWriter(
            Output.to(out, ""), SignalType.SIGMF, Pcm.littleEndian(type, SignalFormat.iq(8000)))
        .write(Block.iq(new float[] {-0.375f}, new float[] {-0.375f}));
    assertThat(out.toByteArray()).isEqualTo(Bytes.of(little, little));
  }

  @Test
  void aSampleMaySpanReadsAndTheLimitEndsTheSignal() {
    InputStream pieces =
        new SequenceInputStream(
            new ByteArrayInputStream(Bytes.hex("010040 02")),
            new ByteArrayInputStream(Bytes.hex("00c0 000010")));
    assertThat(
            new Pcm(SampleType.S24, ByteOrder.LITTLE_ENDIAN, 1, 8000)
                .read(pieces, 6)
                .readAll()
                .re())
        .containsExactly(0.5f + 0x1p-23f, -0.5f + 0x1p-22f);
  }

  @Test
  void whatIsNotANumberIsSilence() {
    assertThat(
            new Pcm(SampleType.F32, ByteOrder.BIG_ENDIAN, 1, 8000)
                .read(new ByteArrayInputStream(Bytes.hex("7fc00000 ff800000 40000000")), 12)
                .readAll()
                .re())
        .containsExactly(0, 0, 2);
  }

  @ParameterizedTest
  @CsvSource({"0040 0020 0060, 0.5, 0.25", "0100 0000 0060, 0.75, 0.75"})
  void ofManyChannelsTheFrontPairIsTakenUnlessItIsSilent(String frame, float left, float right) {
    Block got =
        new Pcm(SampleType.S16, ByteOrder.LITTLE_ENDIAN, 3, 8000)
            .read(new ByteArrayInputStream(Bytes.hex(frame)), 6)
            .readAll();
    assertThat(Complex.at(got, 0)).isEqualTo(new Complex(left, right));
  }

  @Test
  void theLimitsAreAllowedAndNothingBeyond() {
    assertThat(new Pcm(SampleType.S24, ByteOrder.BIG_ENDIAN, 64, 500e6).frameBytes())
        .isEqualTo(192);
    assertThatThrownBy(() -> new Pcm(SampleType.S8, ByteOrder.BIG_ENDIAN, 65, 1000))
        .hasMessageContaining("65 channels");
    assertThatThrownBy(() -> new Pcm(SampleType.S8, ByteOrder.BIG_ENDIAN, 1, 999))
        .hasMessageContaining("999 Hz");
  }
}
