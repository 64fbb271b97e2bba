package org.triscan.fastfax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.picture.Picture;
import org.triscan.signal.Forced;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Vis;
import org.triscan.signal.Warning;

/** What the receiver chooses, what it says of the result, and how a user overrules it. */
class FastFaxChoiceTest {
  private static final int RATE_HZ = 48_000;
  private static final FastFax SMALL = FastFax.of(40_000, 240, 96);

  private static Block send(FastFax format) {
    FastFaxTransmitter transmitter = new FastFaxTransmitter(format, Optional.empty());
    return transmitter
        .send(
            Signals.scene(format.width(), format.height()),
            Header.EMPTY,
            SignalFormat.real(RATE_HZ),
            transmitter.audioCarrierHz())
        .readAll();
  }

  private static Reception decode(Decoder decoder, Block signal) {
    return decoder.decode(SampleSource.of(RATE_HZ, signal)).findFirst().orElseThrow();
  }

  private static double psnrDb(Reception got) {
    return got.picture().psnrDb(Signals.scene(got.picture().width(), got.picture().height()));
  }

  @Test
  void anEchoIsRepairedOrElseWarnedOf() {
    Block signal = send(SMALL);
    Floats.addScaled(signal.re(), signal.slice(-96, signal.length()).re(), 0.4f, signal.length());
    Reception repaired = decode(new Decoder(), signal);
    Reception plain = decode(new Decoder().repairs(Set.of()), signal);
    assertThat(repaired.repairs()).contains(Repair.ECHOES);
    assertThat(psnrDb(repaired)).isGreaterThan(psnrDb(plain) + 10);
    assertThat(plain.repairs()).isEmpty();
    assertThat(plain.codedWarnings()).extracting(Warning::code).contains(Warning.Code.DISTORTED);
    assertThat(plain.qualityDb()).isLessThan(repaired.qualityDb() - 6);
  }

  @Test
  void aWhistleIsCancelledOrElseNamed() {
    Block signal = send(SMALL);
    double size = 0.3 * Math.sqrt(signal.meanPower());
    for (int i = 0; i < signal.length(); i++) {
      signal.re()[i] += (float) (size * Trig.sin(9013.0 * i / RATE_HZ));
    }
    Reception repaired = decode(new Decoder(), signal);
    assertThat(repaired.repairs()).containsExactly(Repair.TONES);
    assertThat(repaired.warnings()).isEmpty();
    assertThat(decode(new Decoder().repairs(Set.of()), signal).codedWarnings())
        .extracting(Warning::code)
        .containsExactly(Warning.Code.INTERFERENCE);
  }

  @Test
  void aForcedPictureIsPlacedByItsSyncsOrByTheUser() {
    Block whole = send(FastFax.DEFAULT);
    int first =
        (int) Math.round(RATE_HZ * (Vis.SECONDS + (10_040 + Geometry.USUAL.fieldPulse()) / 5000.0));
    Block late = whole.slice(first + 500, whole.length() - first - 500);
    assertThat(psnrDb(forced(late, OptionalDouble.empty()))).isGreaterThan(38);
    Picture moved =
        forced(whole.slice(first, whole.length() - first), OptionalDouble.of(2)).picture();
    Picture scene = Signals.scene(720, 480);
    Picture expected = Signals.scene(720, 480);
    for (int plane = 0; plane < 3; plane++) {
      for (int y = 0; y < 480; y++) {
        System.arraycopy(scene.planes().get(plane)[y], 0, expected.planes().get(plane)[y], 2, 718);
      }
    }
    assertThat(moved.psnrDb(expected)).isGreaterThan(moved.psnrDb(scene));
  }

  private static Reception forced(Block signal, OptionalDouble shiftPixels) {
    return decode(
        new Decoder().mode(FastFax.DEFAULT).force(new Forced(OptionalDouble.empty(), shiftPixels)),
        signal);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100_000})
  void everyStationOfABandIsReceivedUnlessOneIsTunedTo(int lateSamples) {
    double rateHz = 93_750;
    List<Block> stations =
        Stream.of(-23_456.0, 19_753.0)
            .map(
                hz ->
                    new FastFaxTransmitter(SMALL, Optional.empty())
                        .send(Signals.scene(240, 96), Header.EMPTY, SignalFormat.iq(rateHz), hz)
                        .readAll())
            .toList();
    Block band = stations.get(0).slice(0, stations.get(0).length() + lateSamples);
    Blocks.addScaled(band, stations.get(1).slice(-lateSamples, band.length()), 0.5f);
    assertThat(new Decoder().decode(SampleSource.of(rateHz, band)).toList())
        .allSatisfy(got -> assertThat(psnrDb(got)).isGreaterThan(38))
        .extracting(got -> Math.round(got.measured().carrierHz()))
        .containsExactlyInAnyOrder(-23_456L, 19_753L);
    assertThat(new Decoder().tune(5000).decode(SampleSource.of(rateHz, band)).toList())
        .extracting(got -> Math.round(got.measured().carrierHz()))
        .containsExactly(19_753L);
  }
}
