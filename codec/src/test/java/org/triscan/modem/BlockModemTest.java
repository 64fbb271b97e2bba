package org.triscan.modem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;

class BlockModemTest {
  private static Block symbols(int count) {
    Random random = new Random(1);
    return Waves.of(count, true, i -> (random.nextInt(4) + 0.5) / 4);
  }

  @Test
  void aSymbolOfCofdmIsOneCarrierFromItsPrefixOn() {
    Block one = Block.allocate(16, true);
    one.re()[3] = 4;
    BlockModem modem = new BlockModem(32, 6, 5, 16, 2, false).oversampled(2);
    Block signal = modem.modulate(one);
    assertThat(signal.length()).isEqualTo(4 * 76);
    assertThat(Waves.worst(signal.slice(76, 76), Waves.of(76, true, i -> (i - 12) * 8 / 64.0), 0))
        .isLessThan(1e-5);
    for (int block : new int[] {0, 2, 3}) {
      assertThat(Waves.worst(signal.slice(76 * block, 76), modem.training(), 0)).isZero();
    }
    assertThat(modem.training().slice(12, 64).meanPower()).isCloseTo(1, within(1e-5));
  }

  @Test
  void spreadSymbolsLeaveInTurnOnTheMiddleCarrier() {
    Block sent = symbols(16);
    Block body = new BlockModem(64, 12, 5, 16, 2, true).modulate(sent).slice(76 + 12, 64);
    for (int k = 0; k < 16; k++) {
      assertThat(
              Complex.at(body, 4 * k)
                  .minus(Complex.at(sent, k).times(Complex.unit(13 * 4 * k / 64.0)))
                  .abs())
          .isLessThan(1e-5);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEchoIsEqualizedAndConfidenceIsThePlantedSnr(boolean singleCarrier) {
    BlockModem modem = new BlockModem(256, 24, 20, 64, 3, singleCarrier);
    Block sent = symbols(64 * 30);
    Block signal = modem.modulate(sent);
    Block echoed = signal.slice(0, signal.length());
    Blocks.addScaled(echoed, signal.slice(-3, signal.length()), 0.4f);
    Mixer.rotate(echoed, 0.3, 1e-5);
    assertThat(Waves.worst(modem.demodulate(echoed, sent.length()).values(), sent, 0))
        .isLessThan(0.06);

    // A quarter of the noise's power of 0.04 falls among the carriers: 20 dB.
    BlockModem.Symbols noisy =
        modem.demodulate(Signals.noisy(signal, Math.sqrt(0.02), 2), sent.length()).slice(64, 1800);
    assertThat(Stats.db(Floats.mean(noisy.confidence(), 0, 1800))).isCloseTo(20, within(1.0));
  }
}
