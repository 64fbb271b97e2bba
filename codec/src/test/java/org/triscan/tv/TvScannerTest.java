package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Mixer;
import org.triscan.picture.Picture;
import org.triscan.signal.Reception;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.send.TvSettings;

/** Television is found whatever its picture, and whatever lies before and after it. */
class TvScannerTest {
  private static final double RATE = 16e6;
  private static final int FRAMES = 4;
  private static final TvOptions VIDEO =
      new TvOptions(
          Separator.ADAPTIVE,
          PmDetector.PLL,
          false,
          true,
          TvOptions.Motion.FRAMES,
          Optional.empty(),
          Optional.empty(),
          Optional.empty());

  /** Composite video, or RF that lies this far from its usual carrier. */
  private static Block send(String name, @Nullable Double offsetHz) {
    Block signal =
        new Encoder(name)
            .rate(RATE)
            .iq(offsetHz != null)
            .television(new TvSettings().frames(FRAMES))
            .encode(Tv.scene((TvMode) Modes.named(name)))
            .readAll();
    if (offsetHz != null) {
      Mixer.rotate(signal, 0.3, offsetHz / RATE);
    }
    return signal;
  }

  private static Block noise(double seconds, double sigma, boolean complex) {
    return Signals.noisy(Block.allocate((int) (seconds * RATE), complex), sigma, 3);
  }

  private static List<Reception> frames(Block... parts) {
    Block all =
        Block.allocate(Arrays.stream(parts).mapToInt(Block::length).sum(), parts[0].complex());
    int at = 0;
    for (Block part : parts) {
      part.copyTo(0, all, at, part.length());
      at += part.length();
    }
    return new Decoder().television(VIDEO).decode(SampleSource.of(RATE, all)).toList();
  }

  private static void assertFrames(List<Reception> got, String name, double startSeconds) {
    TvMode mode = (TvMode) Modes.named(name);
    assertThat(got)
        .hasSize(FRAMES)
        .allMatch(frame -> frame.complete() && frame.mode().name().equals(name));
    assertThat(got.get(0).measured().startSeconds()).isCloseTo(startSeconds, within(1e-5));
    Picture sent = Tv.scene(mode);
    got.forEach(frame -> assertThat(frame.picture().psnrDb(sent)).isGreaterThan(33));
  }

  @ParameterizedTest
  @CsvSource({
    "pal, 0, 0.1, 0.005",
    "pal-fwvga, -1234567, 0.0371, 0.5",
    "ntsc, 777000, 0.0549, 0",
    "pal, , 0.0133, 0.4"
  })
  void whatLiesAroundASignalChangesOnlyItsTimes(
      String name, @Nullable Double offsetHz, double seconds, double sigma) {
    Block around = noise(seconds, sigma, offsetHz != null);
    assertFrames(frames(around, send(name, offsetHz), around), name, seconds);
  }

  @ParameterizedTest
  @CsvSource({
    "pal, , ntsc, , 0",
    "pal, , secam, , 0",
    "secam-iv, , pal, , 0",
    "pal, , pal-60, , 0.0008",
    "ntsc, , pal-m, , 0.031",
    "pal, 0, pal, -2e6, 0",
    "pal-fwvga, 0, ntsc, 1e6, 0.07",
    "secam-iv, -1444e3, secam-7mhz, -1126e3, 0"
  })
  void twoSignalsJoinedGiveTheFramesOfBoth(
      String first,
      @Nullable Double firstHz,
      String second,
      @Nullable Double secondHz,
      double gapSeconds) {
    Block before = send(first, firstHz);
    List<Reception> got =
        frames(before, noise(gapSeconds, 0.01, before.complex()), send(second, secondHz));
    assertThat(got).hasSize(2 * FRAMES);
    assertFrames(got.subList(0, FRAMES), first, 0);
    assertFrames(got.subList(FRAMES, 2 * FRAMES), second, before.length() / RATE + gapSeconds);
  }

  @Test
  void aSubcarrierThatIsStrongerThanTheCarrierIsNotTakenForIt() {
    TvMode mode = TvModes.PAL_FWVGA;
    Picture yellow = Picture.black(mode.width(), mode.height());
    Stream.of(yellow.red(), yellow.green())
        .flatMap(Arrays::stream)
        .forEach(row -> Arrays.fill(row, 1));
    List<Reception> got = new Decoder().decode(new Encoder(mode).iq(true).encode(yellow)).toList();
    assertThat(got).hasSize(1);
    assertThat(got.get(0).picture().psnrDb(yellow)).isGreaterThan(40);
    assertThat(got.get(0).warnings()).isEmpty();
    assertThat(got.get(0).extras()).isEmpty();
  }

  @Test
  void aSignalThatBreaksOffKeepsItsLastPartOfAFrame() {
    Block before = send("pal", null).first((int) (3.7 * TvModes.PAL.seconds() * RATE));
    List<Reception> got = frames(before, send("ntsc", null));
    assertThat(got).hasSize(2 * FRAMES);
    assertThat(got.get(FRAMES - 1))
        .matches(last -> !last.complete() && last.mode().name().equals("pal"));
    assertFrames(got.subList(FRAMES, 2 * FRAMES), "ntsc", before.length() / RATE);
  }

  /** Three frames of this standard hold no pair for the frame comb, whose mask would tell. */
  @Test
  void aStillTextureIsNotTakenForMotionBetweenFields() {
    Picture stripes = Picture.black(640, 480);
    IntStream.range(0, 240)
        .forEach(y -> stripes.planes().forEach(plane -> Arrays.fill(plane[2 * y], 1)));
    TvOptions auto =
        new TvOptions(
            Separator.ADAPTIVE,
            PmDetector.PLL,
            false,
            true,
            TvOptions.Motion.AUTO,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    SampleSource signal =
        new Encoder("ntsc-443").television(new TvSettings().frames(3)).encode(stripes);
    assertThat(new Decoder().television(auto).decode(signal).toList())
        .hasSize(3)
        .allMatch(frame -> frame.warnings().isEmpty());
  }

  @ParameterizedTest
  @CsvSource({"pal, -2e6", "ntsc, 1e6", "pal-fwvga, -700e3", "secam, -1.3e6"})
  void oneFrameIsNotLostToTheSameStandardOnAnotherCarrier(String name, double offsetHz) {
    TvMode mode = (TvMode) Modes.named(name);
    Block before = send(name, 0.0).first((int) Math.round(mode.seconds() * RATE));
    List<Reception> got = frames(before, send(name, offsetHz));
    assertThat(got).hasSize(1 + FRAMES).allMatch(Reception::complete);
    assertThat(got.get(0).picture().psnrDb(Tv.scene(mode))).isGreaterThan(30);
    assertFrames(got.subList(1, 1 + FRAMES), name, mode.seconds());
  }

  @Test
  void aChangeOfStationAfterManyBrokenFramesLosesNone() {
    int count = 14;
    Block broken =
        new Encoder("pal")
            .rate(RATE)
            .television(new TvSettings().frames(count))
            .encode(Tv.scene(TvModes.PAL))
            .readAll();
    for (int frame = 1; frame < count; frame++) {
      int at = (int) ((frame + 0.2) * TvModes.PAL.seconds() * RATE);
      Arrays.fill(broken.re(), at, at + 6000, 0);
    }
    List<Reception> got = frames(broken, send("secam", null));
    assertThat(got).hasSize(count + FRAMES);
    assertFrames(got.subList(count, count + FRAMES), "secam", broken.length() / RATE);
  }

  @Test
  void carriersThatBeatLikeLinesAreProbedSeldom() {
    Block band = Block.allocate(2 * 2_400_000, true);
    for (double hz : new double[] {-300e3, 30e3, 45e3, 510e3}) {
      Blocks.addScaled(band, Waves.tone(band.length(), true, hz / 2.4e6), 0.1f);
    }
    List<String> probes = new ArrayList<>();
    assertThat(
            new Decoder()
                .mode(TvModes.PAL)
                .log(probes::add)
                .decode(SampleSource.of(2.4e6, Signals.noisy(band, 0.02, 1))))
        .isEmpty();
    assertThat(probes.stream().map(line -> line.replaceFirst(" s:.*", "")).distinct().count())
        .isBetween(1L, 30L);
  }
}
