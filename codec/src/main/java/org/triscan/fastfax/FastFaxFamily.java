package org.triscan.fastfax;

import java.util.List;
import java.util.Optional;
import org.triscan.fastfax.receive.FastFaxScanner;
import org.triscan.fastfax.receive.ForcedFastFaxScanner;
import org.triscan.fastfax.send.FastFaxSettings;
import org.triscan.picture.Clip;
import org.triscan.picture.Rows;
import org.triscan.radio.Radio;
import org.triscan.signal.Emission;
import org.triscan.signal.Forced;
import org.triscan.signal.Header;
import org.triscan.signal.Receiving;
import org.triscan.signal.Scanner;
import org.triscan.system.ModeFamily;
import org.triscan.system.Sending;
import org.triscan.system.Settings;

/** Fast Fax: one mode, whose variants the receiver tells apart. */
public final class FastFaxFamily implements ModeFamily<FastFax> {
  @Override
  public Class<FastFax> type() {
    return FastFax.class;
  }

  @Override
  public List<FastFax> modes() {
    return List.of(FastFax.DEFAULT);
  }

  @Override
  public List<Scanner> scanners(
      Radio radio, Optional<FastFax> only, Settings settings, Receiving receiving) {
    if (!Radio.suitsSlowScan(radio.wideband().format(), only.isPresent())) {
      return List.of();
    }
    FastFaxOptions options = settings.get(FastFaxOptions.class).orElse(FastFaxOptions.DEFAULT);
    return List.of(
        settings
            .get(Forced.class)
            .filter(unused -> only.isPresent())
            .<Scanner>map(forced -> new ForcedFastFaxScanner(radio, forced, options, receiving))
            .orElseGet(() -> new FastFaxScanner(radio, options, receiving)));
  }

  @Override
  public FastFax variant(FastFax mode, Sending sending) {
    return variant(mode, Optional.empty(), sending);
  }

  private static FastFax variant(FastFax mode, Optional<Rows> picture, Sending sending) {
    boolean chosen =
        !mode.equals(FastFax.DEFAULT) && sending.settings().get(FastFaxSettings.class).isEmpty();
    return chosen ? mode.checked() : settings(sending).variant(mode, picture, sending.header());
  }

  @Override
  public double usualSeconds(FastFax mode) {
    return mode.seconds()
        + (2.0 * FastFaxTransmitter.MARGIN_CYCLES * Layout.TICKS
                + HeaderModem.QAM32.modulate(mode, Header.EMPTY).length())
            / mode.clockHz();
  }

  @Override
  public Emission send(FastFax mode, Clip clip, Sending sending) {
    Rows picture = clip.pictures().get().orElseThrow();
    FastFax format = variant(mode, Optional.of(picture), sending);
    return new Emission(format, settings(sending).send(format, picture, sending));
  }

  private static FastFaxSettings settings(Sending sending) {
    return sending.settings().get(FastFaxSettings.class).orElseGet(FastFaxSettings::new);
  }
}
