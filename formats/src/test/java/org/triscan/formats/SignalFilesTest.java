package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.signal.Wav;
import org.triscan.formats.text.MetaFile;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Remedy;

class SignalFilesTest {
  private static final byte[] SAMPLES = {0, 0x40, 0, (byte) 0xC0};

  private static byte[] chunk(String id, int size, byte[] body) {
    return ByteBuffer.allocate(8 + body.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(id.getBytes(StandardCharsets.US_ASCII))
        .putInt(size)
        .put(body)
        .array();
  }

  private static byte[] format() {
    return Arrays.copyOfRange(
        Wav.header(Pcm.littleEndian(SampleType.S16, SignalFormat.real(8000)), 0), 12, 36);
  }

  private static Recording open(String name, byte[]... parts) throws IOException {
    Path file = com.google.common.jimfs.Jimfs.newFileSystem().getPath(name);
    for (byte[] part : parts) {
      Files.write(file, part, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
    return SignalReader.open(Input.of(file));
  }

  private static Recording wav(byte[]... chunks) throws IOException {
    return open(
        "a.wav",
        Stream.concat(
                Stream.of(chunk("RIFF", 0, "WAVE".getBytes(StandardCharsets.US_ASCII))),
                Stream.of(chunks))
            .toArray(byte[][]::new));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 0, -1, 0x7FFFF000, 1000})
  void anOpenOrTooLargeSizeMeansToTheEnd(int size) throws IOException {
    assertThat(wav(format(), chunk("data", size, SAMPLES)).samples().readAll().re())
        .containsExactly(0.5f, -0.5f);
  }

  @Test
  void chunksMayComeInAnyOrderAndBeOdd() throws IOException {
    assertThat(
            wav(
                    chunk("odd ", 3, new byte[4]),
                    chunk("data", 4, SAMPLES),
                    chunk("LIST", 1, new byte[] {7}),
                    format())
                .samples()
                .readAll()
                .re())
        .containsExactly(0.5f, -0.5f);
  }

  @Test
  void anSdrsChunkGivesTheCentreFrequency() throws IOException {
    byte[] binary =
        ByteBuffer.allocate(68).order(ByteOrder.LITTLE_ENDIAN).putInt(32, 145_800_000).array();
    byte[] xml =
        "<?xml version=\"1.0\"?><Definition RadioCenterFreq=\"145800000\"/>"
            .getBytes(StandardCharsets.UTF_16LE);
    for (byte[] body : List.of(binary, xml)) {
      assertThat(
              wav(format(), chunk("auxi", body.length, body), chunk("data", 4, SAMPLES)).centreHz())
          .hasValue(145.8e6);
    }
  }

  @Test
  void pastFourGibibytesTheHeaderIsRf64() throws IOException {
    byte[] header = Wav.header(Pcm.littleEndian(SampleType.S16, SignalFormat.real(8000)), 5L << 30);
    assertThat(new String(header, StandardCharsets.ISO_8859_1))
        .startsWith("RF64")
        .contains("WAVEds64");
    assertThat(ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getLong(28))
        .isEqualTo(5L << 30);
    assertThat(open("a", header, SAMPLES).samples().readAll().length()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "g001_433.92M_250k.cu8, U8, 250000, true",
    "x_8Msps.complex16s, S8, 8000000, true",
    "x_48k.cfile, F32, 48000, true",
    "gqrx_20230806_151838_145800000_1800000_fc.raw, F32, 1800000, true",
    "2023-08-05_08-02-00_6000000SPS_1701300000Hz.s16, S16, 6000000, true",
    "audio_8k.s16, S16, 8000, false"
  })
  void rawSamplesCarryTheirFactsInTheName(
      String name, SampleType type, double rateHz, boolean complex) throws IOException {
    Recording recording = open(name, SAMPLES);
    assertThat(recording.type()).isEqualTo(type);
    assertThat(recording.samples().format()).isEqualTo(new SignalFormat(rateHz, complex));
  }

  @Test
  void aMissingOrAbsurdRateIsRefused() {
    assertThatThrownBy(() -> open("a.cs8", SAMPLES))
        .hasFieldOrPropertyWithValue("remedy", Remedy.STATE_RATE);
    assertThatThrownBy(() -> open("a_9000Msps.cs8", SAMPLES)).hasMessageContaining("limits");
    assertThatThrownBy(
            () ->
                open(
                    "a.sigmf-meta",
                    "{\"global\":{\"core:datatype\":\"ci8\"}}".getBytes(StandardCharsets.UTF_8)))
        .hasFieldOrPropertyWithValue("remedy", Remedy.STATE_RATE);
  }

  @ParameterizedTest
  @EnumSource(SampleType.class)
  void everyTypeKeepsItsValues(SampleType type) {
    ByteBuffer bytes = ByteBuffer.allocate(3 * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(type.write(new float[] {0.25f, -1, 3}, 3, bytes, 0, type.bytes()))
        .isEqualTo(type.isFloat() ? 0 : 1);
    float[] back = new float[2];
    type.read(bytes, 0, type.bytes(), back, 2);
    assertThat(back).containsExactly(0.25f, -1);
  }

  @ParameterizedTest
  @CsvSource({
    "-1, -32768, 0",
    "0.99997, 32767, 0",
    "-0.00005, -2, 0",
    "1, 32767, 1",
    "-1.00002, -32768, 1",
    "-900, -32768, 1",
    "1e30, 32767, 1"
  })
  void sixteenBitSamplesAreRoundedAndClipped(float sample, short stored, int clipped) {
    for (Block block :
        List.of(
            Block.real(new float[] {0.5f, sample}),
            Block.iq(new float[] {0.5f}, new float[] {sample}))) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      SignalWriter writer =
          new SignalWriter(
              Output.to(bytes, ""),
              SignalType.SIGMF,
              Pcm.littleEndian(SampleType.S16, new SignalFormat(8000, block.complex())));
      writer.write(block);
      assertThat(bytes.toByteArray()).containsExactly(0, 0x40, (byte) stored, stored >> 8);
      assertThat(writer.clipped()).isEqualTo(clipped);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM"})
  void fieldsAreReadHoweverTheyWereSaved(String charset) {
    for (String text :
        List.of(
            "# note\r\n Title = Café = 1 \r\n\r\nCALLSIGN=\"N0CALL\"",
            "{\"Title\":\"Café = 1\",\"CallSign\":\"N0CALL\",\"Width\":720,\"Dropouts\":[]}")) {
      assertThat(
              MetaFile.read(
                  Input.of(new ByteArrayInputStream(text.getBytes(Charset.forName(charset))), "")))
          .isEqualTo(Header.EMPTY.with(Field.TITLE, "Café = 1").with(Field.CALL_SIGN, "N0CALL"));
    }
    assertThatThrownBy(
            () ->
                MetaFile.read(
                    Input.of(
                        new ByteArrayInputStream(
                            "a\nTitle=Café".getBytes(StandardCharsets.ISO_8859_1)),
                        "")))
        .hasMessageContaining("line 2");
  }
}
