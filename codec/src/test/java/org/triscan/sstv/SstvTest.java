package org.triscan.sstv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.radio.Demodulation;
import org.triscan.signal.Field;
import org.triscan.signal.Reception;
import org.triscan.sstv.send.SstvTransmitter;

class SstvTest {
  static List<SstvMode> modes() {
    return SstvModes.ALL;
  }

  private static SstvMode mode(String name) {
    return (SstvMode) Modes.named(name);
  }

  private static Picture scene(SstvMode mode) {
    Picture picture = Signals.scene(mode.width(), mode.height());
    float[][] luma = picture.planes(mode.matrix()).get(0);
    return mode.name().startsWith("bw") ? new Picture(luma, luma, luma) : picture;
  }

  private static Block send(SstvMode mode, String callSign, double rateHz) {
    return new SstvTransmitter(mode)
        .send(scene(mode), callSign, SignalFormat.real(rateHz))
        .readAll();
  }

  private static List<Reception> receive(Block signal) {
    return new Decoder().decode(SampleSource.of(8000, signal)).toList();
  }

  private static Block joined(Block... parts) {
    Iterator<Block> each = List.of(parts).iterator();
    return SampleSource.of(SignalFormat.real(8000), () -> each.hasNext() ? each.next() : Block.END)
        .readAll();
  }

  @ParameterizedTest
  @MethodSource("modes")
  void everyModeComesBackWithItsCallSign(SstvMode mode) {
    List<Reception> got = receive(send(mode, "n0call/p", 8000));
    assertThat(got).extracting(Reception::mode).containsExactly(mode);
    assertThat(got.get(0).picture().psnrDb(scene(mode))).isGreaterThan(34);
    assertThat(got.get(0).header().get(Field.CALL_SIGN)).isEqualTo("N0CALL/P");
    assertThat(got.get(0).measured().clockErrorPpm()).isCloseTo(0, within(4.0));
  }

  /**
   * On a black picture every line turns the phase by the same known amount, so any error in its
   * length adds up.
   */
  @ParameterizedTest
  @CsvSource({"8000", "11025", "44100", "48000"})
  void lineTimesAreExactAtAnyRate(double rateHz) {
    Block signal =
        new SstvTransmitter(mode("martin2"))
            .send(Picture.black(320, 256), "", SignalFormat.real(rateHz))
            .readAll();
    assertThat(signal.length() / rateHz).isCloseTo(0.91 + 256 * 0.226798, within(1 / rateHz));
    DoubleUnaryOperator syncTurns =
        line ->
            Signals.tone(signal, rateHz, 1200, 0.9104 + line * 0.226798, 0.9144 + line * 0.226798)
                .turns();
    // A line 1 ppm too long would turn this by 0.017.
    assertThat(
            Trig.wrap(
                syncTurns.applyAsDouble(255)
                    - syncTurns.applyAsDouble(0)
                    - 255 * 300 * (0.226798 - 0.004862)))
        .isCloseTo(0, within(0.004));
  }

  @Test
  void visAndIdHaveTheirTones() {
    SstvMode mode = mode("mr73");
    Block signal = send(mode, "A", 8000);
    DoubleBinaryOperator bits =
        (start, count) ->
            IntStream.range(0, (int) count)
                .map(
                    bit ->
                        Signals.tone(
                                        signal,
                                        8000,
                                        1100,
                                        start + 0.03 * bit,
                                        start + 0.03 * bit + 0.03)
                                    .abs()
                                > 0.2
                            ? 1 << bit
                            : 0)
                .sum();
    assertThat(bits.applyAsDouble(0.64, 16)).isEqualTo(0x4523);
    double id = 1.15 + 256 * 0.2863 + 0.422;
    assertThat(
            IntStream.range(0, 24)
                .map(
                    bit ->
                        Signals.tone(signal, 8000, 1900, id + 0.022 * bit, id + 0.022 * (bit + 1))
                                    .abs()
                                > 0.2
                            ? 1 << bit
                            : 0)
                .sum())
        .isEqualTo(0x2A | 0x21 << 6 | 0x01 << 12 | 0x21 << 18);
  }

  @ParameterizedTest
  @ValueSource(strings = {"martin4", "scottie2", "robot36", "robot72", "pd50", "bw24", "mp73"})
  void theSyncsTellTheModeWhenTheVisIsLostOrWrong(String name) {
    SstvMode mode = mode(name);
    Block signal = send(mode, "", 8000);
    int vis =
        (int) (8000 * (mode.seconds() - mode.leadSeconds() - mode.lines() * mode.lineSeconds()));
    Block lines = signal.slice(vis, signal.length() - vis + 8000);
    for (Block opening :
        List.of(Block.allocate(8000, false), send(mode("sc2-180"), "", 8000).slice(0, 7280))) {
      Reception got = receive(Signals.noisy(joined(opening, lines), 0.1, 1)).get(0);
      assertThat(((SstvMode) got.mode()).lineSeconds()).isEqualTo(mode.lineSeconds());
      assertThat(got.warnings()).anyMatch(warning -> warning.contains("VIS"));
    }
  }

  @Test
  void aCutPictureAndTheOnesAfterItAllComeOut() {
    Block robot = send(mode("robot36"), "", 8000);
    List<Reception> got =
        receive(
            Signals.noisy(
                joined(
                    robot.slice(0, 100_000),
                    robot,
                    send(mode("bw8"), "", 8000),
                    robot.slice(0, 150_000)),
                0.02,
                1));
    assertThat(got)
        .extracting(found -> found.mode().name() + found.complete())
        .containsExactly("robot36false", "robot36true", "bw8true", "robot36false");
  }

  /** The new picture's tones, or its syncs by chance, lie where the old one's syncs were due. */
  @ParameterizedTest
  @CsvSource({
    "martin4, martin2, 125531, 434",
    "robot72, robot72, 473441, 13779",
    "pd90, pd90, 516699, 1",
    "robot36, robot36, 224277, 11373"
  })
  void aPictureThatIsBrokenOffDoesNotRunIntoTheNext(String first, String next, int cut, int gap) {
    Block signal =
        joined(
            send(mode(first), "", 8000).slice(0, cut),
            Block.allocate(gap, false),
            send(mode(next), "", 8000));
    assertThat(receive(Signals.noisy(signal, 0.02, 1)))
        .extracting(found -> found.mode().name() + found.complete())
        .containsExactly(first + false, next + true);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "500, 2"})
  void aPauseEndsAPictureOnlyIfTheRhythmChanges(int lateSamples, int pictures) {
    Block signal = send(mode("martin2"), "", 8000);
    Block paused =
        joined(
            signal.slice(0, 160_000),
            Block.allocate(40_000 + lateSamples, false),
            signal.slice(200_000, signal.length() - 200_000));
    assertThat(receive(Signals.noisy(paused, 0.02, 1))).hasSize(pictures);
  }

  @ParameterizedTest
  @EnumSource(names = {"FM", "USB", "LSB"})
  void iqRecordingsWithDopplerAreTuned(Demodulation kind) {
    SstvMode mode = mode("martin4");
    Block z = new SstvTransmitter(mode).send(scene(mode), "", SignalFormat.iq(48_000)).readAll();
    double turns = 0;
    for (int i = 0; i < z.length(); i++) {
      turns +=
          (6000
                  + 3000 * Math.cos(Math.PI * i / z.length() / 4)
                  + (kind == Demodulation.FM ? 4000 * z.re()[i] : 0))
              / 48_000;
      (kind == Demodulation.FM
              ? Complex.ONE
              : kind == Demodulation.USB ? Complex.at(z, i) : Complex.at(z, i).conjugate())
          .times(Complex.unit(turns))
          .store(z, i);
    }
    Reception got =
        new Decoder()
            .decode(SampleSource.of(48_000, Signals.noisy(z, 0.05, 1)))
            .findFirst()
            .orElseThrow();
    assertThat(got.extras()).containsExactly("demodulated as " + kind);
    assertThat(got.picture().psnrDb(scene(mode))).isGreaterThan(30);
  }

  @Test
  void rangeIsJudgedFromThePictureOrGiven() {
    SstvMode mode = mode("robot24");
    Picture bars = TestPattern.BARS.draw(320, 120);
    for (Range range : Range.values()) {
      Block signal =
          new SstvTransmitter(mode, range).send(bars, "", SignalFormat.real(8000)).readAll();
      assertThat(receive(signal).get(0).picture().rgb(20, 60) & 0xFF).isGreaterThan(252);
      assertThat(
              new Decoder()
                      .range(Range.FULL)
                      .decode(SampleSource.of(8000, signal))
                      .toList()
                      .get(0)
                      .picture()
                      .rgb(300, 60)
                  & 0xFF)
          .isCloseTo(range == Range.FULL ? 0 : 16, within(3));
    }
  }

  @Test
  void aMetronomeIsNoPicture() {
    Block clicks = Signals.noisy(Block.allocate(8000 * 60, false), 0.01, 1);
    IntStream.range(0, clicks.length())
        .filter(i -> i % 8000 < 160)
        .forEach(i -> clicks.re()[i] += (float) Math.sin(2 * Math.PI * 0.15 * i));
    assertThat(receive(clicks)).isEmpty();
  }
}
