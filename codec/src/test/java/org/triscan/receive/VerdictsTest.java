package org.triscan.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.Modes;
import org.triscan.picture.Picture;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Reception;
import org.triscan.signal.Timeline;
import org.triscan.signal.Trace;
import org.triscan.signal.Warning;

class VerdictsTest {
  /** Its detail is 0.01² down and 0 across. */
  private static final Picture RAMP = Picture.black(40, 100);

  static {
    RAMP.planes()
        .forEach(plane -> IntStream.range(0, 100).forEach(y -> Arrays.fill(plane[y], 0.01f * y)));
  }

  private static double[] rows(IntToDoubleFunction noise) {
    return IntStream.range(0, 100).mapToDouble(noise).toArray();
  }

  private static Reception judged(Damage damage, double snrDb) {
    Measurements measured =
        new Measurements(
            0,
            1,
            snrDb,
            0,
            0,
            List.of(),
            seconds -> Timeline.Place.of(""),
            new Trace("", 1, List.of(), List.of()));
    return Verdicts.judge(
        new Reception(
            Modes.named("bw8"),
            RAMP,
            Header.EMPTY,
            true,
            List.of(),
            measured,
            List.of(),
            List.of()),
        damage,
        Set.of(),
        List.of(),
        Verdicts.UNEXPLAINED);
  }

  @Test
  void noiseThatIsLeftInIsTheWholeError() {
    assertThat(Damage.detail(RAMP)).isCloseTo(5e-5, withinPercentage(1));
    Reception got = judged(new Damage(rows(y -> 1e-3), false, 0, 0), 20);
    assertThat(got.qualityDb()).isCloseTo(30, within(0.05));
    assertThat(got.warnings()).isEmpty();
  }

  @Test
  void eachCauseThatOutweighsTheNoiseIsNamed() {
    assertThat(judged(new Damage(rows(y -> 1e-4), false, 0, 1e-3), 30).codedWarnings())
        .containsExactly(Verdicts.UNEXPLAINED);
    assertThat(judged(new Damage(rows(y -> y == 70 ? 0.05 : 1e-4), false, 0, 0), 30).warnings())
        .singleElement()
        .asString()
        .contains("row 70");
    assertThat(judged(new Damage(rows(y -> 0.03), false, 0, 0), 0).codedWarnings())
        .extracting(Warning::code)
        .containsExactly(Warning.Code.NOISY);
    assertThat(judged(new Damage(rows(y -> 1e-3), false, 0, 1e-3), 20).warnings()).isEmpty();
  }

  @Test
  void aLongGapCostsMoreThanAsManyScatteredRows() {
    assertThat(
            judged(new Damage(rows(y -> y < 20 ? Double.POSITIVE_INFINITY : 0), false, 0, 0), 40)
                .qualityDb())
        .isLessThan(
            judged(
                        new Damage(
                            rows(y -> y % 5 == 0 ? Double.POSITIVE_INFINITY : 0), false, 0, 0),
                        40)
                    .qualityDb()
                - 8);
  }
}
