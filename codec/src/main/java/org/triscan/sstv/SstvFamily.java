package org.triscan.sstv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.picture.Clip;
import org.triscan.picture.Picture;
import org.triscan.radio.Demodulation;
import org.triscan.radio.Radio;
import org.triscan.signal.Emission;
import org.triscan.signal.Field;
import org.triscan.signal.Forced;
import org.triscan.signal.Receiving;
import org.triscan.signal.Scanner;
import org.triscan.sstv.receive.ForcedScanner;
import org.triscan.sstv.receive.SstvScanner;
import org.triscan.sstv.receive.StationScanner;
import org.triscan.sstv.send.SstvExtras;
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
    Optional<Forced> forced = settings.get(Forced.class).filter(unused -> only.isPresent());
    if (forced.isPresent()) {
      List<Demodulation> ways =
          Stream.of(Demodulation.values())
              .filter(
                  way -> way == Demodulation.AUDIO ? radio.mayBeAudio() : radio.band().isPresent())
              .toList();
      return List.of(
          new ForcedScanner(
              radio.narrowband(),
              ways,
              only.orElseThrow(),
              forced.get(),
              settings.get(Range.class),
              receiving));
    }
    BiFunction<SharedTape, Demodulation, SstvScanner> scanner =
        (tape, way) ->
            new SstvScanner(tape, way, radio.gate(), only, settings.get(Range.class), receiving);
    List<Scanner> scanners = new ArrayList<>();
    if (radio.mayBeAudio()) {
      scanners.add(scanner.apply(radio.narrowband(), Demodulation.AUDIO));
    }
    radio
        .band()
        .ifPresent(band -> scanners.add(new StationScanner(band, scanner, receiving.seen())));
    return scanners;
  }

  @Override
  public Emission send(SstvMode mode, Clip clip, Sending sending) {
    if (sending.header().with(Field.CALL_SIGN, "").textBytes() > 0) {
      sending
          .warnings()
          .accept(
              mode.name() + " carries only the call sign; the other header fields are left out");
    }
    FskId.tooLong(sending.header().get(Field.CALL_SIGN)).ifPresent(sending.warnings());
    Picture picture =
        sending.lettered(
            sending
                .fit()
                .apply(
                    clip.pictures().get().orElseThrow(),
                    mode.width(),
                    mode.height(),
                    mode.pixelAspect()),
            mode.pixelAspect());
    SstvTransmitter transmitter =
        new SstvTransmitter(
            mode,
            sending.settings().get(Range.class).orElse(Range.STUDIO),
            sending.settings().get(SstvExtras.class).orElse(SstvExtras.NONE));
    return new Emission(
        mode,
        transmitter.send(
            picture,
            sending.header().get(Field.CALL_SIGN),
            sending.format(SstvTransmitter.DEFAULT_RATE_HZ)));
  }
}
