package org.triscan.tv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.picture.Picture;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.send.TvSettings;
import org.triscan.tv.sound.DataChannel;
import org.triscan.tv.sound.DataCollector;
import org.triscan.tv.sound.Mts;
import org.triscan.tv.sound.PmSquared;

/**
 * What changes midway in a television signal is noticed, and nothing is given under another's name.
 */
class TvChangesTest {
  private static final double RATE = 16e6;

  private static Block joined(Block... parts) {
    Block all =
        Block.allocate(Arrays.stream(parts).mapToInt(Block::length).sum(), parts[0].complex());
    int at = 0;
    for (Block part : parts) {
      part.copyTo(0, all, at, part.length());
      at += part.length();
    }
    return all;
  }

  private static Block composite(TvMode mode, Picture picture, int frames) {
    return new Encoder(mode)
        .rate(RATE)
        .television(new TvSettings().frames(frames))
        .encode(picture)
        .readAll();
  }

  private static TvOptions options(boolean everyFrame, Consumer<DataCollector> data) {
    return new TvOptions(
        Separator.ADAPTIVE,
        PmDetector.PLL,
        false,
        everyFrame,
        TvOptions.Motion.FRAMES,
        Optional.of(sound -> {}),
        Optional.empty(),
        Optional.of(data));
  }

  @Test
  void anotherFileAndTitleAreAnotherTransmission() {
    TvMode mode = TvModes.PAL_FWVGA;
    Block[] parts =
        Stream.of("one", "two")
            .map(
                title ->
                    Tv.send(
                        mode,
                        Tv.bars(mode),
                        2,
                        true,
                        new DataChannel(
                                Header.EMPTY.with(Field.TITLE, title),
                                Optional.of(title.getBytes(UTF_8)))
                            .send(mode.raster())))
            .toArray(Block[]::new);
    List<String> files = new ArrayList<>();
    List<Reception> got =
        new Decoder()
            .television(
                options(false, data -> files.add(new String(data.file().orElseThrow(), UTF_8))))
            .decode(SampleSource.of(12_687_120, joined(parts)))
            .toList();
    assertThat(got)
        .extracting(still -> still.header().get(Field.TITLE))
        .containsExactly("one", "two");
    assertThat(files).containsExactly("one", "two");
  }

  @Test
  void anotherSoundSystemIsAnotherTransmission() {
    TvMode mode = TvModes.PAL_FWVGA;
    double lineHz = mode.raster().lineHz();
    Supplier<SampleSource> sound =
        () -> SampleSource.of(48_000, Signals.noisy(Block.allocate(12_000, true), 0.05, 1));
    Block signal =
        joined(
            Tv.send(mode, Tv.bars(mode), 3, true, Mts.send(sound.get(), Optional.empty(), lineHz)),
            Tv.send(mode, Tv.bars(mode), 3, true, PmSquared.PAL.send(sound.get(), lineHz)));
    assertThat(
            new Decoder()
                .television(options(false, data -> {}))
                .decode(SampleSource.of(12_687_120, signal))
                .flatMap(still -> still.extras().stream()))
        .containsExactly("sound: MTS stereo", "sound: PM² stereo");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void aSmallMarkMakesAnotherStill(double sigma) {
    Picture marked = Tv.scene(TvModes.PAL);
    for (float[][] plane : marked.planes()) {
      for (int y = 200; y < 212; y++) {
        for (int x = 300; x < 304; x++) {
          plane[y][x] = plane[y][x] > 0.5 ? 0 : 1;
        }
      }
    }
    Block signal =
        joined(composite(TvModes.PAL, Tv.scene(TvModes.PAL), 2), composite(TvModes.PAL, marked, 2));
    assertThat(Tv.receive(RATE, Signals.noisy(signal, sigma, 1)))
        .extracting(still -> Math.round(1000 * still.measured().startSeconds()))
        .containsExactly(0L, 80L);
  }

  @ParameterizedTest
  @CsvSource({"-1, -1", "-1, 0.13", "0.13, 1"})
  void syncsOfAnotherPolarityOrDepthAreProbedAfresh(float second, float third) {
    Picture sent = Tv.scene(TvModes.PAL);
    Block first = composite(TvModes.PAL, sent, 3);
    Block[] parts = {first, first.slice(0, first.length()), first.slice(0, first.length())};
    parts[1].scale(second);
    parts[2].scale(third);
    List<Reception> got =
        new Decoder()
            .television(options(true, data -> {}))
            .decode(SampleSource.of(RATE, joined(parts)))
            .toList();
    assertThat(got)
        .hasSize(9)
        .allSatisfy(frame -> assertThat(frame.picture().psnrDb(sent)).isGreaterThan(30));
  }

  @ParameterizedTest
  @ValueSource(strings = {"secam", "secam-iv", "ntsc"})
  void anotherStandardThanTheOneAskedForIsNamedAndGivesNoPicture(String name) {
    TvMode other = (TvMode) Modes.named(name);
    Block before = composite(other, Tv.scene(other), 3);
    List<Sign> signs = new ArrayList<>();
    List<Reception> got =
        new Decoder()
            .mode(TvModes.PAL)
            .seen(signs::add)
            .decode(
                SampleSource.of(
                    RATE, joined(before, composite(TvModes.PAL, Tv.scene(TvModes.PAL), 2))))
            .toList();
    assertThat(signs).containsExactly(Sign.ofOtherMode(other, TvModes.PAL));
    assertThat(got).hasSize(1);
    assertThat(got.get(0).measured().startSeconds())
        .isCloseTo(before.length() / RATE, within(1e-4));
  }
}
