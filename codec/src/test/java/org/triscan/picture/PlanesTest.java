package org.triscan.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Waves;
import org.triscan.dsp.filter.Fir;

class PlanesTest {
  private static float[][] column(float... values) {
    return IntStream.range(0, values.length)
        .mapToObj(y -> new float[] {values[y]})
        .toArray(float[][]::new);
  }

  private static boolean[][] flags(String marks) {
    return marks.chars().mapToObj(mark -> new boolean[] {mark == '#'}).toArray(boolean[][]::new);
  }

  @Test
  void rowsRepeatTheirEdgesAndColumnsMirrorThem() {
    assertThat(Planes.across(new float[][] {{1, 2, 3}}, new Fir(new float[] {100, 10, 1}))[0])
        .containsExactly(112, 123, 233);
    assertThat(Planes.down(column(1, 2, 3), 100, 10, 1)).isDeepEqualTo(column(212, 123, 232));
    assertThat(IntStream.rangeClosed(-3, 5).map(i -> Planes.mirror(i, 3)))
        .containsExactly(1, 2, 1, 0, 1, 2, 1, 0, 1);
  }

  @Test
  void gapsAreBridgedAndOnlyShortOnesAreFilledFromOneSide() {
    float[][] plane = column(Waves.floats(18, y -> y == 1 ? 3 : y == 4 ? 9 : 99));
    Planes.fillGaps(plane, flags(".#..#............."), -1);
    assertThat(plane)
        .isDeepEqualTo(column(Waves.floats(18, y -> y > 4 ? -1 : Math.max(3, 2 * y + 1))));
  }

  @Test
  void aFadedRowIsReplacedButEvenNoiseIsLeft() {
    ScannedPlane faded =
        new ScannedPlane(column(1, 2, 99, 4, 5), column(1, 1, 50, 1, 1), flags("#####"));
    faded.conceal(2, 0);
    assertThat(faded.values()).isDeepEqualTo(column(1, 2, 3, 4, 5));
    assertThat(faded.noise()[2]).containsExactly(1);
    ScannedPlane even =
        new ScannedPlane(column(1, 2, 99, 4, 5), column(40, 40, 50, 40, 40), flags("#####"));
    even.conceal(2, 0);
    assertThat(even.values()[2]).containsExactly(99);
    assertThat(even.everySecond(1).values()).isDeepEqualTo(column(2, 4));
    ScannedPlane nothing = ScannedPlane.empty(30, 20);
    nothing.conceal(2, 0.5f);
    assertThat(nothing.values()[9]).containsOnly(0.5f);
  }

  @Test
  void aSuspectSpeckGoesAndAnEdgeStays() {
    ScannedPlane plane =
        new ScannedPlane(column(1, 9, 2, 8, 8, 0, 8), column(new float[7]), flags("#######"));
    plane.despeckle(flags(".#.#..."));
    assertThat(plane.values()).isDeepEqualTo(column(1, 2, 2, 8, 8, 0, 8));
  }

  @Test
  void aFieldTakesTheOthersRowsOnlyBetweenItsOwn() {
    float[][] rows = column(1, 2, 5, 9);
    Deque<Rows> frames = new ArrayDeque<>(List.of(new Picture(rows, rows, rows)));
    Clip fields =
        FieldRows.of(
            new Clip(
                () -> Optional.ofNullable(frames.poll()),
                used -> {},
                false,
                OptionalDouble.of(25),
                Clip.Scanning.BOTTOM_FIRST));
    assertThat(Picture.copyOf(fields.pictures().get().orElseThrow()).blue())
        .isDeepEqualTo(column(2, 2, 5, 9));
    assertThat(Picture.copyOf(fields.pictures().get().orElseThrow()).red())
        .isDeepEqualTo(column(1, 2, 5, 5));
    assertThat(fields.pictures().get()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"FULL, 7, 3", "COSITED, 4, 1.5", "CENTRED, 4, 1.25"})
  void sitingPlacesTheFourthOfSevenPixels(Siting siting, int count, double position) {
    assertThat(siting.count(7)).isEqualTo(count);
    assertThat(siting.position(3)).isEqualTo(position);
  }
}
