package org.triscan.sstv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.triscan.signal.Vis;

class FskIdTest {
  @Test
  void anIdHasTheLeadAndTheTailThatOtherProgramsWaitFor() {
    List<Vis.Tone> tones = FskId.tones("K1");
    assertThat(tones.subList(0, 3))
        .containsExactly(
            new Vis.Tone(1500, 0.3), new Vis.Tone(2100, 0.1), new Vis.Tone(1900, 0.022));
    assertThat(tones).hasSize(3 + 5 * 6 + 1).endsWith(new Vis.Tone(2100, 0.1));
  }

  @Test
  void onlyAnIdThatOthersCannotReadIsWarnedOf() {
    assertThat(FskId.tooLong("DL1ABC/MM")).isEmpty();
    assertThat(FskId.tooLong("A".repeat(17)).orElseThrow()).contains("MMSSTV", "QSSTV");
  }
}
