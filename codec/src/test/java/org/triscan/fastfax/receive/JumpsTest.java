package org.triscan.fastfax.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.Sideband;
import org.triscan.signal.Dropout;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;

/** A recorder loses, repeats or inserts samples. */
class JumpsTest {
  enum Kind {
    LOST,
    REPEATED,
    INSERTED
  }

  private static Block jumped(Block signal, Kind kind, int at, int count) {
    Block before = signal.slice(0, at);
    return switch (kind) {
      case LOST -> Planted.joined(before, Planted.from(signal, at + count));
      case REPEATED -> Planted.joined(before, Planted.from(signal, at - count));
      case INSERTED ->
          Planted.joined(before, Block.allocate(count, false), Planted.from(signal, at));
    };
  }

  private static Reception only(Block signal) {
    List<Reception> all = Planted.receive(signal);
    assertThat(all).hasSize(1);
    assertThat(all.get(0).complete()).isTrue();
    return all.get(0);
  }

  /**
   * Field 0 is the bars, and a line below 0 lies in the field pulse. A black-and-white line has 749
   * samples.
   */
  @ParameterizedTest
  @CsvSource({
    "DSB, true, LOST, 1, 20.3, 1, 60",
    "DSB, true, REPEATED, 2, 7.3, 300, 60",
    "DSB, true, INSERTED, 3, 11.8, 2048, 60",
    "DSB, true, LOST, 2, -0.4, 100, 60",
    "DSB, true, INSERTED, 0, 6.5, 77, 60",
    "DSB, false, LOST, 3, 12.5, 700, 45",
    "DSB, false, LOST, 3, 12.5, 752, 45",
    "DSB, false, REPEATED, 1, 12.5, 15000, 55",
    "VSB, true, REPEATED, 3, 30.4, 20000, 50",
    "SSB, true, INSERTED, 2, 30.4, 500, 45"
  })
  void oneJumpCostsOnlyWhatIsGoneAndIsListed(
      Sideband sideband,
      boolean color,
      Kind kind,
      int field,
      double line,
      int count,
      double leastDb) {
    FastFax format = Planted.format(sideband, color);
    Block sent = Planted.send(format, 0, 0, "A");
    int at = Planted.sampleOf(sent, format, field, line);
    Reception got = only(jumped(sent, kind, at, count));
    assertThat(got.picture().psnrDb(only(sent).picture())).isGreaterThan(leastDb);
    assertThat(got.dropouts()).hasSize(1);
    assertThat(got.dropouts().get(0).startSeconds())
        .isCloseTo(
            at / (double) Planted.RATE_HZ,
            within(0.02 + (kind == Kind.REPEATED ? count / (double) Planted.RATE_HZ : 0)));
    assertThat(got.dropouts().get(0).seconds())
        .isCloseTo(count / (double) Planted.RATE_HZ, within(0.004));
  }

  @Test
  void linesBetweenTwoLossesArePlacedByTheOtherFields() {
    FastFax format = Planted.format(Sideband.DSB, true);
    Block sent = Planted.send(format, 0, 0, "A");
    Block once = jumped(sent, Kind.LOST, Planted.sampleOf(sent, format, 2, 28.2), 3000);
    Reception got = only(jumped(once, Kind.LOST, Planted.sampleOf(sent, format, 2, 6.7), 6100));
    assertThat(got.picture().psnrDb(only(sent).picture())).isGreaterThan(45);
    assertThat(got.dropouts()).extracting(Dropout::field).containsExactly(2, 2);
  }

  @Test
  void aJumpInTheHeaderLeavesThePicture() {
    FastFax format = Planted.format(Sideband.DSB, true);
    Block sent = Planted.send(format, 0, 0, "A");
    Reception got = only(jumped(sent, Kind.LOST, (int) (3.1 * Planted.RATE_HZ), 777));
    assertThat(got.picture().psnrDb(only(sent).picture())).isGreaterThan(50);
  }

  @Test
  void aLongLossThroughAnEchoCostsNoMoreThanItsOwnLines() {
    FastFax format = Planted.format(Sideband.DSB, true);
    Block sent = Planted.send(format, 0, 0, "A");
    Block echoed = sent.slice(0, sent.length());
    Blocks.addScaled(echoed, sent.slice(-70, sent.length()), 0.5f);
    int from = Planted.sampleOf(sent, format, 2, 5.3);
    int count = Planted.sampleOf(sent, format, 2, 19) - from;
    Reception got = only(jumped(echoed, Kind.LOST, from, count));
    assertThat(got.repairs()).contains(Repair.ECHOES);
    assertThat(got.dropouts())
        .singleElement()
        .satisfies(
            drop ->
                assertThat(drop.seconds())
                    .isCloseTo(count / (double) Planted.RATE_HZ, withinPercentage(25)));
  }
}
