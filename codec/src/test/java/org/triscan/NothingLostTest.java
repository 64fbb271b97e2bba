package org.triscan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.fastfax.FastFax;
import org.triscan.picture.Fit;
import org.triscan.picture.TestPattern;
import org.triscan.tv.Separator;
import org.triscan.tv.TvOptions;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.send.TvSettings;

/** Scanners share a recording, and none may cost another its pictures. */
class NothingLostTest {
  private static Block send(Encoder encoder) {
    return encoder.fit(Fit.STRETCH).encode(Signals.scene(160, 120)).readAll();
  }

  private static List<String> modes(double rateHz, Block... parts) {
    Iterator<Block> each = List.of(parts).iterator();
    return new Decoder()
        .decode(
            SampleSource.of(
                new SignalFormat(rateHz, parts[0].complex()),
                () -> each.hasNext() ? each.next() : Block.END))
        .map(found -> found.mode().name())
        .toList();
  }

  @Test
  void aPictureIsFoundWhileAnotherThatBrokeOffIsStillAwaited() {
    Block broken =
        new Encoder("pd290")
            .rate(16_000)
            .encode(Signals.scene(800, 616))
            .readAll()
            .slice(0, 16_000 * 20);
    assertThat(
            modes(
                16_000,
                broken,
                Signals.noisy(Block.allocate(16_000 * 3, false), 0.01, 1),
                send(new Encoder(FastFax.of(12_000, 96, 48)).rate(16_000)),
                Signals.noisy(Block.allocate(16_000 * 280, false), 0.01, 2)))
        .containsExactly("pd290", "fastfax");
  }

  @Test
  void slowScansSearchCostsTelevisionNoFrame() {
    SampleSource signal =
        new Encoder("pal")
            .iq(true)
            .rate(10e6)
            .television(new TvSettings().frames(40))
            .encode(TestPattern.TESTCARD.draw(768, 576));
    TvOptions frames =
        new TvOptions(
            Separator.NOTCH,
            PmDetector.PLL,
            false,
            true,
            TvOptions.Motion.AUTO,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    assertThat(new Decoder().television(frames).decode(signal).mapToInt(found -> 1).sum())
        .isEqualTo(40);
  }

  @Test
  void aQuantizersSpurIsNoSecondPicture() {
    Block signal =
        new Encoder("bw8")
            .iq(true)
            .rate(48_000)
            .encode(TestPattern.TESTCARD.draw(160, 120))
            .readAll();
    for (float[] part : List.of(signal.re(), signal.im())) {
      for (int i = 0; i < part.length; i++) {
        part[i] = Math.round(128 * part[i]) / 128f;
      }
    }
    assertThat(modes(48_000, signal)).containsExactly("bw8");
  }

  @Test
  void aShortPictureWithoutAVisIsNotSkippedForTheOneAfterIt() {
    assertThat(
            modes(
                16_000,
                Block.allocate(16_000 * 11, false),
                send(new Encoder("bw-classic").rate(16_000)),
                send(new Encoder("bw8").rate(16_000)),
                send(new Encoder("bw-classic").rate(16_000)),
                send(new Encoder(FastFax.of(12_000, 96, 48)).rate(16_000))))
        .containsExactly("bw-classic", "bw8", "bw-classic", "fastfax");
  }
}
