package org.triscan.formats.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.SignalReader;
import org.triscan.formats.SignalType;
import org.triscan.formats.SignalWriter;

class FlacTest {
  /** The first two example files of RFC 9639, appendix D. */
  private static final byte[] EXAMPLE_1 =
      Bytes.hex(
          """
      664c6143 80000022 10001000 00000f00 000f0ac4 42f00000 00013e84 b41807dc
      69030758 6a3dad1a 2e0ffff8 69180000 bf0358fd 03128baa 9a""");

  private static final byte[] EXAMPLE_2 =
      Bytes.hex(
          """
      664c6143 00000022 00100010 00001700 00440ac4 42f00000 0013d5b0 564975e9
      8b8d8b93 0422757b 81030300 00120000 00000000 00000000 00000000 00000010
      0400003a 20000000 72656665 72656e63 65206c69 62464c41 4320312e 332e3320
      32303139 30383034 01000000 0e000000 5449544c 453dd7a9 d79cd795 d79d8100
      00060000 00000000 fff86998 000f9912 08670162 3d144299 8f5df70d 6fe00c17
      caeb2100 0ee7a77a 24a1590c 1217b603 097b784f aa9a33d2 85e070ad 5b1b4851
      b4010d99 d2cd1a68 f1e6b810 fff86918 0102a402 c382c40b c14a03ee 48dd03b6
      7c1330""");

  private static Block read(Input input) throws IOException {
    return FlacReader.read(input).samples().readAll();
  }

  /** Bits, padded to whole bytes, and then their checksum. */
  private static byte[] checked(byte[] before, String bits, int width) {
    String plain = bits.replace(" ", "") + "0000000";
    byte[] all =
        Bytes.of(
            before,
            Bytes.of(
                IntStream.range(0, plain.length() / 8)
                    .mapToObj(i -> (byte) Integer.parseInt(plain.substring(8 * i, 8 * i + 8), 2))
                    .toArray()));
    int crc = FlacBits.crc(width, all, 0, all.length);
    return Bytes.of(
        all, width == 8 ? Bytes.of((byte) crc) : Bytes.of(Short.reverseBytes((short) crc)));
  }

  private static Block frame(String head, String bits) throws IOException {
    FlacBits in =
        new FlacBits(new ByteArrayInputStream(checked(checked(Bytes.hex(head), "", 8), bits, 16)));
    in.small(8);
    Block samples = FlacFrame.read(in, 8).samples();
    samples.scale(128);
    return samples;
  }

  @Test
  void checksumsHaveTheirCatalogueValues() {
    assertThat(FlacBits.crc(8, Bytes.of("123456789"), 0, 9)).isEqualTo(0xF4);
    assertThat(FlacBits.crc(16, Bytes.of("123456789"), 0, 9)).isEqualTo(0xFEE8);
  }

  @Test
  void theStandardsExamplesGiveTheirOwnMd5() throws Exception {
    for (byte[] file : List.of(EXAMPLE_1, EXAMPLE_2)) {
      Input input = Bytes.pipe(file);
      List<String> said = Bytes.notices(input);
      Block got = read(input);
      MessageDigest md5 = MessageDigest.getInstance("MD5");
      for (int i = 0; i < got.length(); i++) {
        md5.update(Bytes.of((short) (32_768 * got.re()[i]), (short) (32_768 * got.im()[i])));
      }
      assertThat(md5.digest()).isEqualTo(Arrays.copyOfRange(file, 26, 42));
      assertThat(said).isEmpty();
    }
    assertThat(read(Bytes.pipe(EXAMPLE_2, EXAMPLE_1)).re()).hasSize(20).endsWith(25_588 / 32_768f);
  }

  @Test
  void aLinearPredictorWithAnEscapedResidual() throws IOException {
    // Warm-up 10 and 20; weights 3 and -1 in four bits, shifted by one; residuals 1 and -2 in three
    // bits.
    assertThat(
            frame(
                    "fff86c02 00 03 08",
                    "0 100001 0 00001010 00010100 0011 00001 0011 1111 00 0000 1111 00011 001 110")
                .re())
        .containsExactly(10, 20, 26, 27);
  }

  @ParameterizedTest
  @CsvSource({
    "fff81082 00, 192, 00001010, 000000011, 10, 7",
    "fff83d92 c280 1f40, 1152, 000000011, 00001010, 13, 10",
    "fff980a0 00, 256, 00001010, 000000011, 12, 9"
  })
  void stereoIsRestoredFromItsSide(
      String head, int size, String first, String second, float left, float right)
      throws IOException {
    Block got = frame(head, "00000000" + first + "00000000" + second);
    assertThat(got.re()).hasSize(size).containsOnly(left);
    assertThat(got.im()).containsOnly(right);
  }

  @Test
  void aDamagedFrameIsSilenceOfItsLengthAndACutIsTold() throws IOException {
    byte[] damaged = EXAMPLE_2.clone();
    damaged[160] ^= 1;
    Input input = Bytes.pipe(damaged);
    List<String> said = Bytes.notices(input);
    assertThat(read(input).re())
        .isEqualTo(read(Bytes.pipe(EXAMPLE_2)).slice(16, 3).slice(-16, 19).re());
    assertThat(said).singleElement().asString().contains("taken as silence");

    Input cut = Bytes.pipe(Arrays.copyOf(EXAMPLE_2, 220));
    said = Bytes.notices(cut);
    assertThat(read(cut).length()).isEqualTo(16);
    assertThat(said).singleElement().asString().contains("cut short");
    assertThatThrownBy(() -> read(Bytes.pipe(Arrays.copyOf(EXAMPLE_2, 30))))
        .hasMessageContaining("damaged or cut FLAC");
  }

  @Test
  void aRampIsWrittenAsTwoSamplesAndASecondOrderPredictor() {
    FlacWriter writer = new FlacWriter(Pcm.littleEndian(SampleType.S8, SignalFormat.real(44_100)));
    assertThat(writer.header(19))
        .isEqualTo(
            Bytes.of(
                "fLaC",
                Bytes.hex("80000022 10001000 000000000000 0ac4407000000013"),
                new byte[16]));
    assertThat(writer.add(Bytes.hex("000a141e28323c46"), 8)).isEmpty();
    assertThat(writer.finish())
        .isEqualTo(
            checked(
                checked(Bytes.hex("fff87002 00 0007"), "", 8),
                "0 001010 0 00000000 00001010 01 0000 00000 111111",
                16));
    assertThatThrownBy(
            () -> new FlacWriter(Pcm.littleEndian(SampleType.S16, SignalFormat.real(1 << 20))))
        .hasMessageContaining("use wav");
  }

  /** The reader is held to the standard above, so it can judge the writer. */
  @ParameterizedTest
  @CsvSource({"S8, 1, 540000", "S16, 2, 9000", "S24, 2, 14000"})
  void writingLosesNothingOfNoiseOrTonesOrClicks(SampleType type, int channels, int count)
      throws IOException {
    Block signal = Block.allocate(count, channels > 1);
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      signal.re()[i] = (i % 1000 == 0 ? -128 : (int) (100 * Math.sin(i / 50.0))) / 128f;
      if (channels > 1) {
        signal.im()[i] = (short) random.nextInt() / 32_768f;
      }
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    SignalWriter writer =
        new SignalWriter(
            Output.to(out, ""),
            SignalType.FLAC,
            new Pcm(type, ByteOrder.LITTLE_ENDIAN, channels, 8000));
    writer.write(signal);
    writer.finish();
    Block got = SignalReader.open(Bytes.pipe(out.toByteArray())).samples().readAll();
    assertThat(Arrays.mismatch(got.re(), signal.re())).isEqualTo(-1);
    assertThat(Arrays.mismatch(got.im(), signal.im())).isEqualTo(-1);
    assertThat(out.size()).isLessThan(count * channels * type.bytes());
  }

  @Test
  void eachPartitionHasItsOwnParameter() throws IOException {
    assertThat(frame("fff86c02 00 03 08", "0 001000 0 00 0001 0000 001 01 0010 110 0101").re())
        .containsExactly(1, -1, 1, -3);
  }

  /** Frame numbers are coded as UTF-8 codes characters, so the JDK can spell them. */
  private static byte[] numbered(int number) {
    return Character.toString(number).getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void theWriterNumbersItsFrames() {
    FlacWriter writer = new FlacWriter(Pcm.littleEndian(SampleType.S8, SignalFormat.real(8000)));
    for (int number = 0; number < 200; number++) {
      assertThat(writer.add(new byte[4096], 4096))
          .startsWith(Bytes.of(Bytes.hex("fff87002"), numbered(number)));
    }
  }

  @Test
  void frameNumbersSayHowMuchEachDamageTook() throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(
        Bytes.of(
            "fLaC", Bytes.hex("80000022 00100010 000000000000 01f4007000000000"), new byte[16]));
    for (int number : new int[] {0, 1000, 2500}) {
      file.writeBytes(
          checked(
              checked(Bytes.of(Bytes.hex("fff86000"), numbered(number), (byte) 15), "", 8),
              "00000000 01000001",
              16));
      file.writeBytes(Bytes.of("f..."));
    }
    Input input = Bytes.pipe(file.toByteArray());
    List<String> said = Bytes.notices(input);
    Block got = read(input);
    assertThat(got.length()).isEqualTo(2501 * 16);
    assertThat(got.slice(15_999, 2).re()).containsExactly(0, 65 / 128f);
    assertThat(said).singleElement().asString().endsWith("first at 0 s");
  }

  @ParameterizedTest
  @CsvSource({"S8, S16", "S16, S16", "S24, S24"})
  void theDepthGivesTheTypeAndAnId3v1TagIsNoDamage(SampleType stored, SampleType type)
      throws IOException {
    byte[] header = new FlacWriter(Pcm.littleEndian(stored, SignalFormat.real(8000))).header(0);
    for (int stray : new int[] {128, 130}) {
      Input input = Bytes.pipe(header, new byte[stray]);
      List<String> said = Bytes.notices(input);
      Recording got = FlacReader.read(input);
      assertThat(got.type()).isEqualTo(type);
      assertThat(got.samples().next().length()).isZero();
      assertThat(said).hasSize(stray > 128 ? 1 : 0);
    }
  }
}
