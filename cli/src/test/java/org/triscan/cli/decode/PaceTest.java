package org.triscan.cli.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;

class PaceTest {
  @ParameterizedTest
  @CsvSource({"2, 0, 0.5", "0.5, 3, 0", "0.9, 0, 0"})
  void onlyTheDecodersOwnTimeCounts(double workSeconds, double waitSeconds, double speed) {
    long[] now = {0};
    Pace pace = new Pace(() -> now[0]);
    SampleSource signal =
        pace.watch(
            SampleSource.of(
                SignalFormat.real(100),
                () -> {
                  now[0] += (long) (waitSeconds * 1e8);
                  return Block.allocate(10, false);
                }));
    for (int tenth = 0; tenth < 100; tenth++) {
      signal.next();
      now[0] += (long) (workSeconds * 1e8);
      if (tenth < 35) {
        assertThat(pace.tooSlow()).isEmpty();
      }
    }
    assertThat(pace.tooSlow().orElse(0)).isCloseTo(speed, within(0.01));
  }
}
