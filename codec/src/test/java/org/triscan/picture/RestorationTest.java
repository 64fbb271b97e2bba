package org.triscan.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;

/** What wins back detail or takes out noise, and the transform under it. */
class RestorationTest {
  private static float[][] plane(int side, DoubleBinaryOperator value) {
    return IntStream.range(0, side)
        .mapToObj(y -> Waves.floats(side, x -> value.applyAsDouble(x, y)))
        .toArray(float[][]::new);
  }

  private static double basis(int k, int n) {
    return Math.sqrt((k == 0 ? 1 : 2) / 8.0) * Math.cos(Math.PI * (n + 0.5) * k / 8);
  }

  private static double rms(float[][] a, float[][] b) {
    return Math.sqrt(
        Stream.of(Planes.mix(a, 1, b, -1))
            .mapToDouble(row -> Block.real(row).meanPower())
            .average()
            .orElseThrow());
  }

  @Test
  void eachCoefficientIsItsCosine() {
    for (int index = 0; index < 64; index++) {
      int k = index;
      float[] cosine = Waves.floats(64, i -> basis(k % 8, i % 8) * basis(k / 8, i / 8));
      float[] block = cosine.clone();
      Dct.forward(block);
      assertThat(block).containsExactly(Waves.floats(64, i -> i == k ? 1 : 0), within(1e-6f));
      Dct.inverse(block);
      assertThat(block).containsExactly(cosine, within(1e-6f));
    }
  }

  @Test
  void whiteNoiseIsEvenInTheTransformAndFmNoiseRises() {
    assertThat(Noise.shaped(new float[0][], cycles -> 2).shape())
        .containsExactly(Waves.floats(8, k -> 2), within(1e-5f));
    float[] rising = Noise.shaped(new float[0][], cycles -> 12 * cycles * cycles).shape();
    assertThat(rising).isSorted();
    assertThat(Floats.mean(rising, 0, 8)).isCloseTo(1, within(1e-3));
  }

  @Test
  void heavyNoiseGoesAndAnEdgeStays() {
    float[][] clean = plane(80, (x, y) -> x < 37 ? 0.2 : 0.8);
    Random random = new Random(1);
    float[][] noisy = plane(80, (x, y) -> clean[0][(int) x] + 0.1 * random.nextGaussian());
    Noise noise = Noise.shaped(plane(80, (x, y) -> 0.01), cycles -> 1);
    float[][] got = Denoiser.clean(noisy, noise);
    assertThat(rms(got, clean))
        .isLessThan(0.02)
        .isLessThan(rms(Denoiser.rough(noisy, noise), clean));
    assertThat(Stream.of(got).mapToDouble(row -> row[37] - row[36]).average().orElseThrow())
        .isCloseTo(0.6, within(0.06));
  }

  @Test
  void colourThatFollowsLumaGetsBackItsTrustedShare() {
    float[][] luma = plane(24, (x, y) -> Math.sin(x + y));
    float[][] blurred = Planes.mix(luma, 0.6, luma, 0);
    float[][] got = GuidedChroma.sharpen(Planes.mix(blurred, -0.5, luma, 0), luma, blurred);
    assertThat(rms(got, Planes.mix(luma, -0.5 * (0.6 + 0.45 * 0.4), luma, 0))).isLessThan(5e-4);
    float[][] flat = plane(24, (x, y) -> 0.25);
    assertThat(GuidedChroma.sharpen(flat, luma, blurred)).isDeepEqualTo(flat);
  }

  @Test
  void fineDetailBringsBackAGratingThatTheSmallPictureLacks() {
    float[][] grating = plane(44, (x, y) -> 0.5 + 0.2 * Math.cos(Math.PI * (x + 0.5) * 6 / 8));
    Picture large = new Picture(grating, grating, grating);
    Picture small = Fit.STRETCH.apply(large, 20, 20);
    assertThat(rms(Fit.STRETCH.apply(small, 44, 44).green(), grating))
        .isCloseTo(0.2 / Math.sqrt(2), within(0.01));
    byte[] detail = FineDetail.of(large, small);
    assertThat(detail).startsWith(0, 44, 0, 44, 0, 14, 0, 18);
    assertThat(rms(FineDetail.addedTo(small, detail).orElseThrow().green(), grating))
        .isLessThan(0.02);

    assertThat(FineDetail.addedTo(Picture.black(10, 10), detail)).isEmpty();
    assertThat(FineDetail.addedTo(small, Arrays.copyOf(detail, 20))).isEmpty();
    detail[12] = 0;
    assertThat(FineDetail.addedTo(small, detail)).isEmpty();
  }
}
