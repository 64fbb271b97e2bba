package org.triscan.fastfax.receive.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Cursor;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxTransmitter;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.radio.Radio;
import org.triscan.signal.Header;
import org.triscan.signal.Vis;

/** The tracking stages, on a transmission whose timing the test knows. One sample is one tick. */
class TrackingTest {
  private static final double RATE_HZ = 40_000;
  private static final double PILOT_HZ = 5000;

  /** The margin, the start tone and the VIS. */
  private static final double ZERO_SECONDS = 10_040 / PILOT_HZ + Vis.SECONDS;

  private static FastFax format(boolean color, Sideband sideband) {
    return new FastFax(RATE_HZ, 280, 60, 70, color, false, sideband, FastFax.videoFor(10_000));
  }

  private static Block send(FastFax format) {
    return new FastFaxTransmitter(format, Optional.empty())
        .send(
            Signals.scene(format.width(), format.height()),
            Header.EMPTY,
            SignalFormat.iq(RATE_HZ),
            0)
        .readAll();
  }

  private static LineTiming track(Block signal, boolean fromTone) {
    Cursor recording =
        new Radio(SampleSource.of(RATE_HZ, signal), OptionalDouble.empty(), Workers.NONE)
            .narrowband()
            .cursor(0, Double.POSITIVE_INFINITY);
    Lock lock = new Lock(0, 0, fromTone ? PILOT_HZ : 1.01 * PILOT_HZ, fromTone, 1);
    Baseband baseband = new Baseband(recording, 0, lock, false);
    SyncStrength strength = new SyncStrength(baseband, lock, Geometry.USUAL);
    while (strength.seconds(strength.cycles() - 500) < signal.length() / RATE_HZ) {
      strength.advance();
    }
    LineTracker tracker = LineTracker.best(strength, Optional.empty()).orElseThrow();
    return new TimingFit(baseband, lock, strength, tracker.rhythm(), tracker.runs()).measured();
  }

  /** How many cycles after its time each line was found. */
  private static double late(LineTiming.Line line) {
    return (line.seconds() - ZERO_SECONDS) * PILOT_HZ - line.slot().cycle();
  }

  @ParameterizedTest
  @CsvSource({
    "true, DSB, false",
    "true, DSB, true",
    "false, DSB, false",
    "true, VSB, true",
    "false, SSB, false"
  })
  void everyLineIsTimedAndTheVariantMeasured(boolean color, Sideband sideband, boolean inverted) {
    Block signal = send(format(color, sideband));
    if (inverted) {
      signal.conjugate();
    }
    LineTiming timing = track(signal, true);
    assertThat(timing.format()).isEqualTo(format(color, sideband));
    assertThat(timing.inverted()).isEqualTo(inverted);
    assertThat(timing.lines())
        .hasSize(color ? 78 : 76)
        .allSatisfy(line -> assertThat(late(line)).isCloseTo(0, within(0.7)));
  }

  @ParameterizedTest
  @ValueSource(ints = {-4100, -700, 700, 2048})
  void aJumpIsPartOfTheTiming(int insertedSamples) {
    FastFax format = format(true, Sideband.DSB);
    Block whole = send(format);
    int cycle = new Schedule(format).slot(2, 7).cycle() + 30;
    int at = (int) (ZERO_SECONDS * RATE_HZ) + cycle * Layout.TICKS;
    int resumed = at + Math.max(0, -insertedSamples);
    Block signal = Block.allocate(whole.length() + insertedSamples, true);
    whole.copyTo(0, signal, 0, at);
    whole.copyTo(resumed, signal, resumed + insertedSamples, whole.length() - resumed);
    LineTiming timing = track(signal, true);
    assertThat(timing.format()).isEqualTo(format);
    assertThat(timing.stretches()).hasSize(2);
    assertThat(timing.lines())
        .hasSizeGreaterThan(72)
        .filteredOn(line -> Math.abs(line.slot().cycle() - cycle) > 4 * format.lineCycles())
        .allSatisfy(
            line ->
                assertThat(late(line))
                    .isCloseTo(
                        line.slot().cycle() < cycle ? 0 : insertedSamples / 8.0, within(0.7)));
  }

  @Test
  void raysThatTakeTurnsAreNoJump() {
    FastFax format = format(true, Sideband.DSB);
    Block sent = send(format);
    Block signal = Block.allocate(sent.length(), true);
    int delay = 12 * Layout.TICKS;
    for (int i = delay; i < sent.length(); i++) {
      Complex turn = Complex.unit(0.7 * i / RATE_HZ);
      Complex.at(sent, i)
          .times(turn.re())
          .plus(Complex.at(sent, i - delay).times(new Complex(0, turn.im())))
          .store(signal, i);
    }
    LineTiming timing = track(signal, true);
    assertThat(timing.format()).isEqualTo(format);
    assertThat(timing.stretches()).hasSize(1);
    assertThat(timing.lines())
        .hasSizeGreaterThan(70)
        .allSatisfy(line -> assertThat(late(line)).isBetween(-1.5, 13.5));
  }

  @Test
  void linesJoinedLateAreNumberedFromTheirFieldPulses() {
    FastFax format = format(true, Sideband.DSB);
    Block whole = send(format);
    Schedule.Slot joined = new Schedule(format).slot(1, 9);
    int from = (int) (ZERO_SECONDS * RATE_HZ) + (joined.cycle() - 10) * Layout.TICKS;
    LineTiming timing = track(whole.slice(from, whole.length() - from), false);
    assertThat(timing.format()).isEqualTo(format);
    assertThat(timing.pilotHz()).isCloseTo(PILOT_HZ, within(2.0));
    assertThat(timing.first().slot()).isEqualTo(joined);
  }
}
