package org.triscan.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Block;

class PatternsTest {
  @Test
  void gratingsAndRingsHaveTheirFrequencies() {
    Block row = Block.real(TestPattern.MULTIBURST.draw(2400, 1).green()[0]);
    assertThat(Signals.tone(row, 1005, 30, 0, 300 / 1005.0).abs()).isCloseTo(0.25, within(0.01));
    assertThat(Signals.tone(row, 1005, 335, 2100 / 1005.0, 2400 / 1005.0).abs())
        .isCloseTo(0.25, within(0.01));
    assertThat(TestPattern.ZONEPLATE.draw(101, 1).red()[0])
        .containsExactly(
            Waves.floats(101, x -> 0.5 + 0.5 * Math.cos(Math.PI * (x - 50) * (x - 50) / 101)),
            within(1e-6f));
  }

  @Test
  void hueSquaresLieFifteenDegreesApart() {
    List<float[][]> yuv = TestPattern.HUES.draw(5, 2).planes(ColorMatrix.TRUCOLOR);
    assertThat(
            Waves.floats(
                10,
                i ->
                    Math.toDegrees(Math.atan2(yuv.get(2)[i / 5][i % 5], yuv.get(1)[i / 5][i % 5]))))
        .containsExactly(
            new float[] {15, 30, 45, 60, 75, -165, -150, -135, -120, -105}, within(1e-3f));
  }

  @Test
  void theCardHasItsBarsAndGreyStepsInsideAGrid() {
    Picture card = TestPattern.TESTCARD.draw(240, 240);
    assertThat(
            List.of(
                card.rgb(10, 10),
                card.rgb(20, 10),
                card.rgb(110, 70),
                card.rgb(130, 70),
                card.rgb(130, 110)))
        .containsExactly(0x595959, 0xE6E6E6, 0x00FF00, 0xFF00FF, 0x929292);
  }

  @Test
  void aStreamIsFittedWithARampInPlace() {
    float[][] ramp =
        IntStream.range(0, 40)
            .mapToObj(y -> Waves.floats(40, x -> (x + 0.5) / 80 + (y + 0.5) / 160))
            .toArray(float[][]::new);
    UnaryOperator<Rows> fit = Fit.STRETCH.lazily(20, 10);
    Rows fitted = fit.apply(new Picture(ramp, ramp, ramp));
    assertThat(Picture.copyOf(fitted).red()[4][9]).isCloseTo(9.5f / 40 + 4.5f / 40, within(1e-4f));
    assertThat(fit.apply(fitted)).isSameAs(fitted);
  }

  @Test
  void controlsActInTheirOrder() {
    Picture grey = Picture.black(1, 1);
    grey.set(0, 0, 0.5, 0.5, 0.5);
    Picture got =
        new Adjustments(0.1, 2, 1, 0, List.of(1.0, 0.5, 2.0), List.of(-0.06, 0.01, 0.0), 2)
            .apply(grey);
    assertThat(new float[] {got.red()[0][0], got.green()[0][0], got.blue()[0][0]})
        .containsExactly(new float[] {0.8f, 0.6f, 1}, within(1e-6f));
  }
}
