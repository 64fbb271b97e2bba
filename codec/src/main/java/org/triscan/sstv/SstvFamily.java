package org.triscan.sstv;

import java.util.List;
import java.util.Optional;
import org.triscan.picture.Clip;
import org.triscan.picture.Picture;
import org.triscan.radio.Radio;
import org.triscan.signal.Emission;
import org.triscan.signal.Field;
import org.triscan.signal.Receiving;
import org.triscan.signal.Scanner;
import org.triscan.sstv.receive.SstvScanner;
import org.triscan.sstv.send.SstvTransmitter;
import org.triscan.system.ModeFamily;
import org.triscan.system.Sending;
import org.triscan.system.Settings;

/** The classic slow-scan modes. */
public final class SstvFamily implements ModeFamily<SstvMode> {
  @Override
  public Class<SstvMode> type() {
    return SstvMode.class;
  }

  @Override
  public List<SstvMode> modes() {
    return SstvModes.ALL;
  }

  @Override
  public List<Scanner> scanners(
      Radio radio, Optional<SstvMode> only, Settings settings, Receiving receiving) {
    if (!Radio.suitsSlowScan(radio.wideband().format(), only.isPresent())) {
      return List.of();
    }
    return radio.demodulations().stream()
        .<Scanner>map(
            way ->
                new SstvScanner(
                    radio.narrowband(), way, only, settings.get(Range.class), receiving))
        .toList();
  }

  @Override
  public Emission send(SstvMode mode, Clip clip, Sending sending) {
    if (sending.header().with(Field.CALL_SIGN, "").textBytes() > 0) {
      sending
          .warnings()
          .accept(
              mode.name() + " carries only the call sign; the other header fields are left out");
    }
    Picture picture =
        sending.fit().apply(clip.pictures().get().orElseThrow(), mode.width(), mode.height());
    SstvTransmitter transmitter =
        new SstvTransmitter(mode, sending.settings().get(Range.class).orElse(Range.STUDIO));
    return new Emission(
        mode,
        transmitter.send(
            picture,
            sending.header().get(Field.CALL_SIGN),
            sending.format(SstvTransmitter.DEFAULT_RATE_HZ)));
  }
}
