package org.triscan.tv.receive.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.tv.Tv;
import org.triscan.tv.TvModes;

class LineRhythmTest {
  private static final double RATE = 10e6;
  private static final int LINE = 640;

  /** Bare syncs from one sample to another, with noise around them. */
  private static Block syncs(int from, int to, double sigma) {
    Block signal = Signals.noisy(Block.allocate(600_000, false), sigma, 1);
    for (int i = from; i < to; i++) {
      signal.re()[i] = (i - from) % LINE < 47 ? -0.15f : 0;
    }
    return Signals.noisy(signal, 0.01, 2);
  }

  @Test
  void theLineRateIsFoundInSyncsAndNotInNoise() {
    assertThat(LineRhythm.lineHz(syncs(0, 600_000, 0), RATE).orElseThrow())
        .isCloseTo(RATE / LINE, within(2.0));
    assertThat(LineRhythm.lineHz(syncs(0, 0, 0.2), RATE)).isEmpty();
    assertThat(LineRhythm.lineHz(Block.allocate(100_000, false), RATE)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"123456, 456789, 0", "77777, 300000, 1", "0, 600000, 0.1"})
  void linesBeginAndEndWhereTheyWerePlanted(int from, int to, double sigma) {
    LineRhythm.Span span = LineRhythm.span(syncs(from, to, sigma), RATE, RATE / LINE, 200_000);
    assertThat(span.from()).isCloseTo(from, within(4 * LINE));
    assertThat(span.to()).isCloseTo(to, within(4 * LINE));
  }

  @Test
  void aGlanceSeesLinesAndNotNoise() {
    Block video = Tv.send(TvModes.PAL, Tv.scene(TvModes.PAL), 1, false).slice(100_000, 40_000);
    assertThat(LineRhythm.mayHaveLines(Signals.noisy(video, 0.05, 1), 16e6)).isTrue();
    assertThat(LineRhythm.mayHaveLines(Signals.noisy(Block.allocate(40_000, false), 0.05, 1), 16e6))
        .isFalse();
  }
}
