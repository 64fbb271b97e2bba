package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalReader;
import org.triscan.formats.SignalType;

/**
 * Files from oscilloscopes, capture cards and SDR programs, which state their rates in odd ways.
 */
class CapturesTest {
  private static final double CARD_HZ = 8 * 315e6 / 88;

  @ParameterizedTest
  @CsvSource({
    "g001_433.92M_250k.cu8, CU8, true, 250e3, 433.92e6",
    "capture_cf32_2.5Msps_1.2GHz.bin, CF32, true, 2.5e6, 1.2e9",
    "a_s8_96000sps_7100kHz.iq, S8, true, 96e3, 7.1e6",
    "gqrx_20230806_151838_145800000_1800000_fc.raw, CF32, true, 1.8e6, 145.8e6",
    "'Lime-145,8MHz-48KSps-48KHz.cf32', CF32, true, 48e3, 145.8e6",
    "s8_notes.txt, , false, -1, -1"
  })
  void aNameGivesItsFacts(
      String name, SignalType type, boolean complex, double rateHz, double centreHz) {
    RawName got = RawName.of(name);
    assertThat(got.type()).isEqualTo(Optional.ofNullable(type));
    assertThat(got.complex()).isEqualTo(complex);
    assertThat(got.rateHz().orElse(-1)).isCloseTo(rateHz, within(1e-3));
    assertThat(got.centreHz().orElse(-1)).isCloseTo(centreHz, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Model,X\r\nTIME,CH1\r\n-1e-6,1\r\n0,-0.5\r\n1e-6,0.25",
        "Time (us);A (mV)\n\n1,5;1000\n2,5;-500\n3,5;250,0\n",
        "X,CH1,Start,Increment\nSequence,Volt,-3e-6,1e-6\n0,1\n1,-0.5\n2,0.25\n",
        ",,\"0\",\"1\"\n,,1e-6,-0.5\n,,2e-6,0.25\n\n"
      })
  void oscilloscopesExportTheSameTraceInManyWays(String text) {
    Input input = Input.of(new ByteArrayInputStream(Bytes.of(text)), "a.CSV");
    List<String> said = Bytes.notices(input);
    SampleSource got = SignalReader.open(input).samples();
    assertThat(got.format()).isEqualTo(SignalFormat.real(1e6));
    assertThat(got.readAll().re()).containsExactly(0.5f, -0.25f, 0.125f);
    assertThat(said).isEmpty();
  }

  @Test
  void aBrokenExportIsExplained() {
    Input input = Bytes.pipe("0,1\nover\nrange\n1e-4,1\n");
    List<String> said = Bytes.notices(input);
    assertThat(ScopeCsv.read(input).samples().readAll().length()).isEqualTo(2);
    assertThat(said).singleElement().asString().contains("left out");
    assertThatThrownBy(() -> ScopeCsv.read(Bytes.pipe("title\n".repeat(200), "1,1\n1,1\n")))
        .hasMessageContaining("rising time");
    assertThatThrownBy(() -> ScopeCsv.read(Bytes.pipe("title\n".repeat(201))))
        .hasMessageContaining("first 200");
    assertThatThrownBy(() -> ScopeCsv.read(Bytes.pipe("x".repeat(4096))))
        .hasMessageContaining("longer than");
  }

  /** Black NTSC: line syncs, and equalizing and broad pulses in each field's first nine lines. */
  private static float level(double lines) {
    int halfLine = (int) (2 * lines) % 525;
    boolean sync =
        halfLine >= 18 ? lines % 1 < 0.074 : lines % 0.5 < (halfLine / 6 == 1 ? 0.426 : 0.036);
    return sync ? -0.25f : 0;
  }

  private static Recording card(double statedHz, double trueHz) {
    Block video = Block.allocate((int) (0.05 * trueHz), false);
    for (int i = 0; i < video.length(); i++) {
      video.re()[i] = level(i / trueHz * 4.5e6 / 286);
    }
    return Recording.of(SampleSource.of(statedHz, video), SampleType.U8);
  }

  @Test
  void theLineRateDecidesACardsTrueRate() {
    Input input = Bytes.pipe();
    List<String> said = Bytes.notices(input);
    assertThat(CaptureRate.ofRounded(card(28e6, CARD_HZ), input).samples().format().rateHz())
        .isEqualTo(CARD_HZ);
    assertThat(CaptureRate.ofRounded(card(14e6, 14e6), input).samples().format().rateHz())
        .isEqualTo(14e6);
    assertThat(
            CaptureRate.ofThousandth(card(14_318, CARD_HZ / 2), input).samples().format().rateHz())
        .isEqualTo(CARD_HZ / 2);
    assertThat(CaptureRate.ofThousandth(card(10_000, 10e6), input).samples().format().rateHz())
        .isEqualTo(10e6);
    assertThat(CaptureRate.ofThousandth(card(12_000, 12e6), input).samples().format().rateHz())
        .isEqualTo(12_000);
    assertThat(said).hasSize(3).first().asString().endsWith("28.636364 MHz");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void storedFieldsLoseTheirSpareLine(int firstField) {
    ByteBuffer file = ByteBuffer.allocate(3 * 263 * 910 * 2).order(ByteOrder.LITTLE_ENDIAN);
    for (int field = firstField; field < firstField + 3; field++) {
      for (int i = 0; i < 263 * 910; i++) {
        file.putChar((char) (32_768 * (1 + level(field % 2 * 263 + (i + 0.5) / 910))));
      }
    }
    SampleSource got =
        SignalReader.open(Input.of(new ByteArrayInputStream(file.array()), "a.tbc")).samples();
    assertThat(got.format().rateHz()).isCloseTo(CARD_HZ / 2, within(1e-3));
    float[] wanted = new float[(525 + 263 - firstField) * 910];
    for (int i = 0; i < wanted.length; i++) {
      wanted[i] = level((263 * firstField + i / 910) % 525 + (i % 910 + 0.5) / 910);
    }
    assertThat(Arrays.mismatch(got.readAll().re(), wanted)).isEqualTo(-1);
  }
}
