package org.triscan.formats.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.formats.Bytes;
import org.triscan.picture.Clip;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.picture.Siting;

class Y4mTest {
  private static Rows frame(String tags, String hex) {
    return new Y4mReader(Bytes.pipe("YUV4MPEG2 ", tags, "\nFRAME\n", Bytes.hex(hex)))
        .next()
        .orElseThrow();
  }

  /** A row's Cb, in steps of the studio range from neutral. */
  private static float[] cb(Rows frame, int y) {
    float[][] yuv = new float[3][frame.width()];
    frame.row(y, ColorMatrix.BT601, yuv);
    Floats.scale(yuv[1], 224, frame.width());
    return yuv[1];
  }

  @ParameterizedTest
  @CsvSource({
    "C444, 515af0, 1, 0",
    "C444p10, 46016901c003, 1, 0",
    "C444 XCOLORRANGE=FULL, 4c55ff, 1, 0",
    "Cmono, eb, 1, 1",
    "Cmono, 10, 0, 0",
    "Cmono16 XCOLORRANGE=FULL, 0080, 0.5, 0.5"
  })
  void bt601LevelsGiveTheirColours(String tags, String hex, float red, float others) {
    Picture got = Picture.copyOf(frame("W1 H1 " + tags, hex));
    assertThat(new float[] {got.red()[0][0], got.green()[0][0], got.blue()[0][0]})
        .containsExactly(new float[] {red, others, others}, within(0.005f));
  }

  @ParameterizedTest
  @CsvSource({
    "C420jpeg, 8090a0, 0 4 12 20 28 32",
    "C420mpeg2, 8090a0, 0 8 16 24 32 32",
    "C422, 8090a0, 0 8 16 24 32 32",
    "C411, 8090, 0 0 0 0 16 16"
  })
  void chromaIsWidenedFromWhereItLies(String tags, String plane, String wanted) {
    assertThat(Stats.widen(cb(frame("W6 H1 " + tags, "10".repeat(6) + plane + plane), 0)))
        .containsExactly(
            Stream.of(wanted.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "Ip, 10101010 8090 8080, 0 4 12 16",
    "It, 10101010 8090 8080, 0 16 0 16",
    "C420p10, 4000400040004000 00024002 00020002, 0 4 12 16"
  })
  void chromaRowsAreMixedButNeverAcrossFields(String tags, String hex, String wanted) {
    Rows frame = frame("W1 H4 " + tags, hex);
    assertThat(IntStream.range(0, 4).mapToObj(y -> String.valueOf(Math.round(cb(frame, y)[0]))))
        .containsExactly(wanted.split(" ", -1));
  }

  @Test
  void storedChromaIsOnlyRescaledIfTheLumaIsTheSame() {
    Rows red = frame("W2 H1 C422", "5151 5a f0");
    float[][] yuv = new float[3][2];
    assertThat(red.storedRow(0, ColorMatrix.YUV, yuv)).isEqualTo(Siting.COSITED);
    assertThat(new float[] {yuv[0][0], yuv[1][0], yuv[2][0]})
        .containsExactly(new float[] {0.299f, -0.147f, 0.615f}, within(0.003f));
    assertThat(red.storedRow(0, ColorMatrix.BT709, yuv)).isEqualTo(Siting.FULL);
    assertThat(yuv[0][1]).isCloseTo(0.2126f, within(0.003f));
  }

  @ParameterizedTest
  @CsvSource({"1, 576, 515af0", "1, 577, 3f66f0", "1280, 1, 3f66f0"})
  void redIsWrittenInTheMatrixThatTheSizeImplies(int width, int height, String ycbcr) {
    Picture picture = Picture.black(width, height);
    picture.set(width - 1, height - 1, 1, 0, 0);
    byte[] got = Y4mWriter.frame(picture);
    int area = width * height;
    assertThat(got).startsWith(Bytes.of("FRAME\n\20")).hasSize(6 + 3 * area);
    assertThat(new byte[] {got[5 + area], got[5 + 2 * area], got[5 + 3 * area]})
        .isEqualTo(Bytes.hex(ycbcr));
  }

  @ParameterizedTest
  @CsvSource({
    "25, 1, false, F25:1 Ip A1:1",
    "29.97003, 1.25, true, F30000:1001 It A5:4",
    "12.5, 0.123456, false, F12500:1000 Ip A123:1000"
  })
  void aHeaderStatesRatiosExactly(double rate, double aspect, boolean interlaced, String tags) {
    assertThat(Bytes.text(Y4mWriter.header(4, 2, rate, aspect, interlaced)))
        .isEqualTo("YUV4MPEG2 W4 H2 " + tags + " C444 XCOLORRANGE=LIMITED XCOLORMATRIX=BT601\n");
  }

  @Test
  void framesComeInTurnUntilOneIsCut() {
    Y4mReader reader =
        new Y4mReader(
            Bytes.pipe("YUV4MPEG2 W2 H1 F25:2 Ib A5:4 Cmono\nFRAME\nabFRAME Ip\ncdFRAME\ne"));
    assertThat(reader.framesPerSecond()).hasValue(12.5);
    assertThat(reader.scanning()).isEqualTo(Clip.Scanning.BOTTOM_FIRST);
    Y4mFrame first = (Y4mFrame) reader.next().orElseThrow();
    assertThat(first.pixelAspect()).isEqualTo(1.25);
    reader.recycle(first);
    assertThat(((Y4mFrame) reader.next().orElseThrow()).bytes())
        .isSameAs(first.bytes())
        .isEqualTo(Bytes.of("cd"));
    assertThat(reader.cutShort()).isFalse();
    assertThat(reader.next()).isEmpty();
    assertThat(reader.cutShort()).isTrue();
    assertThat(new Y4mReader(Bytes.pipe("YUV4MPEG2 W2 H1\n")).framesPerSecond()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"C420jpeg, 1, 0", "C420p10, 4, 0", "C420jpeg It, 1, 1"})
  void eachRowOfALargerFrameHasItsOwnSamples(String tags, int step, int interlaced) {
    // Luma counts the pixels; Cb rises by 16 a row of chroma and by 4 a column.
    Object[] samples =
        IntStream.range(0, 48)
            .map(i -> step * (i < 32 ? 16 + i : 128 + 16 * (i % 8 / 2) + 4 * (i % 2)))
            .mapToObj(value -> step == 1 ? Bytes.of((byte) value) : Bytes.of((short) value))
            .toArray();
    Rows frame =
        new Y4mReader(Bytes.pipe("YUV4MPEG2 W4 H8 ", tags, "\nFRAME\n", Bytes.of(samples)))
            .next()
            .orElseThrow();
    float[][] yuv = new float[3][4];
    frame.row(5, ColorMatrix.BT601, yuv);
    assertThat(219 * yuv[0][3]).isCloseTo(23, within(1e-3f));
    float row = interlaced == 1 ? 48 : 36;
    assertThat(cb(frame, 5))
        .containsExactly(new float[] {row, row + 1, row + 3, row + 4}, within(1e-3f));
  }

  @Test
  void tenBitsHaveTheirOwnLevels() {
    Picture white = Picture.black(1, 1);
    white.set(0, 0, 1, 1, 1);
    assertThat(Y4mWriter.frame(white, 10))
        .isEqualTo(Bytes.of("FRAME\n", Bytes.hex("ac03 0002 0002")));
  }

  @Test
  void whatAFileStatesOutweighsItsSize() {
    VideoFacts facts =
        VideoFacts.parse(
"""
{"streams": [{"codec_type": "audio", "start_time": "0.5"}, {"codec_type": "video", "color_space": "bt709", "field_order": "bb", "pix_fmt": "yuv420p10le", "start_time": "0.25"}]}""");
    assertThat(facts)
        .isEqualTo(
            new VideoFacts(
                Optional.of(ColorMatrix.BT709),
                Clip.Scanning.BOTTOM_FIRST,
                true,
                0,
                OptionalDouble.of(0.25)));
    Y4mReader reader =
        new Y4mReader(Bytes.pipe("YUV4MPEG2 W1 H1 C444\nFRAME\n", Bytes.hex("3f66f0")), facts);
    assertThat(Picture.copyOf(reader.next().orElseThrow()).green()[0][0])
        .isCloseTo(0, within(0.005f));
    assertThat(reader.scanning()).isEqualTo(Clip.Scanning.BOTTOM_FIRST);
  }
}
