package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Floats;
import org.triscan.dsp.SampleSource;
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
}
