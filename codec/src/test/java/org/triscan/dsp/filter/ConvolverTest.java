package org.triscan.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Chunked;

class ConvolverTest {
  private final Convolver convolver = new Convolver(64, 8, Workers.NONE);
  private final Block signal = Waves.noise(250, true, 1);

  private Block delay(int samples) {
    return convolver.table(cycles -> Complex.unit(-cycles * samples));
  }

  @Test
  void aLinearPhaseIsADelayAcrossEverySeam() {
    List<Block> got = convolver.spread(signal, List.of(delay(8), delay(-5)));
    assertThat(Waves.worst(got.get(0), signal.slice(-8, 250), 0)).isLessThan(1e-5);
    assertThat(Waves.worst(got.get(1), signal.slice(5, 250), 0)).isLessThan(1e-5);
    assertThat(Waves.worst(convolver.apply(signal, delay(3)), signal.slice(-3, 250), 0))
        .isLessThan(1e-5);
    assertThat(
            Waves.worst(
                convolver.stream(SampleSource.of(1000, signal), delay(7)).readAll(),
                signal.slice(-7, 250),
                0))
        .isLessThan(1e-5);
  }

  @Test
  void gatheringUndoesEachDelayAndAdds() {
    Block other = Waves.noise(250, true, 2);
    Block wanted = signal.slice(3, 250);
    Blocks.addScaled(wanted, other.slice(-2, 250), 1);
    assertThat(
            Waves.worst(
                convolver.gather(List.of(signal, other), List.of(delay(3), delay(-2))), wanted, 0))
        .isLessThan(1e-5);
  }

  @Test
  void theUpperHalfOfATableIsTheNegativeFrequencies() {
    assertThat(new Convolver(4, 1, Workers.NONE).table(cycles -> new Complex(cycles, 0)).re())
        .containsExactly(0, 0.25f, -0.5f, -0.25f);
  }

  @Test
  void aChunkedStageSeesItsMarginsAndItsPlace() {
    Block ramp = Block.real(Waves.floats(140_000, i -> i));
    Block got =
        Chunked.map(
                SampleSource.of(1000, ramp),
                3,
                (window, first) -> {
                  assertThat(window.re()[3]).isEqualTo((float) (first + 3));
                  return window.slice(-3, window.length());
                })
            .readAll();
    assertThat(Waves.worst(got, ramp.slice(-3, 140_000), 0)).isZero();
  }
}
