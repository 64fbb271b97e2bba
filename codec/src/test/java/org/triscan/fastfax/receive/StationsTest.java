package org.triscan.fastfax.receive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Floats;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Sideband;
import org.triscan.signal.Field;
import org.triscan.signal.Reception;

/** Two stations share a channel, and never a picture or a call sign. */
class StationsTest {
  private static final FastFax FORMAT = Planted.format(Sideband.DSB, true);
  private static final Block FIRST = Planted.send(FORMAT, 0, 0, "A");

  private static Block second(double offsetHz, double levelDb) {
    Block sent = Planted.send(FORMAT, 1, offsetHz, "B");
    sent.scale((float) Math.pow(10, levelDb / 20));
    return sent;
  }

  private static int sampleOf(int field, double line) {
    return Planted.sampleOf(FIRST, FORMAT, field, line);
  }

  private static Block pause(double seconds) {
    return Block.allocate((int) (seconds * Planted.RATE_HZ), false);
  }

  private static List<Reception> receive(Block signal) {
    return Planted.receive(Signals.noisy(signal, 0.002, 1));
  }

  private static Block mixed(Block a, Block b) {
    Block sum = a.slice(0, Math.max(a.length(), b.length()));
    Floats.addScaled(sum.re(), b.re(), 1, b.length());
    return sum;
  }

  private static void assertHolds(Reception got, int seed, String callSign) {
    assertThat(got.picture().psnrDb(Planted.picture(seed))).isGreaterThan(22);
    assertThat(got.header().get(Field.CALL_SIGN)).isEqualTo(callSign);
  }

  @ParameterizedTest
  @CsvSource({
    "40, 0, 0.7, 2, 20.3",
    "0, 0, 0, 2, 20.3",
    "0, -8, 0.4, 1, 30.6",
    "-250, 0, 0, 2, 25.5"
  })
  void oneBreaksOffAndAnotherIsJoined(
      double offsetHz, double levelDb, double pauseSeconds, int field, double line) {
    List<Reception> got =
        receive(
            Planted.joined(
                FIRST.slice(0, sampleOf(2, 10)),
                pause(pauseSeconds),
                Planted.from(second(offsetHz, levelDb), sampleOf(field, line))));
    assertThat(got).extracting(Reception::complete).containsExactly(false, false);
    assertHolds(got.get(0), 0, "A");
    assertHolds(got.get(1), 1, "");
  }

  @Test
  void aHeaderWithNoLinesDoesNotSignAnothersPicture() {
    List<Reception> got =
        receive(
            Planted.joined(
                FIRST.slice(0, sampleOf(0, -1)),
                pause(1),
                Planted.from(second(90, 0), sampleOf(1, 25))));
    assertThat(got).hasSize(1);
    assertHolds(got.get(0), 1, "");
  }

  @Test
  void aPauseWithALossAndAnotherLevelSplitsNoPicture() {
    Block rest = Planted.from(FIRST, sampleOf(2, 30.4));
    rest.scale(0.3f);
    List<Reception> got = receive(Planted.joined(FIRST.slice(0, sampleOf(2, 10)), pause(1), rest));
    assertThat(got).extracting(Reception::complete).containsExactly(true);
    assertHolds(got.get(0), 0, "A");
  }

  @Test
  void aStrongerOneThatStartsDuringTheHeaderKeepsItsOwnCallSign() {
    List<Reception> got = receive(mixed(FIRST, Planted.joined(pause(3.6), second(0, 12))));
    assertHolds(got.get(got.size() - 1), 1, "B");
  }

  /** Each ray fades in turn, so the lines step from one to the other and the rows change. */
  @ParameterizedTest
  @ValueSource(strings = {"DSB", "SSB"})
  void raysThatTakeTurnsSplitNoPicture(Sideband sideband) {
    Block sent = Planted.send(Planted.format(sideband, true), 0, 0, "A");
    Block echoed = Block.allocate(sent.length(), false);
    int delay = 87;
    for (int i = delay; i < sent.length(); i++) {
      double turn = 0.9 * i / Planted.RATE_HZ;
      echoed.re()[i] =
          (float) (Math.cos(turn) * sent.re()[i] + Math.sin(turn) * sent.re()[i - delay]);
    }
    assertThat(receive(echoed)).extracting(Reception::complete).containsExactly(true);
  }

  @Test
  void aStrongerOneThatStartsLaterIsReceivedToo() {
    List<Reception> got =
        receive(
            mixed(FIRST, Planted.joined(Block.allocate(sampleOf(2, 5), false), second(200, 8))));
    assertThat(got).extracting(Reception::complete).containsExactly(false, true);
    assertHolds(got.get(0), 0, "A");
    assertHolds(got.get(1), 1, "B");
  }

  @Test
  void linesBeneathThePreambleAreNoPartOfThePicture() {
    List<Reception> got = receive(mixed(FIRST, Planted.from(second(0, -10), sampleOf(1, 3))));
    assertThat(got).extracting(Reception::complete).containsExactly(true);
    assertThat(got.get(0).picture().psnrDb(Planted.picture(0))).isGreaterThan(35);
  }
}
