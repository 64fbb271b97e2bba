package org.triscan.modem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.triscan.Waves;
import org.triscan.dsp.Block;

class PacketTest {
  private static final byte[] DATA = "123456789".getBytes(StandardCharsets.US_ASCII);

  private static BlockModem.Symbols sure(Block symbols) {
    return new BlockModem.Symbols(symbols, Waves.floats(symbols.length(), i -> 1));
  }

  @Test
  void oneBitDrawsOutTheGenerators() {
    boolean[] coded = ConvolutionalCode.encode(new byte[] {(byte) 0x80});
    int[] generators = new int[2];
    for (int i = 0; i < 14; i++) {
      generators[i % 2] = 2 * generators[i % 2] + (coded[i] ? 1 : 0);
    }
    assertThat(generators).containsExactly(0171, 0133);
    assertThat(Arrays.copyOfRange(coded, 14, coded.length)).hasSize(14).containsOnly(false);
  }

  @Test
  void aFreeDistanceOfTenMendsAnyFourErrors() {
    boolean[] coded = ConvolutionalCode.encode(DATA);
    Random random = new Random(1);
    for (int first = 0; first + 12 <= coded.length; first++) {
      float[] soft = Waves.floats(coded.length, i -> coded[i] ? 1 : -1);
      random.ints(4, first, first + 12).forEach(i -> soft[i] = -soft[i]);
      assertThat(ConvolutionalCode.decode(soft)).isEqualTo(DATA);
    }
  }

  @ParameterizedTest
  @CsvSource({"QPSK, 2, 4, 4", "QAM16, 10, 24, 24", "QAM32, 20, 52, 44"})
  void alphabetsHaveUnitPowerAndNeighboursDifferInOneBit(
      Constellation alphabet, int gridPower, int neighbours, int gray) {
    int count = 1 << alphabet.bits();
    List<Integer> differing = new ArrayList<>();
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < a; b++) {
        double apart = alphabet.point(a).minus(alphabet.point(b)).power() * gridPower;
        assertThat(apart).isGreaterThan(3.999);
        if (apart < 4.001) {
          differing.add(Integer.bitCount(a ^ b));
        }
      }
    }
    assertThat(IntStream.range(0, count).mapToDouble(i -> alphabet.point(i).power()).sum())
        .isCloseTo(count, within(1e-9));
    // No labelling of the cross is Gray throughout; the eight pairs across its folds are not.
    assertThat(differing).hasSize(neighbours).filteredOn(bits -> bits == 1).hasSize(gray);
  }

  @Test
  void aSoftBitIsTheDifferenceOfSquaredDistances() {
    assertThat(
            Constellation.QPSK.softBits(
                Block.iq(new float[] {0.5f}, new float[] {-0.25f}),
                new float[] {(float) Math.sqrt(2)}))
        .containsExactly(new float[] {2, -1}, within(1e-5f));
  }

  @Test
  void aPacketFillsWholeBlocks() {
    assertThat(Packet.crc(DATA)).isEqualTo(0xCBF43926);
    // Nine bytes and their CRC are 220 coded bits.
    assertThat(Packet.inBlocks(9, Constellation.QPSK, 1, 55, 1).symbols()).isEqualTo(110);
    assertThat(Packet.inBlocks(9, Constellation.QAM32, 3, 32, 1).symbols()).isEqualTo(160);
    assertThat(Packet.inBlocks(9, Constellation.QAM32, 3, 32, 7).symbols()).isEqualTo(224);
  }

  @ParameterizedTest
  @EnumSource(Constellation.class)
  void aLostQuarterIsMendedAndNoiseIsRefused(Constellation alphabet) {
    Packet packet = Packet.inBlocks(9, alphabet, 1, 8, 1);
    Block sent = packet.encode(DATA);
    BlockModem.Symbols got = sure(sent);
    Waves.noise(sent.length(), true, 1).copyTo(0, sent, 10, sent.length() / 4);
    Arrays.fill(got.confidence(), 10, 10 + sent.length() / 4, 0);
    assertThat(packet.decode(got).orElseThrow()).isEqualTo(DATA);
    assertThat(packet.decode(sure(Waves.noise(sent.length(), true, 2)))).isEmpty();
  }
}
