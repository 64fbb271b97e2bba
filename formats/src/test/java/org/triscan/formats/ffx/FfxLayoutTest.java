package org.triscan.formats.ffx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.formats.Bytes;
import org.triscan.picture.Picture;
import org.triscan.signal.Dropout;
import org.triscan.signal.Field;

/** Files laid out by hand from man/ffx.5. */
class FfxLayoutTest {
  private static byte[] file(String head, String pixels, byte[]... others) throws IOException {
    return Bytes.of(
        Bytes.hex("894646580d0a1a0a"),
        Bytes.chunk("HEAD", Bytes.hex(head)),
        Bytes.of((Object[]) others),
        Bytes.chunk("PIXL", Bytes.zlib(Bytes.hex(pixels))),
        Bytes.chunk("FEND"));
  }

  @Test
  void version1HoldsFoldedChanges() throws IOException {
    // Luma 200 and 199, blue -1 and 2, red 0 and -512.
    byte[] file =
        file(
            "0001 00000002 00000001",
            "01009001 00000106 000300ff",
            Bytes.chunk("text", "CharSet\0ASCII"),
            Bytes.chunk("text", "Title\0Hill"),
            Bytes.chunk(
                "drop", Bytes.hex("00000001 00000002 00000003 3ff8000000000000 3fd0000000000000")));
    Ffx got = Ffx.read(Bytes.pipe(file));
    assertThat(got.pixels().words())
        .containsExactly(200 << 20 | 0x3FF << 10, 199 << 20 | 2 << 10 | 0x200);
    assertThat(got.header().fields()).isEqualTo(Map.of(Field.TITLE, "Hill"));
    assertThat(got.dropouts()).containsExactly(new Dropout(1, 2, 3, 1.5, 0.25));
    assertThat(got.toBytes()).isEqualTo(file);
  }

  @Test
  void version2HoldsColoursInThreeWays() throws IOException {
    String colours = "30201044281c253040ff0080";
    for (String pixels :
        List.of(
            "00 2008 100c f004 10d0 e5fe 2070",
            "01" + colours,
            "02" + colours + "00".repeat(756) + "00010203")) {
      Picture got =
          Picture.copyOf(Ffx.read(Bytes.pipe(file("0002 00000002 00000002", pixels))).pixels());
      assertThat(List.of(got.rgb(0, 0), got.rgb(1, 0), got.rgb(0, 1), got.rgb(1, 1)))
          .containsExactly(0x302010, 0x44281C, 0x253040, 0xFF0080);
    }
  }

  @ParameterizedTest
  @CsvSource({"4, 1", "256, 2"})
  void scatteredColoursAreStoredPlainOrByPalette(int side, int way) throws IOException {
    Random random = new Random(1);
    int[] colours = random.ints(side == 4 ? 2 : 256, 0, 1 << 24).toArray();
    Picture picture = Picture.black(side, 16);
    for (int i = 0; i < 16 * side; i++) {
      int rgb = colours[random.nextInt(colours.length)];
      picture.set(
          i % side, i / side, (rgb >> 16) / 255.0, ((rgb >> 8) & 255) / 255.0, (rgb & 255) / 255.0);
    }
    FfxPixels pixels = FfxPixels.of(picture);
    byte[] stored = EightBitPixels.compress(pixels).orElseThrow();
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored))) {
      assertThat(in.read()).isEqualTo(way);
    }
    assertThat(EightBitPixels.expand(side, 16, stored).words()).isEqualTo(pixels.words());
  }

  @ParameterizedTest
  @CsvSource({
    "0003 00000001 00000001, 01000000, version 3",
    "0002 00000001 00000001, 03000000, do not fill",
    "0001 00001000 00001000, 00, do not fill",
    "0001 00000000 00000001, 00, 0x1"
  })
  void whatCannotBeReadIsExplained(String head, String pixels, String problem) {
    assertThatThrownBy(() -> Ffx.read(Bytes.pipe(file(head, pixels))))
        .hasMessageContaining(problem);
  }

  @Test
  void laterRowsStartAfresh() throws IOException {
    byte[] file =
        file("0001 00000002 00000002", "00000200" + "00".repeat(8) + "00000602" + "00".repeat(8));
    Ffx got = Ffx.read(Bytes.pipe(file));
    assertThat(got.pixels().words()).containsExactly(1 << 20, 1 << 20, 3 << 20, 4 << 20);
    assertThat(got.pixels().compress())
        .isEqualTo(
            Bytes.zlib(Bytes.hex("00000200" + "00".repeat(8) + "00000602" + "00".repeat(8))));
  }

  @Test
  void aSlopeIsStoredByPrediction() throws IOException {
    Picture picture = Picture.black(40, 30);
    for (int y = 0; y < 30; y++) {
      for (int x = 0; x < 40; x++) {
        picture.set(x, y, (5 * x + y) / 255.0, (x + 7 * y) / 255.0, 3 * y / 255.0);
      }
    }
    FfxPixels pixels = FfxPixels.of(picture);
    byte[] stored = EightBitPixels.compress(pixels).orElseThrow();
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored))) {
      assertThat(in.readNBytes(4)).containsExactly(0, 0, 1, 1);
    }
    assertThat(EightBitPixels.expand(40, 30, stored).words()).isEqualTo(pixels.words());
  }

  @Test
  void aClaimThatDeflateCouldNotFillIsRefusedUnread() {
    assertThatThrownBy(() -> FfxPixels.expand(20, 20, new byte[2])).hasMessage("too little data");
    assertThatThrownBy(() -> EightBitPixels.expand(50, 50, new byte[2]))
        .hasMessage("too little data");
  }
}
