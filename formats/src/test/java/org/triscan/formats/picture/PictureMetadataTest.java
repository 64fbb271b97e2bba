package org.triscan.formats.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.drew.imaging.ImageMetadataReader;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.formats.Bytes;
import org.triscan.formats.io.SizeLimit;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Mode;

class PictureMetadataTest {
  /** A grey PNG of one row. */
  private static byte[] png(int width, int bits, String row, byte[] extra) throws IOException {
    return Bytes.of(
        Bytes.hex("89504e470d0a1a0a"),
        Bytes.chunk("IHDR", Integer.reverseBytes(width), Bytes.hex("00000001"), (byte) bits, 0),
        extra,
        Bytes.chunk("IDAT", Bytes.zlib(Bytes.hex("00" + row))),
        Bytes.chunk("IEND"));
  }

  private static Picture read(byte[] file) {
    return Picture.copyOf(PictureReader.read(Bytes.pipe(file)));
  }

  @ParameterizedTest
  @CsvSource({"100000, 80, 188", "50000, 80, 137", "50000, 0a, 5", "45455, 20, 32"})
  void aStatedGammaIsTurnedIntoSrgb(int gamma, String level, int wanted) throws IOException {
    byte[] chunk = Bytes.chunk("gAMA", Integer.reverseBytes(gamma));
    assertThat(read(png(1, 8, level, chunk)).rgb(0, 0)).isEqualTo(0x010101 * wanted);
    assertThat(read(png(1, 8, level, Bytes.of(chunk, Bytes.chunk("sRGB", "\0")))).rgb(0, 0) & 0xFF)
        .isEqualTo(Integer.parseInt(level, 16));
  }

  @Test
  void aTransparentGreyOfTwoBitsIsBlack() throws IOException {
    assertThat(read(png(4, 2, "1b", Bytes.chunk("tRNS", Bytes.hex("0002")))).green()[0])
        .containsExactly(new float[] {0, 1 / 3f, 0, 1}, within(1e-6f));
  }

  @Test
  void exifGivesFieldsAndThePlaceOnlyIfItIsWanted() throws IOException {
    byte[] exif =
        Bytes.of(
            "II*\0",
            8,
            (short) 4,
            Bytes.hex("0e01 0200"),
            4,
            "Sea\0",
            Bytes.hex("1201 0300"),
            1,
            6,
            Bytes.hex("3201 0200"),
            20,
            62,
            Bytes.hex("2588 0400"),
            1,
            82,
            0,
            "2020:01:02 03:04:05\0",
            (short) 4,
            Bytes.hex("0100 0200"),
            2,
            "S\0\0\0",
            Bytes.hex("0200 0500"),
            3,
            136,
            Bytes.hex("0300 0200"),
            2,
            "E\0\0\0",
            Bytes.hex("0400 0500"),
            3,
            136,
            0,
            10,
            1,
            30,
            1,
            0,
            1);
    PictureReader.Described got =
        PictureReader.described(
            Bytes.pipe(
                png(
                    2,
                    8,
                    "ff00",
                    Bytes.of(
                        Bytes.chunk("eXIf", exif), Bytes.chunk("iTXt", "Title\0\0\0\0\0Hill")))));
    assertThat(got.picture().height()).isEqualTo(2);
    assertThat(got.header(false).fields())
        .isEqualTo(
            Map.of(
                Field.DESCRIPTION,
                "Sea",
                Field.IMAGE_DATE,
                "2020-01-02",
                Field.IMAGE_TIME,
                "03:04:05",
                Field.TITLE,
                "Hill"));
    assertThat(got.header(true).get(Field.IMAGE_LOCATION)).isEqualTo("-10.5, 10.5");
  }

  @Test
  void aWrittenPngHasItsTextAndItsPixelShape() {
    byte[] file =
        Png.encode(
            Picture.black(2, 2),
            1.5,
            PictureText.chunks(Header.EMPTY.with(Field.TITLE, "a\0b"), "pal", Map.of()));
    assertThat(file)
        .containsSequence(
            Bytes.of(
                Bytes.chunk("pHYs", Bytes.hex("00000030 00000048 00")),
                Bytes.chunk("iTXt", "Source\0\0\0\0\0pal"),
                Bytes.chunk("iTXt", "Title\0\0\0\0\0a b")));
  }

  @ParameterizedTest
  @CsvSource({
    "jpg, X Resolution, Y Resolution",
    "tif, X Resolution, Y Resolution",
    "bmp, X Pixels per Meter, Y Pixels per Meter"
  })
  void anotherReaderFindsTheColoursAndThePixelShape(String name, String across, String down)
      throws Exception {
    Mode mode =
        Modes.all().stream().min(Comparator.comparingDouble(Mode::pixelAspect)).orElseThrow();
    byte[] file =
        PictureType.named(name)
            .orElseThrow()
            .encode(TestPattern.BARS.draw(256, 16), Header.EMPTY, List.of(), Optional.of(mode));
    Map<String, Double> numbers = new HashMap<>();
    for (var directory :
        ImageMetadataReader.readMetadata(new ByteArrayInputStream(file)).getDirectories()) {
      directory
          .getTags()
          .forEach(
              tag -> numbers.put(tag.getTagName(), directory.getDoubleObject(tag.getTagType())));
    }
    assertThat(numbers.get(down) / numbers.get(across))
        .isLessThan(1)
        .isCloseTo(mode.pixelAspect(), withinPercentage(2));
    assertThat(ImageIO.read(new ByteArrayInputStream(file)).getRGB(176, 8) & 0xF0F0F0)
        .isEqualTo(0xF00000);
  }

  @Test
  void aLargeFilesClaimIsCheckedBeforeItIsRead() {
    byte[] gif =
        Bytes.of("GIF89a", Bytes.hex("409c0100 000000 2c 00000000 409c0100 00"), new byte[1 << 20]);
    assertThatThrownBy(() -> read(gif)).hasMessageContaining("40000x1");
    SizeLimit.check(32_768, 1);
    SizeLimit.check(1, 32_768);
    SizeLimit.check(8000, 8000);
    assertThatThrownBy(() -> SizeLimit.check(8000, 8001)).hasMessageContaining("8000x8001");
  }

  @ParameterizedTest
  @CsvSource({
    "'', is empty",
    "YUV4MPEG2, is video",
    "words, is not a picture",
    "fLaC, is a signal",
    "GIF89a, damaged or cut"
  })
  void whatIsNoPictureIsSaidToBeSo(String start, String problem) {
    assertThatThrownBy(() -> read(Bytes.of(start))).hasMessageContaining(problem);
  }

  @Test
  void alphaIsLaidOverBlack() {
    BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(0, 0, 0x33FF0000);
    assertThat(read(PictureType.PNG.encode(image)).rgb(0, 0)).isEqualTo(0x330000);
  }

  @Test
  void aChunkThatIsCutIsLeftOut() {
    byte[] file = Bytes.of(new byte[8], Bytes.chunk("tEXt"), Bytes.chunk("tEXt", "abc"));
    assertThat(PictureTags.pngChunks(file, "tEXt")).hasSize(2);
    assertThat(PictureTags.pngChunks(Arrays.copyOf(file, file.length - 1), "tEXt")).hasSize(1);
  }

  @Test
  void aPngsPixelShapeIsRead() {
    assertThat(
            PictureReader.read(Bytes.pipe(Png.encode(Picture.black(2, 2), 0.5, List.of())))
                .pixelAspect())
        .isEqualTo(0.5);
    assertThat(
            PictureReader.read(Bytes.pipe(Png.encode(Picture.black(2, 2), 1, List.of())))
                .pixelAspect())
        .isEqualTo(1);
  }
}
