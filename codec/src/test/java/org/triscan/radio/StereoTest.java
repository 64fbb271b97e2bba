package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.triscan.Waves;
import org.triscan.dsp.Block;

class StereoTest {
  private static final double RATE_HZ = 12_000;
  private static final Block TONE = Waves.tone(600, true, 1900 / RATE_HZ);

  @Test
  void aToneOnOneSideOfZeroIsIq() {
    assertThat(Stereo.isIq(TONE)).isTrue();
    assertThat(Stereo.isAudio(TONE, RATE_HZ)).isFalse();
  }

  @Test
  void aToneOnBothChannelsAlikeIsAudio() {
    Block both = Block.iq(TONE.re(), TONE.re());
    assertThat(Stereo.isIq(both)).isFalse();
    assertThat(Stereo.isAudio(both, RATE_HZ)).isTrue();
  }

  @Test
  void noiseAndSilenceAreNeither() {
    for (Block piece : new Block[] {Waves.noise(600, true, 1), Block.allocate(600, true)}) {
      assertThat(Stereo.isIq(piece)).isFalse();
      assertThat(Stereo.isAudio(piece, RATE_HZ)).isFalse();
    }
  }
}
