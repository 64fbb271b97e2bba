package org.triscan.fastfax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.triscan.Decoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Picture;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Warning;

/** Fast Fax through a clipper and an AGC that the test applies itself. */
class OverdriveTest {
  private static final int RATE_HZ = 48_000;
  private static final Picture SCENE = Signals.scene(240, 72);

  /**
   * The carrier is off the quarter of the rate, where the samples of I and Q would be clipped
   * apart.
   */
  private static Block send(Sideband sideband) {
    FastFax usual = FastFax.of(40_000, SCENE.width(), SCENE.height());
    FastFaxTransmitter transmitter =
        new FastFaxTransmitter(
            new FastFax(
                usual.clockHz(),
                usual.width(),
                usual.height(),
                usual.lumaCycles(),
                true,
                false,
                sideband,
                usual.video()),
            Optional.empty());
    return transmitter
        .send(SCENE, Header.EMPTY, SignalFormat.real(RATE_HZ), transmitter.audioCarrierHz() + 317)
        .readAll();
  }

  private static Reception mended(Block signal, Repair repair, Warning.Code code) {
    Signals.noisy(signal, 0.001, 1);
    Reception got =
        new Decoder().decode(SampleSource.of(RATE_HZ, signal)).findFirst().orElseThrow();
    Reception plain =
        new Decoder()
            .repairs(Set.of())
            .decode(SampleSource.of(RATE_HZ, signal))
            .findFirst()
            .orElseThrow();
    assertThat(got.repairs()).containsExactly(repair);
    assertThat(got.codedWarnings()).extracting(Warning::code).containsExactly(code);
    assertThat(got.picture().psnrDb(SCENE)).isGreaterThan(plain.picture().psnrDb(SCENE) + 6);
    return got;
  }

  @ParameterizedTest
  @EnumSource(names = {"DSB", "VSB"})
  void clippingIsMeasuredAndUndone(Sideband sideband) {
    Block signal = send(sideband);
    float limit =
        (float)
            (Math.hypot(Layout.SYNC_LEVEL, sideband == Sideband.DSB ? 1 : 0)
                * sideband.unit()
                / 1.7);
    for (int i = 0; i < signal.length(); i++) {
      signal.re()[i] = Floats.clamp(signal.re()[i], -limit, limit);
    }
    String text = mended(signal, Repair.CLIPPING, Warning.Code.CLIPPING).warnings().get(0);
    assertThat(Double.parseDouble(text.replaceAll(".* about | times.*", "")))
        .isBetween(1.6, sideband == Sideband.DSB ? 2.0 : 2.7);
  }

  /** It follows the peaks, with a quick attack and a slow decay. */
  @Test
  void aFastAgcIsUndone() {
    Block signal = send(Sideband.DSB);
    double peak = 0.2;
    for (int i = 0; i < signal.length(); i++) {
      double size = Math.abs(signal.re()[i]);
      peak += (size - peak) / RATE_HZ / (size > peak ? 0.001 : 0.02);
      signal.re()[i] *= (float) (0.3 / peak);
    }
    mended(signal, Repair.GAIN, Warning.Code.GAIN);
  }
}
