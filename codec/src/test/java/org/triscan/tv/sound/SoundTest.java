package org.triscan.tv.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Slope;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Discriminator;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.tv.Separator;
import org.triscan.tv.Tv;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvModes;
import org.triscan.tv.TvOptions;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.rf.Extra;

/** Television sound and data, over a busy picture. */
class SoundTest {
  private static final double SECONDS = 0.35;

  /** The tones that are sent in turn: frequency, left level, right level. */
  private static final double[][] TONES = {
    {1000, 0.99, 0.99}, {1000, 0.5, 0}, {50, 0.1, 0.1}, {14_000, 0, 0.1}
  };

  private static SampleSource tones(double[]... tones) {
    int each = (int) (SECONDS * 44_100);
    Block audio = Block.allocate(each * tones.length, true);
    for (int i = 0; i < audio.length(); i++) {
      new Complex(tones[i / each][1], tones[i / each][2])
          .times(Math.sin(2 * Math.PI * tones[i / each][0] * (i % each) / 44_100))
          .store(audio, i);
    }
    return SampleSource.of(44_100, audio);
  }

  private static Block heard(TvMode mode, Block signal, boolean second) {
    List<Block> blocks = new ArrayList<>();
    Optional<Consumer<Block>> sink =
        Optional.of(block -> blocks.add(block.slice(0, block.length())));
    TvOptions options =
        new TvOptions(
            Separator.NOTCH,
            PmDetector.PLL,
            false,
            false,
            TvOptions.Motion.AUTO,
            second ? Optional.empty() : sink,
            second ? sink : Optional.empty(),
            Optional.empty());
    try (Workers workers = new Workers(2)) {
      assertThat(
              new Decoder()
                  .workers(workers)
                  .television(options)
                  .decode(SampleSource.of(Math.rint(mode.raster().rateHz()), signal))
                  .toList())
          .hasSize(1);
    }
    Iterator<Block> each = blocks.iterator();
    return SampleSource.of(
            new SignalFormat(48_000, blocks.get(0).complex()),
            () -> each.hasNext() ? each.next() : Block.END)
        .readAll();
  }

  private static Picture busy(TvMode mode) {
    return TestPattern.TESTCARD.draw(mode.width(), mode.height());
  }

  @ParameterizedTest
  @CsvSource({"pal-fwvga, mts", "pal-fwvga, pm2", "secam-7mhz, pm2"})
  void stereoIsCleanFlatApartAndInTime(String name, String system) {
    TvMode mode = (TvMode) Modes.named(name);
    double lineHz = mode.raster().lineHz();
    Extra sound =
        system.equals("mts")
            ? Mts.send(tones(TONES), Optional.empty(), lineHz)
            : (mode.equals(TvModes.PAL_FWVGA) ? PmSquared.PAL : PmSquared.SECAM)
                .send(tones(TONES), lineHz);
    Block signal = Tv.send(mode, busy(mode), 34, true, sound);
    assertThat(
            Signals.outsideDb(
                signal.slice(0, 1 << 21),
                mode.raster().rateHz(),
                mode.channel().lowHz(),
                mode.channel().highHz(),
                4096))
        .isLessThan(-50);
    Block audio = heard(mode, signal, false);
    assertThat(audio.length()).isEqualTo(34 * 2000);
    for (int k = 0; k < TONES.length; k++) {
      double from = (k + 1) * SECONDS - 0.12;
      Block loud = Block.real(TONES[k][1] > 0 ? audio.re() : audio.im());
      double level = 2 * Signals.tone(loud, 48_000, TONES[k][0], from, from + 0.1).abs();
      assertThat(Stats.db(Stats.square(level / Math.max(TONES[k][1], TONES[k][2]))))
          .isCloseTo(0, within(1.0));
      if (TONES[k][1] != TONES[k][2]) {
        assertThat(
                2
                    * Signals.tone(
                            Block.real(TONES[k][1] > 0 ? audio.im() : audio.re()),
                            48_000,
                            TONES[k][0],
                            from,
                            from + 0.1)
                        .abs())
            .isLessThan(level / 56.3);
      }
      if (TONES[k][0] == 1000) {
        assertThat(sinadDb(loud, from)).isGreaterThan(45);
      }
    }
    int rightStops =
        IntStream.range(0, 30_000).filter(i -> Math.abs(audio.im()[i]) > 0.4).max().orElseThrow();
    assertThat(rightStops / 48_000.0).isCloseTo(SECONDS, within(0.005));
  }

  private static double sinadDb(Block audio, double from) {
    Complex tone = Signals.tone(audio, 48_000, 1000, from, from + 0.1).times(2);
    double rest =
        IntStream.range((int) (from * 48_000), (int) ((from + 0.1) * 48_000))
            .mapToDouble(i -> Stats.square(audio.re()[i] - tone.times(Complex.unit(i / 48.0)).re()))
            .average()
            .orElseThrow();
    return Stats.db(tone.power() / 2 / rest);
  }

  @Test
  void mtsCarrierPilotAndDeviationsAreAsSpecified() {
    TvMode mode = TvModes.PAL_FWVGA;
    Block signal =
        Tv.send(
            mode,
            busy(mode),
            8,
            true,
            Mts.send(
                tones(new double[] {100, 0.5, 0.5}),
                Optional.of(tones(new double[] {1000, 0.3, 0.3})),
                12_624));
    Block aural =
        new BandFilter(
                SampleSource.of(12_687_120, signal),
                4_999_104,
                new Slope(170e3, 200e3)::lowPass,
                30e3,
                1.5e6)
            .readAll();
    double rateHz = 12_687_120 / 8.0;
    assertThat(Stats.db(aural.meanPower() / 0.25)).isCloseTo(-10, within(0.1));
    Block hz = Discriminator.hertz(SampleSource.of(rateHz, aural)).readAll();
    assertThat(Signals.tone(hz, rateHz, 0, 0.1, 0.3).abs()).isLessThan(5);
    assertThat(2 * Signals.tone(hz, rateHz, 100, 0.1, 0.3).abs())
        .isCloseTo(12_500, withinPercentage(1));
    assertThat(2 * Signals.tone(hz, rateHz, 18_936, 0.1, 0.3).abs())
        .isCloseTo(5000, withinPercentage(1));
    assertThat(
            Math.sqrt(
                4
                    * Spectrum.of(hz.slice(200_000, 200_000), rateHz, 4096)
                        .powerBetween(82_056 - 20e3, 82_056 + 20e3)))
        .isCloseTo(15_000, withinPercentage(2));
    assertThat(2 * Signals.tone(heard(mode, signal, true), 48_000, 1000, 0.2, 0.3).abs())
        .isCloseTo(0.3, within(0.01));
  }

  @Test
  void pmSquaredLiesOnQAndReaches120Degrees() {
    TvMode mode = TvModes.SECAM_7MHZ;
    Block q =
        Block.real(
            Tv.send(
                    mode,
                    busy(mode),
                    8,
                    true,
                    PmSquared.SECAM.send(tones(new double[] {1000, 1, 1}), 13_800))
                .im());
    assertThat(2 * Signals.tone(q, 21_003_600, 16.5 * 13_800, 0.1, 0.3).re())
        .isCloseTo(0.015, within(2e-4));
    Block sum =
        new BandFilter(
                SampleSource.of(21_003_600, q),
                8.5 * 13_800,
                new Slope(30e3, 60e3)::lowPass,
                30e3,
                300e3)
            .readAll();
    assertThat(
            IntStream.range(80_000, 100_000)
                .mapToDouble(i -> Math.abs(360 * Complex.at(sum, i).turns()))
                .max()
                .orElseThrow())
        .isCloseTo(120, within(2.0));
  }

  @ParameterizedTest
  @CsvSource({"25, true", "9, false"})
  void dataComesBackExactlyOrNotAtAll(double snrDb, boolean whole) {
    TvMode mode = TvModes.PAL_FWVGA;
    byte[] file = new byte[9000];
    new Random(1).nextBytes(file);
    DataChannel data =
        new DataChannel(Header.EMPTY.with(Field.TITLE, "Nachrichten ü"), Optional.of(file));
    Block signal = Tv.send(mode, busy(mode), data.frames(), true, data.send(mode.raster()));
    Signals.noisy(
        signal, Math.sqrt(signal.meanPower() / Stats.powerRatio(snrDb) * 12.68712 / 6 / 2), 1);
    List<DataCollector> collected = new ArrayList<>();
    TvOptions options =
        new TvOptions(
            Separator.NOTCH,
            PmDetector.PLL,
            false,
            false,
            TvOptions.Motion.AUTO,
            Optional.empty(),
            Optional.empty(),
            Optional.of(collected::add));
    Reception got =
        new Decoder()
            .television(options)
            .decode(SampleSource.of(12_687_120, signal))
            .toList()
            .get(0);
    assertThat(got.header().get(Field.TITLE)).isEqualTo(whole ? "Nachrichten ü" : "");
    assertThat(collected.stream().flatMap(found -> found.file().stream()))
        .containsExactlyElementsOf(whole ? List.of(file) : List.of());
  }

  @Property(seed = "5", tries = 200)
  void anyPacketIsSafeToCollect(@ForAll int length, @ForAll int offset, @ForAll boolean file) {
    DataCollector collector = new DataCollector();
    collector.add(
        ByteBuffer.allocate(405)
            .put((byte) (file ? 1 : 0))
            .putInt(length)
            .putInt(offset)
            .putInt(12_345)
            .array());
    assertThat(collector.file().isPresent() || collector.fields().isPresent()).isFalse();
  }
}
