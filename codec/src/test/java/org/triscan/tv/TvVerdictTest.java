package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Signals;
import org.triscan.channel.VideoFaults;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Picture;
import org.triscan.signal.Reception;
import org.triscan.signal.Warning;
import org.triscan.tv.send.TvSettings;

/**
 * A television picture's stated quality is near its true one, and a warning says what lowers it.
 */
class TvVerdictTest {
  private static final double RATE = 16e6;
  private static final Picture SENT = Tv.scene(TvModes.PAL);

  private static Block sent() {
    return new Encoder(TvModes.PAL)
        .rate(RATE)
        .television(new TvSettings().frames(2))
        .encode(SENT)
        .readAll();
  }

  private static Reception received(Decoder decoder, Block signal) {
    Reception got = decoder.decode(SampleSource.of(RATE, signal)).findFirst().orElseThrow();
    assertThat(got.qualityDb()).isCloseTo(got.picture().psnrDb(SENT), within(4.0));
    return got;
  }

  @Test
  void noiseLowersTheQualityAndGetsNoWarning() {
    assertThat(received(new Decoder().denoise(false), Signals.noisy(sent(), 0.03, 1)).warnings())
        .isEmpty();
  }

  @Test
  void aGhostThatIsLeftLowersTheQualityAndIsNamed() {
    Block signal = sent();
    Floats.addScaled(signal.re(), signal.slice(-96, signal.length()).re(), 0.2f, signal.length());
    Reception got = received(new Decoder().repairs(Set.of()), signal);
    assertThat(got.qualityDb()).isLessThan(25);
    assertThat(got.codedWarnings()).extracting(Warning::code).containsExactly(Warning.Code.ECHOES);
    assertThat(got.warnings().get(0)).contains("0.2", "at 6", "switched off");
  }

  @Test
  void jitterGetsAWarningAndWowNone() {
    for (boolean tape : List.of(true, false)) {
      SampleSource played =
          new VideoFaults(300, 4, tape, 1, 0)
              .apply(
                  new Encoder(TvModes.PAL)
                      .rate(RATE)
                      .television(new TvSettings().frames(1))
                      .encode(grass()),
                  TvModes.PAL.color().subcarrierHz(),
                  50,
                  1);
      assertThat(
              new Decoder()
                  .decode(played).findFirst().orElseThrow().warnings().stream()
                      .anyMatch(warning -> warning.contains("jitter")))
          .isEqualTo(tape);
    }
  }

  private static Picture grass() {
    Random random = new Random(1);
    float[][] rows = new float[SENT.height()][SENT.width()];
    for (float[] row : rows) {
      for (int x = 0; x < row.length; x++) {
        row[x] = 0.4f + 0.2f * random.nextFloat();
      }
    }
    return new Picture(rows, rows, rows);
  }
}
