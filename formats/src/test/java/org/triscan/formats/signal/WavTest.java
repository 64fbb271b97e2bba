package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.Pcm;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalType;
import org.triscan.formats.SignalWriter;

class WavTest {
  private static final byte[] START = Bytes.of("RIFF", 0, "WAVE");
  private static final byte[] HALF = Bytes.riff("data", Bytes.hex("0040"));

  private static byte[] fields(int encoding, int channels, int frameBytes, int bits) {
    return Bytes.of(
        (short) encoding,
        (short) channels,
        8000,
        8000 * frameBytes,
        (short) frameBytes,
        (short) bits);
  }

  private static byte[] format(int encoding, int channels, int frameBytes, int bits) {
    return Bytes.riff("fmt ", fields(encoding, channels, frameBytes, bits));
  }

  private static float[] samples(Input input) throws IOException {
    return Wav.read(input).samples().readAll().re();
  }

  /** The last four are the smallest and largest values in G.711's tables, scaled to 16 bits. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 8, c0, 16384",
    "1, 2, 12, 00c0, -16384",
    "1, 3, 24, 000040, 16384",
    "1, 4, 24, 00000040, 16384",
    "1, 4, 32, 00000040, 16384",
    "3, 4, 32, 0000003f, 16384",
    "3, 8, 64, 000000000000e03f, 16384",
    "6, 1, 8, da, 248",
    "6, 1, 8, d5, 8",
    "6, 1, 8, 2a, -32256",
    "7, 1, 8, fe, 8",
    "7, 1, 8, 00, -32124"
  })
  void eachEncodingIsReadPlainOrExtensible(
      int encoding, int frameBytes, int bits, String sample, int value) throws IOException {
    byte[] extensible =
        Bytes.riff(
            "fmt ",
            fields(0xFFFE, 1, frameBytes, bits),
            (short) 22,
            (short) bits,
            4,
            encoding,
            new byte[12]);
    for (byte[] format : List.of(format(encoding, 1, frameBytes, bits), extensible)) {
      assertThat(samples(Bytes.pipe(START, format, Bytes.riff("data", Bytes.hex(sample)))))
          .containsExactly(value / 32768f);
    }
  }

  @Test
  void rifxIsBigEndianAndRf64HasItsSizeInFront() throws IOException {
    assertThat(
            samples(
                Bytes.pipe(
                    "RIFX",
                    0,
                    "WAVEfmt ",
                    Bytes.hex("00000010 0001 0001 00001f40 00003e80 0002 0010"),
                    "data",
                    Bytes.hex("00000002 4000"))))
        .containsExactly(0.5f);
    assertThat(
            samples(
                Bytes.pipe(
                    "RF64",
                    -1,
                    "WAVE",
                    Bytes.riff("ds64", 0L, 2L),
                    format(1, 1, 2, 16),
                    "data",
                    -1,
                    Bytes.hex("0040 1111"))))
        .containsExactly(0.5f);
  }

  @Test
  void laterDataChunksAndJoinedFilesContinueTheSignal() throws IOException {
    Input input =
        Bytes.pipe(
            START,
            format(1, 1, 1, 8),
            Bytes.riff("data", Bytes.hex("a0")),
            "\0",
            Bytes.riff("LIST", "odd"),
            Bytes.riff("data", Bytes.hex("60")),
            "\0",
            START,
            format(1, 1, 2, 16),
            HALF,
            "LIST",
            99,
            "cut");
    assertThat(samples(input)).containsExactly(0.25f, -0.25f, 0.5f);
  }

  @ParameterizedTest
  @CsvSource({"'', 512, 257", "'', 511, 1", "ID3, 600, 1", "APETAGEX, 600, 1"})
  void aStaleSizeIsOverruledButPaddingAndTagsAreNoSamples(String tag, int more, int count)
      throws IOException {
    Input input = Bytes.pipe(START, format(1, 1, 2, 16), HALF, tag, new byte[more]);
    List<String> said = Bytes.notices(input);
    assertThat(samples(input)).hasSize(count);
    assertThat(said).hasSize(count > 1 ? 1 : 0);
  }

  @Test
  void aCutFileIsReadWithAWarning() throws IOException {
    try (Input input =
        Input.of(Bytes.file("a.wav", START, format(1, 1, 2, 16), "data", 10, Bytes.hex("0040")))) {
      List<String> said = Bytes.notices(input);
      assertThat(samples(input)).containsExactly(0.5f);
      assertThat(said).singleElement().asString().contains("lacks 8 ");
    }
  }

  @Test
  void whatCannotBeReadIsExplained() {
    assertThatThrownBy(() -> samples(Bytes.pipe(START, HALF, format(1, 1, 2, 16))))
        .hasMessageContaining("give it as a file");
    assertThatThrownBy(() -> samples(Bytes.pipe(START, Bytes.riff("fmt ", 1), HALF)))
        .hasMessageContaining("damaged WAV format");
    assertThatThrownBy(() -> samples(Bytes.pipe(START, format(2, 1, 256, 4), HALF)))
        .isInstanceOf(Ffmpeg.Needed.class)
        .hasMessageContaining("encoding 2 with 4 bits");
  }

  @Test
  void channelsComeApart() throws IOException {
    List<SampleSource> all =
        Wav.channels(
            Bytes.pipe(START, format(1, 3, 3, 8), Bytes.riff("data", Bytes.hex("90a0b0 706050"))));
    assertThat(all).hasSize(3);
    assertThat(all.get(2).readAll().re()).containsExactly(0.375f, -0.375f);
    assertThat(all.get(0).readAll().re()).containsExactly(0.125f, -0.125f);
  }

  @Test
  void aWrittenFileHasItsSizesAndItsPadByte() throws IOException {
    Path path = Bytes.file("a.wav", "");
    try (Output output = Output.to(path, true)) {
      SignalWriter writer =
          new SignalWriter(
              output, SignalType.WAV, Pcm.littleEndian(SampleType.U8, SignalFormat.real(8000)));
      writer.write(Block.real(new float[] {0.5f, -1, 0.25f}));
      writer.finish();
    }
    assertThat(Files.readAllBytes(path))
        .isEqualTo(
            Bytes.riff("RIFF", "WAVE", format(1, 1, 1, 8), "data", 3, Bytes.hex("c000a0 80")));
  }

  @Test
  void headersOfOpenAndOfHugeFiles() {
    Pcm pcm = Pcm.littleEndian(SampleType.F32, SignalFormat.iq(8000));
    byte[] format = Bytes.riff("fmt ", fields(3, 2, 8, 32), (short) 0);
    assertThat(Wav.header(pcm, -1)).isEqualTo(Bytes.of("RIFF", -1, "WAVE", format, "data", -1));
    assertThat(Wav.header(pcm, 1L << 33))
        .isEqualTo(
            Bytes.of(
                "RF64",
                -1,
                "WAVE",
                Bytes.riff("ds64", (1L << 33) + 74, 1L << 33, 1L << 30, 0),
                format,
                "data",
                -1));
  }

  @ParameterizedTest
  @CsvSource({
    "7ffeffff, 1",
    "7fff0000, 0",
    "80000000, 0",
    "80000001, 1",
    "ffff0000, 1",
    "ffff0001, 0"
  })
  void onlyTheSizesThatPipesLeaveAreNotBelieved(String size, int warnings) throws IOException {
    try (Input input =
        Input.of(
            Bytes.file(
                "a.wav",
                START,
                format(1, 1, 2, 16),
                "data",
                Integer.parseUnsignedInt(size, 16),
                Bytes.hex("0040")))) {
      List<String> said = Bytes.notices(input);
      assertThat(samples(input)).containsExactly(0.5f);
      assertThat(said).hasSize(warnings);
    }
  }

  @Test
  void theFrameSizeTellsPadded24BitStereo() throws IOException {
    assertThat(
            samples(
                Bytes.pipe(
                    START,
                    format(1, 2, 8, 24),
                    Bytes.riff("data", Bytes.hex("00000040 00000020")))))
        .containsExactly(0.5f);
  }
}
