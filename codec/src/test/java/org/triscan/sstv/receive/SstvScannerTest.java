package org.triscan.sstv.receive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.radio.Demodulation;
import org.triscan.radio.NoiseGate;
import org.triscan.signal.Claim;
import org.triscan.signal.Mode;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;

class SstvScannerTest {
  private static final double RATE_HZ = 8000;
  private final Mode mode = Modes.named("bw8");
  private final SstvScanner scanner =
      new SstvScanner(
          new SharedTape(new Encoder(mode).rate(RATE_HZ).encode(Signals.scene(160, 120))),
          Demodulation.AUDIO,
          new NoiseGate(),
          Optional.empty(),
          Optional.empty(),
          new Receiving(
              false,
              Optional.empty(),
              sign -> {},
              Workers.NONE,
              new Recycler(),
              Set.of(),
              line -> {}));

  /** Makes another scanner's claim once this one has come so far. */
  private List<Reception> received(Claim claim, double atSeconds) {
    List<Reception> found = new ArrayList<>();
    for (boolean made = false; Double.isFinite(scanner.reachSeconds()); ) {
      if (!made && scanner.reachSeconds() >= atSeconds) {
        scanner.passOver(claim);
        made = true;
      }
      scanner.step().ifPresent(found::add);
    }
    return found;
  }

  @Test
  void aTentativeClaimHidesNoVis() {
    assertThat(received(new Claim(0, 20, 0, 3000).tentatively(), 0))
        .singleElement()
        .matches(Reception::complete);
  }

  @Test
  void aClaimThatBeginsWithinAPictureDoesNotVoidIt() {
    assertThat(received(new Claim(3, 20, 0, 3000), 5)).singleElement().matches(Reception::complete);
  }

  @Test
  void aClaimOfTheSameSignalDoes() {
    assertThat(received(new Claim(0, 20, 0, 3000), 5)).isEmpty();
  }
}
