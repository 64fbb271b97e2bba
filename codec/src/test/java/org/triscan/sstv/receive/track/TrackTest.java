package org.triscan.sstv.receive.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Modes;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Stats;
import org.triscan.radio.AudioSegment;
import org.triscan.radio.View;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.SstvModes;
import org.triscan.sstv.receive.acquire.LineClock;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.acquire.RhythmFinder;

/** The tracker on lines that the test lays out itself. */
class TrackTest {
  private static final double RATE_HZ = 6000;
  private static final SstvMode MODE = (SstvMode) Modes.named("martin4");
  private static final double LINE = MODE.lineSeconds();

  /**
   * A grey tone with a sync at each of some times, in noise; outside the spans between them there
   * is only the noise.
   */
  private static AudioSegment audio(double seconds, double offsetHz, double[] syncs) {
    Block z = Block.allocate((int) (seconds * RATE_HZ), true);
    double turns = 0;
    for (int i = 0, k = -1; i < z.length(); i++) {
      k += k + 1 < syncs.length && syncs[k + 1] <= (i + 0.5) / RATE_HZ ? 1 : 0;
      double since = k < 0 ? 1e9 : (i + 0.5) / RATE_HZ - syncs[k];
      Complex.unit(turns).times(since < 1.3 * LINE ? 1 : 0).store(z, i);
      turns +=
          ((since < MODE.syncSeconds()
                      ? 1200
                      : since < MODE.syncSeconds() + 0.000572
                              || (k + 1 < syncs.length
                                  && syncs[k + 1] - (i + 0.5) / RATE_HZ < 0.000572)
                          ? 1500
                          : 1900)
                  + offsetHz
                  - AudioSegment.CENTRE_HZ)
              / RATE_HZ;
    }
    return new AudioSegment(Signals.noisy(z, 0.05, 1), RATE_HZ, 0);
  }

  private static double[] syncs(int count, IntToDoubleFunction lateSeconds) {
    return IntStream.range(0, count)
        .mapToDouble(line -> 1 + line * LINE + lateSeconds.applyAsDouble(line))
        .toArray();
  }

  private static Proposal proposal(double syncSeconds) {
    return new Proposal(MODE, View.PLAIN, 0, syncSeconds, Optional.empty(), false);
  }

  private static Track track(AudioSegment audio) {
    return Track.of(proposal(1), List.of(MODE), audio, Track.NO_DRIFT).orElseThrow();
  }

  @Test
  void aJumpOf700SamplesIsReturnedAtItsLine() {
    double[] planted = syncs(32, line -> line < 20 ? 0 : -700 / 48_000.0);
    Track track = track(audio(10, 0, planted));
    assertThat(Stats.values(track.extent().marks(), SyncPath.Mark::seconds))
        .containsExactly(planted, within(0.001));
    assertThat(IntStream.range(1, 32).filter(line -> track.extent().marks().get(line).jumped()))
        .containsExactly(20);
    Lines lines = Lines.of(proposal(1), track);
    assertThat(lines.timing().starts()).containsExactly(planted, within(1e-4));
    assertThat(lines.misfit()).isLessThan(0.1);
  }

  @Test
  void aPictureThatEndsInNoiseKeepsOnlyItsOwnLinesAtTheBottom() {
    Extent extent = track(audio(40, 0, syncs(50, line -> 0))).extent();
    assertThat(extent.lines())
        .isEqualTo(IntStream.range(MODE.lines() - 50, MODE.lines()).toArray());
    assertThat(extent.nats()).isCloseTo(50 * SyncEvidence.MAX_NATS, within(10.0));
  }

  @ParameterizedTest
  @CsvSource({"0, 60", "0.05, 20"})
  void aPauseEndsThePictureOnlyIfTheRhythmChanges(double lateSeconds, int lines) {
    assertThat(
            track(audio(18, 0, syncs(50, line -> line < 20 ? 0 : 10 * LINE + lateSeconds)))
                .extent()
                .count())
        .isEqualTo(lines);
  }

  @Test
  void theClockAndTheTuningAreMeasured() {
    AudioSegment audio = audio(16, 23, syncs(60, line -> -line * LINE * 0.002));
    Timing timing = Lines.of(proposal(1), track(audio)).timing();
    assertThat(timing.stretch()).isCloseTo(0.998, within(2e-5));
    assertThat(Stats.median(timing.offsetsHz())).isCloseTo(23, within(2.0));
    assertThat(LineClock.alongLine(audio, MODE, 23, 0.99, 0.02, 0.01))
        .satisfies(
            clock -> {
              assertThat(clock.ratio()).isCloseTo(1.002, within(1e-4));
              assertThat(clock.lateSeconds()).isCloseTo(0.01, within(0.0011));
            });
  }

  @Test
  void neighboursGiveTheClockThroughManyLosses() {
    assertThat(
            LineClock.betweenNeighbours(
                    audio(16, 0, syncs(60, line -> -0.02 * Math.floorDiv(line, 5))),
                    MODE,
                    0,
                    0.9,
                    0.025)
                .orElseThrow()
                .ratio())
        .isCloseTo(1, within(5e-4));
  }

  @Test
  void aRhythmIsFoundAtItsPitchAndProposesItsMode() {
    RhythmFinder.Found rhythm =
        new RhythmFinder(audio(15, 200, syncs(60, line -> 0))).find().get(0);
    assertThat(rhythm.periodSeconds()).isCloseTo(LINE, within(1e-4));
    assertThat(rhythm.hz()).isCloseTo(1400, within(60.0));
    assertThat(Proposal.of(rhythm, SstvModes.ALL).get(0).mode().name()).isEqualTo("martin2");
  }

  @Test
  void aModeWithAnotherSyncDoesNotFit() {
    AudioSegment audio = audio(10, 0, syncs(32, line -> 0));
    assertThat(
            new LineShape(
                    audio,
                    (SstvMode) Modes.named("pd50"),
                    Lines.of(proposal(1), track(audio)).timing())
                .misfit())
        .isGreaterThan(1);
  }

  @Test
  void aTurnOfTheDialIsFollowed() {
    double[] planted = syncs(60, line -> 0);
    AudioSegment audio =
        audio(15, 0, planted).retuned(new Curve(new double[] {8, 8.001}, new double[] {0, -200}));
    assertThat(TuningPath.proposals(track(audio), MODE, 0))
        .anySatisfy(
            curve ->
                assertThat(new double[] {curve.at(4), curve.at(12)})
                    .containsExactly(new double[] {0, 200}, within(20.0)));
  }

  @Test
  void noiseIsNoEvidence() {
    assertThat(track(audio(30, 0, new double[0])).extent().nats()).isLessThan(12);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 0.2359", "2.9, 1.5047", "3.1, 1.6668", "10, 7.9430"})
  void theBesselFunctionMatchesItsTable(double x, double log) {
    assertThat(SyncEvidence.logBessel(x)).isCloseTo(log, within(0.011));
  }
}
