package org.triscan.formats.ffx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.triscan.formats.Input;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Dropout;
import org.triscan.signal.Field;
import org.triscan.signal.Header;

class FfxTest {
  private static Ffx read(byte[] bytes) {
    return Ffx.read(Input.of(new ByteArrayInputStream(bytes), ""));
  }

  @Test
  void every8BitColourSurvives() {
    int wrong = 0;
    for (int red = 0; red < 256; red++) {
      Picture picture = Picture.black(256, 256);
      for (int i = 0; i < 65_536; i++) {
        picture.set(i & 255, i >> 8, red / 255.0, (i >> 8) / 255.0, (i & 255) / 255.0);
      }
      Picture back =
          Picture.copyOf(read(new Ffx(picture, Header.EMPTY, List.of()).toBytes()).pixels());
      for (int i = 0; i < 65_536; i++) {
        wrong += back.rgb(i & 255, i >> 8) == (red << 16 | i) ? 0 : 1;
      }
    }
    assertThat(wrong).isZero();
  }

  @Test
  void wordsFollowTheSpec() {
    int[] words = FfxPixels.of(TestPattern.BARS.draw(8, 1)).words();
    assertThat(words[0]).isEqualTo(4095 << 20);
    assertThat(words[6]).isEqualTo(585 << 20 | 511 << 10 | (-102 & 0x3FF));
  }

  @Test
  void anEditKeepsUnknownOptionalChunksAndARequiredOneIsRefused() {
    FfxPixels pixels = FfxPixels.of(TestPattern.HUES.draw(20, 6));
    List<Dropout> dropouts = List.of(new Dropout(2, 1, 4, 1.5, 0.25));
    Ffx file =
        read(
            new Ffx(pixels, Header.EMPTY, dropouts, List.of(new Chunk("xtra", new byte[] {7})))
                .toBytes());
    Ffx edited = read(file.with(Header.EMPTY.with(Field.TITLE, "a\0b")).toBytes());
    assertThat(edited.pixels().words()).containsExactly(pixels.words());
    assertThat(edited.header().get(Field.TITLE)).isEqualTo("a\0b");
    assertThat(edited.dropouts()).isEqualTo(dropouts);
    assertThat(edited.foreign().get(0).data()).containsExactly(7);
    assertThatThrownBy(
            () ->
                read(
                    new Ffx(pixels, Header.EMPTY, dropouts, List.of(new Chunk("XTRA", new byte[0])))
                        .toBytes()))
        .hasMessageContaining("newer");
  }
}
