package org.triscan.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Mixer;
import org.triscan.picture.Picture;

class DifferenceTest {
  /** Half a second of a chirp that swells and fades, which can be sampled at any rate and delay. */
  private static SampleSource chirp(
      double rateHz, boolean complex, double lateSeconds, double gain, double turns) {
    Block out = Block.allocate((int) (0.6 * rateHz), true);
    for (int i = 0; i < out.length(); i++) {
      double t = i / rateHz - lateSeconds - 0.05;
      double swell = t > 0 && t < 0.5 ? Math.pow(Math.sin(2 * Math.PI * t), 2) : 0;
      Complex.unit(turns + 200 * t + 2000 * t * t).times(gain * swell).store(out, i);
    }
    return SampleSource.of(rateHz, complex ? out : Block.real(out.re()));
  }

  private static SampleSource real(float... samples) {
    return SampleSource.of(1000, Block.real(samples));
  }

  @ParameterizedTest
  @CsvSource({
    "8000, false, 37, -0.5, 0, false",
    "8000, true, -20.3, 2, 0.1, true",
    "11025, true, 12.6, 0.7, -0.3, true"
  })
  void aPlantedDelayAndGainAreFoundAndUndone(
      double rateHz, boolean complex, double delay, double gain, double turns, boolean filters) {
    Supplier<SampleSource> signal = () -> chirp(rateHz, complex, delay / 8000, gain, turns);
    Supplier<SampleSource> reference = () -> chirp(8000, complex, 0, 1, 0);
    Alignment found = Alignment.of(signal.get(), reference.get());
    assertThat(found.delaySeconds() * 8000).isCloseTo(delay, within(0.01));
    assertThat(found.gain().minus(Complex.unit(turns).times(gain)).abs()).isLessThan(0.01);
    assertThat(found.filters()).isEqualTo(filters);
    Difference left = Difference.of(signal.get(), reference.get(), found, 0.01);
    assertThat(left.first()).isEmpty();
    assertThat(left.largest()).isLessThan(0.01);
  }

  @Test
  void aChangeIsPlacedPastTheRingingBeforeIt() {
    Difference found = Difference.of(real(0, 0.03f, 0, 0.4f, 0), real(0, 0, 0, 0, 0), 0.01);
    assertThat(found.first()).hasValue(3);
    assertThat(found.largest()).isCloseTo(0.4, within(1e-6));
    assertThat(found.psnrDb()).isCloseTo(-10 * Math.log10(0.1609 / 5), within(1e-4));
  }

  @Test
  void otherLengthsAndFormatsAreNamed() {
    assertThat(Difference.of(real(1, 1), real(1, 1, 1), 0))
        .isEqualTo(
            new Difference(
                Optional.of("it is shorter than the reference; one ends at 0.002 s"),
                OptionalLong.of(2),
                0,
                Double.POSITIVE_INFINITY));
    SampleSource iq = Mixer.asComplex(real(1));
    assertThat(Difference.of(iq, real(1), Alignment.of(iq, real(1)), 0).mismatch())
        .hasValue("it is IQ at 1 kHz, and the reference real at 1 kHz");
    assertThat(Difference.of(Picture.black(2, 3), Picture.black(3, 2), 0).mismatch())
        .hasValue("it is 2x3, and the reference 3x2");
  }

  @Test
  void picturesDifferFirstInReadingOrder() {
    Picture changed = Picture.black(4, 3);
    changed.set(1, 0, 0, 0, 3 / 255.0);
    changed.set(2, 1, 0.2, 0, 0);
    Difference found = Difference.of(changed, Picture.black(4, 3), 0.1);
    assertThat(found.first()).hasValue(6);
    assertThat(found.largest()).isEqualTo(0.2);
    assertThat(found.psnrDb())
        .isCloseTo(10 * Math.log10(255.0 * 255 * 36 / (9 + 51 * 51)), within(1e-9));
  }
}
