package org.triscan.tv;

import java.util.List;
import java.util.Optional;
import org.triscan.picture.Clip;
import org.triscan.radio.Radio;
import org.triscan.signal.Emission;
import org.triscan.signal.Receiving;
import org.triscan.signal.Scanner;
import org.triscan.system.ModeFamily;
import org.triscan.system.Sending;
import org.triscan.system.Settings;
import org.triscan.tv.receive.TvScanner;
import org.triscan.tv.send.Playout;
import org.triscan.tv.send.TvSettings;

/** The television standards. */
public final class TvFamily implements ModeFamily<TvMode> {
  @Override
  public Class<TvMode> type() {
    return TvMode.class;
  }

  @Override
  public List<TvMode> modes() {
    return TvModes.ALL;
  }

  @Override
  public List<Scanner> scanners(
      Radio radio, Optional<TvMode> only, Settings settings, Receiving receiving) {
    if (radio.wideband().rateHz() < TvScanner.LEAST_RATE_HZ) {
      return List.of();
    }
    return List.of(
        new TvScanner(
            radio.wideband(),
            only,
            settings.get(TvOptions.class).orElse(TvOptions.DEFAULT),
            receiving));
  }

  @Override
  public TvMode variant(TvMode mode, Sending sending) {
    return settings(sending).variant(mode, sending.complex());
  }

  @Override
  public double usualSeconds(TvMode mode) {
    return mode.sequenceFrames() * mode.seconds();
  }

  @Override
  public Emission send(TvMode mode, Clip clip, Sending sending) {
    TvMode varied = variant(mode, sending);
    return new Emission(varied, Playout.send(varied, settings(sending), sending, clip));
  }

  private static TvSettings settings(Sending sending) {
    return sending.settings().get(TvSettings.class).orElseGet(TvSettings::new);
  }
}
