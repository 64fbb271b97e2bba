package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.color.ColorMatrix;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.BandFilter;
import org.triscan.dsp.filter.Biquad;
import org.triscan.dsp.filter.Interpolator;
import org.triscan.dsp.filter.Resampler;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Reception;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.send.Programme;
import org.triscan.tv.send.TvTransmitter;

class TvReceiverTest {
  private static final TvMode PAL = TvModes.PAL_FWVGA;
  private static final double RATE = 12_687_120;
  private static final int FRAME = 526 * 1005;

  private static double onlyPictureDb(TvMode mode, double rateHz, Block signal) {
    List<Reception> found = Tv.receive(rateHz, signal);
    assertThat(found).extracting(got -> got.mode().name()).containsExactly(mode.name());
    return found.get(0).picture().psnrDb(Tv.scene(mode));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"pal-fwvga", "secam-7mhz", "pal", "secam", "ntsc", "pal-m", "pal-n", "pal-60"})
  void everyStandardIsToldByItself(String name) {
    TvMode mode = (TvMode) Modes.named(name);
    assertThat(
            onlyPictureDb(
                mode,
                Math.rint(mode.raster().rateHz()),
                Tv.send(mode, Tv.scene(mode), mode.sequenceFrames(), false)))
        .isGreaterThan(38);
  }

  @ParameterizedTest
  @CsvSource({"pal, ntsc", "pal, secam", "ntsc, pal-m"})
  void aChangeOfStandardIsFollowed(String first, String second) {
    Block both = Block.allocate(8_000_000, false);
    List<TvMode> modes = List.of((TvMode) Modes.named(first), (TvMode) Modes.named(second));
    for (int k = 0; k < 2; k++) {
      TvMode mode = modes.get(k);
      Block sent =
          Resampler.to(
                  13.5e6,
                  SampleSource.of(
                      mode.raster().rateHz(), Tv.send(mode, Tv.scene(mode), 4 + 8 * k, false)),
                  5e6,
                  Workers.NONE)
              .readAll();
      sent.copyTo(0, both, k * 1_700_000, Math.min(sent.length(), 6_300_000));
    }
    List<Reception> found = Tv.receive(13.5e6, both);
    assertThat(found).extracting(got -> got.mode().name()).containsExactly(first, second);
    assertThat(found.get(1).picture().psnrDb(Tv.scene(modes.get(1)))).isGreaterThan(30);
    assertThat(found.get(1).warnings()).anyMatch(warning -> warning.contains("standard changes"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"secam", "secam-iv", "secam-7mhz"})
  void framesThatHaveOneFieldDoNotSpoilAStill(String name) {
    TvMode mode = (TvMode) Modes.named(name);
    Block signal = Tv.send(mode, Tv.scene(mode), 4, false);
    int frame = signal.length() / 4;
    assertThat(
            onlyPictureDb(
                mode,
                Math.rint(mode.raster().rateHz()),
                signal.slice(3 * frame / 4, 5 * frame / 2)))
        .isGreaterThan(36);
  }

  @Test
  void anOscilloscopesCaptureNeedsNoHelp() {
    Block signal = Tv.send(PAL, Tv.scene(PAL), 4, false).slice(211_111, 3 * FRAME);
    Biquad.firstOrder(0, 1 / 100.0, 100, RATE).apply(signal.re(), 0, signal.length());
    Block capture =
        Resampler.to(20e6, SampleSource.of(RATE * 1.0002, signal), 5e6, Workers.NONE).readAll();
    for (int i = 0; i < capture.length(); i++) {
      capture.re()[i] = Math.round(-300 * capture.re()[i] + 20) / 128f;
    }
    assertThat(onlyPictureDb(PAL, 20e6, capture)).isGreaterThan(39);
    assertThat(Tv.receive(20e6, capture).get(0).measured().clockErrorPpm())
        .isCloseTo(200, within(1.0));
  }

  @Test
  void anRfCarrierMayLieAnywhereAndDrift() {
    Block z = Tv.send(PAL, Tv.scene(PAL), 3, true).slice(100_000, 2 * FRAME + 9000);
    for (int i = 0; i < z.length(); i++) {
      Complex.at(z, i)
          .conjugate()
          .times(Complex.unit(0.21 * i + 2000 * Stats.square(i / RATE)))
          .plus(new Complex(0.05, -0.02))
          .store(z, i);
    }
    assertThat(onlyPictureDb(PAL, RATE, z)).isGreaterThan(43);
  }

  @Test
  void brokenVerticalSyncOrHalfAFrameStillGivesAPicture() {
    Block signal = Tv.send(PAL, Tv.scene(PAL), 3, false);
    assertThat(onlyPictureDb(PAL, RATE, signal.slice(211_111, FRAME / 2))).isGreaterThan(34);
    IntStream.range(0, 3 * 526)
        .filter(line -> PAL.raster().startsInPulses(line % 526))
        .forEach(line -> Arrays.fill(signal.re(), line * 1005, (line + 1) * 1005, 0));
    assertThat(onlyPictureDb(PAL, RATE, signal.slice(211_111, 2 * FRAME))).isGreaterThan(38);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aPhaseErrorLeavesPalsHuesAlone(int frames) {
    Block signal = Tv.send(PAL, Tv.bars(PAL), frames, false);
    float[] sent = signal.re().clone();
    for (int i = 0; i < sent.length; i++) {
      if (i % 1005 > 48 && i % 1005 < 92 && PAL.raster().rowOf(i / 1005 % 526) >= 0) {
        signal.re()[i] =
            (float)
                (Trig.cos(20 / 360.0) * sent[i]
                    + Trig.sin(20 / 360.0) * Math.max(sent[i - 1], -0.06));
      }
    }
    List<float[][]> got = Tv.receive(RATE, signal).get(0).picture().planes(ColorMatrix.YUV);
    List<float[][]> wanted = Tv.bars(PAL).planes(ColorMatrix.YUV);
    for (int x = 160; x < 740; x += 107) {
      for (int y : new int[] {200, 201}) {
        assertThat(
                360
                    * Trig.wrap(
                        Trig.angle(got.get(1)[y][x], got.get(2)[y][x])
                            - Trig.angle(wanted.get(1)[y][x], wanted.get(2)[y][x])))
            .isCloseTo(0, within(2.0));
      }
    }
  }

  @Test
  void withoutABurstTheColourIsKilled() {
    Block signal = Tv.send(PAL, Tv.scene(PAL), 1, false);
    IntStream.range(0, 526)
        .filter(line -> PAL.raster().rowOf(line) >= 0)
        .forEach(line -> Arrays.fill(signal.re(), line * 1005 + 48, line * 1005 + 92, 0));
    Picture got = Tv.receive(RATE, signal).get(0).picture();
    assertThat(got.red()[200]).isEqualTo(got.blue()[200]);
  }

  @Test
  void furtherFramesLowerTheNoise() {
    Block signal = Signals.noisy(Tv.send(PAL, Tv.scene(PAL), 8, false), 0.01, 1);
    IntToDoubleFunction after =
        frames ->
            new Decoder()
                .denoise(false)
                .decode(SampleSource.of(RATE, signal.slice(0, frames * FRAME)))
                .findFirst()
                .orElseThrow()
                .picture()
                .psnrDb(Tv.scene(PAL));
    assertThat(after.applyAsDouble(8) - after.applyAsDouble(2)).isGreaterThan(4.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pal", "secam", "ntsc"})
  void lineJitterIsTakenOut(String name) {
    TvMode mode = (TvMode) Modes.named(name);
    Block steady =
        Tv.send(mode, Tv.scene(mode), 2, false).slice(-32, 2 * mode.raster().frameSamples() + 64);
    Block shaken = Block.allocate(steady.length() - 64, false);
    Interpolator between = new Interpolator(0.4, 0.6);
    Random random = new Random(1);
    int samples = mode.raster().lineSamples();
    for (int at = samples - 12; at + samples < shaken.length(); at += samples) {
      between.read(steady.re(), 32 + at + 2 * random.nextGaussian(), 1, shaken.re(), at, samples);
    }
    assertThat(onlyPictureDb(mode, Math.rint(mode.raster().rateHz()), shaken)).isGreaterThan(35);
  }

  @Test
  void aConsolesSingleFieldFillsThePicture() {
    Block field = Tv.send(TvModes.NTSC, Tv.scene(TvModes.NTSC), 1, false).slice(0, 262 * 858);
    Block repeated = Block.allocate(5 * field.length(), false);
    IntStream.range(0, 5)
        .forEach(k -> field.copyTo(0, repeated, k * field.length(), field.length()));
    assertThat(onlyPictureDb(TvModes.NTSC, 13.5e6, repeated.slice(100_000, 4 * field.length())))
        .isGreaterThan(33);
  }

  @Test
  void aNyquistSlopeAnd33MsAt8MsPerSecondBothGiveAPicture() {
    Block rf = Tv.send(TvModes.NTSC, Tv.scene(TvModes.NTSC), 2, true);
    assertThat(
            onlyPictureDb(
                TvModes.NTSC,
                13.5e6,
                BandFilter.apply(rf, 13.5e6, hz -> Floats.clamp(0.5 + hz / 1.5e6, 0, 1), 2e5)))
        .isGreaterThan(36);
    assertThat(
            onlyPictureDb(
                TvModes.NTSC,
                8e6,
                Resampler.to(8e6, SampleSource.of(13.5e6, rf), 3.8e6, Workers.NONE)
                    .readAll()
                    .slice(77_777, 264_000)))
        .isGreaterThan(30);
  }

  @ParameterizedTest
  @CsvSource({"false, 6", "true, 18"})
  void motionLeavesNoGhostsAndFieldsGetTheirOwnPictures(boolean byField, int pictures) {
    IntFunction<Picture> instant =
        n -> {
          Picture picture = Tv.scene(PAL);
          IntStream.range(100, 300)
              .forEach(
                  y ->
                      IntStream.range(0, 90)
                          .forEach(x -> picture.set(100 + 24 * n + x, y, 0.9, 0.9, 0.2)));
          return picture;
        };
    Iterator<List<Rows>> frames =
        IntStream.range(0, 6)
            .mapToObj(
                n ->
                    IntStream.range(0, 3)
                        .<Rows>mapToObj(field -> instant.apply(3 * n + (byField ? field : 0)))
                        .toList())
            .iterator();
    SampleSource signal =
        new TvTransmitter(PAL, Workers.NONE)
            .send(
                new Programme(
                    () -> frames.hasNext() ? Optional.of(frames.next()) : Optional.empty(),
                    false,
                    List.of()),
                SignalFormat.real(RATE));
    TvOptions video =
        new TvOptions(
            Separator.ADAPTIVE,
            PmDetector.PLL,
            false,
            true,
            TvOptions.Motion.AUTO,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    List<Reception> got = new Decoder().television(video).decode(signal).toList();
    assertThat(got).hasSize(pictures);
    assertThat(got.get(pictures / 2).picture().psnrDb(instant.apply(9))).isGreaterThan(34);
  }
}
