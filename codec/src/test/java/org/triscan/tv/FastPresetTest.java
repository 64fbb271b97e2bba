package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.tv.color.PmDetector;

class FastPresetTest {
  private static double db(TvMode mode, Block signal, Separator separator) {
    TvOptions options =
        new TvOptions(
            separator,
            PmDetector.PLL,
            false,
            false,
            TvOptions.Motion.AUTO,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    return new Decoder()
        .television(options)
        .decode(SampleSource.of(Math.rint(mode.raster().rateHz()), signal))
        .findFirst()
        .orElseThrow()
        .picture()
        .psnrDb(textured(mode));
  }

  /** Upright stripes lie on the subcarrier's frequency, where a notch takes them for colour. */
  private static Picture textured(TvMode mode) {
    Picture picture = Tv.scene(mode);
    for (float[][] plane : picture.planes()) {
      for (int y = 100; y < 200; y++) {
        for (int x = 0; x < plane[y].length; x++) {
          plane[y][x] += (float) (0.05 * Trig.sin(0.28 * x));
        }
      }
    }
    return picture;
  }

  @ParameterizedTest
  @CsvSource({"pal-fwvga, 1", "pal, 1", "ntsc, 1", "secam, 0"})
  void itIsNoWorseThanTheNotch(String name, double leastGainDb) {
    TvMode mode = (TvMode) Modes.named(name);
    Block signal = Tv.send(mode, textured(mode), 1, false);
    assertThat(db(mode, signal, Separator.FAST) - db(mode, signal, Separator.NOTCH))
        .isGreaterThanOrEqualTo(leastGainDb);
  }
}
