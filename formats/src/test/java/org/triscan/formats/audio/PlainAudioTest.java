package org.triscan.formats.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.signal.Ffmpeg;

class PlainAudioTest {
  @ParameterizedTest
  @CsvSource({
    "01, 00, -32124",
    "02, 40, 16384",
    "03, c000, -16384",
    "04, 400000, 16384",
    "05, 40000000, 16384",
    "06, 3f000000, 16384"
  })
  void auIsReadInEachEncoding(String encoding, String sample, int value) {
    SampleSource got =
        JdkAudio.read(
                Bytes.pipe(
                    ".snd",
                    Bytes.hex(
                        "00000018 ffffffff 000000" + encoding + "00001f40 00000001" + sample)))
            .samples();
    assertThat(got.format()).isEqualTo(SignalFormat.real(8000));
    assertThat(got.readAll().re()).containsExactly(value / 32_768f);
  }

  @Test
  void whatTheJdkWouldMisreadIsRefused() {
    assertThatThrownBy(() -> JdkAudio.read(Bytes.pipe("FORM", 0, "AIFCsowt")))
        .isInstanceOf(Ffmpeg.Needed.class);
    assertThatThrownBy(() -> JdkAudio.read(Bytes.pipe(".snd")))
        .hasMessageContaining("damaged or cut");
  }

  private static Block joined(Input input, SampleSource... sources) throws IOException {
    Iterator<SampleSource> parts = List.of(sources).iterator();
    return Parts.joined(
            input,
            () -> {
              if (!parts.hasNext()) {
                throw new IOException("damaged");
              }
              return Optional.of(Recording.of(parts.next(), SampleType.S16));
            })
        .samples()
        .readAll();
  }

  @Test
  void laterPartsTakeTheFirstOnesChannels() throws IOException {
    Block mono = Block.real(new float[] {1});
    Block alike = Block.iq(new float[] {0.5f}, new float[] {0.25f});
    Block opposed = Block.iq(new float[] {0.5f}, new float[] {-0.25f});
    assertThat(
            joined(
                    Bytes.pipe(),
                    SampleSource.of(8000, mono),
                    SampleSource.of(8000, alike),
                    SampleSource.of(8000, opposed))
                .re())
        .containsExactly(1, 0.375f, 0.375f);
    assertThat(joined(Bytes.pipe(), SampleSource.of(8000, alike), SampleSource.of(8000, mono)).im())
        .containsExactly(0.25f, 1);
  }

  @Test
  void aFasterPartIsSlowedAndADamagedOneFailsOnlyAfterwards() throws IOException {
    Input input = Bytes.pipe();
    List<String> said = Bytes.notices(input);
    assertThat(
            joined(
                    input,
                    SampleSource.of(8000, Block.allocate(100, false)),
                    SampleSource.of(16_000, Block.allocate(100, false)))
                .length())
        .isEqualTo(150);
    assertThat(said).singleElement().asString().contains("rises to 16 kHz");
    assertThatThrownBy(input::requireWhole).hasMessageContaining("only in part");
  }

  @Test
  void anAuFileWithFewerSamplesThanItStatesIsCutShort(@TempDir Path folder) throws IOException {
    Path file =
        Files.write(
            folder.resolve("a.au"),
            Bytes.of(
                ".snd", Bytes.hex("00000018 00001f40 00000002 00001f40 00000001"), new byte[4000]));
    try (Input input = Input.of(file)) {
      List<String> said = Bytes.notices(input);
      assertThat(JdkAudio.read(input).samples().readAll().length()).isEqualTo(4000);
      assertThat(said).singleElement().asString().contains("lacks 0.5 s");
    }
  }
}
