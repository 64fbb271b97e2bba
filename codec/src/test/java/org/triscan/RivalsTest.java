package org.triscan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Reception;
import org.triscan.signal.Verdict;

class RivalsTest {
  private static final Reception WHOLE =
      new Decoder()
          .decode(new Encoder("bw8").rate(8000).encode(Signals.scene(160, 120)))
          .findFirst()
          .orElseThrow();

  private static Reception cutShort(double fromSeconds, double toSeconds, double offHz) {
    return WHOLE
        .with(WHOLE.measured().between(fromSeconds, toSeconds).shifted(offHz))
        .judged(new Verdict(20, Set.of(), List.of(Verdicts.incomplete(40, 120))));
  }

  @Test
  void aCleanPictureExplainsAPoorOneInItsTimeAndBand() {
    assertThat(Rivals.explains(WHOLE, cutShort(2, 5, 300))).isTrue();
    assertThat(Rivals.explains(cutShort(2, 5, 300), WHOLE)).isFalse();
    assertThat(Rivals.explains(WHOLE, WHOLE)).isTrue();
  }

  @Test
  void anotherTimeOrBandIsAnotherStation() {
    assertThat(Rivals.explains(WHOLE, cutShort(2, 5, 3000))).isFalse();
    assertThat(Rivals.explains(WHOLE, cutShort(6, 12, 0))).isFalse();
  }

  @Test
  void aPictureThatWasHarmedLeavesRoomForTheStationThatHarmedIt() {
    assertThat(Rivals.explains(cutShort(0, 8, 0), cutShort(2, 5, 0))).isFalse();
  }
}
