package org.triscan.wefax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.signal.Dropout;
import org.triscan.signal.Reception;
import org.triscan.signal.Sign;
import org.triscan.signal.Vis;
import org.triscan.signal.Warning;

class FaxTest {
  private static final double RATE_HZ = 8000;
  private static final Picture SCENE = chart(1810, 120);

  /** A grey scene with a white margin and upright rules. */
  private static Picture chart(int width, int height) {
    float[][] grey = Fit.STRETCH.apply(Signals.scene(width / 4, height / 4), width, height).green();
    for (float[] row : grey) {
      Arrays.fill(row, 0, width / 40, 1);
      Arrays.fill(row, width - width / 40, width, 1);
      for (int x : new int[] {100, 230, 555, 600, 830}) {
        Arrays.fill(row, x, x + 6, 0);
      }
    }
    return new Picture(grey, grey, grey);
  }

  /** A sender from the specification's numbers alone. */
  private static Block foreign(
      double centreHz, double shiftHz, double clock, double pulse, boolean inverse, int lpm) {
    double line = 60.0 / lpm;
    float[] out = new float[(int) ((43 + 120 * line) / clock * RATE_HZ)];
    double turns = 0;
    for (int i = 0; i < out.length; i++) {
      for (int k = 0; k < 4; k++) {
        double t = (i + (k + 0.5) / 4) / RATE_HZ * clock;
        double along = (t - 35) / line - Math.floor((t - 35) / line);
        boolean lit = pulse == 0.5 ? along < 0.5 : Math.min(along, 1 - along) < pulse / 2;
        double level =
            t < 5
                ? (t * 300 % 1 < 0.5 ? 1 : 0)
                : t < 35
                    ? (lit != inverse ? 1 : 0)
                    : t < 35 + 120 * line
                        ? SCENE.green()[(int) ((t - 35) / line)][(int) (along * 1810)]
                        : t < 40 + 120 * line && t * 450 % 1 < 0.5 ? 1 : 0;
        turns += (centreHz + shiftHz * (2 * level - 1)) / RATE_HZ / 4;
      }
      out[i] = (float) (0.5 * Math.sin(2 * Math.PI * turns));
    }
    return Block.real(out);
  }

  private static List<Reception> receive(Block signal) {
    return new Decoder().decode(SampleSource.of(RATE_HZ, signal)).toList();
  }

  private static Reception only(Block signal) {
    List<Reception> all = receive(signal);
    assertThat(all).singleElement().matches(found -> found.mode() instanceof FaxMode);
    return all.get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "1900, 400, 1, 0.05, 120, 0, 31",
    "1960, 400, 1.00012, 0.05, 120, 0.072, 24",
    "1850, 400, 0.995, 0.5, 90, 0.01, 28",
    "1900, 150, 1, 0.05, 60, 0.01, 28",
    "1900, 400, 1, 0.05, 240, 0.01, 25",
    "1900, -400, 1, 0.05, 120, 0.01, 28"
  })
  void anotherSendersChartIsFoundStraightAndUpright(
      double centreHz,
      double shiftHz,
      double clock,
      double pulse,
      int lpm,
      double noise,
      double leastDb) {
    Reception got =
        only(Signals.noisy(foreign(centreHz, shiftHz, clock, pulse, false, lpm), noise, 1));
    assertThat(got.mode()).isEqualTo(new FaxMode(576, lpm, 120));
    assertThat(got.measured().clockErrorPpm()).isCloseTo(1e6 * (clock - 1), within(1.1));
    assertThat(got.measured().carrierHz()).isCloseTo(centreHz, within(5.0));
    assertThat(got.warnings()).isEmpty();
    assertThat(got.picture().psnrDb(SCENE)).isGreaterThan(leastDb);
  }

  @Test
  void invertedPhasingIsNoNegativeAndWithoutTheBlackThatIsInDoubt() {
    Block whole = foreign(1900, 400, 1, 0.05, true, 120);
    assertThat(only(whole).picture().psnrDb(SCENE)).isGreaterThan(31);
    assertThat(only(whole.slice(0, (int) (99.5 * RATE_HZ))).codedWarnings())
        .map(Warning::code)
        .containsExactly(Warning.Code.POLARITY);
  }

  @Test
  void withoutItsPhasingAChartIsRuledByItsMargin() {
    Block whole = foreign(1900, 400, 1.0003, 0.05, false, 120);
    int from = (int) (45.17 * RATE_HZ);
    Reception got = only(Signals.noisy(whole.slice(from, whole.length() - from), 0.02, 1));
    assertThat(got.complete()).isFalse();
    assertThat(got.measured().clockErrorPpm()).isCloseTo(300, within(8.0));

    assertThat(Floats.mean(got.picture().green()[50], 5, 35)).isGreaterThan(0.9);
    assertThat(Floats.mean(got.picture().green()[50], 1775, 1805)).isGreaterThan(0.9);
  }

  @Test
  void aFadeAndLostSamplesNeitherSplitNorShearAChart() {
    Block signal = foreign(1900, 400, 1, 0.05, false, 120);
    Arrays.fill(signal.re(), (int) (50 * RATE_HZ), (int) (58 * RATE_HZ), 0);
    System.arraycopy(signal.re(), 600_700, signal.re(), 600_000, signal.length() - 600_700);
    Reception got = only(Signals.noisy(signal, 0.02, 1));
    assertThat(got.dropouts())
        .map(Dropout::firstRow)
        .hasSize(2)
        .last()
        .matches(row -> Math.abs(row - 80) <= 2);
    assertThat(got.picture().green()[100][557]).isLessThan(0.2f);
  }

  @Test
  void samplesLostInThePhasingLeaveTheEdgeInPlace() {
    Block signal = foreign(1900, 400, 1, 0.05, false, 120);
    System.arraycopy(signal.re(), 241_500, signal.re(), 240_000, signal.length() - 241_500);
    assertThat(only(Signals.noisy(signal, 0.01, 1)).picture().psnrDb(SCENE)).isGreaterThan(28);
  }

  /** Its black margin is like inverted phasing, and its grid fits in many places. */
  @Test
  void aRuledChartKeepsItsTopAndIsFollowedThroughAJump() {
    float[][] paper = new float[80][905];
    for (int y = 0; y < 80; y++) {
      for (int x = 23; x < 882; x++) {
        paper[y][x] = x % 60 == 0 || x / 6 % 40 == y % 40 ? 0 : 1;
      }
    }
    Block signal =
        new Encoder("wefax288").rate(RATE_HZ).encode(new Picture(paper, paper, paper)).readAll();
    System.arraycopy(signal.re(), 441_100, signal.re(), 440_000, signal.length() - 441_100);
    Reception got = only(Signals.noisy(signal.slice(280_000, signal.length() - 280_000), 0.01, 1));
    assertThat(got.picture().height()).isEqualTo(80);
    for (int y : new int[] {20, 70}) {
      assertThat(Floats.mean(got.picture().green()[y], 5, 35)).isLessThan(0.1);
      assertThat(Floats.mean(got.picture().green()[y], 60, 100)).isGreaterThan(0.9);
    }
  }

  @Test
  void chartsInARowComeOneByOneAndInIq() {
    Picture small = chart(905, 48);
    Block one = new Encoder("wefax288").iq(true).rate(RATE_HZ).encode(small).readAll();
    Block two = one.slice(0, 2 * one.length());
    one.copyTo(0, two, one.length(), one.length());
    Mixer.rotate(two, 0, -3100 / RATE_HZ);
    assertThat(receive(two))
        .hasSize(2)
        .allSatisfy(
            got -> {
              assertThat(got.mode().name()).isEqualTo("wefax288");
              assertThat(got.picture().psnrDb(small)).isGreaterThan(30);
              assertThat(got.details().stationHz().orElseThrow()).isCloseTo(-3100, within(5.0));
            });
  }

  @Test
  void whatWeSendHasTheSpecificationsTonesAndTimes() {
    Block sent =
        new Encoder("wefax576").iq(true).rate(48_000).encode(Picture.black(181, 1)).readAll();
    DoubleUnaryOperator hz =
        seconds ->
            48_000
                * Complex.correlation(
                        sent, (int) (seconds * 48_000) + 1, sent, (int) (seconds * 48_000), 8)
                    .turns();
    assertThat(sent.length()).isEqualTo((5 + 30 + 5 + 5 + 10) * 48_000);
    assertThat(
            DoubleStream.of(
                    1.0005, 1.002, 1.004, 5.01, 5.015, 5.485, 5.49, 35.01, 40.0005, 40.0015, 50)
                .map(hz)
                .toArray())
        .containsExactly(
            new double[] {2300, 1500, 2300, 2300, 1500, 1500, 2300, 1500, 2300, 1500, 1500},
            within(1.0));
  }

  @Test
  void aptIsNamedAsSuch() {
    float[] apt = new float[(int) (30 * RATE_HZ)];
    for (int i = 0; i < apt.length; i++) {
      apt[i] =
          (float)
              ((0.1 + 0.7 * SCENE.green()[i / 4000][i % 4000 * 1810 / 4000])
                  * Math.sin(2 * Math.PI * 2400 * i / RATE_HZ));
    }
    List<Sign> seen = new ArrayList<>();
    assertThat(
            new Decoder()
                .seen(seen::add)
                .decode(SampleSource.of(RATE_HZ, Signals.noisy(Block.real(apt), 0.02, 1))))
        .isEmpty();
    assertThat(seen)
        .filteredOn(Sign::isPicture)
        .isNotEmpty()
        .allMatch(sign -> sign.what().contains("APT"));
  }

  /** AVT 90 sends three scans of 125 ms and no syncs, so it also repeats a little after 250 ms. */
  @Test
  void linesOfSeveralAlikeScansAreNoChart() {
    Block lines =
        withoutSyncs(
            List.of(),
            i ->
                0.8 * SCENE.green()[i / 3000][i % 1000 * 1810 / 1000]
                    + 0.2 * (i % 1000 / (39 + 17 * (i / 1000 % 3)) % 2));
    assertThat(receive(lines)).noneMatch(got -> got.mode() instanceof FaxMode);
  }

  @Test
  void linesAfterAnotherModesVisAreNoChart() {
    IntToDoubleFunction chart = i -> SCENE.green()[i / 4000][i % 4000 * 1810 / 4000];
    assertThat(receive(withoutSyncs(List.of(), chart)))
        .singleElement()
        .matches(got -> got.mode() instanceof FaxMode);
    assertThat(receive(withoutSyncs(Vis.tones(Vis.withParity(68)), chart))).isEmpty();
  }

  /** Some tones, and then forty seconds of levels. */
  private static Block withoutSyncs(List<Vis.Tone> first, IntToDoubleFunction level) {
    double[] hz =
        DoubleStream.concat(
                first.stream()
                    .flatMapToDouble(
                        tone ->
                            DoubleStream.generate(tone::hz)
                                .limit(Math.round(tone.seconds() * RATE_HZ))),
                IntStream.range(0, (int) (40 * RATE_HZ))
                    .mapToDouble(i -> 1500 + 800 * level.applyAsDouble(i)))
            .toArray();
    float[] out = new float[hz.length];
    double turns = 0;
    for (int i = 0; i < out.length; i++) {
      turns += hz[i] / RATE_HZ;
      out[i] = (float) (0.5 * Math.sin(2 * Math.PI * turns));
    }
    return Signals.noisy(Block.real(out), 0.01, 1);
  }

  /** Paper with a frame, on which some rows are drawn otherwise. */
  private static Picture framed(int fromRow, int toRow, IntBinaryOperator level) {
    float[][] paper = new float[90][1810];
    for (int y = 0; y < paper.length; y++) {
      for (int x = 0; x < 1810; x++) {
        paper[y][x] = y >= fromRow && y < toRow ? level.applyAsInt(x, y) : x % 600 < 12 ? 0 : 1;
      }
    }
    return new Picture(paper, paper, paper);
  }

  static Stream<Named<Picture>> lookalikes() {
    return Stream.of(
        Named.of("a top like phasing", framed(0, 30, (x, y) -> x < 45 || x >= 1765 ? 1 : 0)),
        Named.of("stripes like a stop tone", framed(30, 40, (x, y) -> x / 4 % 2)),
        Named.of("stripes like a start tone", framed(30, 40, (x, y) -> x / 6 % 2)),
        Named.of("stripes that run into the stop tone", framed(60, 90, (x, y) -> x / 4 % 2)),
        Named.of(
            "an indent like lost samples",
            framed(
                0,
                90,
                (x, y) ->
                    IntStream.of(200, 430, 500, 910, 1300)
                            .anyMatch(at -> Math.abs(x - at - (y < 45 ? 0 : 70)) < 9)
                        ? 0
                        : 1)));
  }

  @ParameterizedTest
  @MethodSource("lookalikes")
  void rowsThatLookLikeTheFormatsOwnSignalsStayInTheChart(Picture chart) {
    Reception got = only(new Encoder("wefax576").rate(RATE_HZ).encode(chart).readAll());
    assertThat(got.picture().height()).isEqualTo(90);
    assertThat(got.warnings()).isEmpty();
    assertThat(got.dropouts()).isEmpty();
    assertThat(got.picture().psnrDb(chart)).isGreaterThan(18);
  }

  /** The chart's black lies 300 Hz above the syncs that the tuning follows. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4, 0.8})
  void slowScanStraightAfterAChartInIqIsAsItWouldBeAlone(double leadSeconds) {
    Picture scene = Signals.scene(160, 120);
    Block chart = new Encoder("wefax288").iq(true).rate(RATE_HZ).encode(chart(905, 20)).readAll();
    Block next = new Encoder("bw12").iq(true).rate(RATE_HZ).encode(scene).readAll();
    int lead = (int) (leadSeconds * RATE_HZ);
    Block both = Block.allocate(lead + chart.length() + next.length(), true);
    chart.copyTo(0, both, lead, chart.length());
    next.copyTo(0, both, lead + chart.length(), next.length());
    List<Reception> got = receive(both);
    assertThat(got).map(found -> found.mode().name()).containsExactly("wefax288", "bw12");
    assertThat(got.get(1).warnings()).isEmpty();
    assertThat(got.get(1).picture().psnrDb(receive(next).get(0).picture())).isGreaterThan(36);
  }

  @Test
  void lostSamplesDoNotShearAPhotographThatHasNoMargin() {
    float[][] grey = Fit.STRETCH.apply(Signals.scene(120, 12), 905, 80).green();
    Picture photo = new Picture(grey, grey, grey);
    Block signal = new Encoder("wefax288").rate(RATE_HZ).encode(photo).readAll();
    System.arraycopy(signal.re(), 442_300, signal.re(), 441_000, signal.length() - 442_300);
    Reception got = only(Signals.noisy(signal, 0.01, 1));
    assertThat(got.dropouts()).singleElement().matches(drop -> Math.abs(drop.firstRow() - 40) <= 1);
    assertThat(got.picture().psnrDb(photo)).isGreaterThan(30);
  }

  @Test
  void aDriftingTuningIsFollowedAndNamed() {
    Picture small = chart(905, 60);
    Block signal = new Encoder("wefax288").iq(true).rate(RATE_HZ).encode(small).readAll();
    for (int i = (int) (35 * RATE_HZ); i < signal.length(); i++) {
      Complex.at(signal, i)
          .times(Complex.unit(1.5 * Stats.square(i / RATE_HZ - 35)))
          .store(signal, i);
    }
    Reception got = only(Block.real(signal.re()));
    assertThat(got.warnings()).singleElement().asString().contains("tuning moved by");
    assertThat(got.picture().psnrDb(small)).isGreaterThan(29);
  }

  /** A frame, with slanting meridians and curves across it. */
  private static Picture lineArt() {
    return framed(
        0,
        90,
        (x, y) ->
            Math.abs(x - 45) < 2
                    || Math.abs(x - 1765) < 2
                    || (x > 45
                        && x < 1765
                        && ((x + y * (x - 905) / 900) % 150 == 0
                            || (int) (45 + 40 * Math.sin(x / 70.0)) / 2 == y / 2
                            || (int) (45 + 30 * Math.cos(x / 110.0)) == y))
                ? 0
                : 1);
  }

  @Test
  void theStopToneTellsTheSizeOfALossInLineArt() {
    Block signal = new Encoder("wefax576").rate(RATE_HZ).encode(lineArt()).readAll();
    System.arraycopy(signal.re(), 481_800, signal.re(), 481_000, signal.length() - 481_800);
    Reception got = only(Signals.noisy(signal, 0.01, 1));
    assertThat(got.dropouts())
        .singleElement()
        .satisfies(drop -> assertThat(drop.seconds()).isCloseTo(0.1, within(0.001)));
    assertThat(got.picture().green()[70][45]).isLessThan(0.4f);
  }

  @Test
  void aStartToneEndsAChartOfAnotherSpeed() {
    Block first = foreign(1900, 400, 1, 0.05, false, 240).slice(0, (int) (60 * RATE_HZ));
    Block second = foreign(1900, 400, 1, 0.05, false, 90);
    Block both = first.slice(0, first.length() + second.length());
    second.copyTo(0, both, first.length(), second.length());
    assertThat(receive(Signals.noisy(both, 0.01, 1)))
        .map(Reception::mode)
        .containsExactly(new FaxMode(576, 240, 100), new FaxMode(576, 90, 120));
  }

  @Test
  void aFramesTopIsNotTakenForTheRestOfAShortPhasing() {
    Picture chart = framed(3, 6, (x, y) -> x < 45 || x >= 1765 ? 1 : 0);
    Block signal = new Encoder("wefax576").rate(RATE_HZ).encode(chart).readAll();
    System.arraycopy(signal.re(), 160_000, signal.re(), 80_000, signal.length() - 160_000);
    assertThat(only(signal.slice(0, signal.length() - 80_000)).picture().height()).isEqualTo(90);
  }
}
