package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.SharedTape;

class AudioChannelTest {
  private static Cursor cursor(double rateHz, Block samples) {
    return new SharedTape(SampleSource.of(rateHz, samples)).cursor(0, 100);
  }

  /** Syncs of 20 ms twice a second, and grey between. */
  private static double pitchHz(double seconds) {
    return seconds % 0.5 < 0.02 ? 1200 : 1900;
  }

  @ParameterizedTest
  @EnumSource(Demodulation.class)
  void theAudioComesOutInTuneAndOnTimeThoughTheCarrierDrifts(Demodulation way) {
    float[] audio = Tones.fm(48_000, 10, 1, AudioChannelTest::pitchHz).re();
    Block recording =
        switch (way) {
          case AUDIO -> Block.real(audio);
          case FM ->
              Tones.fm(48_000, 10, 1, at -> 5000 + 20 * at + 3000 * audio[(int) (at * 48_000)]);
          case USB -> Tones.fm(48_000, 10, 1, at -> 5000 + 20 * at + pitchHz(at));
          case LSB -> Tones.fm(48_000, 10, 1, at -> 5000 + 20 * at - pitchHz(at));
        };
    AudioChannel channel = new AudioChannel(cursor(48_000, recording), way, 0);
    AudioSegment heard = channel.between(4, 6);
    double power = heard.samples().meanPower();
    assertThat(heard.tonePower(5.002, 0.016, 1200) / power).isGreaterThan(0.8);
    assertThat(heard.tonePower(5.1, 0.016, 1900) / power).isGreaterThan(0.8);
    assertThat(channel.carrierHz(4, 6))
        .isCloseTo(way == Demodulation.AUDIO ? 0 : 5100, within(30.0));
  }

  @Test
  void aViewUndoesAWrongRateAndTheWrongSideband() {
    View view = new View(1.1, true);
    AudioSegment seen =
        view.copyOf(
            new AudioSegment(
                Tones.fm(6000, 1, 1, at -> 3500 - 1.1 * 1200 - AudioSegment.CENTRE_HZ), 6000, 2));
    assertThat(seen.startSeconds()).isCloseTo(2.2, within(1e-9));
    assertThat(seen.endSeconds()).isCloseTo(3.3, within(1e-9));
    assertThat(seen.tonePower(2.5, 0.5, 1200)).isCloseTo(1, within(0.01));
    assertThat(view.recordedHz(1200)).isCloseTo(2180, within(1e-9));
  }

  @Test
  void theGateOpensForAFaintToneAndNotForNoise() {
    Block noise = Signals.noisy(Block.allocate(8000 * 8, false), 0.1, 1);
    Floats.addScaled(
        noise.re(),
        Tones.fm(8000, 8, 1, at -> 1900).slice(-8000 * 4, 8000 * 8).re(),
        0.03f,
        noise.length());
    Cursor cursor = cursor(8000, noise);
    NoiseGate gate = new NoiseGate();
    assertThat(gate.mayHoldTones(cursor, 0, 3.9) || gate.mayHoldCarrier(cursor, 0, 3.9)).isFalse();
    assertThat(gate.mayHoldTones(cursor, 4, 5) && gate.mayHoldCarrier(cursor, 4, 5)).isTrue();
  }

  @Test
  void stereoIsToldFromIq() {
    Block iq = Tones.fm(48_000, 0.05, 0.5, at -> 1900);
    assertThat(Stereo.isAudio(iq, 48_000)).isFalse();
    assertThat(Stereo.isAudio(Block.iq(iq.re(), iq.re()), 48_000)).isTrue();
    assertThat(Stereo.isAudio(Block.iq(iq.re(), new float[iq.length()]), 48_000)).isTrue();
  }
}
