package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.SharedTape;

class BlindRepairsTest {
  private static final AudioSegment SENT = Tones.picture(12);

  @Test
  void aCleanSignalShowsNoSymptom() {
    assertThat(WhistleCanceller.cancelled(SENT)).isEmpty();
    assertThat(BlindEqualizer.isDistorted(SENT)).isFalse();
  }

  @Test
  void aPlantedWhistleIsTakenOut() {
    AudioSegment heard =
        SENT.with(
            Tones.sum(
                SENT.samples(), Tones.fm(6000, 12, 0.7, at -> 1750 - AudioSegment.CENTRE_HZ)));
    assertThat(Tones.matchDb(WhistleCanceller.cancel(heard).samples(), SENT.samples()))
        .isGreaterThan(30);
    assertThat(Tones.matchDb(heard.samples(), SENT.samples())).isLessThan(5);
  }

  @Test
  void fivePlantedTapsAreUndone() {
    Block heard = SENT.samples().slice(0, SENT.samples().length());
    int[] delays = {7, 19, 31, 60};
    float[] gains = {0.35f, -0.25f, 0.2f, 0.1f};
    for (int k = 0; k < delays.length; k++) {
      Blocks.addScaled(heard, SENT.samples().slice(-delays[k], heard.length()), gains[k]);
    }
    assertThat(BlindEqualizer.isDistorted(SENT.with(heard))).isTrue();
    assertThat(Tones.matchDb(heard, SENT.samples())).isLessThan(8);
    assertThat(
            Tones.matchDb(
                new BlindEqualizer(List.of(), Workers.NONE)
                    .fixed(SENT.with(heard))
                    .orElseThrow()
                    .samples(),
                SENT.samples()))
        .isGreaterThan(15);
  }

  @Test
  void anEchoThatTurnsIsFollowed() {
    Block heard =
        Tones.sum(
            SENT.samples(),
            Blocks.product(
                SENT.samples().slice(-9, SENT.samples().length()),
                Tones.fm(6000, 12, 0.6, at -> 0.06),
                false));
    AudioSegment followed =
        new BlindEqualizer(List.of(), Workers.NONE).following(SENT.with(heard)).orElseThrow();
    assertThat(BlindEqualizer.ripple(followed.samples(), 6000))
        .isLessThan(BlindEqualizer.ripple(heard, 6000) / 4);
  }

  @ParameterizedTest
  @CsvSource({"8000, 2, 27", "11025, 4, 22"})
  void foldedHarmonicsAreTakenOut(double rateHz, double drive, double leastDb) {
    double[] pitches = new Random(1).doubles(2000, 1500, 2300).toArray();
    float[] sent = Tones.fm(rateHz, 4, 1, at -> pitches[(int) (at / 0.003)]).re();
    float[] clipped = sent.clone();
    for (int i = 0; i < clipped.length; i++) {
      clipped[i] = (float) Floats.clamp(drive * sent[i], -1, 1);
    }
    Function<float[], AudioChannel> channel =
        samples ->
            new AudioChannel(
                new SharedTape(SampleSource.of(rateHz, Block.real(samples))).cursor(0, 10),
                Demodulation.AUDIO,
                0);
    Declipper declipper = channel.apply(clipped).declipper().orElseThrow();
    AudioSegment heard = channel.apply(clipped).between(0.7, 3.5);
    AudioSegment clean = channel.apply(sent).between(0.7, 3.5);
    assertThat(declipper.drive(clean)).isEmpty();
    assertThat(Tones.matchDb(declipper.undo(heard, drive).samples(), clean.samples()))
        .isGreaterThan(leastDb);
    assertThat(declipper.drive(heard).orElseThrow()).isCloseTo(drive, withinPercentage(40));
  }
}
