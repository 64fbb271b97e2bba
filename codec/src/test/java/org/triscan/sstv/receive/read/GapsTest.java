package org.triscan.sstv.receive.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.Modes;
import org.triscan.dsp.Block;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.track.Timing;

class GapsTest {
  @Test
  void linesUnderABurstOfNoiseAreAGap() {
    SstvMode mode = (SstvMode) Modes.named("martin4");
    Block tone = Block.allocate(6000 * 6, true);
    Arrays.fill(tone.re(), 1);
    int[] lines = IntStream.range(0, 20).toArray();
    double[] noise = new double[20];
    Arrays.setAll(noise, line -> line == 3 || (line >= 8 && line <= 11) ? 0.01 : 1e-5);
    Timing timing =
        new Timing(
            lines,
            Arrays.stream(lines).mapToDouble(line -> line * mode.lineSeconds()).toArray(),
            1,
            new double[20],
            1,
            noise);
    assertThat(Gaps.of(new AudioSegment(tone, 6000, 0), mode, timing))
        .map(gap -> List.of(gap.firstEntry(), gap.lastEntry()))
        .containsExactly(List.of(8, 11));
  }

  @Test
  void aFilledPixelIsAsNoisyAsItsNoisierSource() {
    float[][] noise = {{1, 0.01f}, {0.02f, 1}, {1, 1}, {0.03f, 1}};
    Canvas.inheritNoise(noise);
    assertThat(noise)
        .isDeepEqualTo(
            new float[][] {{0.02f, 0.01f}, {0.02f, 0.01f}, {0.03f, 0.01f}, {0.03f, 0.01f}});
  }
}
