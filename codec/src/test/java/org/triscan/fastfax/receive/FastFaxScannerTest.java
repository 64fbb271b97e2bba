package org.triscan.fastfax.receive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.FastFaxTransmitter;
import org.triscan.fastfax.Sideband;
import org.triscan.picture.Picture;
import org.triscan.radio.Radio;
import org.triscan.signal.Header;
import org.triscan.signal.Reading;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;

class FastFaxScannerTest {
  private static final int RATE_HZ = 48_000;

  /** A picture, with how much of the signal had been read when it was given. */
  private record Given(Reception reception, double readSeconds) {}

  private static Block send(Sideband sideband, Picture picture) {
    FastFaxTransmitter transmitter =
        new FastFaxTransmitter(
            new FastFax(
                40_000,
                picture.width(),
                picture.height(),
                picture.width() / 4,
                true,
                false,
                sideband,
                FastFax.videoFor(10_000)));
    return transmitter
        .send(picture, Header.EMPTY, SignalFormat.real(RATE_HZ), transmitter.audioCarrierHz())
        .readAll();
  }

  private static Block joined(Block... parts) {
    Block all = Block.allocate(Arrays.stream(parts).mapToInt(Block::length).sum(), false);
    int at = 0;
    for (Block part : parts) {
      part.copyTo(0, all, at, part.length());
      at += part.length();
    }
    return all;
  }

  /** Checks on the way that no step reads more than the noise gate's cell and a little. */
  private static List<Given> scan(Block signal) {
    long[] read = {0};
    SampleSource counted =
        SampleSource.of(RATE_HZ, signal)
            .map(
                SignalFormat.real(RATE_HZ),
                block -> {
                  read[0] += block.length();
                  return block;
                });
    FastFaxScanner scanner =
        new FastFaxScanner(
            new Radio(counted, OptionalDouble.empty(), Workers.NONE),
            FastFaxOptions.DEFAULT,
            new Receiving(
                true,
                Optional.empty(),
                sign -> {},
                Workers.NONE,
                new Recycler(),
                EnumSet.allOf(Repair.class),
                line -> {}));
    List<Given> all = new ArrayList<>();
    while (Double.isFinite(scanner.reachSeconds())) {
      long before = read[0];
      scanner.step().ifPresent(got -> all.add(new Given(got, read[0] / (double) RATE_HZ)));
      assertThat(read[0] - before).isLessThan(3 * RATE_HZ);
    }
    return all;
  }

  @Test
  void aStartToneWithNoLinesHidesNothing() {
    Block whole = send(Sideband.DSB, Signals.scene(160, 48));
    Block otherTone = send(Sideband.VSB, Signals.scene(160, 48)).slice(0, 2 * RATE_HZ);
    assertThat(scan(joined(otherTone, whole, Block.allocate(30 * RATE_HZ, false))))
        .singleElement()
        .satisfies(
            given -> {
              assertThat(given.reception().complete()).isTrue();
              assertThat(given.reception().measured().startSeconds()).isCloseTo(2, within(0.05));
              assertThat(given.readSeconds()).isLessThan(3 + whole.length() / (double) RATE_HZ);
            });
  }

  @Test
  void oneThatBreaksOffIsGivenUpLongBeforeTheRecordingEnds() {
    Block cut = send(Sideband.DSB, Signals.scene(240, 480)).slice(0, 8 * RATE_HZ);
    assertThat(scan(joined(cut, Block.allocate(60 * RATE_HZ, false))))
        .singleElement()
        .satisfies(
            given -> {
              assertThat(given.reception().complete()).isFalse();
              assertThat(given.readSeconds()).isBetween(8.0, 22.0);
            });
  }

  /** A period of 1 is black, and one of 4 has the pilot's frequency. */
  @ParameterizedTest
  @CsvSource({"SSB, 1", "SSB, 4", "SSB, 16", "SSB, 80", "VSB, 4", "DSB, 4", "DSB, 80"})
  void cleanStripesGetNoRepairAndNoWarning(Sideband sideband, int periodPixels) {
    Picture stripes = Signals.scene(240, 48);
    for (int y = 0; y < stripes.height(); y++) {
      for (int x = 0; x < stripes.width(); x++) {
        double level = x % periodPixels < periodPixels / 2 ? 1 : 0;
        stripes.set(x, y, level, level, level);
      }
    }
    Reception got = scan(send(sideband, stripes)).get(0).reception();
    assertThat(got.warnings()).isEmpty();
    // Only a flat path has this reading, since an equalizer makes the syncs fit.
    assertThat(got.measured().readings()).extracting(Reading::name).contains("pilot level");
    assertThat(got.picture().psnrDb(scan(send(Sideband.DSB, stripes)).get(0).reception().picture()))
        .isGreaterThan(40);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.05, 2.15, 2.25, 2.3, 2.35})
  void theStartIsTimedWhereverInABlockItFalls(double seconds) {
    Block signal =
        joined(
            Block.allocate((int) (seconds * RATE_HZ), false),
            send(Sideband.DSB, Signals.scene(160, 48)));
    assertThat(scan(Signals.noisy(signal, 0.002, 1)).get(0).reception().measured().startSeconds())
        .isCloseTo(seconds, within(0.03));
  }

  @Test
  void aLouderSignalBeforeTheStartToneIsNoPartOfIt() {
    Block before = Signals.noisy(Block.allocate(3 * RATE_HZ + 1234, false), 0.3, 1);
    Block weak = send(Sideband.DSB, Signals.scene(160, 48));
    weak.scale(0.03f);
    assertThat(scan(joined(before, weak)))
        .singleElement()
        .satisfies(
            given ->
                assertThat(given.reception().measured().startSeconds())
                    .isCloseTo(before.length() / (double) RATE_HZ, within(0.03)));
  }
}
