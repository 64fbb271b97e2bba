package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.math.Stats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.signal.Claim;

class IqBandTest {
  private static IqBand band(double rateHz, Block samples) {
    return new IqBand(
        new SharedTape(SampleSource.of(rateHz, samples)), OptionalDouble.empty(), Workers.NONE);
  }

  private static List<Emitter> stations(IqBand band, Emitter.Kind kind) {
    band.newStations();
    while (Double.isFinite(band.reachSeconds())) {
      band.step();
    }
    return band.newStations().stream()
        .filter(station -> station.kind() == kind && station.timesHeard() > 2)
        .toList();
  }

  @Test
  void eachStationComesOutAtItsLevelWithoutItsNeighbour() {
    Block samples =
        Signals.noisy(
            Tones.sum(
                Tones.fm(96_000, 3, 0.5, at -> 20_000), Tones.fm(96_000, 3, 0.01, at -> -31_000)),
            1e-3,
            1);
    List<Emitter> found = stations(band(96_000, samples), Emitter.Kind.SSB);
    assertThat(Stats.values(found, Emitter::hz))
        .containsExactly(new double[] {20_000, -31_000}, within(10.0));
    SampleSource weak = found.get(1).outlet().samples();
    double rateHz = weak.format().rateHz();
    Block cut = weak.readAll();
    assertThat(cut.length() / rateHz).isCloseTo(3, within(0.001));
    assertThat(Signals.tone(cut, rateHz, -31_000 - found.get(1).centreHz(1), 0.5, 2.5).abs())
        .isCloseTo(0.01, within(2e-4));
    assertThat(cut.slice((int) rateHz, (int) rateHz).meanPower()).isCloseTo(1e-4, within(5e-6));
  }

  @Test
  void aStationForWhichThereIsNoRoomIsNamed() {
    Block samples = Signals.noisy(Block.allocate(96_000 * 6, true), 1e-3, 1);
    for (int k = 0; k <= IqBand.MAX_STATIONS; k++) {
      double hz = -42_300 + 5000 * k;
      Blocks.addScaled(samples, Tones.fm(96_000, 6, k == 3 ? 0.02 : 0.05, at -> hz), 1);
    }
    IqBand band = band(96_000, samples);
    assertThat(stations(band, Emitter.Kind.SSB)).hasSize(IqBand.MAX_STATIONS);
    assertThat(band.dropped(Double.POSITIVE_INFINITY))
        .singleElement()
        .satisfies(sign -> assertThat(sign.what()).contains("-27.3 kHz"));
    assertThat(band.dropped(Double.POSITIVE_INFINITY)).isEmpty();
  }

  @Test
  void whatTelevisionClaimsIsSilenceOfTheSameLength() {
    Radio radio =
        new Radio(
            SampleSource.of(400_000, Tones.fm(400_000, 4, 0.5, at -> 1000)),
            OptionalDouble.empty(),
            Workers.NONE);
    assertSilentWhereClaimed(radio, 0.5);
  }

  @Test
  void aFastRealRecordingIsNarrowedLikewise() {
    Radio radio =
        new Radio(
            SampleSource.of(400_000, Block.real(Tones.fm(400_000, 4, 0.5, at -> 1000).re())),
            OptionalDouble.empty(),
            Workers.NONE);
    assertSilentWhereClaimed(radio, 0.25);
  }

  private static void assertSilentWhereClaimed(Radio radio, double toneLevel) {
    Cursor cursor = radio.narrowband().cursor(0, 1);
    radio.feeders().forEach(feeder -> feeder.passOver(Claim.wholeBand(0, 2)));
    Block narrow = cursor.followedFrom(0).readAll();
    assertThat(narrow.length() / cursor.rateHz()).isCloseTo(4, within(0.001));
    assertThat(narrow.slice(0, (int) (1.8 * cursor.rateHz())).meanPower()).isZero();
    assertThat(Signals.tone(narrow, cursor.rateHz(), 1000 - radio.centreHz(), 2.2, 3.8).abs())
        .isCloseTo(toneLevel, within(0.005));
  }

  @Test
  void aStationThatFollowsStereoAudioIsHeardFromItsStart() {
    Block samples = Tones.fm(48_000, 6, 0.5, at -> 1900);
    System.arraycopy(samples.re(), 0, samples.im(), 0, 2 * 48_000);
    assertThat(stations(band(48_000, Signals.noisy(samples, 1e-3, 1)), Emitter.Kind.SSB))
        .first()
        .satisfies(station -> assertThat(station.outlet().startSeconds()).isBetween(1.4, 2.0));
  }

  @Test
  void twoFmStationsInNeighbouringChannelsAreTwo() {
    Block samples =
        Signals.noisy(
            Tones.sum(
                Tones.fm(96_000, 3, 0.3, at -> 10_000 + 2500 * Math.sin(2 * Math.PI * 1900 * at)),
                Tones.fm(96_000, 3, 0.29, at -> 22_500 + 2500 * Math.sin(2 * Math.PI * 2100 * at))),
            1e-3,
            1);
    assertThat(Stats.values(stations(band(96_000, samples), Emitter.Kind.FM), Emitter::hz))
        .containsOnly(new double[] {10_000, 22_500}, within(100.0));
  }
}
