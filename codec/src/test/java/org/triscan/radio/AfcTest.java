package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;

class AfcTest {
  private static final double RATE_HZ = 1000;

  /** Where a carrier at 0 Hz comes out in each piece, when these are the estimates. */
  private static double[] shiftsHz(double... estimatesHz) {
    int piece = (int) (Afc.PIECE_SECONDS * RATE_HZ);
    int[] next = {0};
    Block out =
        Afc.follow(
                SampleSource.of(
                    RATE_HZ,
                    Tones.fm(RATE_HZ, estimatesHz.length * Afc.PIECE_SECONDS + 1e-3, 1, at -> 0)),
                (block, rateHz) -> OptionalDouble.of(estimatesHz[next[0]++]),
                0,
                4,
                hz -> {})
            .readAll();
    return IntStream.range(0, estimatesHz.length)
        .mapToDouble(
            k ->
                -RATE_HZ
                    * Complex.correlation(out, k * piece + 1, out, k * piece, piece - 1).turns())
        .toArray();
  }

  @Test
  void driftIsFollowedWithoutLag() {
    assertThat(shiftsHz(10, 30, 50, 70, 90, 110, 130, 150, 170))
        .usingComparatorWithPrecision(1.0)
        .containsSequence(30, 50, 70, 90, 110, 130, 150);
  }

  @Test
  void theLowBitsOfAVisDoNotBendASteadySignal() {
    assertThat(shiftsHz(0, 0, 100, 100, 100, 100, 100, 100)[1]).isCloseTo(100, within(0.1));
  }

  @Test
  void aSmallStepIsLeftToTheReceiver() {
    assertThat(shiftsHz(0, 0, 0, 0, 0, 0, 300, 300, 300, 300, 300, 300))
        .containsOnly(new double[] {0}, within(0.1));
  }

  @Test
  void aDistantSignalIsNotJumpedToWhileTheLastGoesOn() {
    assertThat(shiftsHz(-250, -250, -250, -250, 30, -250, 250, 250, 250, 250, 250, 250)[5])
        .isCloseTo(-250, within(0.1));
  }

  @Test
  void aSteadySignalGetsOneShiftWhateverItsEstimatesStray() {
    double[] shifts = shiftsHz(0, 100, 100, 130, 70, 120, 90, 100, 60, 100);
    assertThat(shifts).containsOnly(new double[] {shifts[0]}, within(0.1));
  }

  @Test
  void aCallSignsTonesDoNotFreeItForTheNextSignal() {
    assertThat(shiftsHz(-250, -250, -250, -250, 30, 450, 250, 250, 250, 250, 250, 250)[5])
        .isCloseTo(-250, within(0.1));
  }
}
