package org.triscan.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.fastfax.send.FastFaxSettings;
import org.triscan.picture.Picture;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;

class CombinationTest {
  private static Reception heard(
      Mode mode, Picture picture, int seed, double gapFrom, double cutShare) {
    Block signal =
        new Encoder(mode)
            .rate(mode.name().equals("fastfax") ? 48_000 : 8000)
            .fastFax(new FastFaxSettings().size(160, 120))
            .encode(picture)
            .readAll();
    Arrays.fill(
        signal.re(),
        (int) (gapFrom * signal.length()),
        (int) ((gapFrom == 0 ? 0 : gapFrom + 0.06) * signal.length()),
        0);
    int cut = (int) (cutShare * signal.length());
    return new Decoder()
        .decode(
            SampleSource.of(
                mode.name().equals("fastfax") ? 48_000 : 8000,
                Signals.noisy(signal.slice(cut, signal.length() - cut), 0.02, seed)))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"robot24", "fastfax"})
  void copiesWithDifferentGapsBeatOneWholeCopyAndAStrangerIsLeftOut(String name) {
    Mode mode = Modes.named(name);
    Picture sent =
        name.equals("fastfax")
            ? Signals.scene(160, 120)
            : Signals.scene(mode.width(), mode.height());
    Combination best =
        Combination.of(
            List.of(
                heard(mode, sent, 1, 0.45, 0),
                heard(mode, sent.turned(2), 2, 0, 0),
                heard(mode, sent, 3, 0.6, 0),
                heard(mode, sent, 4, 0.75, 0)));
    assertThat(best.used()).containsExactly(0, 2, 3);
    assertThat(best.reception().picture().psnrDb(sent))
        .isGreaterThan(heard(mode, sent, 5, 0, 0).picture().psnrDb(sent));
  }

  @Test
  void noisyCopiesAreStillOnePicture() {
    Picture sent = Signals.scene(320, 120);
    List<Reception> copies =
        IntStream.range(0, 2)
            .mapToObj(
                seed ->
                    new Decoder()
                        .decode(
                            SampleSource.of(
                                8000,
                                Signals.noisy(
                                    new Encoder("robot24").rate(8000).encode(sent).readAll(),
                                    0.12,
                                    seed)))
                        .findFirst()
                        .orElseThrow())
            .toList();
    assertThat(Combination.of(copies).reception().picture().psnrDb(sent))
        .isGreaterThan(copies.get(0).picture().psnrDb(sent) + 1);
  }

  @Test
  void aCopyThatMissedItsStartFillsAnothersGap() {
    Mode mode = Modes.named("robot24");
    Picture sent = Signals.scene(mode.width(), mode.height());
    Reception best =
        Combination.of(List.of(heard(mode, sent, 1, 0, 0.3), heard(mode, sent, 2, 0.6, 0)))
            .reception();
    assertThat(best.warnings()).isEmpty();
    assertThat(best.picture().psnrDb(sent))
        .isGreaterThan(heard(mode, sent, 5, 0, 0).picture().psnrDb(sent) - 0.3);
  }

  @Test
  void aPartThatTwoPicturesShareDoesNotJoinThem() {
    Mode mode = Modes.named("robot24");
    Picture one = Signals.scene(mode.width(), mode.height());
    Picture other = Signals.scene(mode.width(), mode.height());
    other.planes().forEach(plane -> IntStream.range(5, 30).forEach(y -> Arrays.fill(plane[y], 1)));
    assertThat(
            Combination.of(
                    List.of(
                        heard(mode, one, 1, 0, 0.4),
                        heard(mode, one, 2, 0, 0),
                        heard(mode, other, 3, 0, 0)))
                .used())
        .hasSize(2)
        .contains(0);
  }
}
