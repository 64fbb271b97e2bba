package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.video.Y4mFrame;
import org.triscan.modem.Packet;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.picture.TestPattern;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.send.Programme;
import org.triscan.tv.send.TvTransmitter;

class PictureFilesTest {
  private static Picture read(byte[] bytes) {
    return Picture.copyOf(PictureReader.read(Input.of(new ByteArrayInputStream(bytes), "")));
  }

  private static byte[] inserted(byte[] file, int at, byte[] extra) {
    return ByteBuffer.allocate(file.length + extra.length)
        .put(file, 0, at)
        .put(extra)
        .put(file, at, file.length - at)
        .array();
  }

  private static byte[] progressive(BufferedImage image, String format) throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setProgressiveMode(ImageWriteParam.MODE_DEFAULT);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = ImageIO.createImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({"10, 100, 0x646464", "11, 25700, 0x646464", "12, 1, 0xFFFFFF"})
  void plainGreyKeepsItsValues(int type, int sample, String rgb) throws IOException {
    BufferedImage image = new BufferedImage(9, 9, type);
    image.getRaster().setSample(0, 0, 0, sample);
    assertThat(read(progressive(image, "png")).rgb(0, 0)).isEqualTo(Integer.decode(rgb));
  }

  @ParameterizedTest
  @ValueSource(ints = {BufferedImage.TYPE_INT_ARGB, BufferedImage.TYPE_BYTE_INDEXED})
  void alphaIsLaidOverBlackAndPalettesAreLookedUp(int type) {
    BufferedImage image = new BufferedImage(1, 1, type);
    image.setRGB(0, 0, type == BufferedImage.TYPE_INT_ARGB ? 0x66FF8000 : 0xFF663300);
    assertThat(read(PictureType.PNG.encode(image)).rgb(0, 0)).isEqualTo(0x663300);
  }

  @Test
  void imageIoReadsOurPngWhole() throws IOException {
    Picture card = TestPattern.TESTCARD.draw(131, 77);
    BufferedImage got = ImageIO.read(new ByteArrayInputStream(PictureType.PNG.encode(card)));
    assertThat(got.getRGB(0, 0, 131, 77, null, 0, 131))
        .containsExactly(
            IntStream.range(0, 131 * 77)
                .map(i -> 0xFF000000 | card.rgb(i % 131, i / 131))
                .toArray());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void subsampledVideoGivesTheSignalOfItsWidenedFrames(boolean cosited) {
    TvMode mode = TvModes.NTSC;
    Y4mFrame.Layout layout =
        new Y4mFrame.Layout(
            mode.raster().width(),
            mode.raster().height(),
            2,
            2,
            8,
            false,
            cosited,
            false,
            1,
            ColorMatrix.BT601);
    byte[] bytes = new byte[layout.bytes()];
    new Random(1).nextBytes(bytes);
    Rows frame = new Y4mFrame(layout, bytes);
    List<float[]> signals =
        Stream.of(frame, Picture.copyOf(frame))
            .map(
                rows -> {
                  TvTransmitter sender = new TvTransmitter(mode, Workers.NONE);
                  return sender
                      .send(Programme.of(rows, mode), SignalFormat.real(sender.nativeRateHz()))
                      .readAll()
                      .re();
                })
            .toList();
    assertThat(
            IntStream.range(0, signals.get(0).length)
                .mapToDouble(i -> Math.abs(signals.get(0)[i] - signals.get(1)[i]))
                .max()
                .orElseThrow())
        .isLessThan(1e-5);
  }

  @Test
  void anEmbeddedProfileIsConverted() throws IOException {
    ByteArrayOutputStream chunk = new ByteArrayOutputStream();
    chunk.write("iCCPx\0\0".getBytes(StandardCharsets.US_ASCII));
    try (OutputStream out = new DeflaterOutputStream(chunk)) {
      out.write(ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData());
    }
    Picture half = Picture.black(1, 1);
    half.set(0, 0, 0.5, 0.5, 0.5);
    byte[] whole =
        ByteBuffer.allocate(chunk.size() + 8)
            .putInt(chunk.size() - 4)
            .put(chunk.toByteArray())
            .putInt(Packet.crc(chunk.toByteArray()))
            .array();
    assertThat(read(inserted(PictureType.PNG.encode(half), 33, whole)).rgb(0, 0) & 0xFF)
        .isCloseTo(188, within(1));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, 0",
    "2, 31, 0",
    "3, 31, 15",
    "4, 0, 15",
    "5, 0, 0",
    "6, 15, 0",
    "7, 15, 31",
    "8, 0, 31"
  })
  void exifOrientationIsFollowed(int orientation, int x, int y) throws IOException {
    Picture corner = Picture.black(32, 16);
    IntStream.range(0, 64).forEach(i -> corner.set(i % 8, i / 8, 1, 1, 1));
    byte[] exif =
        HexFormat.of()
            .parseHex(
                "ffe100224578696600004d4d002a000000080001011200030000000100"
                    + "0"
                    + orientation
                    + "000000000000");
    Picture got = read(inserted(progressive(PictureType.image(corner), "jpeg"), 2, exif));
    assertThat(got.width()).isEqualTo(orientation > 4 ? 16 : 32);
    assertThat(got.red()[y][x]).isGreaterThan(0.9f);
  }

  @Test
  void cmykJpegIsRead() throws IOException {
    try (InputStream in = PictureFilesTest.class.getResourceAsStream("/red-cmyk.jpg")) {
      int rgb = read(in.readAllBytes()).rgb(4, 4);
      assertThat(rgb >> 16).isGreaterThan(200);
      assertThat(rgb & 0xFF).isLessThan(70);
    }
  }

  @Test
  void anAbsurdSizeOrACutFileIsRefused() {
    byte[] png = PictureType.PNG.encode(Picture.black(4, 4));
    ByteBuffer.wrap(png).putInt(16, 60_000).putInt(20, 60_000);
    assertThatThrownBy(() -> read(png)).hasMessageContaining("60000x60000");
    byte[] jpeg = PictureType.JPEG.encode(TestPattern.ZONEPLATE.draw(200, 200));
    assertThatThrownBy(() -> read(Arrays.copyOf(jpeg, jpeg.length / 2)))
        .hasMessageContaining("cut");
  }
}
