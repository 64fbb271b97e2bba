package org.triscan.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;

class RecorderTest {
  private static SampleSource ramp(int count) {
    float[] samples = new float[count];
    for (int i = 0; i < count; i++) {
      samples[i] = i + 1;
    }
    return SampleSource.of(10, Block.real(samples));
  }

  @Test
  void samplesAreRepeatedInsertedAndLostWhereAsked() {
    Recorder recorder =
        new Recorder(
            OptionalDouble.empty(),
            List.of(
                new Recorder.Glitch(Recorder.Kind.INSERT, 0.5, 0.1),
                new Recorder.Glitch(Recorder.Kind.REPEAT, 0.3, 0.2),
                new Recorder.Glitch(Recorder.Kind.LOSE, 0.6, 0.2),
                new Recorder.Glitch(Recorder.Kind.INSERT, 9, 1)),
            0,
            0);
    assertThat(recorder.apply(ramp(10), 1, 1).readAll().re())
        .containsExactly(1, 2, 3, 2, 3, 4, 5, 0, 6, 9, 10);
  }

  @Test
  void glitchesComeAtTheirRateAndFollowTheSeed() {
    Recorder recorder = new Recorder(OptionalDouble.empty(), List.of(), 0.01, 2);
    float[] out = recorder.apply(ramp(300_000), 30_000, 1).readAll().re();
    // A third of 300 each begin with zeros, and a few of those are shorter than a sample.
    assertThat(IntStream.range(1, out.length).filter(i -> out[i] == 0 && out[i - 1] != 0).count())
        .isBetween(70L, 125L);
    assertThat(recorder.apply(ramp(300_000), 30_000, 1).readAll().re()).isEqualTo(out);
  }

  @Test
  void theGainSettlesWithItsTimeConstant() {
    float[] step = new float[2000];
    Arrays.fill(step, 0, 1000, 0.1f);
    Arrays.fill(step, 1000, 2000, 0.4f);
    float[] out =
        new Recorder(OptionalDouble.of(0.05), List.of(), 0, 0)
            .apply(SampleSource.of(1000, Block.real(step)), 2, 1)
            .readAll()
            .re();
    assertThat(out[999]).isCloseTo(0.15f, within(1e-4f));
    assertThat((double) out[1049])
        .isCloseTo(0.4 * 0.15 / Math.sqrt(0.16 - 0.15 / Math.E), within(1e-4));
  }
}
