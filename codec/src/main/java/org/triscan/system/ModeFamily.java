package org.triscan.system;

import java.util.List;
import java.util.Optional;
import org.triscan.picture.Clip;
import org.triscan.radio.Radio;
import org.triscan.signal.Emission;
import org.triscan.signal.Mode;
import org.triscan.signal.Receiving;
import org.triscan.signal.Scanner;

/** A system of modes that share a transmitter and a receiver. */
public interface ModeFamily<M extends Mode> {
  Class<M> type();

  List<M> modes();

  /** The scanners for a recording, or none if its rate cannot hold the system. */
  List<Scanner> scanners(Radio radio, Optional<M> only, Settings settings, Receiving receiving);

  /** A mode as the settings vary it. Settings that it cannot follow are refused. */
  default M variant(M mode, Sending sending) {
    return mode;
  }

  /** How long the signal of a still lasts, when nothing is set. */
  default double usualSeconds(M mode) {
    return mode.seconds();
  }

  Emission send(M mode, Clip clip, Sending sending);
}
