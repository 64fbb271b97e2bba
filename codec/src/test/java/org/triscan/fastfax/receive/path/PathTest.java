package org.triscan.fastfax.receive.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Curve;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.FastFaxTransmitter;
import org.triscan.fastfax.Layout;
import org.triscan.fastfax.Schedule;
import org.triscan.fastfax.Waveform;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.read.Readout;
import org.triscan.fastfax.receive.track.LineTiming;
import org.triscan.picture.Picture;
import org.triscan.radio.Radio;
import org.triscan.receive.Selector;
import org.triscan.signal.Header;
import org.triscan.signal.PathProfile;
import org.triscan.signal.Vis;

/**
 * The path's stages, on a transmission whose timing and path the test knows. One sample is one
 * tick.
 */
class PathTest {
  private static final double RATE_HZ = 40_000;
  private static final double PILOT_HZ = 5000;

  /** The margin, the start tone and the VIS. */
  private static final double ZERO_SECONDS = 10_040 / PILOT_HZ + Vis.SECONDS;

  private static final FastFax FORMAT = FastFax.of(RATE_HZ, 280, 120);
  private static final Curve IN_TUNE = new Curve(new double[1], new double[1]);
  private static final Picture SCENE = Signals.scene(FORMAT.width(), FORMAT.height());
  private static final Block SENT =
      new FastFaxTransmitter(FORMAT, Optional.empty())
          .send(SCENE, Header.EMPTY, SignalFormat.iq(RATE_HZ), 0)
          .readAll();
  private static final LineTiming TIMING =
      new LineTiming(
          FORMAT,
          PILOT_HZ,
          false,
          IN_TUNE,
          IntStream.rangeClosed(Schedule.BARS, Layout.FIELDS)
              .boxed()
              .flatMap(field -> new Schedule(FORMAT).slots(field).stream())
              .map(slot -> new LineTiming.Line(slot, ZERO_SECONDS + slot.cycle() / PILOT_HZ))
              .toList(),
          true);

  private static Baseband baseband(Block signal) {
    return new Baseband(
        new Radio(SampleSource.of(RATE_HZ, signal), OptionalDouble.empty(), Workers.NONE)
            .narrowband()
            .cursor(0, Double.POSITIVE_INFINITY),
        0,
        new Lock(0, 0, PILOT_HZ, true, 1),
        false);
  }

  private static PathFit flat(Block signal) {
    Baseband baseband = baseband(signal);
    return PathFit.flat(baseband, TIMING, SyncMarks.of(baseband, TIMING));
  }

  private static Equalizer equalizer(Block signal, LineTiming timing) {
    return Equalizer.of(baseband(signal), Grid.of(timing, IN_TUNE), true, true, Workers.NONE)
        .orElseThrow();
  }

  private static double psnrDb(PathFit fit) {
    return Readout.of(fit, FastFaxOptions.DEFAULT, false, Workers.NONE).picture().psnrDb(SCENE);
  }

  /** What was sent, plus a copy of some size that is late and shifted in frequency. */
  private static Block withEcho(float size, int lateTicks, double shiftHz) {
    Block echo = SENT.slice(-lateTicks, SENT.length());
    Mixer.rotate(echo, 0.2, shiftHz / RATE_HZ);
    echo.scale(size);
    Blocks.addScaled(echo, SENT, 1);
    return echo;
  }

  @Test
  void aFlatPathGivesItsOffsetAndLeavesNoPattern() {
    Block signal = SENT.slice(0, SENT.length());
    Mixer.rotate(signal, 0.3, 7 / RATE_HZ);
    PathFit fit = flat(signal);
    assertThat(fit.placement().offsetHz()).isCloseTo(7, within(0.05));
    assertThat(fit.placement().zeroSeconds())
        .isCloseTo(ZERO_SECONDS - 0.5 / RATE_HZ, within(0.02 / PILOT_HZ));
    assertThat(fit.placement().complete()).isTrue();
    assertThat(fit.distortion()).isZero();
    assertThat(fit.tonePower()).isZero();
    assertThat(psnrDb(fit)).isGreaterThan(38);
  }

  @Test
  void theFixedPartsGiveTheLikelihoodRatioOfAKnownNoise() {
    Envelope clean = flat(SENT).envelope();
    // Two pilots of ten cycles have power 1/2, and the colour ID of twelve has 1.
    double sent = (20 * 0.5 + 12) / 32;
    assertThat(FixedParts.of(clean, 0.5).forNats() / TIMING.lines().size())
        .isCloseTo(FixedParts.NATS_PER_LINE * Math.log(1 + sent / 0.5), within(0.1));
    assertThat(FixedParts.of(clean, 0.5).againstNats()).isZero();
  }

  @Test
  void aCarrierAloneSpeaksAgainstTheFormat() {
    Baseband baseband = baseband(Waveform.idle(SENT.length() / Layout.TICKS));
    FixedParts parts =
        PathFit.flat(baseband, TIMING, SyncMarks.ruled(baseband, TIMING)).fixedParts();
    assertThat(parts.forNats()).isZero();
    assertThat(parts.againstNats()).isGreaterThan(Selector.THRESHOLD_NATS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3123, 1777})
  void aToneOnEitherSideIsCancelled(double hz) {
    Block signal = Waveform.idle(SENT.length() / Layout.TICKS + 1).slice(0, SENT.length());
    Mixer.rotate(signal, 0, hz / RATE_HZ);
    signal.scale((float) (0.1 * Math.sqrt(SENT.meanPower())));
    Blocks.addScaled(signal, SENT, 1);
    PathFit fit = flat(signal);
    assertThat(fit.tonePower()).isPositive();
    assertThat(psnrDb(fit.withoutTones()))
        .isGreaterThan(psnrDb(fit) + 4)
        .isCloseTo(psnrDb(flat(SENT)), within(2.0));
  }

  @Test
  void fourFadingRaysAreFoundAndUndone() {
    Block signal = withEcho(0.7f, 21, 0.8);
    for (int[] ray : new int[][] {{50, -1}, {93, 1}}) {
      Blocks.addScaled(signal, withEcho(0.5f, ray[0], 0.6 * ray[1]), 1);
      Blocks.addScaled(signal, SENT, -1);
    }
    Equalizer equalizer = equalizer(signal, TIMING);
    assertThat(equalizer.mostRays()).isEqualTo(4);
    PathFit fit = PathFit.of(equalizer.fading(4).orElseThrow(), TIMING.rows());
    assertThat(
            fit.profile().rays().stream()
                .mapToDouble(ray -> ray.delaySeconds() * RATE_HZ)
                .toArray())
        .containsExactly(new double[] {0, 21, 50, 93}, within(0.3));
    assertThat(psnrDb(fit)).isGreaterThan(33);
  }

  @Test
  void evenlySpacedRaysThatTakeTurnsAreNoJump() {
    Block signal = Block.allocate(SENT.length(), true);
    int rays = 4;
    for (int ray = 0; ray < rays; ray++) {
      Block copy = SENT.slice(-40 * ray, SENT.length());
      // Each ray has a part of the picture to itself, and fades into the next.
      for (int i = 0; i < copy.length(); i++) {
        double along = (i / RATE_HZ - ZERO_SECONDS) * PILOT_HZ / new Schedule(FORMAT).cycles();
        Complex.at(copy, i)
            .times(Complex.unit(0.3 * ray * ray))
            .times(Math.exp(-Math.pow(along * rays - ray - 0.5, 2) * 2))
            .store(copy, i);
      }
      Blocks.addScaled(signal, copy, 1);
    }
    Equalized found = equalizer(signal, TIMING).fading(rays).orElseThrow();
    assertThat(found.grid().stretches()).hasSize(1);
    assertThat(psnrDb(PathFit.of(found, TIMING.rows()))).isGreaterThan(31);
  }

  @Test
  void cyclesThatTwoStretchesBothClaimAreLeftOut() {
    double lateZero = ZERO_SECONDS - 240 / PILOT_HZ;
    Grid grid =
        Grid.of(TIMING, IN_TUNE)
            .with(
                List.of(
                    new Grid.Stretch(0, 5000, ZERO_SECONDS),
                    new Grid.Stretch(5040, 9000, lateZero),
                    new Grid.Stretch(9040, 12000, ZERO_SECONDS)),
                PILOT_HZ);
    assertThat(grid.withoutOverlaps().gaps())
        .containsExactly(new int[] {4800, 5240}, new int[] {9000, 9040});
  }

  /**
   * The timing knows of a long jump, to within a ray, and not of a short one. Ticks are lost, or
   * repeated if negative.
   */
  @ParameterizedTest
  @CsvSource({"1, 0", "-37, 0.8", "3001, 0.8", "-900, 0"})
  void aJumpAmongEchoesIsPlacedAndListed(int lostTicks, double shiftHz) {
    Block signal = withEcho(0.5f, 60, shiftHz);
    int at = (int) (ZERO_SECONDS * RATE_HZ) + 7030 * Layout.TICKS;
    Block after = signal.slice(at + lostTicks, signal.length() - at);
    Mixer.rotate(after, 0.3, 0);
    after.copyTo(0, signal, at, after.length());
    double stepSeconds = Math.abs(lostTicks) > 100 ? (60 - lostTicks) / RATE_HZ : 0;
    Equalizer equalizer =
        equalizer(
            signal,
            new LineTiming(
                FORMAT,
                PILOT_HZ,
                false,
                IN_TUNE,
                TIMING.lines().stream()
                    .map(
                        line ->
                            new LineTiming.Line(
                                line.slot(),
                                line.seconds() + (line.seconds() * RATE_HZ > at ? stepSeconds : 0)))
                    .toList(),
                true));
    Equalized found = (shiftHz == 0 ? equalizer.fixed() : equalizer.fading(2)).orElseThrow();
    List<Grid.Stretch> stretches = found.grid().stretches();
    assertThat(stretches).hasSize(2);
    assertThat((stretches.get(0).zeroSeconds() - stretches.get(1).zeroSeconds()) * RATE_HZ)
        .isCloseTo(lostTicks, within(0.2));
    assertThat(stretches.get(0).end()).isBetween(7030 - FORMAT.lineCycles(), 7030);
    assertThat(stretches.get(1).first() - Math.max(0, lostTicks) / Layout.TICKS)
        .isBetween(7030 - FORMAT.lineCycles(), 7030 + FORMAT.lineCycles());
    assertThat(found.quality(1).dropouts(found.envelope())).hasSize(1);
    assertThat(psnrDb(PathFit.of(found, TIMING.rows()))).isGreaterThan(31);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8})
  void aPlantedEchoIsFoundAndUndone(double shiftHz) {
    Block signal = withEcho(0.5f, 60, shiftHz);
    assertThat(flat(signal).syncError().patterned()).isTrue();
    Equalizer equalizer = equalizer(signal, TIMING);
    PathFit fit =
        PathFit.of(
            (shiftHz == 0 ? equalizer.fixed() : equalizer.fading(2)).orElseThrow(), TIMING.rows());
    List<PathProfile.Ray> rays = fit.profile().rays();
    assertThat(rays).hasSize(2);
    assertThat(rays.get(1).delaySeconds()).isCloseTo(60 / RATE_HZ, within(1 / RATE_HZ));
    assertThat(rays.get(1).levelDb() - rays.get(0).levelDb()).isCloseTo(-6, within(1.0));
    assertThat(psnrDb(fit)).isGreaterThan(33);
    assertThat(fit.fixedParts().forNats()).isGreaterThan(2 * flat(signal).fixedParts().forNats());
  }
}
