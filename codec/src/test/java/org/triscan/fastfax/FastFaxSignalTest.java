package org.triscan.fastfax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Header;

/** The transmitter against the specification's numbers, measured from its samples. */
class FastFaxSignalTest {
  private static final double RATE = 80_000;
  private static final double CYCLE = RATE / 5000;

  private static Block send(
      FastFax format, Optional<HeaderModem> modem, SignalFormat output, double carrierHz) {
    return new FastFaxTransmitter(format, modem)
        .send(
            TestPattern.TESTCARD.draw(format.width(), format.height()),
            Header.EMPTY,
            output,
            carrierHz)
        .readAll();
  }

  private static Block envelope(FastFax format, double rateHz) {
    Block z = send(format, Optional.empty(), SignalFormat.iq(rateHz), 0);
    z.scale(8);
    return z;
  }

  @ParameterizedTest
  @CsvSource({
    "40, 31.2",
    "38, 32.8",
    "32, 39",
    "30, 41.5",
    "25, 50",
    "20, 62.3",
    "15, 83.1",
    "13.5, 92.3",
    "12, 104"
  })
  void threeFieldsTakeThePapersTime(double kHz, double seconds) {
    Block z = envelope(FastFax.of(1000 * kHz, 720, 480), 1000 * kHz);
    int pictureStart = (int) (8 * 10_140 + 910 * kHz) + 4;
    List<Double> syncs = Signals.crossings(z.re(), pictureStart, z.length(), 3, true);
    assertThat(syncs).hasSize(2 * (16 + 482));
    // From the first field's pulse to the end of the last line, less the two extra lines.
    double ticks = syncs.get(syncs.size() - 2) - syncs.get(32) + 8 * (100 + 324 - 2 * 324);
    assertThat(ticks / (1000 * kHz)).isCloseTo(seconds, withinPercentage(0.3));
  }

  @Test
  void levelsAndPlacesFollowTheSpec() {
    Block z = envelope(FastFax.DEFAULT, RATE);
    double start = Signals.crossings(z.re(), 0, z.length(), 1.2, true).get(0);
    assertThat((z.length() - start) / RATE).isCloseTo(35.3, within(0.06));
    assertThat(Signals.tone(z, RATE, 0, 2.02, 2.3).re()).isCloseTo(3.64 / 1.5, within(0.01));
    assertThat(Signals.tone(z, RATE, 1900, 2.02, 2.3).abs()).isCloseTo(3.64 / 6, within(0.01));
    int code = 0;
    for (int bit = 0; bit < 7; bit++) {
      code |=
          Signals.tone(z, RATE, 1100, 2.65 + 0.03 * bit, 2.676 + 0.03 * bit).abs() > 0.3
              ? 1 << bit
              : 0;
    }
    assertThat(code).isEqualTo(118);
    double line = start + 2.91 * RATE + 100 * CYCLE;
    assertThat(mean(z.re(), line, -90, -6)).isCloseTo(2.5, within(0.01));
    assertThat(mean(z.re(), line, 5, 13)).isCloseTo(3.5, within(0.01));
    assertThat(
            Signals.tone(
                    Block.real(z.im()),
                    RATE,
                    5000,
                    (line + 5 * CYCLE) / RATE,
                    (line + 13 * CYCLE) / RATE)
                .abs())
        .isCloseTo(0.5, within(0.01));
    assertThat(
            new double[] {
              mean(z.im(), line, 205, 209),
              mean(z.im(), line, 211, 215),
              mean(z.re(), line, 221, 229)
            })
        .containsExactly(new double[] {1, -1, 3.5}, within(0.02));
    for (int bar = 0; bar < 8; bar++) {
      assertThat(mean(z.im(), line, 23 + 22.5 * bar, 35 + 22.5 * bar))
          .isCloseTo(bar - 3.5, within(0.01));
      assertThat(mean(z.im(), line, 347 + 22.5 * bar, 359 + 22.5 * bar))
          .isCloseTo(3.5 - bar, within(0.01));
      double u = -mean(z.im(), line, 237 + 11.25 * bar, 242 + 11.25 * bar) / 4.715027;
      double v = mean(z.im(), line, 561 + 11.25 * bar, 566 + 11.25 * bar) / 4.715027;
      assertThat(Math.hypot(u, v)).isCloseTo(bar % 7 == 0 ? 0 : 2 / Math.sqrt(7), within(0.01));
      if (bar % 7 != 0) {
        assertThat(Math.IEEEremainder(Math.toDegrees(Math.atan2(v, u)) - 349.11, 60))
            .isCloseTo(0, within(0.5));
      }
    }
    double field = line + 16 * 324 * CYCLE;
    assertThat(new double[] {mean(z.re(), field, 8, 32), mean(z.re(), field, 40, 96)})
        .containsExactly(new double[] {2.5, 1.75}, within(0.01));
  }

  private static double mean(float[] x, double origin, double fromCycle, double toCycle) {
    return Floats.mean(x, (int) (origin + fromCycle * CYCLE), (int) (origin + toCycle * CYCLE));
  }

  @ParameterizedTest
  @CsvSource({"DSB, 2000, QAM32", "DSB, 2000, COFDM", "VSB, 10750, QAM32", "SSB, 11880, COFDM"})
  void spectrumIs50DbDownOutsideTheChannel(Sideband sideband, double lowHz, HeaderModem modem) {
    FastFax format =
        new FastFax(40_000, 720, 48, 180, true, false, sideband, FastFax.videoFor(10_000));
    assertThat(
            Signals.outsideDb(
                send(format, Optional.of(modem), SignalFormat.real(96_000), 12_000),
                96_000,
                lowHz,
                22_000,
                1 << 14))
        .isLessThan(-50);
  }

  @ParameterizedTest
  @EnumSource(HeaderModem.class)
  void theDefaultHeaderIsShort(HeaderModem modem) {
    assertThat(modem.modulate(FastFax.DEFAULT, Header.EMPTY).length() / 40_000.0)
        .isBetween(0.5, 1.5);
  }
}
