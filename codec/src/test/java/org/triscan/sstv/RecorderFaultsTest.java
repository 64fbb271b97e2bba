package org.triscan.sstv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.channel.Recorder;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.signal.Field;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Vis;
import org.triscan.signal.Warning;
import org.triscan.sstv.send.SstvTransmitter;

/** Classic SSTV through planted glitches. A clean signal of the same picture is the measure. */
class RecorderFaultsTest {
  private static final double RATE_HZ = 8000;

  /** It changes from row to row, so that a line out of place shows. */
  private static Picture scene(Mode mode) {
    Picture picture = Signals.scene(mode.width(), mode.height());
    float[][] luma = picture.planes(mode.matrix()).get(0);
    return mode.name().startsWith("bw") ? new Picture(luma, luma, luma) : picture;
  }

  private static Block send(Mode mode) {
    return new Encoder(mode).rate(RATE_HZ).encode(scene(mode)).readAll();
  }

  private static List<Reception> receive(Block signal) {
    return decode(Signals.noisy(signal, 0.01, 1));
  }

  private static List<Reception> decode(Block signal) {
    return new Decoder().decode(SampleSource.of(RATE_HZ, signal)).toList();
  }

  private static Block joined(Block... parts) {
    Iterator<Block> each = Stream.of(parts).filter(part -> part.length() > 0).iterator();
    return SampleSource.of(
            SignalFormat.real(RATE_HZ), () -> each.hasNext() ? each.next() : Block.END)
        .readAll();
  }

  @ParameterizedTest
  @CsvSource({
    "martin4, LOSE, 0.0011, 38",
    "martin4, LOSE, 0.07, 38",
    "martin4, LOSE, 1.3, 34",
    "martin4, REPEAT, 0.1, 38",
    "martin4, REPEAT, 1.5, 36",
    "martin4, INSERT, 0.12, 38",
    "martin4, INSERT, 2.9, 36",
    "robot12, INSERT, 1, 30",
    "robot12, REPEAT, 2.04, 30",
    "martin4, REPEAT, 2.6, 36",
    "scottie4, LOSE, 0.05, 38",
    "scottie4, INSERT, 0.02, 38",
    "robot12, LOSE, 0.13, 30",
    "robot12, REPEAT, 0.05, 32",
    "robot36, REPEAT, 1.5, 30",
    "robot36, REPEAT, 0.3, 30",
    "robot36, INSERT, 0.15, 30",
    "robot36, LOSE, 1.5, 28",
    "martin4, REPEAT, 0.907192, 36"
  })
  void aGlitchCostsOnlyTheSamplesThatAreGone(
      String name, Recorder.Kind kind, double seconds, double leastDb) {
    Mode mode = Modes.named(name);
    Block signal =
        new Recorder(
                OptionalDouble.empty(), List.of(new Recorder.Glitch(kind, 7.07, seconds)), 0, 0)
            .apply(
                SampleSource.of(
                    RATE_HZ,
                    Signals.noisy(
                        send(mode).slice(0, (int) (RATE_HZ * (mode.seconds() + 2))), 0.01, 1)),
                0,
                0)
            .readAll();
    assertThat(decode(signal))
        .singleElement()
        .satisfies(
            got -> {
              assertThat(got.complete()).isTrue();
              assertThat(got.picture().psnrDb(scene(mode))).isGreaterThan(leastDb);
              assertThat(got.dropouts())
                  .singleElement()
                  .satisfies(drop -> assertThat(drop.startSeconds()).isCloseTo(7.07, within(0.3)));
            });
  }

  @ParameterizedTest
  @CsvSource({"0.0015, 0", "0, 0.001"})
  void linesOfUnevenLengthAreEachTimedByTheirOwnSync(double inSyncSeconds, double beforeSeconds) {
    SstvMode mode = (SstvMode) Modes.named("martin4");
    Picture picture = scene(mode);
    Random random = new Random(1);
    List<Vis.Tone> tones = new ArrayList<>(Vis.tones(mode.visWord()));
    for (int y = 0; y < mode.height(); y++) {
      tones.add(new Vis.Tone(1200, 0.004862 + inSyncSeconds * random.nextDouble()));
      for (float[][] plane : List.of(picture.green(), picture.blue(), picture.red())) {
        tones.add(new Vis.Tone(1500, 0.000572));
        for (float value : plane[y]) {
          tones.add(new Vis.Tone(1500 + 800 * value, 0.073216 / 320));
        }
      }
      tones.add(
          new Vis.Tone(
              1500, 0.000572 + (beforeSeconds == 0 ? 0 : random.nextDouble(beforeSeconds))));
    }
    Reception got = receive(sine(tones)).get(0);
    assertThat(got.repairs()).containsExactly(Repair.TIMING);
    assertThat(got.dropouts()).isEmpty();
    assertThat(got.picture().psnrDb(picture)).isGreaterThan(36);
  }

  @Test
  void clippingIsUndoneAndNamed() {
    Mode mode = Modes.named("bw12");
    Block signal = send(mode);
    for (int i = 0; i < signal.length(); i++) {
      signal.re()[i] = Floats.clamp(signal.re()[i], -0.4f, 0.4f);
    }
    Reception got = new Decoder().decode(SampleSource.of(RATE_HZ, signal)).toList().get(0);
    assertThat(got.codedWarnings())
        .extracting(Warning::code)
        .containsExactly(Warning.Code.CLIPPING);
    Reception plain =
        new Decoder().repairs(Set.of()).decode(SampleSource.of(RATE_HZ, signal)).toList().get(0);
    assertThat(got.picture().psnrDb(scene(mode)))
        .isGreaterThan(plain.picture().psnrDb(scene(mode)) + 8);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "8000, 1", "0, 0.2", "8000, 0.6"})
  void aPictureWithoutAVisIsNotSplicedOntoOneThatBrokeOff(int gap, float level) {
    Block whole = send(Modes.named("martin4"));
    Block second = whole.slice(7280, whole.length() - 7280);
    second.scale(level);
    assertThat(receive(joined(whole.slice(0, 100_500), Block.allocate(gap, false), second)))
        .extracting(Reception::complete)
        .containsExactly(false, true);
  }

  @Test
  void whereOnlyNoiseCameTheFillIsPlain() {
    Mode mode = Modes.named("martin4");
    Block signal = send(mode);
    Arrays.fill(signal.re(), 80_000, 130_000, 0);
    Reception got = receive(Signals.noisy(signal, 0.45, 2)).get(0);
    assertThat(got.dropouts())
        .singleElement()
        .satisfies(drop -> assertThat(drop.seconds()).isCloseTo(6.25, within(0.7)));
    float[][] red = got.picture().red();
    assertThat(
            IntStream.range(46, 62)
                .mapToDouble(y -> Math.abs(red[y][160] - red[y + 1][166]))
                .max()
                .orElseThrow())
        .isLessThan(0.06);
  }

  @Test
  void anotherProgramsTimingIsReceivedUnderTheModesName() {
    for (SstvMode timing :
        SstvModes.RECEIVED.subList(SstvModes.ALL.size(), SstvModes.RECEIVED.size())) {
      Block signal =
          new SstvTransmitter(timing).send(scene(timing), "", SignalFormat.real(RATE_HZ)).readAll();
      assertThat(receive(signal))
          .as(timing.name())
          .singleElement()
          .satisfies(
              got -> {
                assertThat(got.mode()).isEqualTo(Modes.named(timing.name()));
                assertThat(got.warnings()).isEmpty();
                assertThat(got.picture().psnrDb(scene(timing))).isGreaterThan(32);
              });
    }
  }

  @ParameterizedTest
  @CsvSource({"martin4, 0.001, 0.55", "martin4, 0.004, 0.1", "robot24, 0.003, 0.8"})
  void aTapesWowIsFollowed(String name, double depth, double wowHz) {
    Mode mode = Modes.named(name);
    Block fine = new Encoder(mode).rate(32 * RATE_HZ).encode(scene(mode)).readAll();
    Block played = Block.allocate(fine.length() / 32, false);
    for (int i = 0; i < played.length(); i++) {
      double seconds = i / RATE_HZ + depth / (Trig.TAU * wowHz) * Trig.sin(wowHz * i / RATE_HZ);
      played.re()[i] =
          fine.re()[Math.min(fine.length() - 1, (int) Math.round(32 * RATE_HZ * seconds))];
    }
    Reception got = decode(played).get(0);
    assertThat(got.repairs()).containsExactly(Repair.TIMING);
    assertThat(got.dropouts()).isEmpty();
    assertThat(got.picture().psnrDb(scene(mode)))
        .isGreaterThan(
            new Decoder()
                    .repairs(Set.of())
                    .decode(SampleSource.of(RATE_HZ, played))
                    .toList()
                    .get(0)
                    .picture()
                    .psnrDb(scene(mode))
                + 3);
  }

  @Test
  void aPitchThatWobblesIsNamed() {
    Mode mode = Modes.named("martin4");
    Block z = new Encoder(mode).rate(RATE_HZ).iq(true).encode(scene(mode)).readAll();
    for (int i = 0; i < z.length(); i++) {
      Complex.at(z, i)
          .times(Complex.unit(40 / Trig.TAU / 1.1 * Trig.sin(1.1 * i / RATE_HZ)))
          .store(z, i);
    }
    Reception got = receive(Block.real(z.re())).get(0);
    assertThat(got.warnings()).anyMatch(text -> text.contains("the syncs wander"));
    assertThat(got.qualityDb()).isCloseTo(got.picture().psnrDb(scene(mode)), within(5.0));
  }

  @Test
  void anIdleTeleprinterIsNoPicture() {
    List<Vis.Tone> tones = new ArrayList<>();
    for (int character = 0; character < 200; character++) {
      for (int bit = 0; bit < 6; bit++) {
        tones.add(new Vis.Tone(bit % 2 == 0 ? 1200 : 2050, (bit == 5 ? 2.5 : 1) / 75));
      }
    }
    assertThat(receive(sine(tones))).isEmpty();
  }

  private static Block sine(List<Vis.Tone> tones) {
    ToneSequence sequence = ToneSequence.of(tones);
    double[] turns = sequence.phases(0, 1 / RATE_HZ, (int) (sequence.seconds() * RATE_HZ));
    Block signal = Block.allocate(turns.length, false);
    for (int i = 0; i < turns.length; i++) {
      signal.re()[i] = (float) (0.8 * Trig.sin(turns[i]));
    }
    return signal;
  }

  /**
   * Its black edge is then at a sync's pitch, and 120 lines a minute are within 5 % of several
   * modes'.
   */
  @Test
  void aMistunedWeatherFaxIsNoSstv() {
    float[][] chart = Signals.scene(400, 80).green();
    List<Vis.Tone> tones = new ArrayList<>();
    for (float[] row : chart) {
      for (int x = 0; x < row.length; x++) {
        tones.add(new Vis.Tone(1300 + (x < 6 ? 0 : 800 * row[x]), 0.5 / row.length));
      }
    }
    assertThat(receive(sine(tones))).map(found -> found.mode().name()).containsExactly("wefax576");
  }

  @ParameterizedTest
  @CsvSource({"1, N0CALL", "0.3, ''"})
  void aCallSignOfAnotherStrengthIsAnotherStations(float level, String expected) {
    Mode mode = Modes.named("bw8");
    Block id = sine(FskId.tones("N0CALL"));
    Block picture = send(mode);
    id.scale(level * (float) Math.sqrt(picture.meanPower() / id.meanPower()));
    assertThat(receive(joined(picture, id)).get(0).header().get(Field.CALL_SIGN))
        .isEqualTo(expected);
  }

  /** Its lines then come 240 times a minute, as a weather fax's may. */
  @Test
  void aClearVisOutweighsTheLikenessToAFax() {
    Mode mode = Modes.named("martin4");
    Block slow = new Encoder(mode).rate(Math.rint(RATE_HZ / 0.907)).encode(scene(mode)).readAll();
    assertThat(receive(slow)).map(Reception::mode).containsExactly(mode);
  }

  @Test
  void anotherSignalIsNotCalledAnEcho() {
    Mode mode = Modes.named("bw12");
    Block signal = send(mode);
    for (int i = 0; i < signal.length(); i++) {
      signal.re()[i] += (float) (0.15 * Trig.sin((1700 + 10 * i / RATE_HZ) * i / RATE_HZ));
    }
    Reception got = receive(signal).get(0);
    assertThat(got.codedWarnings())
        .extracting(Warning::code)
        .containsExactly(Warning.Code.DISTORTED);
    assertThat(got.qualityDb()).isBetween(25.0, got.picture().psnrDb(scene(mode)));
  }
}
