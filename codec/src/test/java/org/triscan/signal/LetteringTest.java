package org.triscan.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.picture.Picture;

class LetteringTest {
  @Test
  void aLetterHasItsColourInsideAnOutlineAtItsPlace() {
    float[][] grey = new float[450][450];
    Arrays.stream(grey).forEach(row -> Arrays.fill(row, 0.5f));
    Picture out =
        new Lettering(List.of("í"), Lettering.Place.CENTER, 0xFFFF00)
            .on(new Picture(grey, grey, grey), 1);
    assertThat(IntStream.of(225, 231, 237).map(x -> out.rgb(x, 225)))
        .containsExactly(0xFFFF00, 0, 0x808080);
    assertThat(grey[225][225]).isEqualTo(0.5f);
  }

  @Test
  void whatTheFontLacksIsRefused() {
    assertThatThrownBy(() -> new Lettering(List.of("Я"), Lettering.Place.TOP, 0))
        .hasMessageContaining("no 'Я'");
  }

  @Test
  void aShortLineStaysLargeBesideALongOne() {
    ToLongFunction<List<String>> inked =
        lines -> {
          Picture out =
              new Lettering(lines, Lettering.Place.TOP, 0xFFFFFF).on(Picture.black(320, 240), 1);
          return IntStream.range(0, 320 * 240)
              .filter(k -> out.rgb(k % 320, k / 320) == 0xFFFFFF)
              .count();
        };
    assertThat(inked.applyAsLong(List.of("N0CALL", " ".repeat(40))))
        .isCloseTo(inked.applyAsLong(List.of("N0CALL")), withinPercentage(10));
  }
}
