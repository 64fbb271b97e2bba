package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalReader;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.tv.TvModes;

class SigMfTest {
  private static String meta(String global, String captures) {
    return ("{'global':{'core:sample_rate':8000," + global + "},'captures':[" + captures + "]}")
        .replace('\'', '"');
  }

  private static byte[] member(String name, char kind, Object... parts) {
    byte[] body = Bytes.of(parts);
    byte[] header =
        ByteBuffer.allocate(512)
            .put(Bytes.of(name))
            .put(124, Bytes.of(String.format("%011o", body.length)))
            .put(156, (byte) kind)
            .put(257, Bytes.of("ustar"))
            .array();
    return Bytes.of(header, body, new byte[Math.floorMod(-body.length, 512)]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.sigmf-meta", "a.sigmf-data"})
  void eitherHalfOpensThePairWithoutItsHeadersAndTrailer(String name) throws IOException {
    Path meta =
        Bytes.file(
            "a.sigmf-meta",
            meta(
                "'core:datatype':'ri16_be','core:trailing_bytes':2",
                "{'core:sample_start':0,'core:header_bytes':3,'core:frequency':1.458e8},{'core:sample_start':1},{'core:sample_start':2,'core:header_bytes':1},{'core:sample_start':3,'core:header_bytes':2}"));
    Files.write(
        meta.resolveSibling("a.sigmf-data"), Bytes.hex("eeeeee 1000 2000 ee 3000 eeee 4000 eeee"));
    try (Input input = Input.of(meta.resolveSibling(name))) {
      Recording got = SignalReader.open(input);
      assertThat(got.centreHz()).hasValue(145.8e6);
      assertThat(got.samples().format()).isEqualTo(SignalFormat.real(8000));
      assertThat(got.samples().readAll().re()).containsExactly(0.125f, 0.25f, 0.375f, 0.5f);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'core:datatype':'cf16' | core:datatype",
        "'core:datatype':'ci8','core:num_channels':2 | several",
        "'core:datatype':'ci8','core:trailing_bytes':'x' | not a number",
        "'core:datatype':'ci8','core:dataset':'b.iq' | needs b.iq",
        "'core:datatype':'ci8','core:dataset':'../b.iq' | needs a.sigmf-data"
      })
  void unusableMetadataIsExplained(String global, String problem) throws IOException {
    try (Input input = Input.of(Bytes.file("a.sigmf-meta", meta(global, "")))) {
      assertThatThrownBy(() -> SignalReader.open(input)).hasMessageContaining(problem);
    }
  }

  @Test
  void anArchiveMayHaveItsDataFirstUnlessItIsPiped() throws IOException {
    String meta = meta("'core:datatype':'ci8'", "");
    byte[] tar =
        Bytes.of(
            member("a.sigmf-data", '0', Bytes.hex("4020")),
            member("a.sigmf-meta", '0', meta),
            member("b.sigmf-meta", '0', meta),
            member("b.sigmf-data", '0', Bytes.hex("c0e0")),
            new byte[1024]);
    try (Input input = Input.of(Bytes.file("a.sigmf", tar))) {
      assertThat(SignalReader.open(input).samples().readAll().im()).containsExactly(0.25f, -0.25f);
    }
    assertThatThrownBy(() -> SignalReader.open(Bytes.pipe(tar)))
        .hasMessageContaining("without a .sigmf-meta");
    assertThatThrownBy(() -> SignalReader.open(Bytes.pipe(member("a", '0'))))
        .hasMessageContaining("without a .sigmf-data");
    assertThatThrownBy(() -> SignalReader.open(Bytes.pipe(meta)))
        .hasMessageContaining("half of a SigMF pair");
  }

  @Test
  void tarsLongNamesAndBinarySizesAreRead() throws IOException {
    byte[] binary = member("e", '0', Bytes.hex("f1f2"));
    ByteBuffer.wrap(binary)
        .put(124, Bytes.hex("800000000000000000000002"))
        .put(345, Bytes.of("prefix"));
    Tar tar =
        new Tar(
            new ByteArrayInputStream(
                Bytes.of(
                    member("d/", '5'),
                    member("d/._a", '0', "twin"),
                    member("@", 'L', "gnu/name\0"),
                    member("a", '0', new byte[600]),
                    member("@", 'x', "17 path=pax/name\n"),
                    member("b", '\0'),
                    binary)));
    assertThat(tar.next()).hasValue(new Archive.Member("gnu/name", 600));
    assertThat(tar.next()).hasValue(new Archive.Member("pax/name", 0));
    assertThat(tar.contents().read()).isEqualTo(-1);
    assertThat(tar.next()).hasValue(new Archive.Member("prefix/e", 2));
    assertThat(tar.contents().read()).isEqualTo(0xF1);
    assertThat(tar.next()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"S16, 2, ci16_le", "U8, 1, ru8", "F32, 2, cf32_le"})
  void writtenMetadataUsesTheStandardsNames(SampleType type, int channels, String datatype) {
    byte[] meta =
        SigMf.metadata(
            new Pcm(type, ByteOrder.LITTLE_ENDIAN, channels, 13.5e6),
            77,
            Optional.of(TvModes.PAL),
            Header.EMPTY.with(Field.TITLE, "Hill"));
    assertThat(Bytes.text(meta).replace('"', '\''))
        .contains(
            "'core:datatype':'" + datatype + "'",
            "'core:sample_rate':13500000,",
            "'core:sample_count':77,",
            "'core:comment':'Hill'");
  }

  @Test
  void capturesCountFromTheOffset() throws IOException {
    Path meta =
        Bytes.file(
            "a.sigmf-meta",
            meta(
                "'core:datatype':'ri8','core:offset':1000",
                "{'core:sample_start':1000,'core:frequency':1},{'core:sample_start':1004,'core:frequency':2}"));
    Files.write(meta.resolveSibling("a.sigmf-data"), new byte[8]);
    try (Input input = Input.of(meta)) {
      Recording got = SignalReader.open(input);
      got.samples().readAll();
      assertThat(got.facts().at(5 / 8000.0).centreHz()).hasValue(2);
    }
  }
}
