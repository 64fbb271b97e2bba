package org.triscan.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TeethTest {
  /** A box that moves six pixels a field. Its even rows are so many fields late. */
  @ParameterizedTest
  @CsvSource({"0, PROGRESSIVE", "-1, TOP_FIRST", "1, BOTTOM_FIRST"})
  void aMovingEdgeShowsTheFieldOrder(int lateFields, Clip.Scanning scanning) {
    List<Rows> frames =
        IntStream.range(0, 5)
            .<Rows>mapToObj(
                frame -> {
                  Picture picture = Picture.black(160, 60);
                  IntStream.range(0, 40 * 40)
                      .forEach(
                          k ->
                              picture.set(
                                  20
                                      + 6 * (2 * frame + (k / 40 % 2 == 0 ? lateFields : 0))
                                      + k % 40,
                                  10 + k / 40,
                                  1,
                                  1,
                                  1));
                  return picture;
                })
            .toList();
    Iterator<Rows> each = frames.iterator();
    Clip clip =
        Teeth.measured(
            Clip.frames(() -> each.hasNext() ? Optional.of(each.next()) : Optional.empty()));
    assertThat(clip.scanning()).isEqualTo(scanning);
    assertThat(
            Stream.generate(clip.pictures())
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow))
        .containsExactlyElementsOf(frames);
  }
}
