package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Dropout;
import org.triscan.signal.Marks;
import org.triscan.signal.Reception;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.send.Programme;
import org.triscan.tv.send.TvTransmitter;

class TvDropoutsTest {
  private static List<Reception> frames(TvMode mode, Block signal, Marks marks) {
    return new Decoder()
        .television(
            new TvOptions(
                Separator.ADAPTIVE,
                PmDetector.PLL,
                false,
                true,
                TvOptions.Motion.WOVEN,
                Optional.empty(),
                Optional.empty(),
                Optional.empty()))
        .decode(SampleSource.of(Math.rint(mode.raster().rateHz()), signal), marks)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "pal, 30, 4, 0",
    "pal, 25, 30, 1.1",
    "ntsc, 40, 80, 0",
    "pal, 20, 500, 0",
    "pal-fwvga, 30, 6, -0.3"
  })
  void aDropoutIsListedAndConcealed(
      String name, double atMicroseconds, double microseconds, double level) {
    TvMode mode = (TvMode) Modes.named(name);
    Raster raster = mode.raster();
    Block signal = Tv.send(mode, Tv.scene(mode), 3, false);
    int from =
        raster.frameSamples() + 120 * raster.lineSamples() + (int) raster.samples(atMicroseconds);
    Arrays.fill(
        signal.re(),
        from,
        from + (int) raster.samples(microseconds),
        (float) (level * raster.levels().whiteVolts() / 2));
    List<Reception> got = frames(mode, Signals.noisy(signal, 0.002, 1), new Marks());
    assertThat(got).map(frame -> frame.dropouts().size()).containsExactly(0, 1, 0);
    Dropout drop = got.get(1).dropouts().get(0);
    double slack = microseconds > 64 ? 70e-6 : 3e-6;
    assertThat(drop.firstRow()).isEqualTo(raster.rowOf(120));
    assertThat(drop.startSeconds()).isCloseTo(from / raster.rateHz(), within(slack));
    assertThat(drop.seconds()).isCloseTo(1e-6 * microseconds, within(2 * slack));
    assertThat(got.get(1).complete()).isTrue();
    assertThat(got.get(1).picture().psnrDb(Tv.scene(mode)))
        .isGreaterThan(got.get(0).picture().psnrDb(Tv.scene(mode)) - 1.5);
  }

  @Test
  void whatTheFileMarksIsListedThoughItCannotBeSeen() {
    Marks marks = new Marks();
    marks.add(0.04 + 100 * 64e-6 + 20e-6, 2e-6);
    assertThat(
            frames(TvModes.PAL, Tv.send(TvModes.PAL, Tv.scene(TvModes.PAL), 3, false), marks)
                .get(1)
                .dropouts())
        .singleElement()
        .satisfies(drop -> assertThat(drop.firstRow()).isEqualTo(156));
  }

  private static List<Reception> moving(boolean byField, BiConsumer<Picture, Integer> draw) {
    TvMode mode = TvModes.NTSC;
    Iterator<List<Rows>> pictures =
        IntStream.range(0, 6)
            .mapToObj(
                frame ->
                    IntStream.range(0, 2)
                        .<Rows>mapToObj(
                            field -> {
                              Picture picture = Tv.scene(mode);
                              draw.accept(picture, 2 * frame + (byField ? field : 0));
                              return picture;
                            })
                        .toList())
            .iterator();
    return frames(
        mode,
        new TvTransmitter(mode, Workers.NONE)
            .send(
                new Programme(
                    () -> pictures.hasNext() ? Optional.of(pictures.next()) : Optional.empty(),
                    false,
                    List.of()),
                SignalFormat.real(13.5e6))
            .readAll(),
        new Marks());
  }

  @Test
  void aThinLineThatMovesIsNone() {
    assertThat(
            moving(
                false,
                (picture, instant) ->
                    IntStream.range(100, 400)
                        .forEach(x -> picture.set(x, 100 + 3 * instant, 0, 0, 0))))
        .hasSize(6)
        .allMatch(frame -> frame.dropouts().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSmallSlowBoxShowsWhetherVideoIsInterlaced(boolean byField) {
    assertThat(
            moving(
                byField,
                (picture, instant) ->
                    IntStream.range(0, 24 * 24)
                        .forEach(
                            k -> picture.set(200 + 2 * instant + k % 24, 150 + k / 24, 1, 1, 1))))
        .hasSize(6)
        .allMatch(
            frame ->
                frame.details().video().orElseThrow().interlaced() == byField
                    && frame.dropouts().isEmpty());
  }

  @ParameterizedTest
  @CsvSource({"5, 0", "1, 10"})
  void scratchesOverSeveralLinesOrInFramesInARowAreAllListed(int lines, int linesOnInNextFrame) {
    Raster raster = TvModes.NTSC.raster();
    Block signal = Tv.send(TvModes.NTSC, Tv.scene(TvModes.NTSC), 4, false);
    for (int line = 0; line < lines + Integer.signum(linesOnInNextFrame); line++) {
      int from =
          raster.frameSamples()
              + (120 + (line < lines ? line : raster.lines() + linesOnInNextFrame))
                  * raster.lineSamples()
              + (int) raster.samples(30);
      Arrays.fill(
          signal.re(),
          from,
          from + (int) raster.samples(12),
          (float) (raster.levels().whiteVolts() / 2));
    }
    assertThat(frames(TvModes.NTSC, signal, new Marks()))
        .map(frame -> frame.dropouts().size())
        .containsExactly(0, lines, Integer.signum(linesOnInNextFrame), 0);
  }

  /** Slanting stripes pull the first estimate of the line period aside. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, -1, 2})
  void slantingStripesLeaveTheFieldsInOrder(double pixelsPerRow) {
    Picture stripes = Picture.black(768, 576);
    for (float[][] plane : stripes.planes()) {
      for (int y = 0; y < 576; y++) {
        for (int x = 0; x < 768; x++) {
          plane[y][x] = (float) (0.5 + 0.45 * Math.sin((x + pixelsPerRow * y) / 12));
        }
      }
    }
    List<Reception> got = frames(TvModes.PAL, Tv.send(TvModes.PAL, stripes, 2, false), new Marks());
    assertThat(got).hasSize(2).allMatch(frame -> frame.complete() && frame.dropouts().isEmpty());
  }

  private static final int NUMBERED_FRAMES = 16;

  /** PAL whose frames are told apart by their grey. */
  private static Block numbered() {
    Iterator<Integer> numbers = IntStream.range(0, NUMBERED_FRAMES).iterator();
    return new TvTransmitter(TvModes.PAL, Workers.NONE)
        .send(
            new Programme(
                () -> numbers.hasNext() ? Optional.of(grey(numbers.next())) : Optional.empty(),
                false,
                List.of()),
            SignalFormat.real(Math.rint(TvModes.PAL.raster().rateHz())))
        .readAll();
  }

  private static List<Rows> grey(int number) {
    Picture picture = Picture.black(768, 576);
    picture
        .planes()
        .forEach(
            plane -> Arrays.stream(plane).forEach(row -> Arrays.fill(row, 0.1f + number / 20f)));
    return List.of(picture, picture);
  }

  private static int number(Reception frame, int row) {
    return Math.round(20 * (frame.picture().green()[row][300] - 0.1f));
  }

  private static int sample(double seconds) {
    return (int) (seconds * TvModes.PAL.raster().rateHz());
  }

  private static Block silenced(double fromSeconds, double seconds) {
    Block signal = numbered();
    Arrays.fill(signal.re(), sample(fromSeconds), sample(fromSeconds + seconds), 0);
    return Signals.noisy(signal, 0.002, 1);
  }

  @ParameterizedTest
  @CsvSource({"0.205, 0.03, 5, 5", "0.21, 0.1, 5, 7", "0.2005, 0.0785, 5, 6"})
  void aLongDropoutTakesNoFrameOutOfTheVideo(
      double fromSeconds, double seconds, int first, int last) {
    List<Reception> got = frames(TvModes.PAL, silenced(fromSeconds, seconds), new Marks());
    assertThat(got).hasSize(NUMBERED_FRAMES);
    for (int k = 0; k < NUMBERED_FRAMES; k++) {
      boolean hit = k >= first && k <= last;
      assertThat(got.get(k).measured().startSeconds()).isCloseTo(k * 0.04, within(1e-4));
      assertThat(got.get(k).complete()).isEqualTo(!hit);
      assertThat(number(got.get(k), 300)).isBetween(hit ? first - 1 : k, k);
    }
    assertThat(
            got.stream()
                .flatMap(frame -> frame.dropouts().stream())
                .mapToDouble(Dropout::seconds)
                .sum())
        .isCloseTo(seconds, within(0.005));
  }

  @Test
  void aDropoutThatOutlastsTheReceiversPatienceIsListed() {
    assertThat(frames(TvModes.PAL, silenced(0.13, 0.4), new Marks()))
        .flatMap(Reception::dropouts)
        .anySatisfy(
            drop -> {
              assertThat(drop.startSeconds()).isCloseTo(0.13, within(0.04));
              assertThat(drop.seconds()).isCloseTo(0.4, within(0.06));
            });
  }

  @Test
  void lostSamplesCostOnlyTheirOwnLines() {
    Block signal = numbered();
    int lost = sample(0.00502);
    System.arraycopy(
        signal.re(),
        sample(0.212) + lost,
        signal.re(),
        sample(0.212),
        signal.length() - sample(0.212) - lost);
    List<Reception> got = frames(TvModes.PAL, signal.slice(0, signal.length() - lost), new Marks());
    assertThat(got)
        .map(frame -> number(frame, 100))
        .isEqualTo(IntStream.range(0, NUMBERED_FRAMES).boxed().toList());
    assertThat(got)
        .flatMap(Reception::dropouts)
        .singleElement()
        .satisfies(drop -> assertThat(drop.seconds()).isCloseTo(0.005, within(0.0005)));
  }

  @Test
  void amongStillsADamagedFrameOfMovingVideoIsAPicture() {
    assertThat(Tv.receive(Math.rint(TvModes.PAL.raster().rateHz()), silenced(0.21, 0.003)))
        .map(frame -> number(frame, 100))
        .isEqualTo(IntStream.range(0, NUMBERED_FRAMES).boxed().toList());
  }

  /** Nine lines, so that the line syncs stay in step. */
  @ParameterizedTest
  @ValueSource(doubles = {0.212, 0.229})
  void aFieldThatLostWholeLinesIsListedAndConcealed(double seconds) {
    Block signal = numbered();
    int lost = 9 * TvModes.PAL.raster().lineSamples();
    System.arraycopy(
        signal.re(),
        sample(seconds) + lost,
        signal.re(),
        sample(seconds),
        signal.length() - sample(seconds) - lost);
    List<Reception> got = frames(TvModes.PAL, signal.slice(0, signal.length() - lost), new Marks());
    assertThat(got).hasSize(NUMBERED_FRAMES);
    assertThat(IntStream.range(0, got.size()).filter(k -> !got.get(k).complete()))
        .containsExactly(5);
    assertThat(got.get(5).dropouts())
        .singleElement()
        .satisfies(drop -> assertThat(drop.field()).isEqualTo(seconds < 0.22 ? 1 : 2));
  }

  @Test
  void aTextureThatPansIsNotInterlaced() {
    assertThat(
            moving(
                false,
                (picture, instant) -> {
                  Random random = new Random(1);
                  for (int k = 0; k < 400 * 600; k++) {
                    double level = random.nextDouble();
                    picture.set((k + 6 * instant) % 600, k / 600, level, level, level);
                  }
                }))
        .noneMatch(frame -> frame.details().video().orElseThrow().interlaced());
  }
}
