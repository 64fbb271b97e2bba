package org.triscan.signal;

import java.util.Optional;

/** Looks for one system's transmissions in a recording that other scanners read too. */
public interface Scanner {
  /** The time before which nothing is left to search; infinite at the recording's end. */
  double positionSeconds();

  /** Searches a little further. If a transmission is there, reads it to its end. */
  Optional<Reception> step();

  /** Passes over a stretch that has been decoded. */
  void skipTo(double seconds);
}
