package org.triscan.tv.receive.acquire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.receive.Choice;
import org.triscan.receive.Selector;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;
import org.triscan.tv.Tv;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;

/** Ghosts and tones are planted in two frames, and the finder must name them and nothing else. */
class StationFinderTest {
  private static final TvMode MODE = TvModes.PAL_FWVGA;
  private static final double RATE = MODE.raster().rateHz();

  /** Adds echoes, each as a delay in microseconds and a gain. */
  private static Block echoed(Block sent, double rateHz, double... echoes) {
    Block out = sent.slice(0, sent.length());
    for (int k = 0; k < echoes.length; k += 2) {
      Block late = sent.slice((int) -Math.round(echoes[k] * 1e-6 * rateHz), sent.length());
      Floats.addScaled(out.re(), late.re(), (float) echoes[k + 1], out.length());
    }
    return out;
  }

  private static Choice<Station> identify(Block video, Set<Repair> allowed) {
    return StationFinder.identify(video, RATE, TvModes.ALL, new Selector(allowed, line -> {}))
        .orElseThrow();
  }

  private static Choice<Station> identify(Block video) {
    return identify(video, EnumSet.allOf(Repair.class));
  }

  private static Block bars() {
    return Tv.send(MODE, Tv.bars(MODE), 1, false);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.003, 0.03})
  void noiseAloneGetsNoRepair(double sigma) {
    Choice<Station> found = identify(Signals.noisy(bars(), sigma, 1));
    assertThat(found.repairs()).isEmpty();
    assertThat(found.fitted().onlyNoiseLeft()).isTrue();
  }

  @Test
  void fourGhostsAreMeasuredAndNoToneIsInvented() {
    Block video = echoed(bars(), RATE, 2.05, 0.2, 5.99, -0.15, 11.03, 0.2, 20.02, 0.1);
    Choice<Station> found = identify(video);
    assertThat(found.repairs()).containsExactly(Repair.ECHOES);
    assertThat(found.model().front().name())
        .contains("0.2 at 2.05", "-0.15 at 5.99", "0.2 at 11.03", "0.1 at 20.02");
    assertThat(identify(video, Set.of(Repair.TONES)).repairs()).isEmpty();
  }

  /** Each resembles a ghost that is a half line, a line or a sync's width nearer. */
  @ParameterizedTest
  @ValueSource(doubles = {-3, 28, 38, 55, 80})
  void aLongOrEarlyGhostIsNotTakenForAShortOne(double microseconds) {
    String name =
        identify(echoed(Tv.send(MODE, Tv.scene(MODE), 1, false), RATE, microseconds, 0.25))
            .model()
            .front()
            .name();
    assertThat(name).matches("ghost cancelled: 0.25 at \\S+ µs");
    assertThat(Double.parseDouble(name.replaceAll(".* at | µs", "")))
        .isCloseTo(microseconds, within(0.06));
  }

  @Test
  void aToneIsMeasuredAndNoGhostIsInvented() {
    Block video = bars();
    for (int i = 0; i < video.length(); i++) {
      video.re()[i] += (float) (0.02 * Trig.cos(i * 2.345e6 / RATE));
    }
    Choice<Station> found = identify(video);
    assertThat(found.repairs()).containsExactly(Repair.TONES);
    assertThat(found.model().front().name()).isEqualTo("tone cancelled: " + Text.hertz(2.345e6));
  }

  @Test
  void aNegativeGhostOverADarkPictureIsNotTakenForTheSyncs() {
    Block black = Tv.send(MODE, Picture.black(MODE.width(), MODE.height()), 1, false);
    Station found = identify(echoed(black, RATE, 18, -0.3)).model();
    assertThat(found.raster().polarity()).isEqualTo(1);
    assertThat(found.front().name()).startsWith("ghost cancelled: -0.3 at 17.97");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pal-fwvga", "secam-7mhz"})
  void threeGhostsLeaveAGoodPicture(String name) {
    TvMode mode = (TvMode) Modes.named(name);
    double rateHz = mode.raster().rateHz();
    Block sent = Tv.send(mode, Tv.scene(mode), 2, false);
    List<Reception> got = Tv.receive(rateHz, echoed(sent, rateHz, 2, 0.25, 5, -0.15, 11, 0.2));
    assertThat(got).hasSize(1);
    assertThat(got.get(0).repairs()).containsExactly(Repair.ECHOES);
    assertThat(got.get(0).picture().psnrDb(Tv.scene(mode))).isGreaterThan(30);
  }

  /** None explains much by itself. */
  @Test
  void manyWeakGhostsAreCancelledTogether() {
    Choice<Station> found =
        identify(echoed(bars(), RATE, 2.05, 0.1, 5.99, -0.1, 9, 0.1, 12, 0.1, 16, -0.1, 21, 0.1));
    assertThat(found.model().front().name().split(" at ", -1)).hasSizeGreaterThanOrEqualTo(7);
  }
}
