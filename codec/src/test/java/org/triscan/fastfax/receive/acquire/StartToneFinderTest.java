package org.triscan.fastfax.receive.acquire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Spectrum;

class StartToneFinderTest {
  private static final double RATE_HZ = 48_000;

  private static Optional<Lock> find(double... linesHz) {
    Block z = Block.allocate(16_384, true);
    for (double hz : linesHz) {
      for (int i = 0; i < z.length(); i++) {
        Complex.at(z, i)
            .plus(Complex.unit(hz * i / RATE_HZ).times(hz == linesHz[0] ? 1 : 0.22))
            .store(z, i);
      }
    }
    return StartToneFinder.find(
        Spectrum.of(Signals.noisy(z, 0.05, 1), RATE_HZ, z.length()), -RATE_HZ / 2, RATE_HZ / 2, 0);
  }

  @Property(seed = "1", tries = 30)
  void theCarrierAndThePilotAreThosePlanted(
      @ForAll @IntRange(min = -9000, max = 9000) int carrierHz,
      @ForAll @IntRange(min = 700, max = 12_000) int pilotHz,
      @ForAll boolean bothSides) {
    Lock lock =
        (bothSides
                ? find(
                    carrierHz,
                    carrierHz + pilotHz,
                    carrierHz + pilotHz / 10.0,
                    carrierHz - pilotHz,
                    carrierHz - pilotHz / 10.0)
                : find(carrierHz, carrierHz + pilotHz, carrierHz + pilotHz / 10.0))
            .orElseThrow();
    assertThat(lock.carrierHz()).isCloseTo(carrierHz, within(0.5));
    assertThat(lock.pilotHz()).isCloseTo(pilotHz, within(0.5));
    assertThat(lock.balance() > 10).isEqualTo(!bothSides);
  }

  @Example
  void aChordIsNoStartTone() {
    assertThat(find(1000, 1260, 1498, 2000, 3000)).isEmpty();
  }
}
