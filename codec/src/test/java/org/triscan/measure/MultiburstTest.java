package org.triscan.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.picture.Picture;
import org.triscan.picture.Planes;
import org.triscan.picture.TestPattern;

class MultiburstTest {
  @ParameterizedTest
  @CsvSource({"MULTIBURST, 1", "CHROMABURST, 4"})
  void aPlantedFilterIsMeasured(TestPattern pattern, int slower) {
    Fir filter = Fir.of(cycles -> new Slope(0.1, 0.3).lowPass(cycles * slower), 1, 60);
    List<float[][]> planes =
        pattern.draw(1005, 8).planes().stream().map(plane -> Planes.across(plane, filter)).toList();
    Multiburst found =
        Multiburst.in(new Picture(planes.get(0), planes.get(1), planes.get(2))).orElseThrow();
    List<Multiburst.Point> points = found.coloured() ? found.chroma() : found.luma();
    assertThat(found.coloured()).isEqualTo(slower > 1);
    assertThat(points.get(1).db()).isCloseTo(0, within(0.3));
    assertThat(points.get(6).lines()).isCloseTo(474.0 / slower, within(0.01));
    assertThat(points.get(6).db())
        .isCloseTo(20 * Math.log10(new Slope(0.1, 0.3).at(237 / 1005.0)), within(1.0));
    assertThat(found.resolutionLines() * slower).isBetween(474.0, 670.0);
  }

  @ParameterizedTest
  @EnumSource(names = {"BARS", "TESTCARD", "ZONEPLATE", "HUES"})
  void otherPicturesAreNone(TestPattern pattern) {
    assertThat(Multiburst.in(pattern.draw(720, 480))).isEmpty();
  }
}
